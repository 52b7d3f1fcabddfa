// The `.ll` format itself.
//
// Left to a later pass: what is inside a regex, that an escape names a character, that a priority fits in 32 bits,
// that `ignore` has pairs, that counts are in order, that `~` has a space before it, the limit on nesting, and all
// that concerns the meaning of names.

// No word is reserved.
soft "import" "start" "option" "mode" "token" "skip" "fragment" "nested" "delimited" "push" "pop" "soft" "layout"
     "ignore" "recover" "sync" "insert" "left" "right" "nonassoc" "prefix" "postfix" "split" "contextual" "flag" "line"
     "reserved";

file = items:item*;

item = rule
     | token
     | "mode" name:NAME "{" tokens:token* "}"                                               -> Mode
     | "import" path:LITERAL ";"                                                            -> Import
     | "start" rules:list<NAME, ","> ";"                                                    -> Start
     | "option" name:NAME "=" value:(NAME | NUMBER) ";"                                     -> Setting
     | fixity:("left" | "right" | "nonassoc" | "prefix" | "postfix") operators:_symbol+ ";" -> Precedence
     | "soft" keywords:_symbol+ ";"                                                         -> Soft
     | "split" tokens:_symbol+ ";"                                                          -> Split
     | "contextual" tokens:_symbol+ ";"                                                     -> Contextual
     | "reserved" words:_symbol+ ";"                                                        -> Reserved
     | "flag" name:NAME "=" value:NAME ";"                                                  -> Flag
     | "layout" newline:NAME indent:NAME dedent:NAME ("ignore" brackets:_symbol+)? ";"      -> Layout
     | "recover" policy:("sync" | "insert") tokens:_symbol+ ";"                             -> Recover;

_symbol = NAME | LITERAL;

rule         = name:NAME ("<" parameters:list<NAME, ","> ">")? either<_lookahead, _shown> "=" alternatives ";";
_lookahead   = "@lookahead" "(" lookahead:(NAME | NUMBER) ")";
_shown       = "@shown" "(" shown:LITERAL ")";
alternatives = choices:list<alternative, "|">;
alternative @lookahead(any) = (conditions:condition* ("@prefer" | "@commit" | "@error" "(" messages:LITERAL ")"))*
                              elements:element* ("->" name:NAME)?;
element      = (label:NAME ":")? (spacing:("@new_line" | "@same_line" | "@adjacent") | condition | _operand)
               (repetition:("?" | "*" | "+" | "??" | "*?" | "+?") | count)?;
_operand     = guard:("!" | "&")? (any_but:"~" @adjacent)? body:(LITERAL | REGEX | "ε" | group | reference) settings?;
condition    = "@if" "(" negation:"!"? flag:NAME ")";
settings     = "[" setting (","? setting)* "]";
setting      = sign:("+" | "-") flag:NAME;
count        = "{" least:NUMBER (comma:"," most:NUMBER?)? "}";
group        = "(" alternatives ")";
reference    = name:NAME ("<" arguments:list<alternatives, ","> ">")?;

token @lookahead(any) = role:("token" | "skip" | "fragment") name:NAME
                        either<("@priority" "(" priority:NUMBER ")"), _shown> ("=" body:(nested | delimited | pattern))?
                        ("->" switches:list<switch, ",">)? ";";
switch                = action:("push" | "mode") "(" mode:NAME ")" | action:"pop";

nested    = "nested" "(" (outermost:pattern ",")? opener:LITERAL "," closer:LITERAL ")";
delimited = "delimited" "(" opener:pattern "," (closer:LITERAL | line:"line" "(" closer:LITERAL ")") ")";
pattern   = choices:list<sequence, "|">;
sequence  = elements:element*;

list<Item, Separator> = Item (Separator Item)*;
// Each at most once, in either order.
either<A, B>          = (A B? | B A?)?;

fragment ESCAPE = /\\([nrt0\\"']|x[0-7][0-9a-fA-F]|u\{[0-9a-fA-F]+\})/;
// A slash needs no backslash inside a class. A `[` that opens none is an error for a later pass.
fragment CLASS  = "[" /\\.|[^\[\]\\\r\n]/* "]";
fragment PLAIN  = /\\.|[^\/\[\\\r\n]/;
fragment QUOTED = '"' (/[^"\\\r\n]/ | ESCAPE)* '"' | "'" (/[^'\\\r\n]/ | ESCAPE)* "'";
fragment LOOSE  = "[" /\\.|[^\/\[\]\\\r\n]/*;

token NAME    = /[\p{XID_Start}_]\p{XID_Continue}*'*/;
token NUMBER  = /-?[0-9]+/;
token LITERAL = QUOTED | QUOTED "i" !/\p{XID_Continue}/;
token REGEX   = "/" ((/\\.|[^*\/\[\\\r\n]/ | LOOSE* CLASS) (PLAIN | LOOSE* CLASS)* LOOSE* | LOOSE+) "/";

skip SPACE         = /[\s\u{FEFF}]+/;
skip COMMENT       = "//" /[^\r\n]*/;
skip BLOCK_COMMENT = delimited("/*", "*/");
