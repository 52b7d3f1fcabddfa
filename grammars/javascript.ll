// ECMAScript 2022, after annex A of ECMA-262, with the `#!` line and the `for` and `if` forms of annex B.
//
// Left to a later pass: the standard's early errors. So that what is assigned to is a target or a pattern, that `{a =
// 1}` is a pattern, what is inside a regex, all that only strict mode forbids, that labels, private names and exports
// are declared and names are not declared twice, and where `break`, `continue`, `return`, `super` and `new.target` may
// stand. Also: that `??` is not mixed with `||` or `&&`, that no unary operator stands left of `**`, that no `new` or
// template follows `?.`, and that a number does not touch a name.

option ambiguity = unordered;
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
postfix access index tagged;

script = HASHBANG? statements:_item*;
module = HASHBANG? statements:(import | export | _item[+await])*;

// Modules.

import      = "import" (_imports "from")? source:STRING _end;
_imports    = default:_identifier ("," (_namespace | _named))? | _namespace | _named;
_namespace  = "*" "as" namespace:_identifier;
_named      = "{" names:items<import_name>? "}";
import_name = (exported:(_name | STRING) "as")? local:_identifier;

export      = "export" "*" ("as" name:(_name | STRING))? "from" source:STRING _end            -> All
            | "export" "{" names:items<export_name>? "}" (@commit "from" source:STRING)? _end -> Named
            | "export" declaration:(variables[+await] | _declaration[+await])                 -> Declared
            | "export" "default" value:(function_expression | class_expression[+await])       -> Default
            | "export" "default" value:(&"{" _assignment[+await] | !"{" _assignment[+await, +statement]) !REGEX
              _end                                                                            -> Default;
export_name = local:(_name | STRING) ("as" exported:(_name | STRING))?;

// Statements.

_item @shown("a statement") = statement | _declaration;

_declaration = function | class | lexical;

statement @shown("a statement")
    = block                                                                                       -> Nested
    | variables                                                                                   -> Variables
    | ";"                                                                                         -> Empty
    | expression:_expression[+statement] !REGEX _end                                              -> Effect
    | "if" "(" test:_expression ")" yes:_body (@commit "else" no:_body)?                          -> If
    | "do" body:statement "while" "(" test:_expression ")" (@commit ";")?                         -> Do
    | "while" "(" test:_expression ")" body:statement                                             -> While
    | "for" "(" (declaration[-in] | first:_expression[-in])? ";" test:_expression? ";" update:_expression? ")"
      body:statement                                                                              -> For
    | "for" "(" (declaration[-in] | target:_left_side) "in" source:_expression ")" body:statement -> ForIn
    | "for" (@if(await) "await")? "(" (declaration[-in] | target:_left_side) "of" source:_assignment ")"
      body:statement                                                                              -> ForOf
    | "continue" (@commit @same_line label:_identifier)? _end                                     -> Continue
    | "break" (@commit @same_line label:_identifier)? _end                                        -> Break
    | "return" (@commit @same_line value:_expression !REGEX)? _end                                -> Return
    | "with" "(" object:_expression ")" body:statement                                            -> With
    | "switch" "(" selector:_expression ")" "{" cases:case* (cases:default cases:case*)? "}"      -> Switch
    | label:_identifier ":" body:_body                                                            -> Labeled
    | "throw" @same_line value:_expression !REGEX _end                                            -> Throw
    | "try" body:block (catch finally? | finally)                                                 -> Try
    | "debugger" _end                                                                             -> Debugger;

// A semicolon is inserted only before a token that cannot go on the statement, so all that can is marked `@commit`.
_end = @commit ";" | &"}" | @new_line | EOF;

_body   = statement | !"async" function;
block   = "{" statements:_item* "}";
case    = "case" test:_expression ":" statements:_item*;
default = "default" ":" statements:_item*;
catch   = "catch" ("(" parameter:_pattern ")")? body:block;
finally = "finally" body:block;

variables   = &"var" declaration _end;
lexical     = !"var" declaration _end;
declaration = keyword:("var" | "let" | "const") declarators:list<declarator>;
declarator  = target:_pattern ("=" value:_assignment !REGEX)?;

_pattern @shown("a name or a pattern") = _identifier | object_pattern | array_pattern;

object_pattern   = "{" (properties:property_pattern ",")* (properties:property_pattern | "..." rest:_identifier)? "}";
array_pattern    = "[" (elements:binding? ",")* (elements:binding | "..." rest:_pattern)? "]";
property_pattern = name:_identifier ("=" default:_assignment[+in])? | key:_key ":" binding;
binding          = target:_pattern ("=" default:_assignment[+in])?;

// Functions and classes.

function            = callable<"function", name:_identifier>;
function_expression = callable<"function", name:_identifier[-yield, -await]?>;

