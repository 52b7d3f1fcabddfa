// Java 17, after chapter 19 of the Java Language Specification.
//
// Left to a later pass: which modifiers a declaration may have and that none is repeated, where `var` may stand and
// that no type is called `var`, `yield`, `record`, `sealed` or `permits`, that a constructor has its class's name, that
// what is assigned to is a variable, that a call of `this` or `super` opens a constructor, that only the last parameter
// has `...`, and that a number is in range. A Unicode escape is read in names and literals, and as nothing else there.

option ambiguity = unordered;
option bom = skip;

split ">>" ">>>";
soft "exports" "module" "open" "opens" "permits" "provides" "record" "requires" "sealed" "to" "transitive" "uses" "with"
     "yield";

left    "||";
left    "&&";
left    "|";
left    "^";
left    "&";
left    "==" "!=";
left    "<" ">" "<=" ">=";
postfix "instanceof";
left    "<<" ">>" ">>>";
left    "+" "-";
left    "*" "/" "%";

compilation_unit = package? imports:import* (declarations:(_type_declaration | ";")* | module);

package = annotations:annotation* "package" name ";";
import  = "import" static:"static"? name ("." all:"*")? ";";
name    = parts:NAME ("." parts:NAME)*;

module    = annotations:annotation* open:"open"? "module" name "{" directives:directive* "}";
directive = "requires" modifiers:("transitive" | "static")* name ";" -> Requires
          | "exports" name ("to" modules:list<name>)? ";"            -> Exports
          | "opens" name ("to" modules:list<name>)? ";"              -> Opens
          | "uses" name ";"                                          -> Uses
          | "provides" name "with" providers:list<name> ";"          -> Provides;

// Classes and interfaces.

_type_declaration = class | enum | record | interface | annotation_interface;

modifiers = (annotations:annotation | keywords:_modifier)+;
_modifier = "public" | "protected" | "private" | "abstract" | "static" | "final" | "sealed" | NON_SEALED | "strictfp"
          | "transient" | "volatile" | "synchronized" | "native" | "default";

class = modifiers? "class" name:NAME type_parameters? ("extends" superclass:class_type)?
        ("implements" interfaces:list<class_type>)? ("permits" permitted:list<name>)? body:class_body;
enum  = modifiers? "enum" name:NAME ("implements" interfaces:list<class_type>)? body:enum_body;

record               = modifiers? "record" name:NAME type_parameters? "(" components:list<parameter>? ")"
                       ("implements" interfaces:list<class_type>)? body:record_body;
interface            = modifiers? "interface" name:NAME type_parameters? ("extends" interfaces:list<class_type>)?
                       ("permits" permitted:list<name>)? body:interface_body;
annotation_interface = modifiers? "@" "interface" name:NAME body:annotation_body;

class_body      = "{" members:_member* "}";
enum_body       = "{" constants:list<enum_constant>? ","? (";" members:_member*)? "}";
record_body     = "{" members:(_member | compact_constructor)* "}";
interface_body  = "{" members:_interface_member* "}";
annotation_body = "{" members:(_interface_member | element)* "}";
enum_constant   = annotations:annotation* name:NAME arguments? body:class_body?;

_member           = _interface_member | constructor | initializer;
_interface_member = field | method | _type_declaration | ";";

field   = modifiers? type:_type variables:list<variable> ";";
method  = modifiers? (type_parameters annotations:annotation*)? result:(_type | "void") name:NAME parameters
          dimensions:dimension* throws? (body:block | ";");
element = modifiers? result:_type name:NAME parameters dimensions:dimension* "default" default:_element_value ";";

constructor         = modifiers? type_parameters? name:NAME parameters throws? body:block;
compact_constructor = modifiers? name:NAME body:block;
initializer         = "static"? body:block;

variable          = name:NAME dimensions:dimension* ("=" value:_initial_value)?;
_initial_value    = _expression | array_initializer;
array_initializer = "{" values:list<_initial_value>? ","? "}";

parameters = "(" (receiver ("," parameters:parameter)* | parameters:list<parameter>)? ")";
receiver   = modifiers:variable_modifiers? type:_type (outer:NAME ".")? "this";
parameter  = modifiers:variable_modifiers? type:_type (annotations:annotation* rest:"...")? name:NAME
             dimensions:dimension*;
throws     = "throws" types:list<annotated<class_type>>;

variable_modifiers = (annotations:annotation | keywords:"final")+;

