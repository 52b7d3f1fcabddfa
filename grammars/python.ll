// The syntax of Python 3.13.
//
// Left to a later pass: that what is assigned to, deleted or bound by `for` and `as` can be a target, that no parameter
// without a default follows one with, that a bare generator is a call's only argument, that one `try` does not have
// both `except` and `except*`, what is inside an escape, that bytes are ASCII and not joined to text, that a complex
// number in a pattern is a real and an imaginary one, that a format has no quote or line break of its f-string, that a
// number does not touch a keyword, that no dotted name or class in a pattern starts with `_` alone, and all that the
// compiler checks after parsing (`return` outside a function, repeated names and so on). In a format, `\N{...}` is an
// escape even if the f-string is raw. A format that starts with a line break must be blank.

// Only the end of `match (a, b):` or `with (a, b):` tells it from an expression.
option ambiguity = unordered;

layout NEWLINE INDENT DEDENT ignore "(" ")" "[" "]" "{" "}";

soft "match" "case" "type" "_";
// In `f"{a[1:]:>8}"`, only the second colon starts a format.
contextual FORMAT;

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
_statement = @if(!compound) simple_statement | @if(compound) (if | while | for | try | with | match | function | class);

/// A statement that holds no block.
simple_statement = value:_expression                                          -> ExpressionStatement
                 /// `a = b = value`
                 | (targets:_values "=")+ value:_expression                   -> Assign
                 /// `target += value`
                 | target:_values operator:_update_operator value:_expression -> AugmentedAssign
                 /// `target: type = value`
                 | target:_values ":" type:_single ("=" value:_expression)?   -> AnnotatedAssign
                 /// `type name[parameters] = value`
                 | "type" name:NAME type_parameters? "=" value:_single        -> TypeAlias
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
/// One `except` clause. With `except*`, it is for a `group` of exceptions.
handler        = "except" (group:"*"? type:_single ("as" name:NAME)?)? ":" block;
/// The block after `finally`.
finally_clause = @transparent "finally" ":" block;
/// A `with` statement.
with           = async:"async"? "with" (@prefer "(" items:items<with_item> ")" | items:list<with_item>) ":" block;
/// `manager as target`
with_item      = manager:_single ("as" target:(_arithmetic | starred))?;

/// A `match` statement.
match    = "match" subject:(_named | subjects) ":" NEWLINE INDENT cases:case+ DEDENT;
/// A subject that is a tuple without brackets.
subjects = items:_element "," items:items<_element>?;
/// `case pattern if guard: block`
case     = "case" pattern:_pattern ("if" guard:_named)? ":" block;

// Patterns, from the loosest to the tightest.

/// Any pattern. The rules below it say where each form may stand.
_pattern @shown("a pattern") = _single_pattern | bare_sequence_pattern;
_item_pattern @shown("a pattern") = _single_pattern | star_pattern;
_single_pattern @shown("a pattern") = _closed_pattern | or_pattern | as_pattern;
_closed_pattern = NAME | "_" | _constant_pattern | group_pattern | sequence_pattern | mapping_pattern | class_pattern;
_constant_pattern            = number_pattern | STRING | joined_strings | "None" | "True" | "False" | value_pattern;

/// A sequence pattern without brackets.
bare_sequence_pattern = items:_item_pattern "," items:items<_item_pattern>?;
/// `*name` in a sequence pattern.
star_pattern          = "*" name:NAME;
/// `pattern as name`
as_pattern            = pattern:(_closed_pattern | or_pattern) "as" !"_" name:NAME;
/// Patterns with `|` between them.
or_pattern            = cases:_closed_pattern ("|" cases:_closed_pattern)+;
/// A number, or a complex one such as `-1 + 2j`.
number_pattern        = negative:"-"? value:NUMBER (sign:("+" | "-") imaginary:NUMBER)?;
/// `a.b.c`, which is compared with the subject and binds nothing.
value_pattern         = parts:NAME ("." parts:NAME)+;
/// A pattern in brackets.
group_pattern         = @transparent "(" inner:_single_pattern ")";
/// `[items]` or `(items)`
sequence_pattern = "[" items:items<_item_pattern>? "]" | "(" (items:_item_pattern "," items:items<_item_pattern>?)? ")";
/// `{key: pattern, **rest}`
mapping_pattern       = "{" (entries:entry_pattern ",")* (entries:entry_pattern | "**" !"_" rest:NAME ","?)? "}";
/// `key: pattern`
entry_pattern         = key:_constant_pattern ":" pattern:_single_pattern;
/// `class(positional, keywords)`
class_pattern         = class:dotted_name "(" (positional:_single_pattern ",")*
                        (positional:_single_pattern | keywords:items<keyword_pattern>)? ")";
