// EBNF as the W3C's specifications have it.

// A rule's number, such as `[4a]`, looks like a set. Before any rule but the first, it is read as one.
file = number:SET? rules:rule*;
rule = name:NAME "::=" choice ";"?;

choice   = sequences:sequence ("|" sequences:sequence)*;
sequence = terms:term*;
term     = factor ("-" exception:factor)?;
factor   = primary sign:("?" | "*" | "+")?;

primary = NAME           -> Word
        | STRING         -> Text
        | CODE           -> Character
        | SET            -> Set
        | "."            -> Any
        | "(" choice ")" -> Group;

token NAME @shown("a name")      = /[\p{XID_Start}_]\p{XID_Continue}*([\-.]\p{XID_Continue}+)*/;
token STRING @shown("a string")  = /"[^"\n]*"|'[^'\n]*'|“[^”\n]*”|‘[^’\n]*’/;
token CODE @shown("a character") = /#x[0-9a-fA-F]+/;
token SET @shown("a set")        = /\[[^\]\n]+\]/;

skip SPACE        = /[\s\u{FEFF}]+/;
skip COMMENT      = delimited("/*", "*/");
skip LINE_COMMENT = /\/\/.*/;
skip CONSTRAINT @priority(1) = /\[ *(?i:wfc|vc|nsc):[^\]\n]*\]/;
