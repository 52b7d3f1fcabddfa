/* Statements and sums. */
%{
#include <stdio.h>
%}
%union { int number; char *name; }
%token <number> NUM "number"
%token <name> ID          /* a variable */
%token IF THEN ELSE LE "<="
%nonassoc '<' LE
%left '+' '-'
%left '*'
%precedence NEG
%%
program : %empty | program statement ;

statement
    : IF expr THEN statement ELSE statement
    | IF expr THEN statement
    | ID[target] '=' expr[value] ';'   { set($target, $value, "}"); }
    | error ';'
    ;

/* Values. */
expr: expr '+' expr | expr '-' expr | expr '*' expr { if (!$3) YYERROR; }
    | expr '<' expr | expr "<=" expr
    | '-' expr %prec NEG   // tighter than a product
    | '(' expr ')' | NUM | ID
%%
int main(void) { return yyparse(); }
