//! Generation takes little of its caller's stack, whatever the grammar. A build script has only 1 MB on Windows.
//!
//! These tests give it a quarter of that, since the generator is optimised in them and is not in a build script.

use ll1gen::{Backend, Builder, Language, Sampler};

use crate::support::{Folder, on_small_stack};

/// Grammars that are as deep as the limits allow, each in another way.
fn deep_grammars() -> [String; 4] {
    let chain = |count: usize, link: &dyn Fn(usize, usize) -> String| -> String {
        (0..count).map(|index| link(index, index + 1)).collect()
    };
    let states = chain(18, &|own, next| {
        format!("fragment F{own} = ('a' F{next} | 'b')? 'c';")
    });
    let fragments = chain(64, &|own, next| format!("fragment F{own} = 'a' F{next}?;"));
    let templates = chain(30, &|own, next| {
        format!("t{own}<X> = ('a{own};' t{next}<X> | 'c')? 'd{own};';")
    });
    [
        format!("s = T; token T = F0; {states} fragment F18 = 'z';"),
        format!(
            "s = T; token T = F0; {fragments} fragment F64 = /{}b{}/;",
            "(a".repeat(50),
            "|c)+".repeat(50)
        ),
        format!(
            "s = {} 'b' {} 'z';",
            "('a' ".repeat(50),
            " | 'c')".repeat(50)
        ),
        format!("s = t0<'b'>; {templates} t30<X> = X;"),
    ]
}

#[test]
fn a_builder_generates_the_deepest_grammars_with_either_back_end() {
    let folder = Folder::new();
    for (index, grammar) in deep_grammars().iter().enumerate() {
        let path = folder.file(&format!("deep{index}.ll"), grammar);
        on_small_stack(|| {
            for backend in [Backend::Tables, Backend::Descent] {
                let builder = Builder::new().backend(backend).quiet(true);
                builder.out_dir(folder.0.path()).compile(&path).unwrap();
            }
        });
    }
}

#[test]
fn a_language_and_a_sampler_take_the_deepest_grammars() {
    let folder = Folder::new();
    for grammar in deep_grammars() {
        let path = folder.file("deep.ll", &grammar);
        on_small_stack(|| {
            let sentence = Sampler::new(&path).unwrap().next().unwrap();
            for language in [
                Language::load(&path),
                Language::from_text("deep.ll", &grammar),
            ] {
                language.unwrap().parse(&sentence).unwrap();
            }
        });
    }
}

#[test]
fn the_scanner_of_a_deep_pattern_nests_no_deeper_than_rustc_can_read() {
    let folder = Folder::new();
    let pattern = format!("{}z{}", "(a+".repeat(50), "|b)?c".repeat(50));
    let path = folder.file("deep.ll", format!("s = T; token T = /{pattern}/;"));
    let module = Builder::new().quiet(true).generate(path).unwrap();
    let depths = module.bytes().scan(0, |depth, byte| {
        *depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        Some(*depth)
    });
    let deepest = depths.max().unwrap();
    assert!((30..=130).contains(&deepest), "{deepest}");
}
