file = items:item*;
item = NAME ";";

token NAME  = /[a-z]+/;
skip  SPACE = /\s+/;
skip  NOTE  = "#" /[^\n]*/;
