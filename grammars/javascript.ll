// ECMAScript 2025, after annex A of ECMA-262, with the `for` and `if` forms of annex B.
//
// Left to a later pass: the standard's early errors. So that what is assigned to is a target or a pattern, that `{a =
// 1}` is a pattern, what is inside a regex, all that only strict mode forbids, that labels, private names and exports
// are declared and names are not declared twice, and where `break`, `continue`, `return`, `super` and `new.target` may
// stand. Also: that `??` is not mixed with `||` or `&&`, that no unary operator stands left of `**`, that no `new` or
// template follows `?.`, that the target of a `for` without `await` is not just `async`, and that a number does not
// touch a name.

option ambiguity = unordered;
option new_line = unicode;
start script, module;

contextual REGEX TEMPLATE_MIDDLE TEMPLATE_TAIL;
soft "as" "async" "from" "get" "let" "meta" "of" "set" "static" "target";

// Whether `in` is an operator, and whether `yield` and `await` are keywords.
flag in = on;
flag yield = off;
flag await = off;
// On at the start of a statement, where `{`, `function` and `class` open no expression.
flag statement = leading;

left    "??";
left    "||";
left    "&&";
left    "|";
left    "^";
left    "&";
left    "==" "!=" "===" "!==";
left    "<" ">" "<=" ">=" "instanceof" "in";
left    "<<" ">>" ">>>";
left    "+" "-";
left    "*" "/" "%";
right   "**";
prefix  "delete" "void" "typeof" "+" "-" "~" "!" "await" "++" "--";
postfix call;
prefix  new;
postfix member index tagged_template;

/// A whole file that is not a module.
script = hashbang:HASHBANG? statements:_item*;
/// A whole file that is a module.
module = hashbang:HASHBANG? statements:(import | export | _item[+await])*;

// Modules.

/// An `import` declaration, with any of a default binding, a namespace and a list of names.
import      = "import" (_imports "from")? _source _end;
_imports    = default:_identifier ("," (_namespace | _named))? | _namespace | _named;
_namespace  = "*" "as" namespace:_identifier;
_named      = "{" names:items<import_name>? "}";
/// `exported as local`, or only `local`.
import_name = (exported:(_name | STRING) "as")? local:_identifier;

_source          = source:STRING (@commit "with" "{" attributes:items<import_attribute>? "}")?;
/// `key: value` after the `with` of an `import` or an `export`.
import_attribute = key:(_name | STRING) ":" value:STRING;

/// An `export` declaration.
export
    /// `export * as name from source`
    = "export" "*" ("as" name:(_name | STRING))? "from" _source _end            -> ExportAll
    /// `export { names } from source`
    | "export" "{" names:items<export_name>? "}" (@commit "from" _source)? _end -> ExportNames
    | "export" declaration:(var_statement | function_declaration | class_declaration
                           | lexical_statement)[+await]                         -> ExportDeclaration
    | "export" "default" value:(function_expression | class_expression[+await]) -> ExportDefault
    | "export" "default" value:(&"{" _assignment[+await] | !"{" _assignment[+await, +statement]) _end -> ExportDefault;
/// `local as exported`, or only `local`.
export_name = local:(_name | STRING) ("as" exported:(_name | STRING))?;

// Statements.

/// A statement or a declaration.
_item @shown("a statement") = statement | function_declaration | class_declaration | lexical_statement;

/// Any statement. A declaration of a function or a class, or with `let` or `const`, is not one.
statement @shown("a statement")
    = block
    | var_statement
    | ";"                                                                 -> Empty
    | expression:_expression[+statement] _end                             -> ExpressionStatement
    | "if" "(" test:_expression ")" yes:_body (@commit "else" no:_body)?  -> If
    | "do" body:statement "while" "(" test:_expression ")" (@commit ";")? -> DoWhile
    | "while" "(" test:_expression ")" body:statement                     -> While
    /// A loop with three clauses. The first is a declaration, an expression or nothing.
    | "for" "(" (declaration[-in] | first:_expression[-in])? ";" test:_expression? ";" update:_expression? ")"
      body:statement                                                      -> For
    /// A loop over the keys of `source`, which declares its variable or assigns to `target`.
    | "for" "(" (declaration[-in] | target:_left_side) "in" source:_expression ")" body:statement -> ForIn
    /// A loop over the values of `source`.
    | "for" (@if(await) await:"await")? "(" (declaration[-in] | !"let" target:_left_side) "of" source:_assignment ")"
      body:statement                                                      -> ForOf
    | "continue" (@commit @same_line label:_identifier)? _end             -> Continue
    | "break" (@commit @same_line label:_identifier)? _end                -> Break
    | "return" (@commit @same_line value:_expression)? _end               -> Return
    | "with" "(" object:_expression ")" body:statement                    -> With
    | "switch" "(" selector:_expression ")" "{" cases:case* (cases:default_case cases:case*)? "}" -> Switch
    | label:_identifier ":" body:_body                                    -> Labeled
    | "throw" @same_line value:_expression _end                           -> Throw
    | "try" body:block (catch finally? | finally)                         -> Try
    | "debugger" _end                                                     -> Debugger;

