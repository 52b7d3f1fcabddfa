//! `ll1gen compare` against brute force, on random grammars and on edits of `lua.ll`.

use std::cell::Cell;
use std::collections::BTreeSet;

use ll1gen::tooling::{Code, ExprKind, Run};
use ll1gen_reference::Reference;
use ll1gen_reference::random::{FEATURES, draw};
use proptest::prelude::*;
use serde_json::Value;

use crate::support::{self, Folder, for_cases, here, ll1gen, setting, try_build_unadvised};

const MAX_LENGTH: usize = 6;
const RULES: [&str; 3] = ["S", "A", "B"];
const SYMBOLS: [&str; 6] = ["S", "A", "B", "a", "b", "c"];

/// For each rule, its productions, as indices into [`SYMBOLS`].
type Rules = Vec<Vec<Vec<usize>>>;

fn rules() -> impl Strategy<Value = Rules> {
    let symbol = prop_oneof![0..SYMBOLS.len(), RULES.len()..SYMBOLS.len()];
    let production = prop::collection::vec(symbol, 0..4);
    prop::collection::vec(prop::collection::vec(production, 1..4), RULES.len())
}

/// A grammar and a copy with one more production, or with one replaced. Unrelated grammars mostly differ at once.
fn pairs() -> impl Strategy<Value = [Rules; 2]> {
    (rules(), rules(), 0..RULES.len(), any::<bool>()).prop_map(|(first, donor, rule, replaces)| {
        let mut second = first.clone();
        if replaces {
            second[rule].remove(0);
        }
        second[rule].push(donor[rule][0].clone());
        [first, second]
    })
}

fn bnf(rules: &Rules) -> String {
    let production = |symbols: &Vec<usize>| match symbols[..] {
        [] => "ε".into(),
        _ => Vec::from_iter(symbols.iter().map(|&symbol| SYMBOLS[symbol])).join(" "),
    };
    let rule = |(name, own): (&str, &Vec<_>)| {
        format!(
            "{name} -> {}\n",
            Vec::from_iter(own.iter().map(production)).join(" | ")
        )
    };
    RULES.into_iter().zip(rules).map(rule).collect()
}

/// All sentences of up to [`MAX_LENGTH`] letters, as the least solution of the grammar's equations.
fn sentences(rules: &Rules) -> BTreeSet<String> {
    let of_symbol =
        |name: &str| BTreeSet::from_iter((!RULES.contains(&name)).then(|| name.to_string()));
    let mut sets = SYMBOLS.map(of_symbol);
    loop {
        let before = sets.clone();
        for (rule, productions) in rules.iter().enumerate() {
            for production in productions {
                let empty = BTreeSet::from([String::new()]);
                let derived = production.iter().fold(empty, |starts, &symbol| {
                    concatenations(&starts, &sets[symbol])
                });
                sets[rule].extend(derived);
            }
        }
        if sets == before {
            return sets[0].clone();
        }
    }
}

fn concatenations(starts: &BTreeSet<String>, ends: &BTreeSet<String>) -> BTreeSet<String> {
    let mut all = BTreeSet::new();
    for start in starts {
        let fitting = ends
            .iter()
            .filter(|end| start.len() + end.len() <= MAX_LENGTH);
        all.extend(fitting.map(|end| format!("{start}{end}")));
    }
    all
}

/// The JSON for two grammars, and the index of the one that alone has the example.
fn compare(extension: &str, texts: [&str; 2], flags: &[&str]) -> (Value, Option<usize>) {
    let folder = Folder::new();
    let paths = [0, 1].map(|side| folder.file(&format!("{side}.{extension}"), texts[side]));
    let result = ll1gen(
        &[
            &["compare", &paths[0], &paths[1], "--format", "json"],
            flags,
        ]
        .concat(),
        "",
    )
    .json();
    let owner = paths.iter().position(|path| result["only_in"] == **path);
    (result, owner)
}

#[test]
fn compare_finds_a_shortest_difference_exactly_if_brute_force_finds_one() {
    let counts = [(); MAX_LENGTH + 2].map(|()| Cell::new(0));
    for_cases(3_000, pairs(), |pair| {
        let [first, second] = pair.each_ref().map(bnf);
        let (result, owner) = compare(
            "bnf",
            [&first, &second],
            &["--symbols", "words", "--max-length", "6"],
        );
        let languages = pair.each_ref().map(sentences);
        let shortest = languages[0]
            .symmetric_difference(&languages[1])
            .map(String::len)
            .min();
        let context = format!("{first}\n{second}\n{result}");
        assert_eq!(result["same"], shortest.is_none(), "{context}");
        let agreed = shortest.map_or(Some(MAX_LENGTH), |length| length.checked_sub(1));
        assert_eq!(result["checked_length"], Value::from(agreed), "{context}");
        if let Some(owner) = owner {
            let example = result["example"].as_str().unwrap().replace(' ', "");
            assert_eq!(Some(example.len()), shortest, "{context}");
            assert!(
                languages[owner].contains(&example) && !languages[1 - owner].contains(&example),
                "{context}"
            );
        }
        counts[shortest.unwrap_or(MAX_LENGTH + 1)].update(|count| count + 1);
    });
    assert!(counts.iter().all(|count| count.get() >= 10), "{counts:?}");
}

