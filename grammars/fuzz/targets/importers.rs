//! The readers of other tools' grammars. The first byte picks the format.

#![no_main]

use std::path::{Path, PathBuf};

use ll1gen::tooling::{Code, Run, render_all};

const NAMES: [&str; 5] = ["T.g4", "t.y", "t.lalrpop", "t.ebnf", "t.bnf"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((format, source)) = bytes.split_first() else {
        return;
    };
    let paths = [PathBuf::from(NAMES[usize::from(*format) % NAMES.len()])];
    let read_file = |path: &Path| match path == paths[0] {
        true => Ok((path.into(), source.to_vec())),
        false => Err(std::io::ErrorKind::NotFound.into()),
    };
    let imported =
        ll1gen_import::import(&paths, Default::default(), &read_file).expect("the file is there");
    let drawn = render_all(&imported.diagnostics, &imported.sources, false);
    let Some(text) = imported.text else {
        return assert!(drawn.contains("error["));
    };
    // Whatever else is wrong with a grammar, what is written must read, and its names must resolve.
    let mut run = Run::default();
    run.read_text("imported.ll", text.as_str());
    let is_ours = |code| {
        matches!(
            code,
            Code::Syntax | Code::Undefined | Code::Duplicate | Code::Misplaced
        )
    };
    let faults = run
        .diagnostics
        .sorted()
        .into_iter()
        .filter(|found| found.is_error() && is_ours(found.code));
    assert_eq!(
        faults.count(),
        0,
        "{text}\n{}",
        render_all(&run.diagnostics, &run.sources, false)
    );
});
