option lookahead = 99;
option speed = high;
s = /a+/;
