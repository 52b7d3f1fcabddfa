// Rust 2021, after the Rust Reference. What a macro is given is a token tree.
//
// Left to a later pass, as rustc leaves them: where `let`, `..`, `_`, `...`, `self` and a range without an end may
// stand, which items, qualifiers, visibilities and attributes are allowed where, which items need a body, what a
// macro's definition holds, that its path has no generic arguments, that the value of `let ... else` does not end in
// `}`, and what a literal's suffix and escapes mean. A raw string takes no suffix, and `try` is a name, as in 2015.

option ambiguity = unordered;
option bom = skip;

split "<<" ">>" ">=" ">>=";
// In `pair.0.1` the digits are two fields.
contextual FLOAT;
soft "auto" "default" "macro_rules" "raw" "safe" "union";

// Off where a `{` opens the block of an `if`, a loop or a `match`.
flag structs = on;
// On at the start of a statement or an arm, which a block then ends unless `.` or `?` follows it.
flag statement = leading;

prefix   closure jump;
right    "=" "+=" "-=" "*=" "/=" "%=" "&=" "|=" "^=" "<<=" ">>=";
nonassoc range;
left     "||";
left     "&&";
prefix   "let";
nonassoc "==" "!=" "<" ">" "<=" ">=";
left     "|";
left     "^";
left     "&";
left     "<<" ">>";
left     "+" "-";
left     "*" "/" "%";
postfix  "as";
prefix   "-" "!" "*" "&" "&&" attributed;
postfix  "?" "." "(" "[";

file = SHEBANG? attributes:inner_attribute* items:item*;

attribute       = "#" "[" _meta "]" | doc:(DOC | BLOCK_DOC);
inner_attribute = "#" "!" "[" _meta "]" | doc:(INNER_DOC | INNER_BLOCK_DOC);
_meta           = (path:simple_path | "unsafe") (input:token_tree | "=" value:_expression[+structs])?;

token_tree = "(" _tokens ")" | "[" _tokens "]" | "{" _tokens "}";
_tokens    = (trees:token_tree | ~("(" | ")" | "[" | "]" | "{" | "}"))*;

// Items.

item @shown("an item") = attributes:attribute* (visibility? definition:_definition | definition:macro_item);
_definition            = module | extern_crate | use | function | type_alias | struct | enum | union | constant | static
                       | trait | impl | extern_block | macro_rules;

visibility = "pub" ("(" (scope:("crate" | "self" | "super") | "in" path:simple_path) ")")?;

macro_item  = path:simple_path "!" (&"{" input:token_tree | !"{" input:token_tree ";");
macro_rules = "macro_rules" "!" name:NAME (&"{" rules:token_tree | !"{" rules:token_tree ";");

module       = "unsafe"? "mod" name:NAME (";" | _members);
extern_crate = "extern" "crate" name:(NAME | "self") ("as" alias:(NAME | "_"))? ";";
extern_block = "unsafe"? abi _members;
_members     = "{" attributes:inner_attribute* items:item* "}";

use      = "use" tree:use_tree ";";
use_tree = path:simple_path ("as" alias:(NAME | "_"))?              -> Single
         | (path:simple_path? "::")? "*"                            -> Glob
         | (path:simple_path? "::")? "{" trees:items<use_tree>? "}" -> Group;

function = "default"? const:"const"? async:"async"? safety:("unsafe" | "safe")? abi? "fn" name:NAME generics? "("
           parameters:items<parameter>? ")" ("->" result:_type)? where_clause? (body:block | ";");
abi      = "extern" name:(STRING | RAW_STRING)?;

parameter = attributes:attribute*
            (@prefer ("&" lifetime:LIFETIME?)? "mut"? self:"self" (":" type:_type)?
            | pattern:_single_pattern ":" (type:_type | "...")
            | "...");

type_alias = "default"? "type" name:NAME generics? (":" bounds?)? clauses:where_clause?
             ("=" type:_type clauses:where_clause?)? ";";
constant   = "default"? "const" name:(NAME | "_") ":" type:_type ("=" value:_expression)? ";";
static     = safety:("unsafe" | "safe")? "static" mut:"mut"? name:NAME ":" type:_type ("=" value:_expression)? ";";

