option lookahead = any;
option ambiguity = first;

document = section+;
section  = "x"+;
