program = statment* ;
statement = "let" NAME "=" NUMBER | SPACE;
statement = "print" NAME;
spare = "x";
token NAME = /[a-z]+/;
token NUMBER = /[0-9]*/;
token WORD = /[a-z0-9]+/;
skip SPACE = " ";
