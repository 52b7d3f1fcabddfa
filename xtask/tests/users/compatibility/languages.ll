flag opens = leading;
reserved "goto";
left "+";
postfix call;

file = (expr[+opens] ";" | DOC)*;
expr = expr "+" expr | call | @if(!opens) "{" "}" | NAME;
call = expr "(" ")";

token NAME = /[a-z]+/;
token DOC = nested("/*!", "/*", "*/");