struct  = "struct" name:NAME generics? (where_clause? (named_fields | ";") | tuple_fields where_clause? ";");
union   = "union" name:NAME generics? where_clause? named_fields;
enum    = "enum" name:NAME generics? where_clause? "{" variants:items<variant>? "}";
variant = attributes:attribute* visibility? name:NAME (named_fields | tuple_fields)? ("=" discriminant:_expression)?;

named_fields = "{" fields:items<named_field>? "}";
tuple_fields = "(" fields:items<tuple_field>? ")";
named_field  = attributes:attribute* visibility? name:NAME ":" type:_type;
tuple_field  = attributes:attribute* visibility? type:_type;

trait = "unsafe"? "auto"? "trait" name:NAME generics? (":" supertraits:bounds?)? where_clause? _members;
impl  = "default"? "unsafe"? "impl" (@prefer generics)? (negative:"!"? trait:bound_path "for")? type:_type where_clause?
        _members;

generics = "<" parameters:items<generic>? ">";
generic  = attributes:attribute* name:LIFETIME (":" outlives?)?                                     -> Lifetime
         | attributes:attribute* name:NAME (":" bounds?)? ("=" default:_type)?                      -> Type
         | attributes:attribute* "const" name:NAME ":" type:_type ("=" default:(_constant | NAME))? -> Constant;

where_clause = "where" predicates:items<predicate>?;
predicate    = lifetime:LIFETIME ":" outlives? | (@commit binder)? type:_type ":" bounds?;
binder       = "for" generics;
outlives     = lifetimes:LIFETIME ("+" lifetimes:LIFETIME)* "+"?;
bounds       = bounds:_bound (@commit "+" (@commit bounds:_bound | !"+"))*;
_bound       = LIFETIME | trait_bound | captures;
trait_bound  = _trait | "(" _trait ")";
_trait       = maybe:"?"? binder? path:bound_path;
captures     = "use" "<" names:items<LIFETIME | NAME | "Self">? ">";

// Paths.

simple_path = "::"? segments:_segment ("::" segments:_segment)*;
_segment    = NAME | "self" | "Self" | "super" | "crate";

path      = (qualifier? "::")? segments:segment ("::" segments:segment)*;
segment   = name:_segment ("::" generic_arguments)?;
qualifier = "<" type:_type ("as" trait:bound_path)? ">";

type_path    = (qualifier? "::")? segments:type_segment ("::" segments:type_segment)*;
bound_path   = "::"? segments:type_segment ("::" segments:type_segment)* (@commit signature)?;
type_segment = name:_segment ("::" generic_arguments | @commit generic_arguments)?;
signature    = "(" parameters:items<_type>? ")" ("->" result:_plain_type)?;

generic_arguments = "<" arguments:items<LIFETIME | _type | _constant | binding | constraint>? ">";
binding           = name:type_segment "=" value:(_type | _constant);
constraint        = name:type_segment ":" bounds?;
_constant         = literal_pattern | block;

// Types.

_type @shown("a type") = _plain_type | impl_type | dyn_type;
_plain_type            = type_path | tuple_type | group_type | "!" | "_" | pointer_type | reference_type | array_type
                       | slice_type | function_type | macro_type;

tuple_type              = "(" (elements:_type "," elements:items<_type>?)? ")";
group_type              = "(" inner:_type ")";
pointer_type            = "*" mutability:("const" | "mut") target:_type;
reference_type          = ("&" | "&&") lifetime:LIFETIME? mut:"mut"? target:_type;
array_type              = "[" element:_type ";" length:_expression[+structs] "]";
slice_type              = "[" element:_type "]";
macro_type              = path:type_path "!" input:token_tree;
impl_type               = "impl" bounds;
dyn_type                = "dyn" bounds;
function_type = binder? "unsafe"? abi? "fn" "(" parameters:items<function_type_parameter>? ")" ("->" result:_type)?;
function_type_parameter = attributes:attribute* (name:(NAME | "_") ":")? (type:_type | "...");

