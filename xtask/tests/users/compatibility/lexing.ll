option ties = first;
file = ~EOF*;
token HEX  = /[a-f]+/;
token NAME = /[a-z]+/;
token NOTE = "<" /./*? ">" -> push(inner), mode(inner);
mode inner { token END = "." -> pop; }
