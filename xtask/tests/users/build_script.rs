//! The tutorial's crate, built by Cargo as a user would, and what makes Cargo build it again.

use std::path::Path;

use xtask::manual;
use xtask::system::{self, cargo, path_dependency};

#[test]
fn the_tutorial_runs_and_is_rebuilt_only_when_it_must_be() {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (folder, target) = (scratch.join("tutorial"), scratch.parent().unwrap());
    let (pages, file) = (manual::pages().unwrap(), |name: &str| folder.join(name));
    pages
        .iter()
        .find(|page| page.path.ends_with("tutorial.md"))
        .unwrap()
        .write_files(&folder)
        .unwrap();
    system::user_crate(
        &folder,
        &path_dependency("ll1gen-runtime"),
        &path_dependency("ll1gen"),
    )
    .unwrap();
    // The manual's other build scripts are compiled along with this one.
    let scripts = pages
        .iter()
        .flat_map(manual::Page::blocks)
        .filter(|block| block.file() == Some("build.rs"));
    let others: String = scripts
        .enumerate()
        .map(|(index, block)| {
            format!(
                "#[allow(dead_code)] mod other{index} {{\n{}}}\n",
                block.text
            )
        })
        .collect();
    system::write(
        &file("build.rs"),
        system::read(&file("build.rs")).unwrap() + &others,
    )
    .unwrap();
    let grammar = system::read(&file("calc.ll")).unwrap();
    let run = || {
        // With the tests' own target folder and settings, Cargo finds nearly all of the dependencies built.
        let output = cargo(&folder, "run --offline --target-dir")
            .arg(target)
            .env("CARGO_PROFILE_DEV_DEBUG", "false")
            .env("CARGO_INCREMENTAL", "0")
            .args(["--", "(1 + 2) * 7 - 4 - 3"])
            .output()
            .unwrap();
        (
            String::from_utf8(output.stdout).unwrap(),
            String::from_utf8(output.stderr).unwrap(),
        )
    };
    let (printed, log) = run();
    assert_eq!(printed, "14\n", "{log}");

    // Cargo must be told the tab as it is, or it would find no file and always build again.
    system::write(
        &file("calc.ll"),
        format!("import \"a\\tpart.ll\";\n{grammar}"),
    )
    .unwrap();
    system::write(&file("a\tpart.ll"), "// Nothing yet.").unwrap();
    assert_eq!(run().0, "14\n");
    system::write(&file("README.md"), "Edited.").unwrap();
    assert!(!run().1.contains("Compiling"));

    system::write(
        &file("a\tpart.ll"),
        "spare = \"x\\ncargo:rustc-link-lib=absent\";",
    )
    .unwrap();
    let (printed, log) = run();
    assert!(
        printed == "14\n" && log.contains("warning[unused]: the rule `spare` is never used"),
        "{log}"
    );

    let is_module = |path: &std::path::PathBuf| {
        path.ends_with("out/calc.rs") && path.to_string_lossy().contains("tutorial-")
    };
    let modules = || {
        Vec::from_iter(
            system::files(&target.join("debug/build"))
                .unwrap()
                .into_iter()
                .filter(is_module)
                .map(|path| system::read(&path).unwrap()),
        )
    };
    let before = modules();
    system::write(&file("a\tpart.ll"), "spare = missing;").unwrap();
    for _ in 0..2 {
        assert!(
            run()
                .1
                .contains("error[undefined]: `missing` is not defined")
        );
    }
    assert!(!before.is_empty() && modules() == before);
}
