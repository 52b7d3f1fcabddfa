/* Every kind of declaration but `layout` and `option lexer`, which change how all of a text is read. */
import "lists.ll";
start program, expr;
option lookahead = 2;
soft "let";
recover sync ";";
recover insert ",";

nonassoc "<";
left     "+";
prefix   "-";
right    "^";
postfix  "(";

/// Statements.
program = statements:statement*;
statement = "let" name:NAME "=" value:expr ";"                   -> Let
          | 'if'i test:NAME yes:statement (@prefer "else" no:statement)? -> If
          | @error("write `let`") "var" NAME ";"                 -> Var
          | QUOTE parts:_part* END                               -> Text;
_part = CHARS | RAW;
expr = lhs:expr op:("<" | "+" | "^") rhs:expr -> Binary
     | "-" expr                               -> Negate
     | callee:expr "(" arguments:list<expr, ",">? ")" -> Call
     | NUMBER                                 -> Number;

fragment DIGIT = /[0-9]/;
token NUMBER @priority(1) = DIGIT+;
token NAME  = /[a-z0-9]+/;
token QUOTE = "\"" -> push(text);
skip  SPACE = /[ \n]+/;
skip  NOTE  = nested("/*", "*/");

mode text {
    token CHARS = /[^"\[]+/;
    token RAW   = delimited(/\[(=*)\[/, "]$1]");
    token END   = "\"" -> pop;
}
