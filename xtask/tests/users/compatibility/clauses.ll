// Clauses in any order, blocks that open at a column, joined lines, and a pattern that beats a sign.

option new_line = unicode;
layout NEWLINE INDENT DEDENT ignore "(" ")" join MORE after "do";
contextual FORMAT;

file = line*;
line = "table" @any_order(name:NAME, FORMAT?, ("(" NAME? ")")*) NEWLINE
     | "do" INDENT line* DEDENT (@same_line ":")? NEWLINE;

token NAME                          = /[a-z]+/;
token FORMAT @priority(above_signs) = /:[0-9]*/;
skip  SPACE                         = / +/;
skip  MORE                          = "...\n";
