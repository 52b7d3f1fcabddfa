s = A B C;
token A = /[a-/;
token B = /"(.*?)"/;
token C = "c" C?;