// A semicolon is inserted only before a token that cannot go on the statement, so all that can is marked `@commit`.
_end = @commit ";" | &"}" | @new_line | EOF;

/// What an `if` or a label applies to.
_body        = statement | !"async" function_declaration;
/// Statements in braces.
block        = "{" statements:_item* "}";
/// One `case` of a `switch`, with the statements up to the next.
case         = "case" test:_expression ":" statements:_item*;
/// The `default` of a `switch`.
default_case = "default" ":" statements:_item*;
/// The `catch` clause of a `try`.
catch        = "catch" ("(" parameter:_pattern ")")? body:block;
/// The `finally` clause of a `try`.
finally      = @transparent "finally" body:block;

/// A declaration with `var`.
var_statement     = @transparent &"var" declaration _end;
/// A declaration with `let` or `const`.
lexical_statement = @transparent !"var" declaration _end;
/// `var`, `let` or `const`, with its variables.
declaration       = keyword:("var" | "let" | "const") declarators:list<declarator>;
/// One variable or pattern of a declaration, with its first value.
declarator        = target:_pattern ("=" value:_assignment)?;

/// What a declaration or a parameter binds.
_pattern @shown("a name or a pattern") = _identifier | object_pattern | array_pattern;

/// `{ a, b: c, ...rest }`
object_pattern   = "{" (properties:property_pattern ",")* (properties:property_pattern | "..." rest:_identifier)? "}";
/// `[a, , b, ...rest]`
array_pattern    = "[" (elements:(binding | hole) ",")* (elements:binding | "..." rest:_pattern)? "]";
/// One property of an object pattern.
property_pattern = name:_identifier ("=" default:_assignment[+in])? -> Shorthand
                 | key:_key ":" binding                             -> Keyed;
/// A pattern with its default value.
binding          = target:_pattern ("=" default:_assignment[+in])?;

// Functions and classes.

/// A function that is a declaration.
function_declaration = callable<"function", name:_identifier>;
/// A function that is an expression.
function_expression  = callable<"function", name:_identifier[-yield, -await]?>;

/// A method, a getter or a setter, in a class or an object.
method @shown("a member") = callable<ε, key:_key> | accessor:("get" | "set") key:_key _code[-yield, -await];

callable<Keyword, Name> = Keyword Name _code[-yield, -await]
                        | Keyword generator:"*" Name _code[+yield, -await]
                        | async:"async" @same_line Keyword Name _code[-yield, +await]
                        | async:"async" @same_line Keyword generator:"*" Name _code[+yield, +await];

_code      = parameters body:block[+in];
/// The parameters of a function, in brackets.
parameters = "(" (bindings:binding ",")* (bindings:binding | "..." rest:_pattern)? ")";

/// An arrow function. It has a `name` if its one parameter has no brackets.
arrow         = (name:_identifier | parameters) @same_line "=>" body:_concise_body[-yield, -await]
              | async:"async" @same_line (name:_identifier | parameters) @same_line "=>"
                body:_concise_body[-yield, +await];
/// The body of an arrow function.
_concise_body = block[+in] | !"{" _assignment;

/// A class that is a declaration.
class_declaration = "class" name:_identifier _class_tail;
/// A class that is an expression.
class_expression  = "class" name:_identifier? _class_tail;
_class_tail       = ("extends" superclass:_left_side)? "{" (members:(method | field | static_member) | ";")* "}";
/// A field of a class.
field             = key:_key ("=" value:_assignment[+in, -yield, -await])? _end;
/// A method, a field or a block after `static`.
static_member     = "static" member:(method | field | block[+in, -yield, +await]);

