//! Checks a tree's tokens against the lexer's automaton, with none of the runtime's code for lexing.
//!
//! The lexer's mode at a token follows from the tokens before it: those that were made up switch modes, and those
//! that were deleted do not. Where the parser has a say in what a token is, any of its choices will do.

use ll1gen_runtime::internal::{DEAD, Dynamic, ModeSwitch, PASSES, Tables, TokenInfo, UNKNOWN};
use ll1gen_runtime::{Element, Error, ErrorKind, Event, Node, Token, Tree};

/// A token of a tree, skipped or not.
struct Leaf<'t> {
    token: Token<'t, Dynamic>,
    is_deleted: bool,
}

struct Check<'t> {
    tables: &'t Tables,
    text: &'t str,
    /// Where the text starts, after a byte-order mark that is skipped.
    origin: usize,
    /// The stack of modes, with the present one last.
    modes: Vec<u16>,
    /// Every mode since the last token of the text. Tokens that are made up lie before the skipped text that
    /// follows it, but may have been put in after some of that was read.
    recent_modes: Vec<u16>,
    /// The end and the kind of the last skipped token, of which layout may take a line break.
    skipped: (usize, u16),
    /// The end of the last token that `split` names.
    split_end: usize,
}

/// Says what is wrong, unless each byte is in one token, and each token is what the lexer reads there.
pub fn check_tokens(
    tables: &Tables,
    tree: &Tree<'_, Dynamic>,
    errors: &[Error<Dynamic>],
) -> Result<(), String> {
    let text = tree.text();
    let mark = tables.tokens.last().unwrap();
    let has_mark = has(mark, TokenInfo::BYTE_ORDER_MARK) && text.starts_with('\u{feff}');
    let mut check = Check {
        tables,
        text,
        origin: if has_mark { 3 } else { 0 },
        modes: vec![tables.lexer.start_mode],
        recent_modes: vec![tables.lexer.start_mode],
        skipped: (0, UNKNOWN),
        split_end: 0,
    };
    let mut covered = 0;
    for leaf in leaves(tree, errors, !tables.parser.groups.is_empty()) {
        let span = leaf.token.span();
        if !span.is_empty() && std::mem::replace(&mut covered, span.end) != span.start {
            return Err(format!("{:?} does not follow the token before", leaf.token));
        }
        if !check.take(&leaf) {
            return Err(format!("the lexer does not read {:?}", leaf.token));
        }
    }
    if covered < text.len() {
        return Err(format!("the bytes from {covered} on are in no token"));
    }
    Ok(())
}

fn leaves<'t>(
    tree: &'t Tree<'_, Dynamic>,
    errors: &[Error<Dynamic>],
    has_groups: bool,
) -> Vec<Leaf<'t>> {
    // A clause of `@any_order` that comes twice is in an error node too, but the parser has taken its tokens. It has an
    // error of its own, unless its first token is made up.
    let is_clause = |node: Node<'_, Dynamic>| {
        let is_parsed =
            |child: Element<'_, Dynamic>| child.as_token().is_none_or(|token| token.is_missing());
        let is_its = |error: &Error<Dynamic>| {
            error.kind() == ErrorKind::Clause && error.span() == node.span()
        };
        node.children().any(is_parsed) || errors.iter().any(is_its)
    };
    let (mut leaves, mut is_deleted) = (Vec::new(), false);
    for event in tree.walk().with_trivia() {
        match event {
            Event::Enter(node) => is_deleted = node.is_error() && !(has_groups && is_clause(node)),
            Event::Leave(_) => is_deleted = false,
            Event::Token(token) => leaves.push(Leaf { token, is_deleted }),
        }
    }
    leaves
}

fn has(token: &TokenInfo, flags: u32) -> bool {
    token.flags & flags != 0
}

