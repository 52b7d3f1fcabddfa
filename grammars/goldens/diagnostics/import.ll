import "absent.ll";
s = "a";
