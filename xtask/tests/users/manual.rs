//! Every example in the manual is compiled and run. Its transcripts are goldens.

use ll1gen::tooling::{Run, Written};
use xtask::manual::{Block, pages};

use crate::user::User;

#[test]
fn every_grammar_builds_without_a_warning_unless_a_transcript_shows_what_it_gives() {
    for page in pages().unwrap() {
        let user = User::new();
        page.write_files(user.folder()).unwrap();
        for block in page
            .blocks()
            .iter()
            .filter(|block| ["ll", "bnf"].contains(&block.language))
        {
            let name = block
                .file()
                .map_or(format!("unnamed.{}", block.language), String::from);
            let mut run = Run::default();
            let path = user.folder().join(&name);
            let module = run
                .read(
                    &path,
                    (path.clone(), block.text.into()),
                    &ll1gen::tooling::files::read,
                )
                .and_then(|grammar| run.generate(&Written::new(&grammar)));
            let is_shown = page.text.contains(&format!("$ ll1gen check {name}"))
                || page.text.contains(&format!("import \"{name}\""));
            assert!(
                is_shown || module.is_some() && run.diagnostics.sorted().is_empty(),
                "{}{:?}",
                block.text,
                run.diagnostics.sorted()
            );
        }
    }
}

#[test]
fn every_piece_of_rust_runs() {
    let mut count = 0;
    for page in pages().unwrap() {
        // The first tutorial is a whole crate, which Cargo builds. The second quotes an example.
        let is_piece = |block: &Block<'_>| {
            block.language == "rust"
                && block.file() != Some("build.rs")
                && !page.path.ends_with("tutorial.md")
                && !page.path.ends_with("interpreter.md")
        };
        let pieces: Vec<_> = page.blocks().into_iter().filter(is_piece).collect();
        let user = User::new();
        page.write_files(user.folder()).unwrap();
        let mut source = String::new();
        for path in xtask::system::files(user.folder())
            .unwrap()
            .into_iter()
            .filter(|path| xtask::system::has_extension(path, "ll"))
        {
            let name = path.file_stem().unwrap().to_str().unwrap();
            let is_in_a_piece = |text: &str| pieces.iter().any(|piece| piece.text.contains(text));
            if !is_in_a_piece(&format!("{name}::")) {
                continue;
            }
            user.builder().compile(&path).unwrap();
            let inclusion = format!("ll1gen_runtime::include_grammar!(mod {name});\n");
            if !is_in_a_piece(&inclusion) {
                source += &inclusion;
            }
        }
        let call = |piece: &Block<'_>| {
            format!(
                "{{\n{}{}}}\n",
                piece.text,
                if piece.text.contains("fn main") {
                    "main()?;"
                } else {
                    ""
                }
            )
        };
        let calls: String = pieces.iter().map(call).collect();
        if !pieces.is_empty() {
            user.run(&format!(
                "{source} fn main() -> Result<(), Box<dyn std::error::Error>> {{\n{calls} Ok(()) }}"
            ))
            .unwrap();
        }
        count += pieces.len();
    }
    assert!(count >= 8, "{count}");
}

#[test]
fn the_second_tutorial_quotes_the_example_as_it_is() {
    let unindented = |text: &str| Vec::from_iter(text.lines().map(str::trim)).join("\n");
    let files =
        xtask::system::files(&xtask::system::root().join("grammars/examples/interpreter")).unwrap();
    let example: String = files
        .iter()
        .map(|file| unindented(&xtask::system::read(file).unwrap()))
        .collect();
    let pages = pages().unwrap();
    let page = pages
        .iter()
        .find(|page| page.path.ends_with("interpreter.md"))
        .unwrap();
    let mut blocks = page.blocks();
    blocks.retain(|block| ["ll", "rust"].contains(&block.language));
    assert!(blocks.len() > 5);
    for block in blocks {
        let quoted = block.text.trim_start_matches("// script.ll\n");
        assert!(example.contains(&unindented(quoted)), "{quoted}");
    }
}

#[test]
fn every_link_leads_to_a_file() {
    for page in pages().unwrap() {
        let targets = page
            .text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next());
        let is_file = |target: &&str| target.contains('.') && !target.contains([' ', '"', ':']);
        for target in targets.filter(is_file) {
            assert!(
                page.path.with_file_name(target).exists(),
                "{} links to {target}",
                page.path.display()
            );
        }
    }
}