/// `name=pattern`
keyword_pattern       = name:NAME "=" pattern:_single_pattern;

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
_atom       = NAME | NUMBER | STRING | f_string | joined_strings | "None" | "True" | "False" | "..." | group | tuple
            | generator | list_literal | list_comprehension | dict | dict_comprehension | set | set_comprehension;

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
subscript = object:_primary "[" indices:list<_named | slice | unpack_iterable> trailing_comma:","? "]";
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
/// `*value` among arguments or indices.
unpack_iterable            = "*" value:_single;
/// `**value` among arguments.
unpack_mapping             = "**" value:_single;
/// A generator that shares the brackets of a call.
bare_generator             = element:_named clauses:for_clause+;

/// String literals that follow each other.
joined_strings     = parts:(STRING | f_string) parts:(STRING | f_string)+;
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
set                = "{" items:items<_element> "}";
/// `{element for ...}`
set_comprehension  = "{" element:_named clauses:for_clause+ "}";
/// `{key: value}`
dict               = "{" entries:items<dict_pair | dict_unpack>? "}";
/// `{key: value for ...}`
dict_comprehension = "{" element:dict_pair clauses:for_clause+ "}";
/// `key: value`
dict_pair          = key:_single ":" value:_single;
/// `**value` in a dict.
dict_unpack        = "**" value:_arithmetic;

/// One `for` of a comprehension, with the `if`s after it.
for_clause = async:"async"? "for" targets "in" source:_logic ("if" filters:_logic)*;

/// An f-string. Its text is kept as it is written, with its escapes and doubled braces.
f_string                 = quoted<F_SINGLE, SINGLE_TEXT, SINGLE_END> | quoted<F_DOUBLE, DOUBLE_TEXT, DOUBLE_END>
                         | quoted<F_LONG_SINGLE, LONG_SINGLE_TEXT, LONG_SINGLE_END>
                         | quoted<F_LONG_DOUBLE, LONG_DOUBLE_TEXT, LONG_DOUBLE_END>
                         | quoted<RAW_F_SINGLE, RAW_SINGLE_TEXT, SINGLE_END>
                         | quoted<RAW_F_DOUBLE, RAW_DOUBLE_TEXT, DOUBLE_END>
                         | quoted<RAW_F_LONG_SINGLE, RAW_LONG_SINGLE_TEXT, LONG_SINGLE_END>
                         | quoted<RAW_F_LONG_DOUBLE, RAW_LONG_DOUBLE_TEXT, LONG_DOUBLE_END>;
quoted<Start, Text, End> = start:Start parts:(Text | replacement)* end:End;

/// `{value=!r:format}` in an f-string.
replacement = "{" !"lambda" value:_expression shows_source:"="? conversion:CONVERSION? format? "}";
/// The format of such a value. Its first part starts with the colon.
format      = parts:FORMAT parts:(FORMAT_TEXT | replacement)* | ":";

// Definitions.

/// A `def`, with its decorators.
function  = decorators:decorator* async:"async"? "def" name:NAME type_parameters? "(" parameters? ")"
            ("->" returns:_single)? ":" block;
/// A `class`, with its decorators.
class     = decorators:decorator* "class" name:NAME type_parameters? ("(" _arguments? ")")? ":" block;
/// `@value`
decorator = @transparent "@" value:_named NEWLINE;

/// Type parameters, in square brackets.
type_parameters = "[" parameters:items<type_parameter> "]";
/// One type parameter, with its default.
type_parameter  = name:NAME (":" bound:_single)? ("=" default:_single)? -> TypeVariable
                | "*" name:NAME ("=" default:(_single | starred))?      -> TypeVariableTuple
                | "**" name:NAME ("=" default:_single)?                 -> ParameterSpecification;

/// The parameters of a `def`. `rest` is the one after `*`, and `keywords` is the one after `**`.
parameters        = signature<parameter, rest_parameter, annotated_name>;
/// A parameter that can have a default.
parameter         = name:NAME (":" type:_single)? ("=" default:_single)?;
/// The parameter after `*`.
rest_parameter    = name:NAME (":" type:(_single | starred))?;
/// The parameter after `**`.
annotated_name    = name:NAME (":" type:_single)?;
/// The same as `parameters`, without types.
lambda_parameters = signature<lambda_parameter, NAME, NAME>;
/// A parameter of a `lambda`.
lambda_parameter  = name:NAME ("=" default:_single)?;

signature<Named, Rest, Keywords>
    = (positional_only:Named ",")+ "/" ("," after_slash<Named, Rest, Keywords>?)?
    | after_slash<Named, Rest, Keywords>;
after_slash<Named, Rest, Keywords>
    = positional:list<Named> ("," after_star<Named, Rest, Keywords>?)?
    | after_star<Named, Rest, Keywords>;
after_star<Named, Rest, Keywords>
    = "*" (rest:Rest | "," keyword_only:Named) ("," keyword_only:Named)* ("," ("**" keywords:Keywords ","?)?)?
    | "**" keywords:Keywords ","?;

list<Item>  = Item ("," Item)*;
items<Item> = Item ("," Item)* ","?;

