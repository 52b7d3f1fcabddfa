item = label "!"* ":" | variable "!"* "=";
label = NAME;
variable = NAME;
token NAME = /[a-z]+/;
