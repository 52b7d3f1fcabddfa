//! Draws diagnostics under the grammar's text.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::diagnostic::{Diagnostic, Diagnostics};
use super::source::Sources;

/// Every diagnostic, each followed by an empty line.
pub fn render_all(diagnostics: &Diagnostics, sources: &Sources, colour: bool) -> String {
    diagnostics
        .sorted()
        .into_iter()
        .map(|diagnostic| render(diagnostic, sources, colour) + "\n\n")
        .collect()
}

/// One diagnostic, under the lines that it speaks of.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let level = if diagnostic.is_error() {
        Level::ERROR
    } else {
        Level::WARNING
    };
    let mut files: Vec<u32> = Vec::new();
    for (span, _) in &diagnostic.labels {
        if !files.contains(&span.file) {
            files.push(span.file);
        }
    }
    let snippets = files.into_iter().map(|number| {
        let file = &sources.files[number as usize];
        let labels = diagnostic
            .labels
            .iter()
            .enumerate()
            .filter(move |(_, (span, _))| span.file == number);
        let annotations = labels.map(|(index, (span, text))| {
            let kind = if index == 0 {
                AnnotationKind::Primary
            } else {
                AnnotationKind::Context
            };
            kind.span(span.range())
                .label((!text.is_empty()).then(|| printable(text)))
        });
        Snippet::source(&file.text)
            .path(printable(&file.path.display().to_string()))
            .annotations(annotations)
    });
    let footer = |level: Level<'static>, text: &String| {
        level.message(text.lines().map(printable).collect::<Vec<_>>().join("\n"))
    };
    let notes = diagnostic
        .notes
        .iter()
        .map(|note| footer(Level::NOTE, note));
    let help = diagnostic.help.iter().map(|help| footer(Level::HELP, help));
    let title = level
        .primary_title(printable(&diagnostic.message))
        .id(diagnostic.code.name());
    let renderer = if colour {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    renderer.render(&[title.elements(snippets).elements(notes).elements(help)])
}

/// Text on one line, with control characters spelled out, so that it can do nothing to a terminal or to Cargo.
pub fn printable(text: &str) -> String {
    let mut printable = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\0'..' ' | '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                printable.extend(character.escape_default());
            }
            _ => printable.push(character),
        }
    }
    printable
}
