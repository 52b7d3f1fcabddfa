//! `cargo xtask regen`: the goldens. `docs/architecture.md` says how to add one.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::system::{self, has_extension, root};
use crate::{manual, pest_reader, transcript};

/// Each generated module that is kept, with the arguments that make it.
const MODULES: [(&str, &[&str]); 4] = [
    (
        "script.rs",
        &["generate", "examples/interpreter/script.ll", "--untyped"],
    ),
    ("expr.rs", &["generate", "../build-example/expr.ll"]),
    ("json.rs", &["generate", "json.ll"]),
    (
        "classic_descent.rs",
        &[
            "generate",
            "fixtures/classic.ll",
            "--backend",
            "descent",
            "--untyped",
        ],
    ),
];

/// Rewrites the stale goldens, or with `only_check` fails on them. It changes the process's current folder.
pub fn regenerate(only_check: bool) -> Result<()> {
    let mut stale = Vec::new();
    for (path, text) in goldens()?.into_iter().chain(transcripts_in_the_manual()?) {
        if system::read(&path).ok().as_ref() != Some(&text) {
            stale.push(path.strip_prefix(root())?.display().to_string());
            if !only_check {
                system::write(&path, text)?;
                println!("wrote {}", stale[stale.len() - 1]);
            }
        }
    }
    ensure!(
        !only_check || stale.is_empty(),
        "these are stale; run `cargo xtask regen` and read the diff:\n{}",
        stale.join("\n")
    );
    Ok(())
}

fn goldens() -> Result<Vec<(PathBuf, String)>> {
    let (grammars, folder) = (root().join("grammars"), root().join("grammars/goldens"));
    std::env::set_current_dir(&grammars)?;
    let mut goldens: Vec<_> = MODULES
        .iter()
        .map(|(name, arguments)| {
            (
                folder.join("modules").join(name),
                transcript::run(arguments, ""),
            )
        })
        .collect();
    // A package cannot reach outside its folder, so the formatter has a copy of this grammar.
    let notation = system::read(&grammars.join("ll.ll"))?;
    goldens.push((root().join("ll1gen/format/ll.ll"), notation));
    goldens.push(pest_reader::generated()?);
    for path in system::files(&folder)? {
        let relative = path
            .strip_prefix(&grammars)?
            .to_string_lossy()
            .replace('\\', "/");
        let name = system::name(&path);
        let beside = path.with_file_name(format!("{name}.txt"));
        match relative.split('/').collect::<Vec<_>>()[1..] {
            _ if has_extension(&path, "txt") => {}
            ["diagnostics", _] => {
                goldens.push((beside, transcript::run(&["check", &relative], "")))
            }
            ["formatting", _] => goldens.push((
                beside,
                transcript::run(&["fmt", "-"], &system::read(&path)?),
            )),
            ["imports", _] => goldens.push((beside, transcript::run(&["import", &relative], ""))),
            ["trees", _] => {
                let grammar = format!("{}.ll", name.rsplit('.').next().unwrap_or_default());
                goldens.push((
                    beside,
                    transcript::run(&["parse", &grammar, &relative, "--recover"], ""),
                ));
            }
            ["commands", _] => {
                goldens.push((path.clone(), transcript::replay(&system::read(&path)?)?))
            }
            _ => {}
        }
    }
    Ok(goldens)
}

fn transcripts_in_the_manual() -> Result<Vec<(PathBuf, String)>> {
    let replay = |page: &manual::Page, folder: &Path| {
        page.write_files(folder)?;
        std::env::set_current_dir(folder)?;
        let (mut text, mut copied) = (String::new(), 0);
        // A command may change a file, so the blocks run in the order in which a reader would run them.
        for block in page
            .blocks()
            .iter()
            .filter(|block| block.language == "console")
        {
            text += &page.text[copied..block.range.start];
            text += &transcript::replay(block.text)?;
            copied = block.range.end;
        }
        text += &page.text[copied..];
        std::env::set_current_dir(root())?;
        Ok((page.path.clone(), text))
    };
    manual::pages()?
        .iter()
        .map(|page| replay(page, tempfile::tempdir()?.path()))
        .collect()
}
