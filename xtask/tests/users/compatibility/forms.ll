split ">>";
contextual PATH;
flag braces = on;
left Apply;

file @shown("a file") = (expr[-braces] (";" | &"}" | @new_line | EOF))*;

expr = expr @same_line expr                   -> Apply
     | @if(braces) "{" file "}"               -> Block
     | "(" expr[+braces] ")"                  -> Group
     | "<" (~(">" | ">>"))* ">" !"<"          -> Quote
     | "@" @adjacent NUMBER ("," NUMBER){1,2} -> Place
     | (PATH | TEXT | ">>")                   -> Atom;

token NUMBER @shown("a number") = /[0-9]+\b/ | /[0-9]+\./ !".";
token PATH = /\/[a-z]+/;
token TEXT = delimited(/<<([A-Z]+)\n/, line("$1"));
skip  NOTE = /^#.*$/ | /\A%.*\z/;
skip  SPACE = /\s+/;
