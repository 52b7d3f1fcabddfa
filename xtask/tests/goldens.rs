//! A program of its own, because regenerating changes the current folder.

#[test]
fn the_goldens_and_the_manuals_transcripts_are_fresh() {
    xtask::goldens::regenerate(true).unwrap();
}
