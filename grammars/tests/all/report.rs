//! The HTML report.

use std::process::Command;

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
        return assert!(
            std::env::var_os("LL1GEN_NEEDS_BROWSER").is_none(),
            "Chromium is not installed"
        );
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
