// A small language of commands.
grammar Shell;

options { caseInsensitive = true; }

/**
 * A whole script.
 */
script : lines+=line* EOF ;

line
    : 'let' name=NAME '=' value=expr (';' | EOF)          # Assignment
    // The word `echo` is not reserved everywhere.
    | {atStart()}? 'echo' words+=expr*? ';' { count++; }  # Echo
    | 'if' expr 'then' line ('else' line)?                # If // the nearest `if`
    ;

expr
    : expr '[' expr ']'
    | <assoc = right> expr '^' expr
    | '-' expr
    | expr ('*' | '/') expr
    | expr ('+' | '-') expr
    | '|' expr '|'
    | expr '|' expr
    | NAME | NUMBER | TEXT
    ;

NUMBER : '0'..'9'+ | '0x' [0-9a-f]+ ;
HEX    : [a-f]+ 'h' { check(); } -> type(NUMBER) ;
NAME   : LETTER (LETTER | [0-9])* ;
TEXT   : '"' ('\\"' | .)*? '"' ;
fragment LETTER : [a-z_] ;

NOTE  : '(*' (NOTE | .)*? '*)' -> channel(HIDDEN) ;
SPACE : [ \t\r\n]* -> skip ;