// Expressions, from the loosest to the tightest.

/// Any expression. The rules below it say where each form may stand.
_expression @shown("an expression") = _assignment | sequence;

// After an operand, a slash divides, also on a new line.
_assignment @shown("an expression") = _operation !REGEX | conditional | @if(yield) yield | arrow | assignment;
_operation = _left_side | binary | unary | @if(await) await | prefix_increment | postfix_increment | @if(in) private_in;
_left_side = _primary | new | call | member | index | tagged_template;
_primary   = _identifier | "this" | "super" | "null" | "true" | "false" | NUMBER | STRING | REGEX | template | array
           | @if(!statement) (object | function_expression | class_expression) | group | meta_property | dynamic_import;

/// Expressions with commas between them.
sequence         = items:_assignment ("," items:_assignment)+;
/// `target = value`, or the same with an operator such as `+=`.
assignment       = target:_left_side
                   operator:("=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | ">>>=" | "&=" | "^=" | "|="
                            | "**=" | "&&=" | "||=" | "??=")
                   value:_assignment;
/// `yield value`, or `yield* value` if it is a `delegate`.
yield            = "yield" (@commit @same_line delegate:"*"? value:_assignment)?;
/// `test ? yes : no`
conditional      = test:_operation "?" yes:_assignment[+in] ":" no:_assignment;
/// Two operands and the operator between them.
binary           = left:_operation
                   (@commit operator:("??" | "||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "===" | "!==" | "<" | ">"
                                     | "<=" | ">=" | "instanceof" | @if(in) "in" | "<<" | ">>" | ">>>" | "+" | "-" | "*"
                                     | "/" | "%" | "**"))
                   right:_operation;
/// The private name in `#name in object`, which is the left operand of that `in`.
private_in       = name:PRIVATE_NAME &"in";
/// An operator and its operand.
unary            = operator:("delete" | "void" | "typeof" | "+" | "-" | "~" | "!") operand:_operation;
/// `await operand`
await            = "await" operand:_operation;
/// `++operand` or `--operand`
prefix_increment = operator:("++" | "--") operand:_operation;

/// `operand++` or `operand--`
postfix_increment = operand:_left_side (@commit @same_line operator:("++" | "--"));

/// `new callee(arguments)`
new             = "new" callee:_left_side (@commit arguments)?;
/// `callee(arguments)`, or `callee?.(arguments)` if it is `optional`.
call            = callee:_left_side (optional:OPTIONAL arguments | @commit arguments);
/// `object.name`, or `object?.name` if it is `optional`.
member          = object:_left_side ("." | optional:OPTIONAL) name:(_name | PRIVATE_NAME);
/// `object[index]`, or `object?.[index]` if it is `optional`.
index           = object:_left_side (optional:OPTIONAL "[" | @commit "[") index:_expression[+in] "]";
/// A template after the function that it is passed to.
tagged_template = tag:_left_side (@commit template);

/// `new.target` or `import.meta`
meta_property  = "new" "." "target"  -> NewTarget
               | "import" "." "meta" -> ImportMeta;
/// `import(source, options)`
dynamic_import = "import" "(" source:_assignment[+in] ("," options:_assignment[+in])? ","? ")";
/// The arguments of a call, in brackets.
arguments      = "(" values:items<_assignment[+in] | spread>? ")";
/// `...value`
spread         = "..." value:_assignment[+in];
/// An expression in brackets. It is not the same as the expression, since it ends a chain of `?.`.
group          = "(" inner:_expression[+in] ")";
/// An array literal.
array          = "[" (items:(_assignment[+in] | spread | hole) ",")* items:(_assignment[+in] | spread)? "]";
/// An element that is left out, as in `[a, , b]`.
hole           = ε;
/// An object literal.
object         = "{" properties:items<property | method | spread>? "}";
/// One property of an object literal. Only in a pattern can a shorthand have a default.
property       = name:_identifier ("=" default:_assignment[+in])? -> Shorthand
               | key:_key ":" value:_assignment[+in]              -> Keyed;
