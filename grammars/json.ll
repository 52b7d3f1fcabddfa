// JSON, exactly as RFC 8259 has it. Nothing is left to a later pass; like the RFC's grammar, this one allows a
// repeated name in an object, and a `\u` escape of half a surrogate pair.

/// A whole text, which is one value.
json = @transparent value:_value;

/// Any value.
_value = object | array | STRING | NUMBER | "true" | "false" | "null";

/// Members in braces, in the order of the text.
object = "{" (members:member ("," members:member)*)? "}";
/// A name and its value.
member = name:STRING ":" value:_value;
/// Values in square brackets.
array  = "[" (values:_value ("," values:_value)*)? "]";

fragment ESCAPE = "\\" (/["\\\/bfnrt]/ | "u" /[0-9a-fA-F]{4}/);

/// A string. In the model its escapes are decoded, and half a surrogate pair is an error.
token STRING @value(unquoted) = "\"" (/[^"\\\x00-\x1f]/ | ESCAPE)* "\"";
/// A number. The model has the nearest `f64`; the span leads to the exact digits.
token NUMBER @value(f64) = "-"? ("0" | /[1-9][0-9]*/) /\.[0-9]+/? /[eE][+-]?[0-9]+/?;
skip  SPACE              = /[ \t\n\r]+/;
