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

/// It chooses between simple and compound statements, so that both share one enum, and a block has one list of them.
flag compound = off;

/// A whole file.
module = _line*;
/// The statements after a `:`.
block  = _simple_line | NEWLINE INDENT _line+ DEDENT;

_line        = _simple_line | statements:_statement[+compound];
_simple_line = statements:_statement[-compound] (";" statements:_statement[-compound])* ";"? NEWLINE;

/// Any statement.
_statement = @if(!compound) simple_statement | @if(compound) (if | while | for | try | with | function | class);

/// A statement that holds no block.
simple_statement = value:_expression                                          -> ExpressionStatement
                 /// `a = b = value`
                 | (targets:_values "=")+ value:_expression                   -> Assign
                 /// `target += value`
                 | target:_values operator:_update_operator value:_expression -> AugmentedAssign
                 /// `target: type = value`
                 | target:_values ":" type:_single ("=" value:_expression)?   -> AnnotatedAssign
                 | "assert" test:_single ("," message:_single)?               -> Assert
                 | "pass"                                                     -> Pass
                 | "del" targets                                              -> Delete
                 | "return" value:_values?                                    -> Return
                 | "raise" (error:_single ("from" cause:_single)?)?           -> Raise
                 | "break"                                                    -> Break
                 | "continue"                                                 -> Continue
                 | "import" modules:list<module_alias>                        -> Import
                 /// `from source import names`. It imports `all` if it ends in `*`.
                 | "from" source:import_source "import"
                   (all:"*" | names:list<import_alias> | "(" names:items<import_alias> ")") -> ImportFrom
                 | "global" names:list<NAME>                                  -> Global
                 | "nonlocal" names:list<NAME>                                -> Nonlocal;

/// The operator of an augmented assignment.
_update_operator = "+=" | "-=" | "*=" | "@=" | "/=" | "//=" | "%=" | "**=" | ">>=" | "<<=" | "&=" | "^=" | "|=";

/// The module that a `from` names. The dots in front make it relative.
import_source = dots:("." | "...")* module:dotted_name | dots:("." | "...")+;
/// `a.b.c`
dotted_name   = parts:NAME ("." parts:NAME)*;
/// One module of an `import`.
module_alias  = module:dotted_name ("as" alias:NAME)?;
/// One name of a `from`.
import_alias  = name:NAME ("as" alias:NAME)?;

/// An `if` statement, with a branch for the `if` and for each `elif`.
if             = "if" branches:branch ("elif" branches:branch)* otherwise:else_clause?;
/// A condition and its block.
branch         = test:_named ":" block;
/// The block after `else`.
else_clause    = @transparent "else" ":" block;
/// A `while` loop.
while          = "while" test:_named ":" block otherwise:else_clause?;
/// A `for` loop.
for            = async:"async"? "for" targets "in" source:_values ":" block otherwise:else_clause?;
/// A `try` statement.
try = "try" ":" block (handlers:handler+ otherwise:else_clause? finally:finally_clause? | finally:finally_clause);
/// One `except` clause.
handler        = "except" (type:_single ("as" name:NAME)?)? ":" block;
/// The block after `finally`.
finally_clause = @transparent "finally" ":" block;
/// A `with` statement.
with           = async:"async"? "with" items:list<with_item> ":" block;
/// `manager as target`
with_item      = manager:_single ("as" target:_arithmetic)?;

// Expressions, from the loosest to the tightest.

/// Any expression. The rules below it say where each form may stand.
_expression @shown("an expression") = _values | yield | yield_from;
_values @shown("an expression") = _single | starred | bare_tuple;
_named      = _single | walrus;
_element @shown("an expression") = _named | starred;
_single @shown("an expression") = _logic | conditional | lambda;
_logic      = _arithmetic | logical | not | comparison;
_arithmetic = _primary | binary | unary | await;
_primary    = _atom | attribute | subscript | call;
_atom       = NAME | NUMBER | STRING | joined_strings | "None" | "True" | "False" | "..." | group | tuple | generator
            | list_literal | list_comprehension | dict | dict_comprehension | set | set_comprehension;

/// `yield value`
yield       = "yield" value:_values?;
/// `yield from source`
yield_from  = "yield" "from" source:_single;
/// A tuple without brackets.
bare_tuple  = items:(_single | starred) "," items:items<_single | starred>?;
/// What `del` deletes or `for` binds. With several items or a trailing comma, it is a tuple.
targets     = items:list<_arithmetic | starred> trailing_comma:","?;
/// `*value` in a tuple, a list or a set.
starred     = "*" value:_arithmetic;
/// `name := value`
walrus      = name:NAME ":=" value:_single;
/// `yes if test else no`
conditional = yes:_logic "if" test:_logic "else" no:_single;
/// A function without a name.
lambda      = "lambda" parameters:lambda_parameters? ":" body:_single;
/// `and` or `or`, with its operands.
logical     = left:_logic operator:("or" | "and") right:_logic;
/// `not operand`
not         = "not" operand:_logic;
/// A chain such as `a < b <= c`. Each operator has its right operand at the same index of `others`.
comparison  = first:_arithmetic (operators:comparator others:_arithmetic)+;
/// The operator of a comparison.
comparator  = "<"
            | ">"
            | "=="
            | ">="
            | "<="
            | "!="
            | "in"
            | "is"
            | "not" "in" -> NotIn
            | "is" "not" -> IsNot;
