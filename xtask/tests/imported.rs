//! `cargo xtask imports` finds grammars and their examples.

use xtask::imports::cases;
use xtask::system;

#[test]
fn manifests_name_the_grammar_its_entry_and_its_examples() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("plain/sums.y", ""),
        ("plain/examples/a.txt", ""),
        ("plain/examples/a.txt.tree", ""),
        ("plain/examples/wrong.txt", ""),
        ("plain/examples/wrong.txt.errors", "line 1"),
        ("plain/examples/inner.g4", ""),
        ("named/AParser.g4", ""),
        ("named/Other.g4", ""),
        ("named/Java/AParser.g4", ""),
        ("named/tests/b.a", ""),
        ("named/tests/c.b", ""),
        (
            "named/pom.xml",
            "<project><entryPoint>file</entryPoint><grammarName>A</grammarName></project>",
        ),
        (
            "named/desc.xml",
            "<desc><inputs>tests/**/*.a</inputs></desc>",
        ),
    ] {
        system::write(&folder.path().join(name), text).unwrap();
    }
    let describe = |case: cases::Case| {
        let suite = &case.suites[0];
        let paths = suite.files.iter().chain(&suite.examples);
        format!(
            "{:?} {}",
            suite.start,
            Vec::from_iter(paths.map(|path| system::name(path))).join(" ")
        )
    };
    let found: Vec<_> = cases::find(folder.path())
        .unwrap()
        .into_iter()
        .map(describe)
        .collect();
    assert_eq!(
        found,
        [
            "Some(\"file\") AParser.g4 b.a",
            "None sums.y a.txt inner.g4"
        ]
    );
}
