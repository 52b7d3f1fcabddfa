// A grammar for yacc or Bison.

import "code.ll";

// The first `%%` starts the rules. After the second, all is code.
contextual EPILOGUE;

file = declarations:_opening* "%%" items:_item* EPILOGUE?;

_opening = declaration | PROLOGUE | ";";
_item    = rule | declared;

declaration = directive:DIRECTIVE arguments:_argument*;
_argument   = NAME | CHARACTER | STRING | NUMBER | TAG | code | translated | "=" | ",";
translated  = "_(" STRING ")";
declared    = declaration ";";

// The `;` after a rule may be left out, so a name belongs to the next rule if a `:` follows it.
rule        = name:NAME label? ":" alternatives:alternative (";"* "|" alternatives:alternative)* ";"*;
alternative = elements:_element* !("%expect" | "%expect-rr");
_element    = symbol | action | predicate | precedence | hint;
symbol      = token:(NAME | CHARACTER | STRING) label?;
label       = "[" name:NAME "]";
action      = ("=" | TAG)? code label?;
predicate   = "%?" code;
precedence  = "%prec" token:(NAME | CHARACTER | STRING);
hint        = "%empty"
            | "%dprec" NUMBER
            | "%merge" TAG
            | ("%expect" | "%expect-rr") NUMBER;

soft "%expect" "%expect-rr";

token NAME @shown("a name")             = /[A-Za-z_.][A-Za-z0-9_.\-]*/;
token NUMBER @shown("a number")         = /[0-9]+|0[xX][0-9a-fA-F]+/;
token CHARACTER @shown("a character")   = /'(\\.|[^'\\\n])+'/;
token STRING @shown("a string")         = /"(\\.|[^"\\\n])*"/;
token DIRECTIVE @shown("a declaration") = /%[a-z][a-z_\-]*/;
token TAG @shown("a type")              = nested("<", ">");
token PROLOGUE @shown("`%{`")           = delimited("%{", "%}");
token EPILOGUE @shown("`%%`")           = /%%(?s).*/;

skip SPACE         = /[\s\u{FEFF}]+/;
skip COMMENT       = /\/\/.*/;
skip BLOCK_COMMENT = delimited("/*", "*/");