impl Check<'_> {
    fn info(&self, kind: u16) -> &TokenInfo {
        &self.tables.tokens[usize::from(kind)]
    }

    /// Whether a token is right, given those before it.
    fn take(&mut self, leaf: &Leaf<'_>) -> bool {
        let (token, layout) = (leaf.token, self.tables.lexer.layout);
        let (kind, span) = (token.kind(), token.span());
        let is_line_break = layout.is_some_and(|layout| layout.newline == kind);
        if token.is_missing() {
            self.switch(kind);
            return !leaf.is_deleted && !token.is_trivia();
        }
        if span.is_empty() {
            return layout.is_some_and(|layout| {
                [layout.newline, layout.indent, layout.dedent, UNKNOWN].contains(&kind)
            });
        }
        if span.end <= self.origin {
            return has(self.info(kind), TokenInfo::BYTE_ORDER_MARK);
        }
        if is_line_break {
            let is_skipped = span.end <= self.skipped.0 || self.start_skipped(span.start, None);
            return is_skipped && ["\n", "\r", "\r\n"].contains(&token.text());
        }
        if token.is_trivia() {
            let is_rest = span.start < self.skipped.0;
            let is_known = is_rest || self.start_skipped(span.start, Some((kind, span.end)));
            return is_known && kind == self.skipped.1 && span.end <= self.skipped.0;
        }
        let is_right = span.start >= self.skipped.0 && self.reads(kind, span.start, span.end);
        self.recent_modes = vec![self.mode()];
        if !leaf.is_deleted {
            self.switch(kind);
        }
        is_right
    }

    /// Finds the skipped token at an offset, given the kind and end of its first piece unless that is a line break.
    fn start_skipped(&mut self, start: usize, piece: Option<(u16, usize)>) -> bool {
        let lexer = &self.tables.lexer;
        let is_whole = |end: usize, piece_end: usize| {
            end == piece_end || lexer.layout.is_some() && end > piece_end
        };
        let fits = |&(kind, end): &(u16, usize)| match piece {
            Some((own, piece_end)) if own == kind && has(self.info(kind), TokenInfo::BLOCK) => {
                Some((piece_end, kind))
            }
            Some((own, piece_end)) => {
                (own == kind && is_whole(end, piece_end)).then_some((end, kind))
            }
            None => (kind >= lexer.first_skip).then_some((end, kind)),
        };
        let mut modes = self.recent_modes.iter().rev();
        let found = modes.find_map(|&mode| self.readings(start, mode).iter().find_map(fits));
        let Some(skipped) = found else { return false };
        self.skipped = skipped;
        self.switch(skipped.1);
        true
    }

    /// Whether the lexer reads a token that is not skipped.
    fn reads(&mut self, kind: u16, start: usize, end: usize) -> bool {
        let is_part = self.info(kind).text == self.text[start..end];
        if start < self.split_end {
            return is_part && end <= self.split_end;
        }
        let readings = self.readings(start, self.mode());
        let is_block = |kind: u16| has(self.info(kind), TokenInfo::BLOCK);
        if kind == UNKNOWN {
            let ordinary = self.matches(start, self.mode(), false);
            // Only a block that is never closed takes more than its line.
            let is_one_line = !self.text[start..end]
                .chars()
                .skip(1)
                .any(|own| "\r\n".contains(own));
            return ordinary.is_empty() && is_one_line
                || readings.iter().any(|found| is_block(found.0));
        }
        let is_same = |&(own, own_end): &(u16, usize)| {
            // A soft keyword that is read as a name has the kind of a name.
            let may_be_soft =
                has(self.info(own), TokenInfo::KEYWORD) && self.info(kind).text.is_empty();
            (own == kind || may_be_soft) && own_end == end
                || own == kind && is_block(kind) && own_end < end
        };
        if readings.iter().any(is_same) {
            return true;
        }
        let is_split = |found: &&(u16, usize)| has(self.info(found.0), TokenInfo::SPLIT);
        self.split_end = readings.iter().find(is_split).map_or(0, |whole| whole.1);
        is_part && end < self.split_end
    }

    /// The kind and end of each token that the lexer may give at an offset. A block ends with its opener here.
    fn readings(&self, start: usize, mode: u16) -> Vec<(u16, usize)> {
        let mut readings = self.matches(start, mode, false);
        let is_contextual_lexer = !self.tables.lexer.reach.is_empty();
        if !is_contextual_lexer {
            readings.truncate(1);
        }
        readings.extend(self.matches(start, mode, true));
        readings
    }

    /// The longest match of each ordinary token, or of each `contextual` one. The best comes first.
    fn matches(&self, start: usize, mode: u16, is_contextual: bool) -> Vec<(u16, usize)> {
        let lexer = &self.tables.lexer;
        let class = |character: char| match lexer.ascii.get(character as usize) {
            Some(&class) => usize::from(class),
            None => {
                let mut starts = lexer.range_starts.iter();
                let range = starts.rposition(|&first| first <= character as u32);
                usize::from(lexer.range_classes[range.unwrap()])
            }
        };
        let mut state = self.first_state(start, mode, is_contextual);
        let mut matches: Vec<(u16, usize)> = Vec::new();
        for (offset, character) in self.text[start..].char_indices() {
            state = lexer.next[usize::from(state) * lexer.classes + class(character)];
            if state == DEAD {
                break;
            }
            let end = start + offset + character.len_utf8();
            let passes = |&test: &u16| {
                let classes = self.text[end..].chars().map(class).chain([lexer.classes]);
                let outcomes =
                    |test: u16| &lexer.outcomes[usize::from(test) * (lexer.classes + 1)..];
                classes.fold(test, |test, class| outcomes(test)[class]) == PASSES
            };
            let [first, last] =
                [0, 1].map(|n| lexer.accept_starts[usize::from(state) + n] as usize);
            for index in (first..last).rev() {
                if lexer.tests.get(index).is_none_or(passes) {
                    matches.retain(|known| known.0 != lexer.accepts[index]);
                    matches.insert(0, (lexer.accepts[index], end));
                }
            }
        }
        matches
    }

    fn first_state(&self, start: usize, mode: u16, is_contextual: bool) -> u16 {
        let (lexer, mode) = (&self.tables.lexer, usize::from(mode));
        let (before, after) = self.text.split_at(start);
        let place = match before.chars().next_back() {
            _ if start == self.origin => 2,
            Some('\n') => 1,
            Some('\r') if !after.starts_with('\n') => 1,
            _ => 0,
        };
        match lexer.placed_starts.get(mode) {
            Some(states) => states[place + 3 * usize::from(is_contextual)],
            None if is_contextual => DEAD,
            None => lexer.starts[mode],
        }
    }

    fn mode(&self) -> u16 {
        *self.modes.last().unwrap()
    }

    fn switch(&mut self, kind: u16) {
        let token = self.info(kind);
        let listed = self.tables.lexer.switches.iter();
        let switches = match (has(token, TokenInfo::PUSH), has(token, TokenInfo::POP)) {
            (false, false) => return,
            (true, false) => vec![ModeSwitch::Push(token.mode)],
            (false, true) => vec![ModeSwitch::Pop],
            (true, true) => Vec::from_iter(listed.filter(|own| own.0 == kind).map(|own| own.1)),
        };
        for switch in switches {
            match switch {
                ModeSwitch::Push(mode) => self.modes.push(mode),
                ModeSwitch::Set(mode) => *self.modes.last_mut().unwrap() = mode,
                ModeSwitch::Pop => self.modes.truncate(1.max(self.modes.len() - 1)),
            }
        }
        self.recent_modes.push(self.mode());
    }
}
