//! The HTML report.

use std::process::Command;

use crate::support::skip::skip;
use crate::support::{Folder, ll1gen};

const HOSTILE: &str = "/// <img src=x onerror=\"document.title='run'\">
s = '<script>document.title=1</script>' | '</svg><b>' t | '&lt;' | p | q; t = T;
p = '<i>'; q = '<i>';
/// </td><u>
token T = /<em>/;";

#[test]
fn every_link_has_its_target_and_the_page_needs_no_other_file() {
    let page = ll1gen(&["report", "@lua.ll"], "").out;
    let links: Vec<_> = page
        .split("href=\"")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap())
        .collect();
    assert!(links.len() > 100 && !page.contains("src=") && !page.contains("<script"));
    links.iter().for_each(|link| {
        assert!(
            page.contains(&format!("id=\"{}\"", link.strip_prefix('#').unwrap())),
            "{link}"
        )
    });
}

#[test]
fn a_browser_shows_html_in_a_grammar_as_text() {
    let folder = Folder::new();
    let page = ll1gen(&["report", "-"], HOSTILE).out;
    assert!(
        page.contains("class=\"clash\"") && page.contains("is ambiguous") && !page.contains("<i>")
    );
    // The page has no script of its own; this one says what the browser made of it.
    let probe = "<script>document.body.textContent = JSON.stringify([document.title, document.querySelectorAll('script,img,i,u,em').length, \
                 [...document.querySelectorAll('svg text, .docs')].map(node => node.textContent)]).replaceAll('<', '(').replaceAll('>', ')').replaceAll('&', '+')</script>";
    let url = format!("file://{}", folder.file("report.html", page + probe));
    let flags = "--headless --no-sandbox --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --dump-dom";
    let browse = |browser: &&str| {
        Command::new(browser)
            .args(flags.split(' '))
            .arg(format!(
                "--user-data-dir={}/profile",
                folder.0.path().display()
            ))
            .arg(&url)
            .output()
            .ok()
    };
    let Some(output) = ["chromium", "chromium-browser", "google-chrome"]
        .iter()
        .find_map(browse)
    else {
        return skip("the test of the HTML report in a browser", "Chromium");
    };
    let seen = String::from_utf8_lossy(&output.stdout);
    for text in [
        "[\"stdin.ll\",1,",
        "(script)document.title=1(/script)",
        "(/svg)(b)",
        "+lt;",
        "(img src=x",
        "(/td)(u)",
        "/(em)/",
    ] {
        assert!(
            seen.contains(text),
            "{text} is not in {}",
            seen.rsplit("<body").next().unwrap()
        );
    }
}

/// What the report says of each clash.
fn settlements(grammar: &str) -> Vec<String> {
    let page = ll1gen(&["report", "-"], grammar).out;
    let titles = page.split("title=\"settled by: ").skip(1);
    let mut said = Vec::from_iter(titles.map(|rest| rest.split('"').next().unwrap().to_string()));
    said.dedup();
    said
}

#[test]
fn each_clash_says_what_settled_it() {
    let cases = [
        ("s = 'a' 'b' | 'a' 'c';", "factoring"),
        ("s = s 'a' | 'b';", "left recursion"),
        ("left '+'; e = e '+' e | 'n';", "precedence"),
        ("s = 'i' s (@prefer 'e' s)? | 'x';", "@prefer"),
        ("s = 'i' s (@commit 'e' s)? | 'x';", "@commit"),
        ("s = t 'a' 'b'; t = 'a'?;", "2 tokens of lookahead"),
        (
            "s = p | q; p = n 'x'; q = n 'y'; n = '(' n? ')';",
            "substituting",
        ),
        ("s = !'a' t | 'a' 'c'; t = 'a' 'c' | 'b';", "a guard"),
        (
            "option lookahead = any; s = p* 'x' | q* 'y'; p = 'a'; q = 'a';",
            "reading ahead",
        ),
        ("s = 'a' -> A | 'a' -> B;", "nothing yet"),
    ];
    for (grammar, wanted) in cases {
        let said = settlements(grammar);
        assert!(
            said.len() == 1 && said[0].starts_with(wanted),
            "{grammar}: {said:?}"
        );
    }
}

#[test]
fn a_working_grammar_shows_its_source_and_levels_and_nothing_that_looks_broken() {
    let page = ll1gen(&["report", "@lua.ll"], "").out;
    let body = page.split("<body>").nth(1).unwrap();
    assert!(body.contains("block = statements:statement* result:return?;"));
    assert!(body.contains("<td>12</td><td>&quot;^&quot;</td><td>right"));
    assert!(
        body.contains("class=\"settled\"")
            && !body.contains("class=\"clash\"")
            && !body.contains("#2")
    );
    let widths = body.split("<div style=\"width:").skip(1);
    let widest = widths
        .map(|rest| rest.split("px").next().unwrap().parse::<u32>().unwrap())
        .max();
    assert!(widest.unwrap() < 1_000, "{widest:?}");
}