// Patterns.

_pattern @shown("a pattern") = _single_pattern | or_pattern;
_single_pattern              = _tight_pattern | range_pattern;
_tight_pattern               = literal_pattern | "_" | rest_pattern | @prefer binding_pattern | path | reference_pattern
                             | struct_pattern | tuple_struct_pattern | tuple_pattern | slice_pattern | macro_call;

or_pattern      = "|" cases:_single_pattern ("|" cases:_single_pattern)*
                | cases:_single_pattern ("|" cases:_single_pattern)+;
literal_pattern = negative:"-"? value:_literal;
rest_pattern    = "..";
binding_pattern = ref:"ref"? mut:"mut"? name:NAME ("@" pattern:_single_pattern)?;
range_pattern   = low:_limit? operator:(".." | "..=" | "...") high:_limit | low:_limit operator:"..";
_limit          = literal_pattern | path;

reference_pattern    = ("&" | "&&") (@commit mut:"mut")? pattern:_tight_pattern;
struct_pattern       = path "{" (fields:field_pattern ",")* (fields:field_pattern | attribute* rest:"..")? "}";
tuple_struct_pattern = path "(" elements:items<_pattern>? ")";
tuple_pattern        = "(" elements:items<_pattern>? ")";
slice_pattern        = "[" elements:items<_pattern>? "]";
field_pattern = attributes:attribute* (name:(NAME | INTEGER) ":" pattern:_pattern | ref:"ref"? mut:"mut"? name:NAME);

// Statements.

block = "{" attributes:inner_attribute* statements:statement[+structs]* tail? "}";
tail  = attributes:attribute* value:_expression[+structs, +statement];

statement @shown("a statement")
    = ";"                                                                 -> Empty
    | attributes:attribute* visibility? item:_definition                  -> Item
    | attributes:attribute* "let" pattern:_single_pattern (":" type:_type)?
      ("=" value:_expression ("else" otherwise:block)?)? ";"              -> Let
    | attributes:attribute* path "!" &"{" input:token_tree !_continuation -> Macro
    | attributes:attribute* value:_with_block !_continuation              -> Effect
    | attributes:attribute* value:_expression[+statement] ";"             -> Effect;

_continuation = "." | "?" | ";" | "," | "}";

// Expressions.

_expression @shown("an expression")
    = _literal | path | "_" | group | tuple | array | repeat | @if(structs) struct_literal | macro_call
    | _with_block (@if(!statement) | &_continuation) | async_block | closure | jump | assignment | range | binary | cast
    | unary | borrow | try | await | field | method_call | call | index | @if(!statement) let
    | @if(!statement) attributed;

_with_block = block | labeled_block | unsafe_block | const_block | loop | while | for | if | match;
_literal    = INTEGER | FLOAT | CHARACTER | STRING | RAW_STRING | "true" | "false";

closure           = binder? "static"? async:"async"? move:"move"? ("||" | "|" parameters:items<closure_parameter>? "|")
                    ("->" result:_type body:block | body:_expression);
closure_parameter = attributes:attribute* pattern:_single_pattern (":" type:_type)?;

jump = keyword:"return" (@commit value:_expression)?
     | keyword:"break" (@commit label:LIFETIME)? (@commit (@if(structs) | !"{") value:_expression)?
     | keyword:"continue" label:LIFETIME?;

assignment = target:_expression operator:("=" | "+=" | "-=" | "*=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=")
             value:_expression;
range      = low:_expression? operator:(".." | "..=") (@commit (@if(structs) | !"{") high:_expression)?;
let        = "let" pattern:_pattern "=" value:_expression;
binary     = left:_expression
             operator:("||" | "&&" | "==" | "!=" | "<" | ">" | "<=" | ">=" | "|" | "^" | "&" | "<<" | ">>" | "+" | "-"
                      | "*" | "/" | "%")
             right:_expression;
cast       = value:_expression "as" type:_type;
unary      = operator:("-" | "!" | "*") operand:_expression;
borrow     = ("&" | "&&") (raw:"raw" mutability:("const" | "mut") | mutability:"mut")? operand:_expression;
attributed = attribute value:_expression;

