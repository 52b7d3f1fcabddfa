//! Errors as miette's diagnostics. They hold no text, so give a report its source with `with_source_code`.

use alloc::boxed::Box;
use core::fmt::Display;

use miette::{Diagnostic, LabeledSpan, Severity};

use crate::error::Error;
use crate::grammar::Grammar;

impl<G: Grammar> Diagnostic for Error<G> {
    fn severity(&self) -> Option<Severity> {
        self.is_warning().then_some(Severity::Warning)
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.details.help.as_ref()?))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let own = LabeledSpan::new_primary_with_span(Some("here".into()), self.focus());
        let opener = self
            .unclosed()
            .map(|span| LabeledSpan::at(span, "this is not closed"));
        Some(Box::new([own].into_iter().chain(opener)))
    }
}
