// The syntax of Python 3.8.
//
// Left to a later pass: that what is assigned to, deleted or bound by `for` and `as` can be a target, that no
// parameter without a default follows one with, that a bare generator is a call's only argument, what is inside an
// f-string or an escape, that bytes are ASCII and not joined to text, and all that the compiler checks after parsing
// (`return` outside a function, repeated names and so on).

layout NEWLINE INDENT DEDENT ignore "(" ")" "[" "]" "{" "}";

left   "or";
left   "and";
prefix "not";
left   "|";
left   "^";
left   "&";
left   "<<" ">>";
left   "+" "-";
left   "*" "@" "/" "//" "%";
prefix "+" "-" "~";
right  "**";

module = statements:_statement*;

_statement = line | if | while | for | try | with | function | class;

line  = statements:simple_statement (";" statements:simple_statement)* ";"? NEWLINE;
block = statements:line | NEWLINE INDENT statements:_statement+ DEDENT;

simple_statement = value:_result                                                                 -> Evaluate
                 | (targets:_expressions "=")+ value:_result                                     -> Assign
                 | target:_expressions operator:_update value:_result                            -> Update
                 | target:_expressions ":" type:_expression ("=" value:_result)?                 -> Annotate
                 | "assert" test:_expression ("," message:_expression)?                          -> Assert
                 | "pass"                                                                        -> Pass
                 | "del" targets                                                                 -> Delete
                 | "return" value:_expressions?                                                  -> Return
                 | "raise" (error:_expression ("from" cause:_expression)?)?                      -> Raise
                 | "break"                                                                       -> Break
                 | "continue"                                                                    -> Continue
                 | "import" modules:list<module_alias>                                           -> Import
                 | "from" source "import" ("*" | names:list<alias> | "(" names:items<alias> ")") -> ImportFrom
                 | "global" names:list<NAME>                                                     -> Global
                 | "nonlocal" names:list<NAME>                                                   -> Nonlocal;

_update = "+=" | "-=" | "*=" | "@=" | "/=" | "//=" | "%=" | "**=" | ">>=" | "<<=" | "&=" | "^=" | "|=";

source       = dots:("." | "...")* path | dots:("." | "...")+;
path         = parts:NAME ("." parts:NAME)*;
module_alias = path ("as" alias:NAME)?;
alias        = name:NAME ("as" alias:NAME)?;

if        = "if" branches:branch ("elif" branches:branch)* otherwise:else?;
branch    = test:_named ":" block;
else      = "else" ":" block;
while     = "while" test:_named ":" block otherwise:else?;
for       = async:"async"? "for" targets "in" source:_expressions ":" block otherwise:else?;
try       = "try" ":" block (handlers:handler+ otherwise:else? finally? | finally);
handler   = "except" (type:_expression ("as" name:NAME)?)? ":" block;
finally   = "finally" ":" block;
with      = async:"async"? "with" items:list<with_item> ":" block;
with_item = manager:_expression ("as" target:_arithmetic)?;

function  = decorators:decorator* async:"async"? "def" name:NAME "(" parameters? ")" ("->" returns:_expression)? ":"
            block;
class     = decorators:decorator* "class" name:NAME ("(" bases:arguments? ")")? ":" block;
decorator = "@" path ("(" arguments? ")")? NEWLINE;

parameters        = signature<parameter, annotated_name>;
parameter         = name:NAME (":" type:_expression)? ("=" default:_expression)?;
annotated_name    = name:NAME (":" type:_expression)?;
lambda_parameters = signature<lambda_parameter, NAME>;
lambda_parameter  = name:NAME ("=" default:_expression)?;

signature<Named, Rest>   = (positional_only:Named ",")+ "/" ("," after_slash<Named, Rest>?)? | after_slash<Named, Rest>;
after_slash<Named, Rest> = positional:list<Named> ("," after_star<Named, Rest>?)? | after_star<Named, Rest>;
after_star<Named, Rest>  = "*" (rest:Rest | "," keyword_only:Named) ("," keyword_only:Named)*
                           ("," ("**" keywords:Rest ","?)?)?
                         | "**" keywords:Rest ","?;

// Expressions, from the loosest to the tightest.

_result      = _expressions | yield;
_expressions = _expression | starred | bare_tuple;
_named       = _expression | walrus;
_element     = _named | starred;
_expression  = _logic | conditional | lambda;
_logic       = _arithmetic | boolean | not | comparison;
_arithmetic  = _primary | binary | unary | await;
_primary     = _atom | attribute | subscript | call;
_atom        = NAME | NUMBER | strings | "None" | "True" | "False" | "..." | group | tuple | generator | list_display
             | list_comprehension | dict | dict_comprehension | set | set_comprehension;

