option model = off;
start file, expr;
left "+" "*";

file = items:item*;
item = public:"pub"? "let" name:_name "=" value:expr END -> Let
     | "say" texts:TEXT* ";"                             -> Say
     | @transparent "show" _operand ";"                  -> Show;
expr = lhs:expr op:("+" | "*") rhs:expr -> Binary
     | @transparent "(" expr ")"
     | value:NUMBER -> Number;

_operand = _leaf | await;
_leaf    = NAME | "await";
await    = "await" "!";

_name @value(text) = NAME | "say";

token NAME = /[a-z]+/;
token NUMBER @value(i32) = /[0-9]+/;
token TEXT @value(unquoted) = /"([^"\\]|\\.)*"/;
token END @value(none) = /\.+/;
skip SPACE = /\s+/;
