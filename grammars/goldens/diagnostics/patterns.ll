s = A B C;
token A = /[a-/;
token B = /a^b/;
token C = "c" C?;
