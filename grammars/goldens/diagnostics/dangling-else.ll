stmt = "if" NAME "then" stmt ("else" stmt)? | NAME;
token NAME = /[a-z]+/;
skip SPACE = " ";
