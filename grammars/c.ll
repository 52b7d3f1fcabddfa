// C17 after preprocessing, with the GNU extensions that gcc takes by default and that glibc's headers use.
//
// `T * x;` is a declaration if `T` names a type, and else a product. So the scanner in `src/c_scanner.rs` follows the
// declarations and their scopes. It is asked only where a type can start: in `int T;` and `s.T`, the `T` is a `NAME`.
//
// Left to a later pass: that a name in an expression is declared as a value, all that concerns types, which specifiers
// go together, that the left side of an assignment is an lvalue, that an expression is constant, that only a function
// has a body, and where `case`, `break` and `continue` may stand.
// Not accepted: a declaration without a type, which C99 removed; a digraph that pairs with a plain bracket; GNU's
// forward declarations of parameters; an `__auto_type` whose initializer uses the typedef name that it hides; and a
// typedef name that is spelled in two ways, with and without `\u`.

external TYPE_NAME OLD_STYLE;
token TYPE_NAME @shown("a type name");
/// An empty token, which comes only after a list of bare names. Without it, a declaration that has lost its `;` would
/// look like the start of a function.
token OLD_STYLE @shown("a declaration");

right "=" "*=" "/=" "%=" "+=" "-=" "<<=" ">>=" "&=" "^=" "|=";
right "?";
left  "||";
left  "&&";
left  "|";
left  "^";
left  "&";
left  "==" "!=";
left  "<" ">" "<=" ">=";
left  "<<" ">>";
left  "+" "-";
left  "*" "/" "%";

/// Whether a list of parameters may hold bare names.
flag names = off;

recover sync ";" "}";

/// A translation unit.
unit = items:("__extension__"* (declaration | assertion | assembly ";") | ";")*;

// Declarations

/// A declaration, or the definition of a function.
declaration = specifiers _declarators? ";"        -> Names
            | specifiers declarator function_body -> Function
            | attributes:attribute+ ";"           -> Attributes;

/// The declarations are those of a definition in the old style: `int f(a) int a; { ... }`.
function_body  = (OLD_STYLE parameters:old_parameters+)? block;
old_parameters = specifiers _declarators ";";

_declarators    = declarators:init_declarator ("," attributes:attribute* declarators:init_declarator)*;
init_declarator = declarator (_asm "(" label:STRING+ ")")? attributes:attribute* ("=" initializer:_initializer)?;

assertion = "_Static_assert" "(" test:_expr ("," message:STRING+)? ")" ";";

specifiers      = type_among<_modifier>;
/// Those of a member or a type name, which have no storage class.
type_specifiers = type_among<_type_modifier>;

// A type is either one name or tag, or some keywords such as `unsigned long`. So a name after a type is no `TYPE_NAME`.
type_among<MODIFIER> = MODIFIER* (_whole_type MODIFIER* | _type_word (_type_word | MODIFIER)*);

_modifier      = "typedef" | "extern" | "static" | "auto" | "register" | "_Thread_local" | "__thread" | "inline"
               | "__inline" | "__inline__" | "_Noreturn" | _type_modifier;
_type_modifier = _qualifier | "_Atomic" !"(" | alignment | attribute;

_qualifier = "const" | "__const" | "__const__" | "volatile" | "__volatile" | "__volatile__" | "restrict" | "__restrict"
           | "__restrict__";

_type_word = "void" | "char" | "short" | "int" | "long" | "float" | "double" | "signed" | "__signed" | "__signed__"
           | "unsigned" | "_Bool" | "_Complex" | "__complex" | "__complex__" | "__int128" | "__auto_type" | "_Float16"
           | "_Float32" | "_Float64" | "_Float128" | "_Float32x" | "_Float64x" | "_Decimal32" | "_Decimal64"
           | "_Decimal128";

_whole_type = TYPE_NAME | structure | enumeration | atomic_type | type_of;

atomic_type = "_Atomic" "(" type_name ")";
type_of     = ("typeof" | "__typeof" | "__typeof__") "(" (type_name | value:_expression) ")";
alignment   = "_Alignas" "(" (type_name | value:_expr) ")";

/// A `struct` or a `union`.
structure         = keyword:("struct" | "union") attributes:attribute* (tag:NAME | tag:NAME? braces<members:_member*>);
_member           = "__extension__"* (member | assertion) | ";";
/// gcc only warns if the last member lacks its `;`.
member            = specifiers:type_specifiers declarators:list<member_declarator, ",">? (";" | &"}");
member_declarator = (name:inner_declarator (":" width:_expr)? | ":" width:_expr) attributes:attribute*;

