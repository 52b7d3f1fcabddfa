expr ::= term;
term : factor;
factor = { "a" ~ "b" };
atom = “x”;
list = atom
last = "z";
