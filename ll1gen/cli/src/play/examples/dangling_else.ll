// Which `if` does an `else` belong to?
stmt = "if" NAME "then" stmt ("else" stmt)? -> If
     | NAME                                 -> Call;

token NAME  = /[a-z]+/;
skip  SPACE = /\s+/;