enumeration   = "enum" attributes:attribute* (tag:NAME | tag:NAME? braces<list<enumerators:enumerator, ","> ","?>);
enumerator    = name:constant_name attributes:attribute* ("=" value:_expr)?;
constant_name = NAME;

attribute       = _attribute_word "(" "(" list<items:attribute_item?, ","> ")" ")";
_attribute_word = "__attribute__" | "__attribute";
attribute_item = name:(NAME | _qualifier | _type_word | "inline" | "__inline__") ("(" arguments:list<_expr, ",">? ")")?;

// Declarators

/// The scope of its name begins where it ends.
declarator = inner_declarator;

inner_declarator = pointers:pointer* (name:declared_name | "(" attributes:attribute* inner:inner_declarator ")")
                   suffixes:_suffix*;
declared_name    = NAME;

/// The declarator of a parameter or of a type name, which may lack the name. In `f(int (T))`, the inner brackets are a
/// list of parameters if `T` names a type.
open_declarator = pointers:pointer* _open_core suffixes:_suffix* | pointers:pointer+;
_open_core      = name:declared_name
                | "(" attributes:attribute* inner:open_declarator ")"
                | suffixes:array
                | suffixes:prototype;

abstract_declarator = pointers:pointer* _abstract_core suffixes:(array | prototype)* | pointers:pointer+;
_abstract_core      = "(" attributes:attribute* inner:abstract_declarator ")" | suffixes:array | suffixes:prototype;

pointer = "*" (@commit _qualifier | @commit "_Atomic" | @commit attribute)*;
_suffix = array | prototype[+names];
array   = brackets<(_qualifier | "_Atomic" | "static")* (size:_expr | "*")?>;

/// Names without types are for a definition in the old style.
prototype   = @if(names) "(" names:list<NAME, ","> ")"                                      -> NameList
            | "(" attributes:attribute[-names]* (!_attribute_word _parameters[-names])? ")" -> TypeList;
_parameters = list<parameters:parameter, ","> ("," "...")?;
parameter   = specifiers (declarator:open_declarator attributes:attribute*)?;

type_name = specifiers:type_specifiers declarator:abstract_declarator?;

_initializer     = _expr | initializer_list;
initializer_list = braces<(list<items:initializer_item, ","> ","?)?>;
initializer_item = (designators:designator+ "=" | field:NAME ":")? value:_initializer;
designator       = brackets<first:_expr ("..." last:_expr)?> -> Element
                 | "." name:NAME                             -> Field;

// Statements

block = braces<("__label__" local_labels:list<NAME, ","> ";")* items:_block_item*>;

/// As in C23, a label may also stand before a declaration, or last in its block.
_block_item = "__extension__"{0,3} (declaration | assertion) | label | statement;
_statement  = label* (statement | attribute+ ";");

label = name:(NAME | TYPE_NAME) ":"                -> Named
      | "case" first:_expr ("..." last:_expr)? ":" -> Case
      | "default" ":"                              -> Default;

statement @shown("a statement")
    = block
    | value:_expression? ";"                                                       -> Evaluate
    | "if" "(" test:_expression ")" then:branch (@commit "else" otherwise:branch)? -> If
    | "switch" "(" value:_expression ")" body:branch                               -> Switch
    | "while" "(" test:_expression ")" body:branch                                 -> While
    | "do" body:branch "while" "(" test:_expression ")" ";"                        -> Do
    | "for" "(" (declaration | start:_expression? ";") test:_expression? ";" step:_expression? ")" body:branch -> For
    | "goto" (name:NAME | "*" target:_expression) ";"                              -> Goto
    | "continue" ";"                                                               -> Continue
    | "break" ";"                                                                  -> Break
    | "return" value:_expression? ";"                                              -> Return
    | assembly ";"                                                                 -> Asm;

/// A statement inside another. It is a scope of its own, also without braces.
branch = _statement;

assembly = _asm (_qualifier | "inline" | "__inline" | "__inline__" | "goto")* "(" code:STRING+
           (":" outputs:list<operand, ",">?
            (":" inputs:list<operand, ",">? (":" clobbers:list<STRING+, ",">? (":" labels:list<NAME, ",">?)?)?)?)?
           ")";
