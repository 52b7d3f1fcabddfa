// EBNF as ISO 14977 has it, and as people write it: commas and the `;` may be left out, names may be in angle
// brackets, and there are ranges and the signs `?`, `*` and `+`.

option ambiguity = first;

// Right after a symbol, a `?` makes that optional.
contextual SPECIAL;

file = rules:rule*;
rule = words:NAME (@same_line words:NAME)* ("=" | "::=" | ":=" | ":") choice (";" | "." | @new_line | EOF);

choice   = sequences:sequence (("|" | "/" | "!") sequences:sequence)*;
sequence = ((terms:term | terms:special) ("," (terms:term | terms:special) | terms:term)*)?;
term     = factor (minus:"-" exception:(factor | special)?)?;
factor   = (count:NUMBER "*")? primary sign:("?" | "*" | "+")?;
special  = SPECIAL ("-" exception:factor)?;

primary = NAME                                             -> Word
        | first:STRING (("…" | "..." | "..") last:STRING)? -> Text
        | ("…" | "..." | "..")                             -> Dots
        | "(" choice ")"                                   -> Group
        | ("[" choice "]" | "(/" choice "/)")              -> Optional
        | ("{" choice "}" | "(:" choice ":)")              -> Repeated;

token NAME @shown("a name")                = /[\p{XID_Start}_]\p{XID_Continue}*(-\p{XID_Continue}+)*/ | /<[^<>\n]+>/;
token NUMBER @shown("a number")            = /[0-9]+/;
token STRING @shown("a string")            = /"[^"\n]*"|'[^'\n]*'|“[^”\n]*”|‘[^’\n]*’/;
token SPECIAL @shown("a special sequence") = /\?[^?\n]*\?/;

skip SPACE         = /[\s\u{FEFF}]+/;
skip COMMENT       = nested("(*", "*)");
skip BLOCK_COMMENT = delimited("/*", "*/");
skip LINE_COMMENT  = /\/\/.*/;
