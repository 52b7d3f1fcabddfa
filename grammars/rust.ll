// Rust 2024, after the Rust Reference. What a macro is given is a token tree.
//
// Left to a later pass, as rustc leaves them: where `let`, `..`, `_`, `...`, `self` and a range without an end may
// stand, which items, qualifiers, visibilities and attributes are allowed where, which items need a body, what a
// macro's definition holds, that its path has no generic arguments, that the value of `let ... else` does not end in
// `}`, and what a literal's suffix and escapes mean. A raw string takes no suffix. `try` and `gen` are names, and `#"`
// is two tokens, as in earlier editions.

option ambiguity = unordered;
option bom = skip;

split "<<" ">>" ">=" ">>=";
// In `pair.0.1` the digits are two fields, and in `|a||b| c` and `<T: A += u8>` the two signs are two tokens.
contextual FLOAT "||" "+=";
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

/// A whole file.
file = shebang:SHEBANG? attributes:inner_attribute* items:item*;

/// `#[path]`, `#[path(input)]` or `#[path = value]`; or a doc comment.
attribute       = "#" "[" _meta "]" | doc:(DOC | BLOCK_DOC);
/// The same for what it stands in, with `#![...]` or `//!`.
inner_attribute = "#" "!" "[" _meta "]" | doc:(INNER_DOC | INNER_BLOCK_DOC);
_meta           = (path:simple_path | unsafe:"unsafe") (input:token_tree | "=" value:_expression[+structs])?;

/// Tokens in brackets, as a macro or an attribute is given them.
token_tree = opener:"(" _tokens ")" | opener:"[" _tokens "]" | opener:"{" _tokens "}";
_tokens    = parts:(token_tree | ~("(" | ")" | "[" | "]" | "{" | "}"))*;

// Items.

/// A definition, with its attributes and its visibility.
item @shown("an item") = attributes:attribute* (visibility? definition:_definition | definition:macro_item);
/// What an item defines.
_definition            = module | extern_crate | use | function | type_alias | struct | enum | union | constant | static
                       | trait | impl | extern_block | macro_rules;

/// `pub`, perhaps with the scope or the path that it is limited to.
visibility = "pub" ("(" (scope:("crate" | "self" | "super") | "in" path:simple_path) ")")?;

/// A call of a macro where an item can stand.
macro_item  = path:simple_path "!" (&"{" input:token_tree | !"{" input:token_tree ";");
/// The definition of a macro.
macro_rules = "macro_rules" "!" name:NAME (&"{" rules:token_tree | !"{" rules:token_tree ";");

/// `mod name { items }`, or `mod name;` for a module in another file.
module       = unsafe:"unsafe"? "mod" name:NAME (in_other_file:";" | _members);
/// `extern crate name as alias;`
extern_crate = "extern" "crate" name:(NAME | "self") ("as" alias:(NAME | "_"))? ";";
/// `extern "C" { items }`
extern_block = unsafe:"unsafe"? abi _members;
_members     = "{" attributes:inner_attribute* items:item* "}";

/// A `use` declaration.
use      = "use" tree:use_tree ";";
/// What a `use` brings into scope. It is `absolute` if it has a `::` with no path in front.
use_tree = path:simple_path ("as" alias:(NAME | "_"))?                             -> UseName
         | (path:simple_path "::" | absolute:"::")? "*"                            -> UseGlob
         | (path:simple_path "::" | absolute:"::")? "{" trees:items<use_tree>? "}" -> UseGroup;

/// A function or a method. Without a body, it is only declared.
function = default:"default"? const:"const"? async:"async"? safety:("unsafe" | "safe")? abi? "fn" name:NAME generics?
           "(" parameters:items<parameter>? ")" ("->" result:_type)? where_clause? (body:block | ";");
/// `extern`, perhaps with the name of a calling convention.
abi      = "extern" name:(STRING | RAW_STRING)?;

