// The `.ll` format itself.
//
// Left to a later pass: what is inside a regex, that an escape names a character, that a priority fits in 32 bits,
// that no `@` word is given twice, that `ignore` has pairs, that counts are in order, that `~` has a space before it,
// the limit on nesting, and all that concerns the meaning of names.

// No word is reserved.
soft "import" "start" "option" "mode" "token" "skip" "fragment" "nested" "delimited" "push" "pop" "soft" "layout"
     "ignore" "recover" "sync" "insert" "left" "right" "nonassoc" "prefix" "postfix" "split" "contextual" "flag" "line"
     "reserved" "use" "extend" "override" "join" "after" "above_signs" "external";

/// A whole grammar.
file = items:item*;

/// One declaration.
item = rule
     | token
     | "extend" rule                                                                        -> Extend
     | "override" definition:(rule | token)                                                 -> Override
     | "mode" names:list<NAME, ","> "{" members:(token | use)* "}"                          -> Mode
     | "import" path:LITERAL ";"                                                            -> Import
     | "start" rules:list<NAME, ","> ";"                                                    -> Start
     | "option" name:NAME "=" value:(NAME | NUMBER) ";"                                     -> Setting
     | fixity:("left" | "right" | "nonassoc" | "prefix" | "postfix") operators:_symbol+ ";" -> Precedence
     | "soft" keywords:_symbol+ ";"                                                         -> Soft
     | "split" tokens:_symbol+ ";"                                                          -> Split
     | "contextual" tokens:_symbol+ ";"                                                     -> Contextual
     | "reserved" words:_symbol+ ";"                                                        -> Reserved
     | "flag" name:NAME "=" value:NAME ";"                                                  -> Flag
     | "layout" newline:NAME indent:NAME dedent:NAME
       ("ignore" brackets:_symbol+ | "join" joins:_symbol+ | "after" openers:_symbol+)* ";" -> Layout
     | "recover" policy:("sync" | "insert") tokens:_symbol+ ";"                             -> Recover
     | "external" tokens:NAME+ ";"                                                          -> External;

/// Tokens that are declared elsewhere, and are in the enclosing modes too.
use     = "use" tokens:_symbol+ ";";
/// A token or a rule that a declaration names.
_symbol = NAME | LITERAL;

/// A rule, or a template if it has parameters.
rule         = name:NAME ("<" parameters:list<NAME, ","> ">")? (_lookahead | _shown | _value)* "=" alternatives ";";
_lookahead   = "@lookahead" "(" lookahead:(NAME | NUMBER) ")";
_shown       = "@shown" "(" shown:LITERAL ")";
_value       = "@value" "(" value:type_path ")";
/// The path of a Rust type, or one of the words that `@value` takes.
type_path    = absolute:"::"? segments:list<NAME, "::"> ("<" arguments:list<type_path, ","> ">")?;
/// Alternatives with `|` between them.
alternatives = choices:list<alternative, "|">;
/// A sequence, with the marks in front of it and its name after it.
alternative @lookahead(any) = (conditions:condition*
                               (marks:("@prefer" | "@commit" | "@transparent") | "@error" "(" messages:LITERAL ")"))*
                              elements:element* ("->" name:NAME)?;
/// One part of a sequence, with all that stands around it.
element      = (label:NAME ":")? (spacing:("@new_line" | "@same_line" | "@adjacent") | condition | _operand)
               (repetition:("?" | "*" | "+" | "??" | "*?" | "+?") | count)?;
_operand     = guard:("!" | "&")? (any_but:"~" @adjacent)? body:(LITERAL | REGEX | "ε" | group | any_order | reference)
               settings?;
/// `@if(flag)` or `@if(!flag)`
condition    = "@if" "(" negation:"!"? flag:NAME ")";
/// `[+a, -b]` after a rule.
settings     = "[" setting (","? setting)* "]";
/// One flag that is turned on or off.
setting      = sign:("+" | "-") flag:NAME;
/// `{least}`, `{least,}` or `{least,most}`
count        = "{" least:NUMBER (comma:"," most:NUMBER?)? "}";
/// Alternatives in brackets.
group        = "(" alternatives ")";
/// Clauses that may come in any order.
any_order    = "@any_order" "(" clauses:list<alternatives, ","> ")";
/// The name of a rule or a token, or of a template with its arguments.
reference    = name:NAME ("<" arguments:list<alternatives, ","> ">")?;

/// A token, a skipped token or a fragment.
token @lookahead(any) = role:("token" | "skip" | "fragment") name:NAME
                        ("@priority" "(" priority:(NUMBER | "above_signs") ")" | _shown | _value)*
                        ("=" body:(nested | delimited | pattern))? ("->" switches:list<switch, ",">)? ";";
/// What a token does to the lexer's modes.
switch                = action:("push" | "mode") "(" mode:NAME ")" | action:"pop";

/// A token whose opener and closer nest.
nested    = "nested" "(" (outermost:pattern ",")? opener:LITERAL "," closer:LITERAL ")";
/// A token that runs from its opener to its closer.
delimited = "delimited" "(" opener:pattern "," (closer:_closer | line:"line" "(" closer:_closer ")") ")";
/// What ends a delimited token.
_closer   = LITERAL | REGEX;
/// The pattern of a token.
pattern   = choices:list<sequence, "|">;
/// One alternative of a pattern.
sequence  = elements:element*;

list<Item, Separator> = Item (Separator Item)*;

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
