option lookahead = 2;

list = item*;
item @lookahead(any) = plain "x"* "!" | fancy "x"* "?" | "f" (@commit "x")?;
plain = "x";
fancy = "x";