method @shown("a member") = callable<ε, key:_key> | accessor:("get" | "set") key:_key code[-yield, -await];

callable<Keyword, Name> = Keyword Name code[-yield, -await]
                        | Keyword generator:"*" Name code[+yield, -await]
                        | async:"async" @same_line Keyword Name code[-yield, +await]
                        | async:"async" @same_line Keyword generator:"*" Name code[+yield, +await];

code       = parameters body:block[+in];
parameters = "(" (bindings:binding ",")* (bindings:binding | "..." rest:_pattern)? ")";

arrow         = (name:_identifier | parameters) @same_line "=>" body:_concise_body[-yield, -await]
              | async:"async" @same_line (name:_identifier | parameters) @same_line "=>"
                body:_concise_body[-yield, +await];
_concise_body = block[+in] | !"{" _assignment;

class            = "class" name:_identifier _class_tail;
class_expression = "class" name:_identifier? _class_tail;
_class_tail      = ("extends" superclass:_left_side)? "{" members:(method | field | static | ";")* "}";
field            = key:_key ("=" value:_assignment[+in, -yield, -await])? _end;
static           = "static" member:(method | field | block[+in, -yield, +await]);

// Expressions, from the loosest to the tightest.

_expression @shown("an expression") = _assignment | sequence;

_assignment @shown("an expression") = _operation | conditional | @if(yield) yield | arrow | assignment;
_operation = _left_side | binary | unary | @if(await) await | increment | postfix_increment | @if(in) private_in;
_left_side = _primary | new | call | access | index | tagged;
_primary   = _identifier | "this" | "super" | "null" | "true" | "false" | NUMBER | STRING | REGEX | template | array
           | @if(!statement) (object | function_expression | class_expression) | group | meta | dynamic_import;

sequence    = items:_assignment ("," items:_assignment)+;
assignment  = target:_left_side
              operator:("=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | ">>>=" | "&=" | "^=" | "|=" | "**="
                       | "&&=" | "||=" | "??=")
              value:_assignment;
yield       = "yield" (@commit @same_line delegate:"*"? value:_assignment)?;
conditional = test:_operation "?" yes:_assignment[+in] ":" no:_assignment;
binary      = left:_operation
              (@commit operator:("??" | "||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "===" | "!==" | "<" | ">" | "<="
                                | ">=" | "instanceof" | @if(in) "in" | "<<" | ">>" | ">>>" | "+" | "-" | "*" | "/" | "%"
                                | "**"))
              right:_operation;
private_in  = name:PRIVATE_NAME &"in";
unary       = operator:("delete" | "void" | "typeof" | "+" | "-" | "~" | "!") operand:_operation;
await       = "await" operand:_operation;
increment   = operator:("++" | "--") operand:_operation;

postfix_increment = operand:_left_side (@commit @same_line operator:("++" | "--"));

new    = "new" callee:_left_side (@commit arguments)?;
call   = callee:_left_side (optional:OPTIONAL arguments | @commit arguments);
access = object:_left_side ("." | optional:OPTIONAL) name:(_name | PRIVATE_NAME);
index  = object:_left_side (optional:OPTIONAL "[" | @commit "[") index:_expression[+in] "]";
tagged = tag:_left_side (@commit template);

meta           = "new" "." "target" | "import" "." "meta";
dynamic_import = "import" "(" source:_assignment[+in] ")";
arguments      = "(" values:items<_assignment[+in] | spread>? ")";
spread         = "..." value:_assignment[+in];
group          = "(" inner:_expression[+in] ")";
array          = "[" (items:(_assignment[+in] | spread)? ",")* items:(_assignment[+in] | spread)? "]";
object         = "{" properties:items<property | method | spread>? "}";
property       = name:_identifier ("=" default:_assignment[+in])? | key:_key ":" value:_assignment[+in];
template       = parts:TEMPLATE
               | parts:TEMPLATE_HEAD values:_expression[+in] (parts:TEMPLATE_MIDDLE values:_expression[+in])*
                 parts:TEMPLATE_TAIL;

_key         = _name | STRING | NUMBER | PRIVATE_NAME | computed_key;
computed_key = "[" value:_assignment[+in] "]";

_identifier            = NAME | @if(!yield) "yield" | @if(!await) "await";
_name @shown("a name") = NAME | "await" | "break" | "case" | "catch" | "class" | "const" | "continue" | "debugger"
                       | "default" | "delete" | "do" | "else" | "enum" | "export" | "extends" | "false" | "finally"
                       | "for" | "function" | "if" | "import" | "in" | "instanceof" | "new" | "null" | "return"
                       | "super" | "switch" | "this" | "throw" | "true" | "try" | "typeof" | "var" | "void" | "while"
                       | "with" | "yield";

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
