//! What can be known of the lexer's state between two tokens without the text, and which tokens that state allows.
//!
//! This is an abstract model of the runtime's lexer. It tracks the mode, the open brackets and levels of `layout`, and
//! the last token. Where the model lacks a fact, it allows every token. So a token that the model refuses can never
//! come there.

use ll1gen_runtime::internal::{ModeSwitch, TokenInfo};

use super::overruns::Overruns;
use super::partial_stack::PartialStack;
use crate::grammar::{Grammar, TokenId};

/// Why a token cannot come next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obstacle {
    /// The lexer is in this mode, and the token is not in it.
    Mode(usize),
    /// The token with this id comes right before the wanted one, and its longest match takes the wanted token's first
    /// character.
    Overrun(TokenId),
    /// The token is made by `layout`, and brackets that `layout` ignores are open.
    Brackets,
    /// The token ends a line, and the line has no token.
    EmptyLine,
    /// The token comes only at the start of a line, and the line already has a token.
    OpenLine,
    /// The token opens or closes a level of indentation, and the line has opened or closed one already.
    SettledLine,
    /// The token closes a level of indentation, and none is open.
    NoLevel,
    /// The token is the end of input, and a level of indentation is open.
    OpenLevel,
    /// The previous line ended in a mode where layout is off. Only the end of input ends a line in such a mode.
    LayoutOff,
    /// The token comes right after one that `after` names, and does not open a level.
    BlockDue,
    /// The token cannot go on a line, and comes right after a block, which belongs to the line that opened it.
    AfterBlock,
}

/// What [`LexerState::levels`] holds for a level that a line has opened, and for a block that `after` has opened.
const LINE_LEVEL: u16 = 0;
const BLOCK_LEVEL: u16 = 1;

/// The last thing that happened on the present line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum LineEvent {
    #[default]
    Started,
    Indented,
    Dedented,
    HasTokens,
    /// The last token is one that `after` names.
    BlockDue,
    BlockOpened,
    BlockClosed,
    /// The model cannot tell, since it does not know the mode, or which sort of level has closed.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct LexerState {
    /// `None` if it is not known.
    mode: Option<u16>,
    /// The modes to return to.
    modes: PartialStack,
    brackets: PartialStack,
    levels: PartialStack,
    line: LineEvent,
    /// The last token, if it swallows some characters and no skipped token can follow it; see [`Overruns`].
    overrun: Option<TokenId>,
    /// Set once no more text can come, with the reason.
    end: Option<End>,
}

/// Why a line can have ended only at the end of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum End {
    LayoutOff,
    Overrun(TokenId),
}

impl LexerState {
    pub fn at_start(grammar: &Grammar) -> Self {
        Self {
            mode: Some(grammar.start_mode as u16),
            modes: PartialStack::default(),
            brackets: PartialStack::default(),
            levels: PartialStack::default(),
            line: LineEvent::Started,
            overrun: None,
            end: None,
        }
    }

    /// The state as a called rule sees it.
    pub fn for_callee(self) -> Self {
        Self {
            modes: self.modes.for_callee(),
            brackets: self.brackets.for_callee(),
            levels: self.levels.for_callee(),
            ..self
        }
    }

    /// The state after a rule that was called in this state, and has ended in `exit`.
    pub fn after_call(self, exit: Self) -> Self {
        Self {
            modes: self.modes.after_call(exit.modes),
            brackets: self.brackets.after_call(exit.brackets),
            levels: self.levels.after_call(exit.levels),
            ..exit
        }
    }

    /// The state after a token, which may be a skipped one.
    pub fn after(
        self,
        id: TokenId,
        grammar: &Grammar,
        overruns: &Overruns,
    ) -> Result<Self, Obstacle> {
        match grammar.layout {
            Some([_, indent, _])
                if self.line == LineEvent::BlockDue
                    && id != indent
                    && !grammar.tokens[id].is_skipped =>
            {
                Err(Obstacle::BlockDue)
            }
            Some(_) if id == TokenId::END => self.after_end(grammar),
            None if id == TokenId::END => Ok(self),
            Some([newline, ..]) if id == newline => self.after_newline(grammar),
            Some([_, indent, _]) if id == indent => self.after_indent(grammar),
            Some([.., dedent]) if id == dedent => self.after_dedent(grammar),
            _ => self.after_text(id, grammar, overruns),
        }
    }

