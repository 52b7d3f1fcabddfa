// A grammar for ANTLR 4. Rules of the lexer and of the parser are read alike.

import "code.ll";

soft "lexer" "parser" "grammar" "import" "mode" "fragment" "public" "private" "protected" "returns" "throws" "locals"
     "catch" "finally";

// After a rule's name, square brackets hold code. Anywhere else they are a set of characters.
contextual ARGUMENTS;

file = sort:("lexer" | "parser")? "grammar" name:_name ";" items:_item*;

_item = options | imports | tokens | channels | named_action | mode | rule;

options      = OPTIONS (settings:setting ";")* "}";
setting      = name:_name "=" value:value;
value        = _name ("." _name)* | STRING | QUOTED | NUMBER | code;
imports      = "import" grammars:imported ("," grammars:imported)* ";";
imported     = (_name "=")? name:_name;
tokens       = TOKENS (names:_name ("," names:_name)* ","?)? "}";
channels     = CHANNELS (_name ("," _name)* ","?)? "}";
named_action = "@" (_name "::")? _name code;
mode         = "mode" name:_name ";";

rule = modifiers:("fragment" | "public" | "private" | "protected")* (name:TOKEN_NAME | name:RULE_NAME ARGUMENTS?)
       ("returns" ARGUMENTS)? ("throws" _name ("," _name)*)? ("locals" ARGUMENTS)? (options | named_action)* ":"
       alternatives:alternative ("|" alternatives:alternative)* ";" ("catch" ARGUMENTS code)* ("finally" code)?;

alternative = hints? elements:_element* ("#" label:_name)? ("->" commands:command ("," commands:command)*)?;
command     = name:_name ("(" argument:(_name | NUMBER) ")")?;
hints       = "<" settings:hint ("," settings:hint)* ">";
hint        = name:_name ("=" value:value)?;

_element = part | action;
part     = (label:_name ("=" | "+="))? atom sign:("?" | "*" | "+" | "??" | "*?" | "+?")?;
action   = code (question:"?" hints?)?;

atom = name:TOKEN_NAME hints?                                                                         -> Token
     | name:RULE_NAME ARGUMENTS? hints?                                                               -> Rule
     | first:STRING (".." last:STRING)? hints?                                                        -> Text
     | SET                                                                                            -> Set
     | "." hints?                                                                                     -> Any
     | "~" operand:atom                                                                               -> Not
     | "(" (options? named_action* ":")? alternatives:alternative ("|" alternatives:alternative)* ")" -> Block;

_name = TOKEN_NAME | RULE_NAME;

fragment GAP = /\s+|\/\/.*\n|\/\*([^*]|\*+[^*\/])*\*+\//;

token CLOSE @shown("`}`")                 = "}";
token OPTIONS @shown("`options`")         = "options" GAP* "{";
token TOKENS @shown("`tokens`")           = "tokens" GAP* "{";
token CHANNELS @shown("`channels`")       = "channels" GAP* "{";
token TOKEN_NAME @shown("a token's name") = /\p{Lu}\p{XID_Continue}*/;
token RULE_NAME @shown("a rule's name")   = /[\p{XID_Start}--\p{Lu}]\p{XID_Continue}*/;
token NUMBER @shown("a number")           = /[0-9]+/;
token STRING @shown("a literal")          = /'(\\.|[^'\\\n])*'/;
token QUOTED @shown("a string")           = /"(\\.|[^"\\\n])*"/;
token SET @shown("a set")                 = /\[(\\.|[^\]\\\n])*\]/;
token ARGUMENTS @shown("arguments")       = nested("[", "]");

skip SPACE         = /[\s\u{FEFF}]+/;
skip COMMENT       = /\/\/.*/;
skip BLOCK_COMMENT = "/*" /(?s).*?/ ("*/" | /\z/);
