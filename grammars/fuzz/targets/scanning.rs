//! Vector against portable scanning, for any run, buffer and start.

#![no_main]

use ll1gen_runtime::internal::Run;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [settings, start, rest @ ..] = bytes else {
        return;
    };
    let Some((bounds, text)) = rest.split_at_checked(2 * usize::from(settings % 5)) else {
        return;
    };
    let ranges: Vec<_> = bounds
        .chunks(2)
        .map(|pair| (pair[0].min(pair[1]), pair[0].max(pair[1])))
        .collect();
    // The generator never makes a range of all bytes: that is a negated run without ranges.
    if !ranges.contains(&(0, u8::MAX)) {
        let (run, text, start) = (
            Run::new(&ranges, *settings >= 128),
            Box::<[u8]>::from(text),
            usize::from(*start),
        );
        assert_eq!(run.skip(&text, start), run.skip_portably(&text, start));
    }
});