fragment DIGITS   = /[0-9](_?[0-9])*/;
fragment EXPONENT = /[eE][+-]?/ DIGITS;
fragment FLOAT    = (DIGITS? "." DIGITS | DIGITS ".") EXPONENT? | DIGITS EXPONENT;
fragment INTEGER  = /[1-9](_?[0-9])*|0(_?0)*|0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+/;
fragment PREFIX   = /[rRuUbB]|[bB][rR]|[rR][bB]/;
fragment ESCAPE   = /\\(\r\n|[\s\S])/;

token NAME   = /[\p{XID_Start}_]\p{XID_Continue}*/;
token NUMBER = INTEGER | FLOAT | (FLOAT | DIGITS) /[jJ]/;
/// A string literal, with its prefix, quotes and escapes as they are written.
token STRING = PREFIX? ("'" (/[^'\\\r\n]/ | ESCAPE)* "'"
                       | '"' (/[^"\\\r\n]/ | ESCAPE)* '"'
                       | "'''" (/'{0,2}/ (/[^'\\]/ | ESCAPE))* "'''"
                       | '"""' (/"{0,2}/ (/[^"\\]/ | ESCAPE))* '"""');

// Each kind of f-string has a mode for its text. A `{` there returns to `default` until its `}`.

token LEFT_BRACE  = "{" -> push(default);
token RIGHT_BRACE = "}" -> pop;
token CONVERSION  = /![rsa]\b/;
// Most colons end a line. No format starts there, so the lexer need not ask the parser about those.
token FORMAT @priority(above_signs) @shown("`:`") = ":" !/[\r\n]/ IN_FORMAT* -> mode(format);

fragment RAW_F = /[fF][rR]|[rR][fF]/;

token F_SINGLE @shown("an f-string")          = /[fF]'/ -> push(single);
token F_DOUBLE @shown("an f-string")          = /[fF]"/ -> push(double);
token F_LONG_SINGLE @shown("an f-string")     = /[fF]'{3}/ -> push(long_single);
token F_LONG_DOUBLE @shown("an f-string")     = /[fF]"{3}/ -> push(long_double);
token RAW_F_SINGLE @shown("an f-string")      = RAW_F /'/ -> push(raw_single);
token RAW_F_DOUBLE @shown("an f-string")      = RAW_F /"/ -> push(raw_double);
token RAW_F_LONG_SINGLE @shown("an f-string") = RAW_F /'{3}/ -> push(raw_long_single);
token RAW_F_LONG_DOUBLE @shown("an f-string") = RAW_F /"{3}/ -> push(raw_long_double);

// A backslash escapes no brace. But outside a raw string, `\N{...}` names a character.
fragment RAW_ESCAPE     = "{{" | "}}" | /\\(\r\n|[^{}])/ | "\\" &/[{}]/;
fragment NAMED_ESCAPE   = /\\N\{[^{}'"\\\r\n]*\}/;
fragment F_ESCAPE       = RAW_ESCAPE | NAMED_ESCAPE;
fragment IN_FORMAT      = /[^{}]/ | NAMED_ESCAPE;
fragment IN_SINGLE      = /[^'{}\\\r\n]/;
fragment IN_DOUBLE      = /[^"{}\\\r\n]/;
fragment IN_LONG_SINGLE = !"'''" /[^{}\\]/;
fragment IN_LONG_DOUBLE = !'"""' /[^{}\\]/;

mode single {
    token SINGLE_TEXT @shown("text") = (IN_SINGLE | F_ESCAPE)+;
}
mode double {
    token DOUBLE_TEXT @shown("text") = (IN_DOUBLE | F_ESCAPE)+;
}
mode long_single {
    token LONG_SINGLE_TEXT @shown("text") = (IN_LONG_SINGLE | F_ESCAPE)+;
}
mode long_double {
    token LONG_DOUBLE_TEXT @shown("text") = (IN_LONG_DOUBLE | F_ESCAPE)+;
}
mode raw_single {
    token RAW_SINGLE_TEXT @shown("text") = (IN_SINGLE | RAW_ESCAPE)+;
}
mode raw_double {
    token RAW_DOUBLE_TEXT @shown("text") = (IN_DOUBLE | RAW_ESCAPE)+;
}
mode raw_long_single {
    token RAW_LONG_SINGLE_TEXT @shown("text") = (IN_LONG_SINGLE | RAW_ESCAPE)+;
}
mode raw_long_double {
    token RAW_LONG_DOUBLE_TEXT @shown("text") = (IN_LONG_DOUBLE | RAW_ESCAPE)+;
}

mode single, raw_single {
    use "{";
    token SINGLE_END = "'" -> pop;
}
mode double, raw_double {
    use "{";
    token DOUBLE_END = '"' -> pop;
}
mode long_single, raw_long_single {
    use "{";
    token LONG_SINGLE_END = "'''" -> pop;
}
mode long_double, raw_long_double {
    use "{";
    token LONG_DOUBLE_END = '"""' -> pop;
}

mode format {
    use "{" "}";
    token FORMAT_TEXT @shown("text") = IN_FORMAT+;
}

skip SPACE        = /[ \t\f\r\n]+/;
skip COMMENT      = "#" /[^\r\n]*/;
skip CONTINUATION = "\\" /\r\n?|\n/;