_asm     = "asm" | "__asm" | "__asm__";
operand  = ("[" name:NAME "]")? constraint:STRING+ "(" value:_expression ")";

// Expressions

_expression @shown("an expression") = sequence | _expr;
/// The comma operator.
sequence = operands:_expr ("," operands:_expr)+;

/// An expression without a comma operator at its top.
_expr @shown("an expression") = assignment | conditional | binary | _cast_or_unary;

assignment  = lhs:_expr op:("=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=") rhs:_expr;
conditional = test:_expr "?" yes:_expression? ":" no:_expr;
binary      = lhs:_expr op:("||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "<" | ">" | "<=" | ">=" | "<<" | ">>" | "+"
                           | "-" | "*" | "/" | "%")
              rhs:_expr;

_cast_or_unary = cast | _unary;
cast           = "(" type_name ")" operand:_cast_or_unary;

_unary = unary | postfix;
unary  = op:("++" | "--" | "&" | "*" | "+" | "-" | "~" | "!" | "__extension__" | "__real__" | "__imag__" | "__real"
            | "__imag")
         operand:_cast_or_unary                                                                        -> Prefix
       | op:("sizeof" | "_Alignof" | "__alignof" | "__alignof__") (operand:_unary | "(" type_name ")") -> Measure
       | "&&" label:NAME                                                                               -> Address;

postfix = array:postfix brackets<index:_expression>                                          -> Index
        | callee:postfix "(" arguments:list<_expr, ",">? ")"                                 -> Call
        | object:postfix op:("." | "->") member:NAME                                         -> Member
        | operand:postfix op:("++" | "--")                                                   -> Step
        | NAME                                                                               -> Name
        | (INTEGER | FLOAT | CHARACTER)                                                      -> Constant
        | STRING+                                                                            -> Strings
        | "(" inner:_expression ")"                                                          -> Group
        | "(" block ")"                                                                      -> Statements
        | "(" type_name ")" initializer_list                                                 -> Literal
        | "_Generic" "(" value:_expr ("," associations:association)+ ")"                     -> Generic
        | ("__builtin_va_arg" | "__builtin_convertvector") "(" value:_expr "," type_name ")" -> Convert
        | "__builtin_offsetof" "(" type_name "," member:NAME designators:designator* ")"     -> Offset
        | "__builtin_types_compatible_p" "(" first:type_name "," second:type_name ")"        -> Compatible;

association = (type_name | "default") ":" value:_expr;

list<X, SEPARATOR> = X (SEPARATOR X)*;
braces<X>          = "{" X "}" | "<%" X "%>";
brackets<X>        = "[" X "]" | "<:" X ":>";

// Tokens

fragment HEX       = /[0-9a-fA-F]/;
fragment UNIVERSAL = "\\u" HEX{4} | "\\U" HEX{8};
token NAME @shown("a name") = (/[a-zA-Z_$\x{A0}-\x{10FFFF}]/ | UNIVERSAL)
                              (/[0-9a-zA-Z_$\x{A0}-\x{10FFFF}]/ | UNIVERSAL)*;

fragment LONG     = /[lL]|ll|LL/;
fragment EXPONENT = /[eE][+-]?[0-9]+/;
token INTEGER @shown("a number")
    = (/[1-9][0-9]*|0[0-7]*|0[bB][01]+/ | /0[xX]/ HEX+) (/[uU]/ LONG? | LONG /[uU]/?)? /[ij]/?;
token FLOAT @shown("a number")
    = (/[0-9]+\.[0-9]*|\.[0-9]+/ EXPONENT? | /[0-9]+/ EXPONENT | /0[xX]/ (HEX+ "."? HEX* | "." HEX+) /[pP][+-]?[0-9]+/)
      /[ij]?([fFlLqQwW]|[fF](16|32x?|64x?|128)|d[fdl]|D[FDL])?[ij]?/;

token CHARACTER @shown("a character") = /[LuU]?'([^'\\\n]|\\.)+'/;
token STRING @shown("a string")       = /(u8|[LuU])?"([^"\\\n]|\\.)*"/;

skip SPACE     = /[ \t\r\n\f\v]+/;
skip COMMENT   = /\/\/.*/ | "/*" /(?s).*?/ "*/";
/// What the preprocessor leaves behind: line markers and pragmas.
skip DIRECTIVE = /#[ \t]*([0-9]|line\b|pragma\b|ident\b).*/;
