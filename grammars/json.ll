// JSON, exactly as RFC 8259 has it. Nothing is left to a later pass; like the RFC's grammar, this one allows a
// repeated name in an object, and a `\u` escape of half a surrogate pair.

json = value:_value;

_value = object | array | STRING | NUMBER | "true" | "false" | "null";

object = "{" (members:member ("," members:member)*)? "}";
member = name:STRING ":" value:_value;
array  = "[" (values:_value ("," values:_value)*)? "]";

fragment ESCAPE = "\\" (/["\\\/bfnrt]/ | "u" /[0-9a-fA-F]{4}/);

/// A string, with its quotes and escapes as they were written.
token STRING = "\"" (/[^"\\\x00-\x1f]/ | ESCAPE)* "\"";
token NUMBER = "-"? ("0" | /[1-9][0-9]*/) /\.[0-9]+/? /[eE][+-]?[0-9]+/?;
skip  SPACE  = /[ \t\n\r]+/;