annotation     = "@" name ("(" (pairs:list<element_pair> | value:_element_value)? ")")?;
element_pair   = name:NAME "=" value:_element_value;
_element_value = _conditional | element_array | annotation;
element_array  = "{" values:list<_element_value>? ","? "}";

// Types. The annotations in front of one belong to what it stands in, as those among a field's modifiers do.

_type      = _primitive | class_type | array_type;
_primitive = "boolean" | "byte" | "short" | "int" | "long" | "char" | "float" | "double";

class_type = parts:type_part ("." annotations:annotation* parts:type_part)*;
type_part  = name:NAME type_arguments?;
array_type = element:(_primitive | class_type) dimensions:dimension+;
dimension  = annotations:annotation* "[" "]";

type_arguments  = "<" arguments:list<annotated<class_type | array_type | wildcard>> ">";
wildcard        = "?" (("extends" | "super") bound:annotated<class_type | array_type>)?;
type_parameters = "<" parameters:list<type_parameter> ">";
type_parameter  = annotations:annotation* name:NAME ("extends" bounds:bound ("&" bounds:bound)*)?;
bound           = annotations:annotation* type:class_type;

// Statements.

block            = "{" statements:_block_statement* "}";
_block_statement = statement | local_variables | class | enum | record | interface;
local_variables  = declaration ";";
declaration      = modifiers:variable_modifiers? type:_type variables:list<variable>;

statement @shown("a statement")
    = block                                                                      -> Nested
    | ";"                                                                        -> Empty
    | label:NAME ":" body:statement                                              -> Labeled
    | expression:_effect ";"                                                     -> Effect
    | (outer:_primary ".")? type_arguments? ("this" | "super") arguments ";"     -> ConstructorCall
    | "if" "(" test:_expression ")" yes:statement (@commit "else" no:statement)? -> If
    | "assert" test:_expression (":" message:_expression)? ";"                   -> Assert
    | "switch" "(" selector:_expression ")" switch_block                         -> Switch
    | "while" "(" test:_expression ")" body:statement                            -> While
    | "do" body:statement "while" "(" test:_expression ")" ";"                   -> Do
    | "for" "(" (declaration | first:list<_effect>)? ";" test:_expression? ";" updates:list<_effect>? ")"
      body:statement                                                             -> For
    | "for" "(" declaration ":" source:_expression ")" body:statement            -> ForEach
    | "break" label:NAME? ";"                                                    -> Break
    | "continue" label:NAME? ";"                                                 -> Continue
    | "return" value:_expression? ";"                                            -> Return
    | "yield" value:_expression ";"                                              -> Yield
    | "throw" value:_expression ";"                                              -> Throw
    | "synchronized" "(" lock:_expression ")" body:block                         -> Synchronized
    | "try" body:block (catches:catch+ finally? | finally)                       -> Try
    | "try" "(" resources:resource (";" resources:resource)* ";"? ")" body:block catches:catch* finally? -> Try;

_effect = assignment | increment | postfix_increment | call | new;

switch_block    = "{" (rules:switch_rule+ | groups:switch_group*) "}";
switch_rule     = label:switch_label "->" (value:_expression ";" | body:block | "throw" error:_expression ";");
switch_group    = label:switch_label ":" statements:_block_statement*;
switch_label    = "case" constants:list<_constant> | "default";
// It cannot end in a lambda, whose arrow could be the rule's.
_constant       = _operation | constant_choice;
constant_choice = test:_operation "?" yes:_expression ":" no:_constant;

resource = modifiers:variable_modifiers? type:_type name:NAME "=" value:_expression | value:(NAME | access | "this");
catch    = "catch" "(" modifiers:variable_modifiers? types:class_type ("|" types:class_type)* name:NAME ")" body:block;
finally  = "finally" body:block;

// Expressions, from the loosest to the tightest.

_expression @shown("an expression") = _conditional | assignment | _lambda;

_conditional = _operation | conditional;
_operation   = _unary | binary | instanceof;
_unary       = _unsigned | increment | signed;
_unsigned    = _postfix | not | cast | switch;
_postfix     = _primary | postfix_increment;
_primary     = NAME | _literal | "this" | group | class_literal | qualified_this | new | array_creation | access | index
             | call | method_reference;
_literal     = INTEGER | FLOAT | CHARACTER | STRING | TEXT_BLOCK | "true" | "false" | "null";

