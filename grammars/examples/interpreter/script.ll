// A small language of numbers and strings, with variables, conditions, loops and functions.

option model = on;

nonassoc "<" "==";
left     "+" "-";
left     "*" "/" "%";
prefix   "-";

program = items:_item*;
_item   = function | statement;

/// A function sees only its own variables.
function = "fn" name:NAME "(" parameters:list<NAME>? ")" body:block;
block    = "{" statements:statement* "}";

statement = name:NAME "=" value:expr ";"                -> Assign
          | "if" test:expr yes:block ("else" no:block)? -> If
          | "while" test:expr body:block                -> While
          | "return" value:expr ";"                     -> Return
          | "print" value:expr ";"                      -> Print;

expr @shown("an expression") = lhs:expr op:("<" | "==" | "+" | "-" | "*" | "/" | "%") rhs:expr -> Binary
                             | "-" operand:expr                                                -> Negate
                             | name:NAME "(" arguments:list<expr>? ")"                         -> Call
                             | @transparent "(" expr ")"
                             | NUMBER
                             | STRING
                             | NAME;

list<Item> = Item ("," Item)*;

token NUMBER @value(i64) = /[0-9]+/;
token STRING @value(unquoted) = /"([^"\\\n]|\\.)*"/;
token NAME               = /[a-z_][a-z0-9_]*/;
skip  SPACE              = /\s+/;
skip  NOTE               = "#" /[^\r\n]*/;