    fn after_text(
        mut self,
        id: TokenId,
        grammar: &Grammar,
        overruns: &Overruns,
    ) -> Result<Self, Obstacle> {
        let token = &grammar.tokens[id];
        self.expect_text()?;
        if let Some(mode) = self
            .mode
            .map(usize::from)
            .filter(|&mode| !token.is_in(mode))
        {
            return Err(Obstacle::Mode(mode));
        }
        let runs_over = |&last: &TokenId| overruns.has_text(id) && overruns.runs_over(last, id);
        if let Some(last) = self.overrun.filter(runs_over) {
            return Err(Obstacle::Overrun(last));
        }
        if let [only] = token.modes[..] {
            self.mode = Some(only as u16);
        }
        for &switch in &token.switches {
            self.switch(switch);
        }
        let cannot_be_parted = |mode: u16| overruns.cannot_be_parted(id, mode.into());
        self.overrun = self.mode.is_some_and(cannot_be_parted).then_some(id);
        if grammar.layout.is_some() && !token.is_skipped {
            self.line = match self.mode {
                _ if token.flags & TokenInfo::OPENS_OFFSIDE_BLOCK == 0 => LineEvent::HasTokens,
                Some(0) => LineEvent::BlockDue,
                Some(_) => LineEvent::HasTokens,
                None => LineEvent::Unknown,
            };
            if token.flags & TokenInfo::OPENS != 0 {
                self.brackets.push(None);
            } else if token.flags & TokenInfo::CLOSES != 0 {
                self.brackets.pop();
            }
        }
        Ok(self)
    }

    fn switch(&mut self, switch: ModeSwitch) {
        match switch {
            ModeSwitch::Push(mode) => self.modes.push(self.mode.replace(mode)),
            ModeSwitch::Set(mode) => self.mode = Some(mode),
            ModeSwitch::Pop if self.modes.may_have_items() => self.mode = self.modes.pop(),
            ModeSwitch::Pop => {}
        }
    }

    fn expect_text(self) -> Result<(), Obstacle> {
        match self.end {
            None => Ok(()),
            Some(End::LayoutOff) => Err(Obstacle::LayoutOff),
            Some(End::Overrun(token)) => Err(Obstacle::Overrun(token)),
        }
    }

    fn after_newline(mut self, grammar: &Grammar) -> Result<Self, Obstacle> {
        use LineEvent::{BlockClosed, HasTokens, Unknown};
        self.expect_no_brackets(grammar)?;
        require(
            matches!(self.line, HasTokens | BlockClosed | Unknown),
            Obstacle::EmptyLine,
        )?;
        // The end of input ends the last line in any mode, and without a line break. So does a bracket around a block.
        let is_off = self.mode.is_some_and(|mode| mode != 0);
        self.end = is_off
            .then_some(End::LayoutOff)
            .or(self.overrun.map(End::Overrun))
            .filter(|_| !self.may_be_in_block(grammar));
        self.line = LineEvent::Started;
        Ok(self)
    }

    fn after_indent(mut self, grammar: &Grammar) -> Result<Self, Obstacle> {
        if matches!(self.line, LineEvent::BlockDue | LineEvent::Unknown) {
            let is_block = self.line == LineEvent::BlockDue;
            self.levels.push(is_block.then_some(BLOCK_LEVEL));
            self.line = LineEvent::BlockOpened;
            return Ok(self);
        }
        self.expect_line_start(grammar)?;
        self.expect_text()?;
        // A contextual lexer reads the line's first token again, and may then skip it and the rest of the line.
        require(
            self.line == LineEvent::Started || grammar.contextual,
            Obstacle::SettledLine,
        )?;
        self.levels.push(Some(LINE_LEVEL));
        self.line = LineEvent::Indented;
        Ok(self)
    }

    fn after_dedent(mut self, grammar: &Grammar) -> Result<Self, Obstacle> {
        self.expect_line_start(grammar)?;
        require(
            self.line != LineEvent::Indented || grammar.contextual,
            Obstacle::SettledLine,
        )?;
        require(self.levels.may_have_items(), Obstacle::NoLevel)?;
        self.line = match self.levels.pop() {
            Some(BLOCK_LEVEL) => LineEvent::BlockClosed,
            None if grammar.has_offside_blocks() => LineEvent::Unknown,
            _ => LineEvent::Dedented,
        };
        Ok(self)
    }

    fn after_end(self, grammar: &Grammar) -> Result<Self, Obstacle> {
        // An open bracket keeps layout off to the very end.
        if !self.brackets.may_have_items() {
            self.expect_line_start(grammar)?;
            require(self.levels.may_be_empty(), Obstacle::OpenLevel)?;
        }
        Ok(self)
    }

    fn expect_line_start(self, grammar: &Grammar) -> Result<(), Obstacle> {
        self.expect_no_brackets(grammar)?;
        require(self.line != LineEvent::BlockClosed, Obstacle::AfterBlock)?;
        require(self.line != LineEvent::HasTokens, Obstacle::OpenLine)
    }

    /// Inside a block, the brackets around it do not count.
    fn expect_no_brackets(self, grammar: &Grammar) -> Result<(), Obstacle> {
        require(
            self.brackets.may_be_empty() || self.may_be_in_block(grammar),
            Obstacle::Brackets,
        )
    }

    fn may_be_in_block(self, grammar: &Grammar) -> bool {
        self.levels.may_have_items() && grammar.has_offside_blocks()
    }
}

fn require(holds: bool, otherwise: Obstacle) -> Result<(), Obstacle> {
    holds.then_some(()).ok_or(otherwise)
}
