layout NEWLINE INDENT DEDENT ignore "(" ")";

block     = statement+;
statement = OPEN WORD ("+" WORD)? CLOSE NEWLINE
          | NAME ("(" "fn" NEWLINE INDENT block DEDENT ")")? NEWLINE;

token NAME      = /[a-z]+/;
token OPEN      = "<" -> push(code);
skip  SPACE     = /\s+/;
skip  DIRECTIVE = /^[ \t]*#.*/;
skip  JOIN      = "...\n";

mode code {
    token WORD  = /[a-z]+/;
    token CLOSE = ">" -> pop;
}
