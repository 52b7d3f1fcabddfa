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

/// A whole file.
chunk = shebang:SHEBANG? block;
/// Statements, of which only the last can be a `return`.
block = statements:statement* result:return?;

/// Any statement but `return`.
statement = ";"                                                                              -> Empty
          | targets:list<_variable> "=" values:list<_expression>                             -> Assignment
          | call
          /// The target of a `goto`.
          | "::" name:NAME "::"                                                              -> Label
          | "break"                                                                          -> Break
          | "goto" label:NAME                                                                -> Goto
          | "do" block "end"                                                                 -> Do
          | "while" condition:_expression "do" block "end"                                   -> While
          | "repeat" block "until" condition:_expression                                     -> Repeat
          | "if" branches:branch ("elseif" branches:branch)* ("else" otherwise:block)? "end" -> If
          /// `for i = 1, 10, 2 do ... end`
          | "for" name:NAME "=" first:_expression "," last:_expression ("," step:_expression)? "do" block
            "end"                                                                            -> NumericFor
          /// `for key, value in pairs(t) do ... end`
          | "for" names:list<NAME> "in" values:list<_expression> "do" block "end"            -> GenericFor
          | "function" name:function_name body:function_body                                 -> FunctionDeclaration
          | "local" "function" name:NAME body:function_body                                  -> LocalFunction
          /// The declaration of local variables.
          | "local" names:list<local_name> ("=" values:list<_expression>)?                   -> Local;

/// The statement that ends a function or a chunk.
return        = "return" values:list<_expression>? ";"?;
/// The `if` or one `elseif` of an `if` statement.
branch        = condition:_expression "then" block;
/// A name such as `a.b.c` or `a.b:c`.
function_name = path:NAME ("." path:NAME)* (":" method:NAME)?;
/// A local variable, perhaps with `<const>` or `<close>`.
local_name    = name:NAME ("<" attribute:NAME ">")?;
/// The parameters and the statements of a function. It is `variadic` if it takes `...`.
function_body = "(" (parameters:list<NAME> ("," variadic:"...")? | variadic:"...")? ")" block "end";

/// Any expression.
_expression = "nil" | "false" | "true" | "..." | NUMERAL | _string | function_literal | table | _prefix | binary
            | unary;

/// Two operands and the operator between them.
binary           = left:_expression
                   operator:("or" | "and" | "<" | ">" | "<=" | ">=" | "~=" | "==" | "|" | "~" | "&" | "<<" | ">>" | ".."
                            | "+" | "-" | "*" | "/" | "//" | "%" | "^")
                   right:_expression;
/// An operator and its operand.
unary            = operator:("not" | "#" | "-" | "~") operand:_expression;
/// A function without a name.
function_literal = "function" body:function_body;

/// What can be called or indexed.
_prefix   = _variable | call | group;
/// What can be assigned to.
_variable = NAME | index | field;
/// `table[key]`
index     = table:_prefix "[" key:_expression "]";
/// `table.name`
field     = table:_prefix "." name:NAME;
/// An expression in brackets. It is not the same as the expression, since it keeps only the first value of a call.
group     = "(" inner:_expression ")";

// A `(` after a complete statement could also open the next one. Lua takes it as a call.
/// `callee(arguments)`, or `callee:method(arguments)`.
call      = callee:_prefix (":" method:NAME)? (@commit arguments);
/// The arguments of a call. One table or one string needs no brackets.
arguments = "(" values:list<_expression>? ")" | values:table | values:_string;

/// A table constructor.
table       = "{" (entries:table_entry (("," | ";") entries:table_entry)* ("," | ";")?)? "}";
/// One entry of a table constructor.
table_entry
    /// `[key] = value`
    = "[" key:_expression "]" "=" value:_expression -> Keyed
    /// `name = value`
    | name:NAME "=" value:_expression               -> Named
    | value:_expression                             -> Positional;

/// A string in quotes or in long brackets, as it is written.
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
