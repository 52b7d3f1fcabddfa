//! Random texts for a drawn grammar: random derivations, most of which are sentences, and small changes to those.

use super::grammars::Dice;
use crate::Reference;
use crate::lexicon::DEFAULT_MODE;
use crate::rules::Term;

/// The longest text, in tokens.
const MAX_TOKENS: usize = 10;
/// A derivation is given up after this many steps.
const MAX_STEPS: usize = 150;

/// Texts that the drawn grammars' patterns match, or nearly do.
fn samples(name: &str) -> &'static [&'static str] {
    match name {
        "N" => &["x", "x", "y", "k", "k", "ab", "r", "b"],
        "R" => &["/x/", "/a/", "/x/", "/"],
        "W" => &["x", "1", "x1", "a-", "k"],
        "F" => &["2.", "2.2"],
        "H" => &["#", "\n#"],
        "Z" => &["!", "!\n", "%x", "??"],
        "L" => &["@x>", "@>>", "@a>b>"],
        "K" => &["[]", "[[x]]", "[[]", "[[[[]]"],
        "D" => &["=::=", "==::=:==", "&x\nx\n", "&x\nxx\nx", "&x\n x\n"],
        "CH" => &["x", " a ", "}\n"],
        "T" => &["<x", "<x<", "<a<x", "<<", "<x--", "<x-->"],
        "U" => &["9", "99", "9x", "9ab", "9abc"],
        "O" => &["6", "6", "6", "5"],
        "X" | "Y" => &["§", "§", "§", "§", "§", "§", "§", "§!"],
        "TN" => &["x"],
        "go" => &["go", "GO"],
        "b" => &["b", "b", "b", "B"],
        _ => &[],
    }
}

/// About `count` texts for a drawn grammar, each once.
pub fn texts(reference: &Reference, seed: u64, count: usize) -> Vec<String> {
    let dice = &mut Dice(seed);
    let all = &reference.lexicon.tokens;
    let usable: Vec<_> = (2..all.len()).filter(|&id| !all[id].is_skipped).collect();
    let mut texts = Vec::new();
    for _ in 0..3 * count {
        let Some(mut tokens) = derive(reference, dice).filter(|_| texts.len() < count) else {
            continue;
        };
        texts.push(spell(reference, &tokens, dice));
        let at = dice.below(tokens.len() + 1);
        let removed = at..tokens.len().min(at + dice.pick(&[0, 1, 1, MAX_TOKENS]));
        tokens.splice(removed, (!dice.one_in(3)).then(|| dice.pick(&usable)));
        texts.push(spell(reference, &tokens, dice));
        texts.sort_unstable();
        texts.dedup();
    }
    texts
}

/// The tokens of a random derivation, which pays no heed to guards, flags or precedence.
fn derive(reference: &Reference, dice: &mut Dice) -> Option<Vec<usize>> {
    let mut open = vec![&reference.rules.sentence[0]];
    let mut tokens = Vec::new();
    for _ in 0..MAX_STEPS {
        match open.pop() {
            None => return Some(tokens).filter(|tokens| tokens.len() <= MAX_TOKENS),
            Some(Term::Token(token)) => tokens.push(*token),
            Some(Term::Rule(rule)) => open.push(&reference.rules.bodies[*rule]),
            Some(Term::Sequence(terms)) => open.extend(terms.iter().rev()),
            Some(Term::Choice(terms)) => open.extend(terms.get(dice.below(terms.len().max(1)))),
            Some(again @ Term::Loop(term)) if dice.one_in(2) => open.extend([again, term]),
            Some(Term::Prefer(term) | Term::Commit(term) | Term::Set(_, term)) => open.push(term),
            Some(_) => {}
        }
    }
    None
}

fn spell(reference: &Reference, tokens: &[usize], dice: &mut Dice) -> String {
    let lexicon = &reference.lexicon;
    let gaps: &[&str] = match dice.below(6) {
        0 => &["", " "],
        1 => &["", " ", "\n", "\n", "\u{2028}"],
        2 => &[
            " ",
            " ",
            "",
            "\n ",
            " \\\n",
            "(*(*x*)*)",
            "~\n~",
            "  ",
            " ~\n",
        ],
        _ => &[" "],
    };
    // In the drawn grammars, this is the skipped token that leaves the first mode.
    let leaves_first_mode = lexicon.start_mode != DEFAULT_MODE && !dice.one_in(4);
    let mut text = String::from(if leaves_first_mode { "%%" } else { "" });
    // The width of each open level, and whether the last token was the dedent of a block.
    let (mut levels, mut follows_block) = (Vec::new(), false);
    let is_closer = |&id: &usize| lexicon.tokens[id].bracket == -1;
    for (index, &id) in tokens.iter().enumerate() {
        let token = &lexicon.tokens[id];
        match lexicon
            .layout
            .and_then(|layout| layout.iter().position(|&own| own == id))
        {
            // The end of a block's last line may also be left to the closing bracket.
            Some(0) if tokens.get(index + 2).is_some_and(is_closer) && dice.one_in(2) => {}
            Some(0) => {
                text.push('\n');
                follows_block = false;
            }
            Some(1) => {
                let line = text.rsplit('\n').next().unwrap_or_default();
                let is_block = !line.is_empty();
                let mut width = levels.last().map_or(0, |&(width, _)| width) + 2;
                if is_block && dice.one_in(2) {
                    width = line.len() + 1;
                } else if is_block {
                    text.push('\n');
                }
                levels.push((width, is_block));
            }
            Some(_) => follows_block = levels.pop().is_some_and(|(_, is_block)| is_block),
            None => {
                let own = token.literal.as_ref().map_or("", |literal| &literal.text);
                let own = match samples(&token.name) {
                    [] => own,
                    samples => dice.pick(samples),
                };
                if text.ends_with('\n') {
                    let level = levels.last().map_or(0, |&(width, _)| width);
                    text += &" ".repeat(level + usize::from(std::mem::take(&mut follows_block)));
                } else if text.ends_with('>') && own.starts_with('>') && !dice.one_in(4) {
                    // Signs that touch are what `split` is for.
                } else if token.modes.contains(DEFAULT_MODE) && !text.is_empty() {
                    text += dice.pick(gaps);
                }
                text += own;
            }
        }
    }
    text
}
