// The syntax of TOML 1.0.
//
// Left to a later pass: that no key or table is defined twice or extended against the rules, that an integer fits in
// 64 bits, and that a leap second falls where there was one.

// `true`, `42` and `1.5` are keys on the left of `=` and values on the right; `[[` opens a header or two arrays.
option lexer = contextual;

/// A whole file. A pair belongs to the last header before it.
document = BYTE_ORDER_MARK? items:_item? (NEWLINE items:_item?)*;

/// What one line holds.
_item = pair | table_header | array_header;

/// A key and its value.
pair         = key "=" value:_value;
/// The header of a table, such as `[server.ports]`.
table_header = "[" key "]";
/// The header that adds a table to an array, such as `[[bin]]`.
array_header = "[[" key "]]";

/// One part, or several with dots between them.
key       = parts:_key_part ("." parts:_key_part)*;
/// A part of a key, with or without quotes.
_key_part = BARE_KEY | BASIC_STRING | LITERAL_STRING;

/// Any value.
_value = BASIC_STRING | LITERAL_STRING | LONG_BASIC_STRING | LONG_LITERAL_STRING | INTEGER | FLOAT | "true" | "false"
       | OFFSET_DATE_TIME | LOCAL_DATE_TIME | LOCAL_DATE | LOCAL_TIME | array | inline_table;

/// Values in square brackets, on any number of lines.
array        = "[" NEWLINE* (values:_value NEWLINE* "," NEWLINE*)* (values:_value NEWLINE*)? "]";
/// Pairs in braces, on one line.
inline_table = "{" (pairs:pair ("," pairs:pair)*)? "}";

token BYTE_ORDER_MARK @value(none) = /\A\u{FEFF}/;
token NEWLINE @value(none) = /\r?\n/;
token BARE_KEY             = /[A-Za-z0-9_-]+/;
skip  SPACE                = /[ \t]+/;
skip  COMMENT              = "#" /[^\x00-\x08\x0a-\x1f\x7f]*/;

fragment HEX     = /[0-9A-Fa-f]/;
// A Unicode scalar value: no surrogate, and nothing past 10FFFF.
fragment PLANE_0 = /[0-9A-CEFa-cef]/ HEX HEX HEX | /[Dd][0-7]/ HEX HEX;
fragment SCALAR  = "0000" PLANE_0 | /000[1-9A-Fa-f]|0010/ HEX HEX HEX HEX;
fragment BASIC   = /[^"\\\x00-\x08\x0a-\x1f\x7f]/ | "\\" (/["\\bfnrt]/ | "u" PLANE_0 | "U" SCALAR);
fragment LITERAL = /[^'\x00-\x08\x0a-\x1f\x7f]/;

/// A string in double quotes. In the model its escapes are decoded.
token BASIC_STRING @value(unquoted) = "\"" BASIC* "\"";
/// A string in single quotes, which has no escapes. The model keeps its quotes.
token LITERAL_STRING                = "'" LITERAL* "'";
/// A string in three double quotes. The model has it as it is written.
token LONG_BASIC_STRING             = /"{3}/ (/"{0,2}/ (BASIC | NEWLINE | "\\" SPACE? NEWLINE))* /"{3,5}/;
/// A string in three single quotes. The model has it as it is written.
token LONG_LITERAL_STRING           = /'{3}/ (/'{0,2}/ (LITERAL | NEWLINE))* /'{3,5}/;

fragment DECIMAL  = /[+-]?(0|[1-9](_?[0-9])*)/;
fragment DIGITS   = /[0-9](_?[0-9])*/;
fragment EXPONENT = /[eE][+-]?/ DIGITS;

/// An integer in any base, perhaps with `_` between its digits.
token INTEGER = DECIMAL
              | "0x" HEX ("_"? HEX)*
              | /0o[0-7](_?[0-7])*/
              | /0b[01](_?[01])*/;
token FLOAT   = DECIMAL ("." DIGITS EXPONENT? | EXPONENT) | /[+-]?(inf|nan)/;

fragment FOURTH    = /0[48]|[2468][048]|[13579][26]/;
fragment LEAP_YEAR = /[0-9]{2}/ FOURTH | (FOURTH | "00") "00";
fragment MONTH_DAY = /(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31/;
fragment CLOCK     = /([01][0-9]|2[0-3]):[0-5][0-9]/;

token LOCAL_DATE       = /[0-9]{4}/ "-" MONTH_DAY | LEAP_YEAR "-02-29";
token LOCAL_TIME       = CLOCK /:([0-5][0-9]|60)(\.[0-9]+)?/;
token LOCAL_DATE_TIME  = LOCAL_DATE /[Tt ]/ LOCAL_TIME;
token OFFSET_DATE_TIME = LOCAL_DATE_TIME (/[Zz]/ | /[+-]/ CLOCK);
