// A small language of whole numbers, with variables, conditions, loops and functions.

nonassoc "<" "==";
left     "+" "-";
left     "*" "/" "%";
prefix   "-";

program = items:(function | statement)*;

/// A function can be called from anywhere, and sees only its own variables.
function = "fn" name:NAME "(" parameters:list<NAME>? ")" body:block;
block    = "{" statements:statement* "}";

statement = name:NAME "=" value:expr ";"                -> Assign
          | "if" test:expr yes:block ("else" no:block)? -> If
          | "while" test:expr body:block                -> While
          | "return" value:expr ";"                     -> Return
          | "print" value:expr ";"                      -> Print;

expr = lhs:expr op:("<" | "==" | "+" | "-" | "*" | "/" | "%") rhs:expr -> Binary
     | "-" operand:expr                                                -> Negate
     | name:NAME "(" arguments:list<expr>? ")"                         -> Call
     | "(" inner:expr ")"                                              -> Group
     | NUMBER                                                          -> Number
     | NAME                                                            -> Variable;

list<Item> = Item ("," Item)*;

token NUMBER = /[0-9]+/;
token NAME   = /[a-z_][a-z0-9_]*/;
skip  SPACE  = /\s+/;
skip  NOTE   = "#" /[^\r\n]*/;