/// A template literal. Each of its `values` stands between two of its `parts`.
template       = parts:TEMPLATE
               | parts:TEMPLATE_HEAD values:_expression[+in] (parts:TEMPLATE_MIDDLE values:_expression[+in])*
                 parts:TEMPLATE_TAIL;

/// The name of a property or a member.
_key         = _name | STRING | NUMBER | PRIVATE_NAME | computed_key;
/// `[value]`
computed_key = "[" value:_assignment[+in] "]";

/// The name of a variable or a label.
_identifier @value(text)            = NAME | @if(!yield) "yield" | @if(!await) "await";
/// The name of a property, which may be a reserved word.
_name @shown("a name") @value(text)
    = NAME | "await" | "break" | "case" | "catch" | "class" | "const" | "continue" | "debugger" | "default" | "delete"
    | "do" | "else" | "enum" | "export" | "extends" | "false" | "finally" | "for" | "function" | "if" | "import" | "in"
    | "instanceof" | "new" | "null" | "return" | "super" | "switch" | "this" | "throw" | "true" | "try" | "typeof"
    | "var" | "void" | "while" | "with" | "yield";

list<Item>  = Item ("," Item)*;
items<Item> = Item ("," Item)* ","?;

fragment HEX      = /[0-9a-fA-F]/;
fragment UNICODE  = "\\u" (HEX{4} | "{" "0"* ("10" | HEX)? HEX{1,4} "}");
fragment WORD     = (/[\p{ID_Start}$_]/ | UNICODE) (/[\p{ID_Continue}$\u{200C}\u{200D}]/ | UNICODE)*;
fragment DIGITS   = /[0-9](_?[0-9])*/;
fragment INTEGER  = /0|[1-9](_?[0-9])*/;
fragment RADIX    = /0[bB][01](_?[01])*|0[oO][0-7](_?[0-7])*/ | /0[xX]/ HEX ("_"? HEX)*;
fragment DECIMAL  = ((INTEGER | /0[0-9]*[89][0-9]*/) ("." DIGITS?)? | "." DIGITS) (/[eE][+-]?/ DIGITS)?;
fragment ESCAPE   = /\\([^xu]|\r\n)/ | "\\x" HEX HEX | UNICODE;
fragment TEXT     = (/\$*/ /[^`\\${]|\\[\s\S]/ | "{")* /\$*/;
fragment IN_REGEX = /\\[^\r\n\u{2028}\u{2029}]|\[([^\]\\\r\n\u{2028}\u{2029}]|\\[^\r\n\u{2028}\u{2029}])*\]/;

token NAME @shown("a name")   = WORD;
/// The word `await`. As an expression of its own it is a name; the operator is the rule `await`.
token AWAIT_WORD              = "await";
/// The word `yield`. As an expression of its own it is a name; the operator is the rule `yield`.
token YIELD_WORD              = "yield";
token OPTIONAL @shown("`?.`") = "?." !/[0-9]/;
token PRIVATE_NAME @shown("a private name") = "#" WORD;
token NUMBER @shown("a number")
    = DECIMAL
    | RADIX
    | /0[0-7]+/
    | (INTEGER | RADIX) "n";
token STRING @shown("a string") = "\"" (/[^"\\\r\n]/ | ESCAPE)* "\"" | "'" (/[^'\\\r\n]/ | ESCAPE)* "'";
token TEMPLATE @shown("a template") = "`" TEXT "`";
token TEMPLATE_HEAD @shown("a template") = "`" TEXT "${";
token TEMPLATE_MIDDLE @shown("`}`") = "}" TEXT "${";
token TEMPLATE_TAIL @shown("`}`") = "}" TEXT "`";
token REGEX @shown("a regex")
    = "/" (/[^*\/\\\[\r\n\u{2028}\u{2029}]/ | IN_REGEX) (/[^\/\\\[\r\n\u{2028}\u{2029}]/ | IN_REGEX)* "/"
      /[\p{ID_Continue}$]*/;
token HASHBANG                = /\A#![^\r\n]*/;

skip SPACE         = /[ \t\v\f\r\n]+/;
skip OTHER_SPACE   = /[\p{Zs}\u{FEFF}\u{2028}\u{2029}&&[^ ]]+/;
skip COMMENT       = "//" /[^\r\n\u{2028}\u{2029}]*/;
skip BLOCK_COMMENT = "/*" /(?s).*?/ "*/";