try         = value:_expression "?";
await       = value:_expression "." "await";
field       = object:_expression "." (name:NAME !"(" | name:INTEGER);
method_call = object:_expression "." name:NAME ("::" generic_arguments)? arguments;
call        = callee:_expression arguments;
index       = object:_expression "[" index:_expression[+structs] "]";
arguments   = "(" values:items<_expression[+structs]>? ")";

group  = "(" inner:_expression[+structs] ")";
tuple  = "(" (elements:_expression[+structs] "," elements:items<_expression[+structs]>?)? ")";
array  = "[" elements:items<_expression[+structs]>? "]";
repeat = "[" element:_expression[+structs] ";" length:_expression[+structs] "]";

macro_call     = path "!" (!"{" input:token_tree | &"{" input:token_tree (@if(!statement) | &_continuation));
struct_literal = path "{" (fields:field_value ",")* (fields:field_value | ".." base:_expression?)? "}";
field_value    = attributes:attribute* (name:(NAME | INTEGER) ":" value:_expression | name:NAME);

labeled_block = _label block;
unsafe_block  = "unsafe" block;
const_block   = "const" block;
async_block   = "async" move:"move"? block;
loop          = _label? "loop" body:block;
while         = _label? "while" test:_expression[-structs] body:block;
for           = _label? "for" pattern:_pattern "in" source:_expression[-structs] body:block;
if            = "if" test:_expression[-structs] yes:block (@commit "else" no:(block | if))?;
_label        = label:LIFETIME ":";

match = "match" value:_expression[-structs] "{" attributes:inner_attribute* arms:arm[+structs]* "}";
arm   = attributes:attribute* pattern:_pattern ("if" guard:_expression)? "=>" attributes:attribute*
        (value:_with_block !_continuation | value:_expression[+statement] ("," | &"}"));

items<Item> = Item ("," Item)* ","?;

fragment WORD     = /[\p{XID_Start}]\p{XID_Continue}*|_\p{XID_Continue}+/;
fragment DECIMAL  = /[0-9][0-9_]*/;
fragment EXPONENT = /[eE][+-]?_*/ DECIMAL;
fragment SUFFIX   = /[\p{XID_Start}&&[^eE]]\p{XID_Continue}*/;
fragment ESCAPE   = /\\([nrt0\\'"]|x[0-9a-fA-F]{2}|u\{([0-9a-fA-F]_*){1,6}\})/;

token NAME @shown("a name") = "r#"? WORD;
token LIFETIME              = "'" ("r#"? WORD | "_");
token CHARACTER             = "b"? "'" (/[^'\\\r\n\t]/ | ESCAPE) "'" WORD?;
token STRING                = /[bc]?"/ (/[^"\\]|\\\r?\n/ | ESCAPE)* "\"" WORD?;
token RAW_STRING            = delimited(/[bc]?r(#*)"/, "\"$1");
token INTEGER               = DECIMAL SUFFIX? | /0x[0-9a-fA-F_]+/ SUFFIX?;
token FLOAT                 = DECIMAL ("." DECIMAL EXPONENT? | EXPONENT) SUFFIX? | DECIMAL "." !/[._\p{XID_Start}]/;
token SHEBANG               = /\A#![ \t]*[^\[\s][^\n]*/;

token DOC @priority(1)       = /\/\/\/([^\/\n][^\n]*)?/;
token INNER_DOC @priority(1) = /\/\/![^\n]*/;
token BLOCK_DOC              = nested(/\/\*\*[^*\/]/, "/*", "*/");
token INNER_BLOCK_DOC        = nested("/*!", "/*", "*/");

reserved "abstract" "become" "box" "do" "final" "macro" "override" "priv" "typeof" "unsized" "virtual" "yield" "$" "~";

skip SPACE         = /[ \t\n\v\f\r]+/;
skip OTHER_SPACE   = /[\u{85}\u{200E}\u{200F}\u{2028}\u{2029}]+/;
skip COMMENT       = "//" /[^\n]*/;
skip BLOCK_COMMENT = nested("/*", "*/");
