file  = row (NEWLINE row)* NEWLINE?;
row   = field ("," field)*;
field = NAME | ε;

token NAME    = /[a-z]+/;
token NEWLINE = "\n";
