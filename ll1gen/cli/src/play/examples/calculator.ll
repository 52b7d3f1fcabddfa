left   "+" "-";
left   "*" "/";
prefix "-";
right  "^";

program = (binding | expr ";")*;
binding = "let" name:NAME "=" value:expr ";";

expr = expr ("+" | "-") expr         -> Sum
     | expr ("*" | "/") expr         -> Product
     | expr "^" expr                 -> Power
     | "-" expr                      -> Negation
     | NAME "(" expr ("," expr)* ")" -> Call
     | "(" expr ")"                  -> Group
     | NAME                          -> Variable
     | NUMBER                        -> Number;

token NAME   = /[a-z]+/;
token NUMBER = /[0-9]+(\.[0-9]+)?/;
skip  SPACE  = /\s+/;