/// One parameter of a function.
parameter       = attributes:attribute* kind:(@prefer receiver | typed_parameter | "...");
/// `self`, `mut self`, `&self`, `&'a mut self` or `self: Type`.
receiver        = (reference:"&" lifetime:LIFETIME?)? mut:"mut"? "self" (":" type:_type)?;
/// `pattern: type`
typed_parameter = pattern:_single_pattern ":" (type:_type | variadic:"...");

/// `type name = type;`, or an associated type.
type_alias = default:"default"? "type" name:NAME generics? (":" bounds?)? clauses:where_clause?
             ("=" type:_type clauses:where_clause?)? ";";
/// `const name: type = value;`
constant   = default:"default"? "const" name:(NAME | "_") ":" type:_type ("=" value:_expression)? ";";
/// `static name: type = value;`
static     = safety:("unsafe" | "safe")? "static" mut:"mut"? name:NAME ":" type:_type ("=" value:_expression)? ";";

/// A struct with named fields, with the fields of a tuple, or with none.
struct  = "struct" name:NAME generics? (where_clause? (named_fields | ";") | tuple_fields where_clause? ";");
/// A union.
union   = "union" name:NAME generics? where_clause? named_fields;
/// An enum.
enum    = "enum" name:NAME generics? where_clause? "{" variants:items<variant>? "}";
/// One variant of an enum.
variant = attributes:attribute* visibility? name:NAME (named_fields | tuple_fields)? ("=" discriminant:_expression)?;

/// Fields in braces.
named_fields = "{" fields:items<named_field>? "}";
/// Fields in round brackets.
tuple_fields = "(" fields:items<tuple_field>? ")";
/// `name: type`
named_field  = attributes:attribute* visibility? name:NAME ":" type:_type;
/// A field that has only a type.
tuple_field  = attributes:attribute* visibility? type:_type;

/// A trait.
trait = unsafe:"unsafe"? auto:"auto"? "trait" name:NAME generics? (":" supertraits:bounds?)? where_clause? _members;
/// `impl trait for type { items }`, or the same without a trait.
impl  = default:"default"? unsafe:"unsafe"? "impl" (@prefer generics)? (negative:"!"? trait:bound_path "for")?
        type:_type where_clause? _members;

/// Generic parameters, in angle brackets.
generics          = "<" parameters:items<generic_parameter>? ">";
/// One generic parameter.
generic_parameter = attributes:attribute* name:LIFETIME (":" outlives?)?                -> LifetimeParameter
                  | attributes:attribute* name:NAME (":" bounds?)? ("=" default:_type)? -> TypeParameter
                  | attributes:attribute* "const" name:NAME ":" type:_type
                    ("=" default:(_const_argument | NAME))?                             -> ConstParameter;

/// `where predicates`
where_clause  = "where" predicates:items<predicate>?;
/// One predicate of a `where` clause.
predicate     = lifetime:LIFETIME ":" outlives?                 -> LifetimePredicate
              | (@commit for_lifetimes)? type:_type ":" bounds? -> TypePredicate;
/// `for<'a>`
for_lifetimes = @transparent "for" generics;
/// The lifetimes that a lifetime must outlive.
outlives      = lifetimes:LIFETIME ("+" lifetimes:LIFETIME)* "+"?;
/// Bounds with `+` between them.
bounds        = bounds:_bound (@commit "+" (@commit bounds:_bound | !"+"))*;
/// One bound of a type.
_bound        = LIFETIME | trait_bound | captures;
/// A trait as a bound. It is `maybe` after `?`, as in `?Sized`.
trait_bound   = _trait | "(" _trait ")";
_trait        = maybe:"?"? for_lifetimes? path:bound_path;
/// `use<'a, T>`
captures      = "use" "<" names:items<LIFETIME | NAME | "Self">? ">";

// Paths.

