//! Characters that look like ASCII ones. They come from word processors and other keyboard layouts, and a
//! message that only quoted them would say "expected `;`, found `;`".

/// Each ASCII character, with some that are drawn like it.
const LOOK_ALIKES: [(char, &str); 48] = [
    (
        ' ',
        "\u{a0}\u{2002}\u{2003}\u{2007}\u{2009}\u{202f}\u{3000}",
    ),
    ('!', "\u{1c3}"),
    ('"', "\u{201c}\u{201d}\u{201e}\u{2033}"),
    ('\'', "\u{b4}\u{2bc}\u{2018}\u{2019}\u{2032}"),
    ('*', "\u{204e}\u{2217}"),
    (',', "\u{201a}\u{3001}"),
    ('-', "\u{2010}\u{2011}\u{2012}\u{2013}\u{2014}\u{2212}"),
    ('.', "\u{2024}\u{3002}"),
    ('/', "\u{2044}\u{2215}"),
    (':', "\u{589}\u{2236}\u{a789}"),
    (';', "\u{37e}"),
    ('<', "\u{2039}\u{27e8}\u{3008}"),
    ('=', "\u{a78a}"),
    ('>', "\u{203a}\u{27e9}\u{3009}"),
    ('\\', "\u{2216}"),
    ('^', "\u{2c6}"),
    ('|', "\u{1c0}\u{2223}"),
    ('~', "\u{2dc}\u{223c}"),
    ('A', "\u{391}\u{410}"),
    ('B', "\u{392}\u{412}"),
    ('C', "\u{421}"),
    ('E', "\u{395}\u{415}"),
    ('H', "\u{397}\u{41d}"),
    ('I', "\u{399}\u{406}"),
    ('J', "\u{408}"),
    ('K', "\u{39a}\u{41a}"),
    ('M', "\u{39c}\u{41c}"),
    ('N', "\u{39d}"),
    ('O', "\u{39f}\u{41e}"),
    ('P', "\u{3a1}\u{420}"),
    ('S', "\u{405}"),
    ('T', "\u{3a4}\u{422}"),
    ('X', "\u{3a7}\u{425}"),
    ('Y', "\u{3a5}"),
    ('Z', "\u{396}"),
    ('a', "\u{430}"),
    ('c', "\u{441}"),
    ('d', "\u{501}"),
    ('e', "\u{435}"),
    ('h', "\u{4bb}"),
    ('i', "\u{456}"),
    ('j', "\u{458}"),
    ('o', "\u{3bf}\u{43e}"),
    ('p', "\u{440}"),
    ('s', "\u{455}"),
    ('v', "\u{3bd}"),
    ('x', "\u{445}"),
    ('y', "\u{443}"),
];

/// The ASCII character that another one looks like.
pub(super) fn ascii_twin(character: char) -> Option<char> {
    // The full-width forms are in the order of ASCII.
    if let '\u{ff01}'..='\u{ff5e}' = character {
        return char::from_u32(u32::from(character) - 0xfee0);
    }
    let mut rows = LOOK_ALIKES.iter();
    Some(rows.find(|row| row.1.contains(character))?.0)
}