/// All texts of up to three of these words are tried.
const WORDS: [&str; 8] = ["a", "b", "c", "d", "k", "x", "(", ")"];

#[test]
fn compare_agrees_with_the_reference_interpreter_on_any_mix_of_features() {
    let mut texts = vec![Vec::new()];
    for length in 0..3 {
        let longest = Vec::from_iter(texts.iter().filter(|words| words.len() == length).cloned());
        texts.extend(
            longest
                .iter()
                .flat_map(|words| WORDS.map(|word| [&words[..], &[word]].concat())),
        );
    }
    let (mut same, mut different) = (0, 0);
    let first_seed = u64::from(setting("LL1GEN_SEED")) << 32;
    for grammar in (first_seed..)
        .take(400 * setting("LL1GEN_CASES") as usize)
        .map(draw)
    {
        let edited = grammar.text.replacen(" 'b'", " 'a'", 1);
        let sources = [grammar.text.as_str(), &edited];
        let is_exact = |text: &&str| {
            let (language, run) = try_build_unadvised(text);
            language.is_some() && !support::has(&run, Code::Loses)
        };
        let has = |name| {
            grammar
                .features
                .iter()
                .any(|&own| FEATURES[own].name == name)
        };
        // The interpreter needs a scanner for the first, and has readings for texts with miscounted clauses.
        if edited == grammar.text
            || has("external")
            || has("any-order")
            || !sources.iter().all(is_exact)
        {
            continue;
        }
        let (result, owner) = compare("ll", sources, &["--max-length", "3"]);
        let references = sources.map(Reference::new);
        let verdicts = |text: &str| {
            references
                .each_ref()
                .map(|own| Some(!own.read(text)?.readings.is_empty()))
        };
        let context = format!("{}\n{result}", grammar.text);
        if let (Some(owner), true) = (
            owner,
            !result["notes"].to_string().contains("may not be real"),
        ) {
            let verdicts = verdicts(result["example"].as_str().unwrap());
            assert!(
                verdicts[owner] != Some(false) && verdicts[1 - owner] != Some(true),
                "{context}"
            );
            different += 1;
        }
        // Layout adds tokens to a text, so its words are not its length.
        let has_layout = has("layout") || has("after");
        let checked = result["checked_length"].as_u64().filter(|_| !has_layout);
        for words in texts
            .iter()
            .filter(|words| Some(words.len() as u64) <= checked)
        {
            let [first, second] = verdicts(&words.join(" "));
            assert!(
                first
                    .zip(second)
                    .is_none_or(|(first, second)| first == second),
                "{words:?}\n{context}"
            );
        }
        same += usize::from(result["same"] == true);
    }
    assert!(same >= 10 && different >= 10, "{same} and {different}");
}

/// Each grammar that differs from `text` in one use of a symbol, which is left out, doubled or replaced by another.
fn single_symbol_edits(text: &str) -> Vec<String> {
    let grammar = Run::default().read_text("g.ll", text).unwrap();
    let mut spans = BTreeSet::new();
    for alternative in grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
        alternative.body.walk(&mut |expr| {
            spans.extend(matches!(expr.kind, ExprKind::Symbol(_)).then_some(expr.span))
        });
    }
    let spans = Vec::from_iter(spans.into_iter().map(|span| span.range()));
    let edits = spans.iter().enumerate().flat_map(|(index, span)| {
        let (own, other) = (
            &text[span.clone()],
            &text[spans[(index * 37 + 11) % spans.len()].clone()],
        );
        let new = ["()".into(), format!("({own} {own})"), other.into()];
        new.map(|new: String| format!("{}{new}{}", &text[..span.start], &text[span.end..]))
    });
    let is_readable = |edited: &String| {
        let mut run = Run::default();
        run.read_text("g.ll", edited.as_str()).is_some() && run.is_clean()
    };
    edits
        .filter(|edited| edited != text)
        .filter(is_readable)
        .collect()
}

/// An edit that keeps the language counts as a miss, so the share is a lower bound. With `LL1GEN_CASES=50` all edits are
/// tried, and `--nocapture` prints the misses and the longest time.
#[test]
fn compare_finds_nine_in_ten_edits_of_lua() {
    let text = std::fs::read_to_string(here("lua.ll")).unwrap();
    let edits = single_symbol_edits(&text);
    let stride = 50_usize.div_ceil(setting("LL1GEN_CASES") as usize);
    let (mut tried, mut found, mut slowest) = (0, 0, std::time::Duration::ZERO);
    for edited in edits.iter().step_by(stride) {
        let start = std::time::Instant::now();
        let (result, owner) = compare("ll", [&text, edited], &[]);
        slowest = slowest.max(start.elapsed());
        tried += 1;
        let notes = result["notes"].to_string();
        // An edited grammar that does not build is read without its `@commit`, which alone could give it more sentences.
        let is_doubtful = notes.contains("may not be real")
            || owner == Some(1) && notes.contains("does not build");
        if owner.is_some() && !is_doubtful {
            found += 1;
        } else {
            println!(
                "missed: {}",
                edited
                    .lines()
                    .zip(text.lines())
                    .find(|(new, old)| new != old)
                    .unwrap()
                    .0
            );
        }
    }
    println!("{found} of {tried} edits are found, and the slowest takes {slowest:?}");
    assert!(tried >= 10 && 10 * found >= 9 * tried, "{found} of {tried}");
}