/// A path without generic arguments.
simple_path           = absolute:"::"? segments:_segment ("::" segments:_segment)*;
/// A name in a path.
_segment @value(text) = NAME | "self" | "Self" | "super" | "crate";

/// A path in an expression or a pattern, where generic arguments come after `::`.
path      = (qualifier "::" | absolute:"::")? segments:segment ("::" segments:segment)*;
/// One part of such a path.
segment   = name:_segment ("::" generic_arguments)?;
/// `<type as trait>` at the start of a path.
qualifier = "<" type:_type ("as" trait:bound_path)? ">";

/// A path that is a type.
type_path    = (qualifier "::" | absolute:"::")? segments:type_segment ("::" segments:type_segment)*;
/// The path of a trait.
bound_path   = absolute:"::"? segments:type_segment ("::" segments:type_segment)* ("::" signature | @commit signature)?;
/// One part of the path of a type or a trait.
type_segment = name:_segment ("::" generic_arguments | @commit generic_arguments)?;
/// The parameters and the result in `Fn(A) -> B`.
signature    = "(" parameters:items<_type>? ")" ("->" result:_plain_type)?;

/// Generic arguments, in angle brackets.
generic_arguments = "<" arguments:items<LIFETIME | _type | _const_argument | associated_type | associated_bound>? ">";
/// `Item = Type` among generic arguments.
associated_type   = name:type_segment "=" value:(_type | _const_argument);
/// `Item: Bound` among generic arguments.
associated_bound  = name:type_segment ":" bounds?;
/// A value among generic arguments.
_const_argument   = literal_pattern | block;

// Types.

/// Any type.
_type @shown("a type") = _plain_type | impl_type | dyn_type;
_plain_type            = type_path | tuple_type | parenthesised_type | "!" | "_" | pointer_type | reference_type
                       | array_type | slice_type | function_type | macro_type;

/// `()`, `(A,)` or `(A, B)`
tuple_type              = "(" (elements:_type "," elements:items<_type>?)? ")";
/// A type in brackets.
parenthesised_type      = @transparent "(" inner:_type ")";
/// `*const target` or `*mut target`
pointer_type            = "*" mutability:("const" | "mut") target:_type;
/// `&'a mut target`. With `&&`, it is a shared reference to such a reference.
reference_type          = operator:("&" | "&&") lifetime:LIFETIME? mut:"mut"? target:_type;
/// `[element; length]`
array_type              = "[" element:_type ";" length:_expression[+structs] "]";
/// `[element]`
slice_type              = "[" element:_type "]";
/// A call of a macro that gives a type.
macro_type              = path:type_path "!" input:token_tree;
/// `impl bounds`
impl_type               = "impl" bounds;
/// `dyn bounds`
dyn_type                = "dyn" bounds;
/// The type of a pointer to a function.
function_type           = for_lifetimes? unsafe:"unsafe"? abi? "fn" "(" parameters:items<function_type_parameter>? ")"
                          ("->" result:_type)?;
/// One parameter in such a type.
function_type_parameter = attributes:attribute* (name:(NAME | "_") ":")? (type:_type | variadic:"...");

// Patterns.

/// Any pattern.
_pattern @shown("a pattern") = _single_pattern | or_pattern;
_single_pattern              = _tight_pattern | range_pattern;
_tight_pattern               = literal_pattern | "_" | rest_pattern | @prefer binding_pattern | path | reference_pattern
                             | struct_pattern | tuple_struct_pattern | tuple_pattern | slice_pattern | macro_call;

/// Patterns with `|` between them.
or_pattern      = "|" cases:_single_pattern ("|" cases:_single_pattern)*
                | cases:_single_pattern ("|" cases:_single_pattern)+;