/// Two operands, and the arithmetic or bitwise operator between them.
binary      = left:_arithmetic
              operator:("|" | "^" | "&" | "<<" | ">>" | "+" | "-" | "*" | "@" | "/" | "//" | "%" | "**")
              right:_arithmetic;
/// A sign or `~`, and its operand.
unary       = operator:("+" | "-" | "~") operand:_arithmetic;
/// `await value`
await       = "await" value:_primary;

/// `object.name`
attribute = object:_primary "." name:NAME;
/// `object[indices]`. With several indices or a trailing comma, the index is a tuple.
subscript = object:_primary "[" indices:list<_single | slice> trailing_comma:","? "]";
/// `lower:upper:step`
slice     = lower:_single? ":" upper:_single? (":" step:_single?)?;
/// `callee(arguments)`
call      = callee:_primary "(" _arguments? ")";

/// The arguments of a call, in the order of the text.
_arguments                 = arguments:(list<_named | unpack_iterable | bare_generator>
                                        ("," keyword_arguments<keyword_argument>)?
                                       | keyword_arguments<keyword_argument>)
                             ","?;
keyword_arguments<Keyword> = Keyword ("," (Keyword | unpack_iterable))*
                             ("," unpack_mapping ("," (Keyword | unpack_mapping))*)?
                           | unpack_mapping ("," (Keyword | unpack_mapping))*;
/// `name=value`
keyword_argument           = name:NAME "=" value:_single;
/// `*value` among arguments.
unpack_iterable            = "*" value:_single;
/// `**value` among arguments.
unpack_mapping             = "**" value:_single;
/// A generator that shares the brackets of a call.
bare_generator             = element:_single clauses:for_clause+;

/// String literals that follow each other.
joined_strings     = parts:STRING parts:STRING+;
/// An expression in brackets.
group              = @transparent "(" inner:(_named | yield | yield_from) ")";
/// A tuple in brackets.
tuple              = "(" (items:_element "," items:items<_element>?)? ")";
/// `(element for ...)`
generator          = "(" element:_named clauses:for_clause+ ")";
/// `[items]`
list_literal       = "[" items:items<_element>? "]";
/// `[element for ...]`
list_comprehension = "[" element:_named clauses:for_clause+ "]";
/// `{items}`
set                = "{" items:items<_single | starred> "}";
/// `{element for ...}`
set_comprehension  = "{" element:_single clauses:for_clause+ "}";
/// `{key: value}`
dict               = "{" entries:items<dict_pair | dict_unpack>? "}";
/// `{key: value for ...}`
dict_comprehension = "{" element:dict_pair clauses:for_clause+ "}";
/// `key: value`
dict_pair          = key:_single ":" value:_single;
/// `**value` in a dict.
dict_unpack        = "**" value:_arithmetic;

/// One `for` of a comprehension, with the `if`s after it.
for_clause    = async:"async"? "for" targets "in" source:_logic ("if" filters:_filter)*;
/// The condition of such an `if`, which cannot be a conditional expression.
_filter       = _logic | filter_lambda;
/// A `lambda` in such a condition.
filter_lambda = "lambda" parameters:lambda_parameters? ":" body:_filter;

// Definitions.

/// A `def`, with its decorators.
function  = decorators:decorator* async:"async"? "def" name:NAME "(" parameters? ")" ("->" returns:_single)? ":" block;
/// A `class`, with its decorators.
class     = decorators:decorator* "class" name:NAME ("(" _arguments? ")")? ":" block;
/// `@name`, or `@name(arguments)` if it is `called`.
decorator = "@" name:dotted_name (called:"(" _arguments? ")")? NEWLINE;

/// The parameters of a `def`. `rest` is the one after `*`, and `keywords` is the one after `**`.
parameters        = signature<parameter, annotated_name>;
/// A parameter that can have a default.
parameter         = name:NAME (":" type:_single)? ("=" default:_single)?;
/// The parameter after `*` or `**`.
annotated_name    = name:NAME (":" type:_single)?;
/// The same as `parameters`, without types.
lambda_parameters = signature<lambda_parameter, NAME>;
/// A parameter of a `lambda`.
lambda_parameter  = name:NAME ("=" default:_single)?;

signature<Named, Rest>   = (positional_only:Named ",")+ "/" ("," after_slash<Named, Rest>?)? | after_slash<Named, Rest>;
after_slash<Named, Rest> = positional:list<Named> ("," after_star<Named, Rest>?)? | after_star<Named, Rest>;
after_star<Named, Rest>  = "*" (rest:Rest | "," keyword_only:Named) ("," keyword_only:Named)*
                           ("," ("**" keywords:Rest ","?)?)?
                         | "**" keywords:Rest ","?;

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
/// A string literal, with its prefix, quotes and escapes as they are written.
token STRING = PREFIX? ("'" (/[^'\\\r\n]/ | ESCAPE)* "'"
                       | '"' (/[^"\\\r\n]/ | ESCAPE)* '"'
                       | "'''" (/'{0,2}/ (/[^'\\]/ | ESCAPE))* "'''"
                       | '"""' (/"{0,2}/ (/[^"\\]/ | ESCAPE))* '"""');

skip SPACE        = /[ \t\f\r\n]+/;
skip COMMENT      = "#" /[^\r\n]*/;
skip CONTINUATION = "\\" /\r\n?|\n/;