yield       = "yield" (value:_expressions? | "from" source:_expression);
bare_tuple  = items:(_expression | starred) "," items:items<_expression | starred>?;
targets     = items:items<_arithmetic | starred>;
starred     = "*" value:_arithmetic;
walrus      = name:NAME ":=" value:_expression;
conditional = yes:_logic "if" test:_logic "else" no:_expression;
lambda      = "lambda" parameters:lambda_parameters? ":" body:_expression;
boolean     = left:_logic operator:("or" | "and") right:_logic;
not         = "not" operand:_logic;
comparison  = first:_arithmetic (operators:comparator others:_arithmetic)+;
comparator  = "<" | ">" | "==" | ">=" | "<=" | "!=" | "in" | "not" "in" | "is" | "is" "not";
binary      = left:_arithmetic
              operator:("|" | "^" | "&" | "<<" | ">>" | "+" | "-" | "*" | "@" | "/" | "//" | "%" | "**")
              right:_arithmetic;
unary       = operator:("+" | "-" | "~") operand:_arithmetic;
await       = "await" value:_primary;

attribute = object:_primary "." name:NAME;
subscript = object:_primary "[" indices:items<_expression | slice> "]";
slice     = lower:_expression? ":" upper:_expression? (":" step:_expression?)?;
call      = callee:_primary "(" arguments? ")";

arguments      = items:(list<_named | unpack | bare_generator> ("," keyword_arguments<keyword>)?
                       | keyword_arguments<keyword>)
                 ","?;
keyword_arguments<Keyword> = Keyword ("," (Keyword | unpack))* ("," unpack_mapping ("," (Keyword | unpack_mapping))*)?
                           | unpack_mapping ("," (Keyword | unpack_mapping))*;
keyword        = name:NAME "=" value:_expression;
unpack         = "*" value:_expression;
unpack_mapping = "**" value:_expression;
bare_generator = element:_expression clauses;

strings            = parts:STRING+;
group              = "(" inner:(_named | yield) ")";
tuple              = "(" (items:_element "," items:items<_element>?)? ")";
generator          = "(" element:_named clauses ")";
list_display       = "[" items:items<_element>? "]";
list_comprehension = "[" element:_named clauses "]";
set                = "{" items:items<_expression | starred> "}";
set_comprehension  = "{" element:_expression clauses "}";
dict               = "{" entries:items<pair | merge>? "}";
dict_comprehension = "{" pair clauses "}";
pair               = key:_expression ":" value:_expression;
merge              = "**" value:_arithmetic;

clauses       = loops:loop+;
loop          = async:"async"? "for" targets "in" source:_logic ("if" filters:_filter)*;
_filter       = _logic | filter_lambda;
filter_lambda = "lambda" parameters:lambda_parameters? ":" body:_filter;

list<Item>  = Item ("," Item)*;
items<Item> = Item ("," Item)* ","?;

fragment DIGITS   = /[0-9](_?[0-9])*/;
fragment EXPONENT = /[eE][+-]?/ DIGITS;
fragment FLOAT    = (DIGITS? "." DIGITS | DIGITS ".") EXPONENT? | DIGITS EXPONENT;
fragment INTEGER  = /[1-9](_?[0-9])*|0(_?0)*|0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+/;
fragment PREFIX   = /[rRuUfFbB]|[fFbB][rR]|[rR][fFbB]/;
fragment ESCAPE   = /\\(\r\n|[\s\S])/;

token NAME   = /[\p{XID_Start}_]\p{XID_Continue}*/;
token NUMBER = INTEGER | FLOAT | (FLOAT | DIGITS) /[jJ]/;
token STRING = PREFIX? ("'" (/[^'\\\r\n]/ | ESCAPE)* "'"
                       | '"' (/[^"\\\r\n]/ | ESCAPE)* '"'
                       | "'''" (/'{0,2}/ (/[^'\\]/ | ESCAPE))* "'''"
                       | '"""' (/"{0,2}/ (/[^"\\]/ | ESCAPE))* '"""');

skip SPACE        = /[ \t\f\r\n]+/;
skip COMMENT      = "#" /[^\r\n]*/;
skip CONTINUATION = "\\" /\r\n?|\n/;