/// A literal, perhaps with a minus sign.
literal_pattern = negative:"-"? value:_literal;
/// `..`
rest_pattern    = "..";
/// A name that is bound. A constant or a variant that is named by one word is read as this too.
binding_pattern = ref:"ref"? mut:"mut"? name:NAME ("@" pattern:_single_pattern)?;
/// `low..=high`, and the other ranges.
range_pattern   = low:_range_end? operator:(".." | "..=" | "...") high:_range_end | low:_range_end operator:"..";
/// One end of such a range.
_range_end      = literal_pattern | path;

/// `&mut pattern`. With `&&`, it is a shared reference to such a reference.
reference_pattern    = operator:("&" | "&&") (@commit mut:"mut")? pattern:_tight_pattern;
/// `path { fields, .. }`
struct_pattern       = path "{" (fields:field_pattern ",")*
                       (fields:field_pattern | rest_attributes:attribute* rest:"..")? "}";
/// `path(elements)`
tuple_struct_pattern = path "(" elements:items<_pattern>? ")";
/// `(elements)`. With one element and no trailing comma, it is only a pattern in brackets.
tuple_pattern        = "(" (elements:list<_pattern> trailing_comma:","?)? ")";
/// `[elements]`
slice_pattern        = "[" elements:items<_pattern>? "]";
/// `name: pattern`, or only a name that is bound.
field_pattern = attributes:attribute* (name:(NAME | INTEGER) ":" pattern:_pattern | ref:"ref"? mut:"mut"? name:NAME);

// Statements.

/// Statements in braces, perhaps with a value at the end.
block           = "{" attributes:inner_attribute* statements:statement[+structs]* tail:tail_expression? "}";
/// The expression that ends a block, and gives it its value.
tail_expression = attributes:attribute* value:_expression[+structs, +statement];

/// Any statement.
statement @shown("a statement")
    = ";"                                                                 -> Empty
    | attributes:attribute* visibility? item:_definition                  -> ItemStatement
    /// `let pattern: type = value else { otherwise };`
    | attributes:attribute* "let" pattern:_single_pattern (":" type:_type)?
      ("=" value:_expression ("else" otherwise:block)?)? ";"              -> LetStatement
    /// A call of a macro with braces, which needs no `;`.
    | attributes:attribute* path "!" &"{" input:token_tree !_continuation -> MacroStatement
    | attributes:attribute* value:_with_block !_continuation              -> ExpressionStatement
    | attributes:attribute* value:_expression[+statement] semicolon:";"   -> ExpressionStatement;

_continuation = "." | "?" | ";" | "," | "}";

// Expressions.

/// Any expression.
_expression @shown("an expression")
    = _literal | path | "_" | parenthesised | tuple | array | repeat_array | @if(structs) struct_literal | macro_call
    | _with_block (@if(!statement) | &_continuation) | async_block | closure | jump | assignment | range | binary | cast
    | unary | borrow | try | await | field | method_call | call | index | @if(!statement) let
    | @if(!statement) attributed;

/// The expressions that end a statement without a `;`.
_with_block = block | labeled_block | unsafe_block | const_block | loop | while | for | if | match;
_literal    = INTEGER | FLOAT | CHARACTER | STRING | RAW_STRING | "true" | "false";

/// `|parameters| body`
closure           = for_lifetimes? static:"static"? async:"async"? move:"move"?
                    ("||" | "|" parameters:items<closure_parameter>? "|")
                    ("->" result:_type body:block | body:_expression);
/// One parameter of a closure.
closure_parameter = attributes:attribute* pattern:_single_pattern (":" type:_type)?;

/// `return`, `break` or `continue`.
jump = keyword:"return" (@commit value:_expression)?
     | keyword:"break" (@commit label:LIFETIME)? (@commit (@if(structs) | !"{") value:_expression)?
     | keyword:"continue" label:LIFETIME?;

/// `target = value`, or the same with an operator such as `+=`.
assignment = target:_expression operator:("=" | "+=" | "-=" | "*=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=")
             value:_expression;