lambda      = (names:NAME | "(" (names:list<NAME> | parameters:list<parameter>)? ")") "->" body:(_expression | block);
assignment  = target:_primary
              operator:("=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | ">>>=" | "&=" | "^=" | "|=")
              value:_expression;
conditional = test:_operation "?" yes:_expression ":" no:(_conditional | _lambda);
binary      = left:_operation
              operator:("||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "<" | ">" | "<=" | ">=" | "<<" | ">>" | ">>>"
                       | "+" | "-" | "*" | "/" | "%")
              right:_operation;
instanceof  = value:_operation "instanceof" modifiers:variable_modifiers? type:(class_type | array_type)
              (name:NAME | !"<");

increment = operator:("++" | "--") operand:_unary;
signed    = operator:("+" | "-") operand:_unary;
not       = operator:("~" | "!") operand:_unary;
cast      = "(" annotations:annotation* type:_primitive ")" operand:_unary | _reference_cast operand:_unsigned;
switch    = "switch" "(" selector:_expression ")" switch_block;

_lambda         = lambda | lambda_cast;
lambda_cast     = _reference_cast operand:_lambda;
_reference_cast = "(" annotations:annotation* type:(class_type | array_type) ("&" bounds:bound)* ")";

postfix_increment = operand:_postfix operator:("++" | "--");

group            = "(" inner:_expression ")";
class_literal    = type:(name | _primitive | "void") dimensions:dimension* "." "class";
qualified_this   = outer:name "." "this";
super            = (outer:name ".")? "super";
access           = object:(_primary | super) "." name:NAME;
index            = array:_primary "[" index:_expression "]";
call             = (object:(_primary | super) "." type_arguments?)? name:NAME arguments;
method_reference = (object:(_primary | super) | type:(generic_type | array_type)) "::" type_arguments?
                   name:(NAME | "new");
generic_type     = name type_arguments ("." parts:type_part)*;
arguments        = "(" values:list<_expression>? ")";

new            = (outer:_primary ".")? "new" type_arguments? annotations:annotation* type:class_type diamond:("<" ">")?
                 arguments body:class_body?;
array_creation = "new" annotations:annotation* type:(_primitive | class_type)
                 (lengths:length+ dimensions:dimension* !"[" | dimensions:dimension+ array_initializer);
length         = annotations:annotation* "[" value:_expression "]";

list<Item>      = Item ("," Item)*;
annotated<Type> = annotations:annotation* Type;

fragment HEX      = /[0-9a-fA-F]/;
fragment UNICODE  = /\\u+/ HEX{4};
fragment LETTER   = /[\p{L}\p{Nl}\p{Sc}\p{Pc}]/ | UNICODE;
fragment DIGITS   = /[0-9]([0-9_]*[0-9])?/;
fragment HEXES    = HEX (/[0-9a-fA-F_]*/ HEX)?;
fragment EXPONENT = /[eE][+-]?/ DIGITS;
fragment ESCAPE   = /\\([bstnfr"'\\]|[0-3]?[0-7]{1,2})/ | UNICODE;

token NAME @shown("a name") = LETTER (LETTER | /[\p{Nd}\p{Mn}\p{Mc}\p{Cf}]/)*;
token NON_SEALED            = "non-sealed" !/[A-Za-z0-9_$]/;
token INTEGER               = (/0|[1-9]([0-9_]*[0-9])?|0[0-7_]*[0-7]|0[bB][01]([01_]*[01])?/ | /0[xX]/ HEXES) /[lL]/?;
token FLOAT                 = ((DIGITS "." DIGITS? | "." DIGITS) EXPONENT? | DIGITS EXPONENT) /[fFdD]/?
                            | DIGITS /[fFdD]/
                            | /0[xX]/ (HEXES "."? | HEXES? "." HEXES) /[pP][+-]?/ DIGITS /[fFdD]/?;
token CHARACTER             = "'" (/[^'\\\r\n]/ | ESCAPE) "'";
token STRING                = "\"" (/[^"\\\r\n]/ | ESCAPE)* "\"";
token TEXT_BLOCK            = /"{3}[ \t\f]*[\r\n]/ (/"{0,2}/ (/[^"\\]|\\[\r\n]/ | ESCAPE))* /"{3}/;

reserved "const" "goto" "_";

skip SPACE         = /[ \t\f\r\n]+/;
skip COMMENT       = "//" /[^\r\n]*/;
skip BLOCK_COMMENT = "/*" /(?s).*?/ "*/";
