option lexer = contextual;
s = PATH;
token PATH;
