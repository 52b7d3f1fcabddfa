// Lua 5.4.
//
// Left to a later pass: that a `goto` has a visible label and a label is not repeated, that `break` is in a loop and
// `...` in a function that takes it, that an attribute is `const` or `close` and its variable is not assigned to, the
// compiler's limits, and that a numeral does not touch a name or another numeral (`1x`, `1..2`).

option bom = skip;

left   "or";
left   "and";
left   "<" ">" "<=" ">=" "~=" "==";
left   "|";
left   "~";
left   "&";
left   "<<" ">>";
right  "..";
left   "+" "-";
left   "*" "/" "//" "%";
prefix "not" "#" "-" "~";
right  "^";

chunk = SHEBANG? block;
block = statements:statement* result:return?;

statement = ";"                                                                              -> Empty
          | targets:list<_variable> "=" values:list<_expression>                             -> Assignment
          | call                                                                             -> CallStatement
          | "::" name:NAME "::"                                                              -> Label
          | "break"                                                                          -> Break
          | "goto" label:NAME                                                                -> Goto
          | "do" block "end"                                                                 -> Do
          | "while" condition:_expression "do" block "end"                                   -> While
          | "repeat" block "until" condition:_expression                                     -> Repeat
          | "if" branches:branch ("elseif" branches:branch)* ("else" otherwise:block)? "end" -> If
          | "for" name:NAME "=" first:_expression "," last:_expression ("," step:_expression)? "do" block
            "end"                                                                            -> NumericFor
          | "for" names:list<NAME> "in" values:list<_expression> "do" block "end"            -> GenericFor
          | "function" name:function_name body                                               -> FunctionStatement
          | "local" "function" name:NAME body                                                -> LocalFunction
          | "local" names:list<local_name> ("=" values:list<_expression>)?                   -> Local;

return        = "return" values:list<_expression>? ";"?;
branch        = condition:_expression "then" block;
function_name = path:NAME ("." path:NAME)* (":" method:NAME)?;
local_name    = name:NAME ("<" attribute:NAME ">")?;
body          = "(" (parameters:list<NAME> ("," rest:"...")? | rest:"...")? ")" block "end";

_expression = "nil" | "false" | "true" | "..." | NUMERAL | _string | function | table | _prefix | binary | unary;

binary   = left:_expression
           operator:("or" | "and" | "<" | ">" | "<=" | ">=" | "~=" | "==" | "|" | "~" | "&" | "<<" | ">>" | ".." | "+"
                    | "-" | "*" | "/" | "//" | "%" | "^")
           right:_expression;
unary    = operator:("not" | "#" | "-" | "~") operand:_expression;
function = "function" body;

_prefix   = _variable | call | group;
_variable = NAME | index | field;
index     = table:_prefix "[" key:_expression "]";
field     = table:_prefix "." name:NAME;
group     = "(" inner:_expression ")";

// A `(` after a complete statement could also open the next one. Lua takes it as a call.
call      = callee:_prefix (":" method:NAME)? (@commit arguments);
arguments = "(" values:list<_expression>? ")" | values:table | values:_string;

table = "{" (entries:entry (("," | ";") entries:entry)* ("," | ";")?)? "}";
entry = "[" key:_expression "]" "=" value:_expression -> Keyed
      | name:NAME "=" value:_expression               -> Named
      | value:_expression                             -> Positional;

_string = STRING | LONG_STRING;

list<Item> = Item ("," Item)*;

fragment DIGIT  = /[0-9]/;
fragment HEX    = /[0-9a-fA-F]/;
fragment BYTE   = /[01][0-9]{2}|2[0-4][0-9]|25[0-5]/;
// Below 2³¹.
fragment POINT  = "0"* /[0-7]/? HEX{1,7};
fragment ESCAPE = "\\" (/[abfnrtv\\"']|\r\n?|\n\r?|z[ \t\r\n\f\v]*/ | "x" HEX HEX | "u{" POINT "}" | BYTE);
// A decimal escape takes three digits if it can, so no digit follows a shorter one.
fragment SHORT  = "\\" DIGIT DIGIT?;

token NAME        = /[A-Za-z_][A-Za-z0-9_]*/;
token NUMERAL     = (DIGIT+ ("." DIGIT*)? | "." DIGIT+) (/[eE][+-]?/ DIGIT+)?
                  | /0[xX]/ (HEX+ ("." HEX*)? | "." HEX+) (/[pP][+-]?/ DIGIT+)?;
token STRING      = "\"" (/[^"\\\r\n]/ | ESCAPE | SHORT+ (/[^"\\\r\n0-9]/ | ESCAPE))* SHORT* "\""
                  | "'" (/[^'\\\r\n]/ | ESCAPE | SHORT+ (/[^'\\\r\n0-9]/ | ESCAPE))* SHORT* "'";
token LONG_STRING = delimited(/\[(=*)\[/, "]$1]");
// A first line that starts with `#`, whatever follows.
token SHEBANG     = /\A#[^\n]*/;

skip SPACE        = /[ \t\r\n\f\v]+/;
skip COMMENT      = "--" /[^\r\n]*/;
skip LONG_COMMENT = delimited(/--\[(=*)\[/, "]$1]");
