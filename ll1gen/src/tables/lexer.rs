//! The lexer's tables.

use ll1gen_runtime::internal::{
    Block, CloserPart, Layout, LexerTables, ModeSwitch, OpenerPart, SplitPart, TokenInfo,
};

use crate::base::interner::Interner;
use crate::grammar::{self, CloserPiece, Grammar, TokenId};
use crate::scanner::{Scanner, shortest_match};

pub(super) fn tables(grammar: &Grammar, scanner: &Scanner) -> LexerTables {
    let Scanner { alphabet, dfa, .. } = scanner;
    let beyond_ascii = || alphabet.ranges.iter().filter(|range| range.0 >= 0x80);
    let mut runs = Vec::new();
    let mut run_number = |run| {
        1 + runs
            .iter()
            .position(|known| *known == run)
            .unwrap_or_else(|| {
                runs.push(run);
                runs.len() - 1
            })
    };
    let run_of: Vec<_> = dfa
        .byte_views(alphabet)
        .into_iter()
        .enumerate()
        // A run would pass the characters that a test must see.
        .map(|(state, view)| view.run.filter(|_| !dfa.has_tests(state)))
        .map(|run| run.map_or(0, &mut run_number) as u16)
        .collect();
    let ends = dfa.accepts.iter().scan(0, |end, accepts| {
        *end += accepts.len() as u32;
        Some(*end)
    });
    let reach = if grammar.contextual {
        dfa.reach(grammar.tokens.len())
    } else {
        Vec::new()
    };
    let (tests, outcomes) = match (0..dfa.states()).any(|state| dfa.has_tests(state)) {
        true => (dfa.tests.concat(), dfa.outcomes.0.concat()),
        false => Default::default(),
    };
    LexerTables {
        ascii: (0..0x80_u8)
            .map(|byte| alphabet.class(byte.into()) as u16)
            .collect(),
        range_starts: beyond_ascii().map(|range| range.0).collect(),
        range_classes: beyond_ascii().map(|range| range.1 as u16).collect(),
        classes: dfa.classes,
        next: dfa.next.iter().map(|&state| state as u16).collect(),
        accept_starts: [0].into_iter().chain(ends).collect(),
        accepts: dfa
            .accepts
            .iter()
            .flatten()
            .map(|token| token.0 as u16)
            .collect(),
        tests: tests.into(),
        outcomes: outcomes.into(),
        run_of: run_of.into(),
        runs: runs.into(),
        starts: dfa.starts[..grammar.modes.len()]
            .iter()
            .map(|&state| state as u16)
            .collect(),
        start_mode: grammar.start_mode as u16,
        mode_names: grammar.modes.iter().cloned().map(Into::into).collect(),
        placed_starts: dfa
            .placed_starts()
            .iter()
            .map(|starts| starts.map(|state| state as u16))
            .collect(),
        split_parts: split_parts(grammar).into(),
        contests: scanner
            .contests
            .rivals
            .iter()
            .map(|(token, rival)| (token.0 as u16, rival.0 as u16))
            .collect(),
        switches: switches(grammar).into(),
        externals: grammar.externals().map(|id| id.0 as u16).collect(),
        tells_nodes: grammar.has_node_listener(),
        is_guided: grammar.guided_token().is_some(),
        spacings: grammar.spacings as u16,
        reach: reach.iter().flat_map(|set| set.words()).copied().collect(),
        has_unicode_lines: grammar.has_unicode_lines,
        contexts: Vec::new().into(),
        blocks: dfa.blocks(grammar).map(block).collect(),
        layout: grammar
            .layout
            .map(|tokens| tokens.map(|token| token.0 as u16))
            .map(|[newline, indent, dedent]| Layout {
                newline,
                indent,
                dedent,
                has_offside_blocks: grammar.has_offside_blocks(),
            }),
        first_skip: grammar
            .tokens
            .iter()
            .filter(|token| !token.is_skipped)
            .count() as u16,
        blank: blank(grammar, scanner).0 as u16,
    }
}

fn switches(grammar: &Grammar) -> Vec<(u16, ModeSwitch)> {
    let mut listed = Vec::new();
    for (kind, token) in (0..).zip(&grammar.tokens) {
        if token.flags & TokenInfo::PUSH != 0 && token.flags & TokenInfo::POP != 0 {
            listed.extend(token.switches.iter().map(|&switch| (kind, switch)));
        }
    }
    listed
}

fn split_parts(grammar: &Grammar) -> Vec<SplitPart> {
    let is_split = |&id: &TokenId| grammar.tokens[id].flags & TokenInfo::SPLIT != 0;
    let whole = |id: TokenId| Some((id.0, id, grammar.tokens[id].literal()?.text.as_str()));
    let mut open: Vec<_> = grammar
        .token_ids()
        .filter(is_split)
        .filter_map(whole)
        .collect();
    let mut rests = Interner::default();
    let mut parts = Vec::new();
    while let Some((from, split, text)) = open.pop() {
        for (part, rest) in grammar.first_parts(split, text) {
            let mut number = 0;
            if !rest.is_empty() {
                let known = rests.len();
                number = grammar.tokens.len() + rests.intern((split, rest));
                open.extend((rests.len() > known).then_some((number, split, rest)));
            }
            parts.push(SplitPart {
                from: from as u16,
                kind: part.0 as u16,
                rest: number as u16,
            });
        }
    }
    parts.sort_by_key(|part| part.from);
    parts
}

/// The skipped token that is likely the commonest: the one that a space is, else the first.
fn blank(grammar: &Grammar, scanner: &Scanner) -> TokenId {
    let space = scanner.dfa.accepts[scanner.state_after(0, " ")]
        .iter()
        .copied();
    space
        .chain(grammar.token_ids())
        .find(|&token| grammar.tokens[token].is_skipped)
        .unwrap_or(TokenId::UNKNOWN)
}

/// `starts` has the first state of each of the block's inner patterns.
fn block((id, block, starts): (TokenId, &grammar::Block, &[usize])) -> Block {
    let (of_opener, of_closer) = starts.split_at(block.parts_to_find().len());
    let opener_part = |(index, &start): (usize, &usize)| {
        let later = block.opener[index + 1..].iter();
        OpenerPart {
            start: start as u16,
            rest: later
                .filter_map(|part| part.properties().minimum_len())
                .sum(),
        }
    };
    let closer_part = |(index, piece): (usize, &CloserPiece)| CloserPart {
        text: shortest_match(&piece.regex).into(),
        start: of_closer.get(index).map(|&start| start as u16),
        part: piece.part,
    };
    Block {
        kind: id.0 as u16,
        nests: block.nests.clone().into(),
        is_line: block.is_line,
        opener: of_opener.iter().enumerate().map(opener_part).collect(),
        closer: block.closer.iter().enumerate().map(closer_part).collect(),
    }
}
