file = _entry*;

_entry  = setting | section;
setting = key:NAME "=" value:_value;
section = name:NAME "{" _entry* "}";

_value = STRING | NUMBER | "true" | "false" | list;
list   = "[" (_value ("," _value)*)? "]";

token NAME    = /[a-z_]+/;
token NUMBER  = /[0-9]+/;
token STRING  = /"[^"\n]*"/;
skip  SPACE   = /\s+/;
skip  COMMENT = /#[^\n]*/;
