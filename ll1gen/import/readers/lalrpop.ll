// A grammar for lalrpop. Types and code are Rust, of which only the brackets are read.

option lookahead = any;

file = _preamble* "grammar" (_tree | ",")* ";" (items:_item | _use)*;

_preamble = _use | "#" "!"? brackets;
_use      = "use" _tree* ";";
_item     = external | lexer | rule;

external   = "extern" "{" ("type" _type* "=" _type* ";" | "enum" _type* "{" conversions:commas<conversion> "}")* "}";
conversion = attributes:attribute* terminal:_terminal "=>" pattern:code;

lexer = "match" tiers:tier ("else" tiers:tier)*;
tier  = "{" entries:commas<entry> "}";
entry = "_" | pattern:_terminal ("=>" (name:_terminal | skipped:"{" "}"))?;

rule = attributes:attribute* (public:"pub" parentheses?)? name:_name ("<" parameters:commas<_name> ">")? (":" _type*)?
       "=" (alternatives:alternative ";" | "{" alternatives:commas<alternative> "}" ";"?);

attribute   = "#" content:brackets;
alternative = attributes:attribute* (symbols:symbol+ condition? action? | condition? action);
condition   = "if" parameter:_name test:("==" | "!=" | "~~" | "!~") value:STRING;
action      = arrow:("=>" | "=>?") code | arrow:("=>@L" | "=>@R");

symbol = "<" ("mut"? label:NAME ":" | parentheses ":")? inner:symbol ">" -> Chosen
       | atom signs:("?" | "*" | "+")*                                   -> Repeated;

atom = name:_name (@commit @adjacent opener:"<" arguments:commas<symbol> ">")? -> Reference
     | (STRING | REGEX)                                                        -> Text
     | "(" symbols:symbol* ")"                                                 -> Group
     | ("@L" | "@R")                                                           -> Position
     | "!"                                                                     -> Recovery;

_terminal = NAME | ESCAPED | STRING | REGEX;
_name     = NAME | ESCAPED;

commas<Item> = (Item ("," Item)* ","?)?;

code        = _tree*;
_tree       = parentheses
            | brackets
            | braces
            | ~("(" | ")" | "[" | "]" | "{" | "}" | "," | ";");
_inner      = _tree | "," | ";";
parentheses = "(" _inner* ")";
brackets    = "[" _inner* "]";
braces      = "{" _inner* "}";
_type       = parentheses
            | brackets
            | angles
            | ~("(" | ")" | "[" | "]" | "{" | "}" | "<" | ">" | "=" | "," | ";");
angles      = "<" (_type | "," | "=")* ">";

token NAME @shown("a name")     = /(r#)?[\p{XID_Start}_]\p{XID_Continue}*/;
token ESCAPED @shown("a name")  = /`[^`\n]+`/;
token STRING @shown("a string") = /"(\\(?s:.)|[^"\\])*"/;
token REGEX @shown("a regex")   = delimited(/b?r(#*)"/, "\"$1");
token CHARACTER @shown("code")  = /'(\\.[^'\n]*|[^'\\\n])'/;
token SIGN @shown("code")       = /[0-9$%&'.\/@\\^|~\-]/ | "->" | "::";

skip SPACE         = /[\s\u{FEFF}]+/;
skip COMMENT       = /\/\/.*/;
skip BLOCK_COMMENT = nested("/*", "*/");