/// `low..high` or `low..=high`, where an end may be left out.
range      = low:_expression? operator:(".." | "..=") (@commit (@if(structs) | !"{") high:_expression)?;
/// `let pattern = value` in a condition.
let        = "let" pattern:_pattern "=" value:_expression;
/// Two operands and the operator between them.
binary     = left:_expression
             operator:("||" | "&&" | "==" | "!=" | "<" | ">" | "<=" | ">=" | "|" | "^" | "&" | "<<" | ">>" | "+" | "-"
                      | "*" | "/" | "%")
             right:_expression;
/// `value as type`
cast       = value:_expression "as" type:_type;
/// `-operand`, `!operand` or `*operand`
unary      = operator:("-" | "!" | "*") operand:_expression;
/// `&mut operand` or `&raw const operand`. With `&&`, it is a shared reference to such a borrow.
borrow     = operator:("&" | "&&") (raw:"raw" mutability:("const" | "mut") | mutability:"mut")? operand:_expression;
/// An expression with an attribute in front of it.
attributed = attribute value:_expression;

/// `value?`
try         = value:_expression "?";
/// `value.await`
await       = value:_expression "." "await";
/// `object.name` or `object.0`
field       = object:_expression "." (name:NAME !"(" | name:INTEGER);
/// `object.name::<generic_arguments>(arguments)`
method_call = object:_expression "." name:NAME ("::" generic_arguments)? arguments;
/// `callee(arguments)`
call        = callee:_expression arguments;
/// `object[index]`
index       = object:_expression "[" index:_expression[+structs] "]";
/// The arguments of a call, in brackets.
arguments   = "(" values:items<_expression[+structs]>? ")";

/// An expression in brackets.
parenthesised = @transparent "(" inner:_expression[+structs] ")";
/// `()`, `(a,)` or `(a, b)`
tuple         = "(" (elements:_expression[+structs] "," elements:items<_expression[+structs]>?)? ")";
/// `[elements]`
array         = "[" elements:items<_expression[+structs]>? "]";
/// `[element; length]`
repeat_array  = "[" element:_expression[+structs] ";" length:_expression[+structs] "]";

/// `path!(input)`
macro_call     = path "!" (!"{" input:token_tree | &"{" input:token_tree (@if(!statement) | &_continuation));
/// `path { fields, ..base }`
struct_literal = path "{" (fields:field_value ",")* (fields:field_value | rest:".." base:_expression?)? "}";
/// `name: value`, or only the name of a variable.
field_value    = attributes:attribute* (name:(NAME | INTEGER) ":" value:_expression | name:NAME);

/// `'label: { ... }`
labeled_block = _label block;
/// `unsafe { ... }`
unsafe_block  = "unsafe" block;
/// `const { ... }`
const_block   = "const" block;
/// `async move { ... }`
async_block   = "async" move:"move"? block;
/// `loop { ... }`
loop          = _label? "loop" body:block;
/// `while test { ... }`
while         = _label? "while" test:_expression[-structs] body:block;
/// `for pattern in source { ... }`
for           = _label? "for" pattern:_pattern "in" source:_expression[-structs] body:block;
/// `if test { yes } else { no }`
if            = "if" test:_expression[-structs] yes:block (@commit "else" no:(block | if))?;
_label        = label:LIFETIME ":";

/// `match value { arms }`
match        = "match" value:_expression[-structs] "{" attributes:inner_attribute* arms:arm[+structs]* "}";
/// `pattern if guard => value`
arm          = attributes:attribute* pattern:_pattern ("if" guard:_expression)? "=>" value_attributes:attribute*
               (value:_with_block !_continuation
               | value:(&_block_start _expression[+statement] | !_block_start !("#" | DOC | BLOCK_DOC) _expression)
                 ("," | &"}"));
// A block ends an arm as it ends a statement, but a macro with braces does not.
_block_start = "{" | LIFETIME | "unsafe" | "const" | "loop" | "while" | "for" | "if" | "match";

list<Item>  = Item ("," Item)*;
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
