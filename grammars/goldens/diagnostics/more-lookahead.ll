option lookahead = 1;
item = label ":" ":" | variable ":" "=";
label = NAME;
variable = NAME;
token NAME = /[a-z]+/;
skip SPACE = " ";
