layout   NEWLINE INDENT DEDENT ignore "(" ")"   join MORE after   "do";
table="table" @any_order( engine:NAME,"temporary" ? , ("default" NAME|"null")* ) NEWLINE;
column = @any_order(("primary" "key")?, ("not" "null")?, ("references" NAME "(" NAME ")")?, // The rest are rare.
  ("collate" NAME)?, ("generated" "always" "as" "(" NAME ")")?, ("check" "(" NAME ")")*, ("comment" NAME)?);
token NAME @priority( above_signs ) = /[a-z]+/;
