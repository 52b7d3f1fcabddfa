// Java 21, after chapter 19 of the Java Language Specification.
//
// Left to a later pass: which modifiers a declaration may have and that none is repeated, where `var` may stand and
// that no type is called `var`, `yield`, `record`, `sealed` or `permits`, that a constructor has its class's name, that
// what is assigned to is a variable, that a call of `this` or `super` opens a constructor, that only the last parameter
// has `...`, that `non-sealed` has no spaces in it, and that a number is in range. A Unicode escape is read in names
// and literals, and as nothing else there.

option ambiguity = unordered;
option bom = skip;

split ">>" ">>>";
soft "exports" "module" "non" "open" "opens" "permits" "provides" "record" "requires" "sealed" "to" "transitive" "uses"
     "when" "with" "yield";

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

/// A whole file.
compilation_unit = package? imports:import* ((declarations:_type_declaration | ";")* | module);

/// `package name;`
package        = annotations:annotation* "package" name:qualified_name ";";
/// `import name;`. It imports `all` if it ends in `.*`.
import         = "import" static:"static"? name:qualified_name ("." all:"*")? ";";
/// `a.b.c`
qualified_name = parts:NAME ("." parts:NAME)*;

/// The declaration in `module-info.java`.
module    = annotations:annotation* open:"open"? "module" name:qualified_name "{" directives:directive* "}";
/// One line of a module's declaration.
directive = "requires" modifiers:("transitive" | "static")* name:qualified_name ";"  -> Requires
          | "exports" name:qualified_name ("to" modules:list<qualified_name>)? ";"   -> Exports
          | "opens" name:qualified_name ("to" modules:list<qualified_name>)? ";"     -> Opens
          | "uses" name:qualified_name ";"                                           -> Uses
          | "provides" name:qualified_name "with" providers:list<qualified_name> ";" -> Provides;

// Classes and interfaces.

/// The declaration of any kind of class or interface.
_type_declaration = class | enum | record | interface | annotation_interface;

/// The annotations and keywords in front of a declaration.
modifiers  = (annotations:annotation | keywords:_modifier)+;
/// One such keyword.
_modifier  = "public" | "protected" | "private" | "abstract" | "static" | "final" | "sealed" | non_sealed | "strictfp"
           | "transient" | "volatile" | "synchronized" | "native" | "default";
/// `non-sealed`. It is three tokens, since in an expression they are a subtraction.
non_sealed = "non" "-" "sealed";

/// A class that is not an enum or a record.
class = modifiers? "class" name:NAME type_parameters? ("extends" superclass:class_type)?
        ("implements" interfaces:list<class_type>)? ("permits" permitted:list<qualified_name>)? body:class_body;
/// An enum.
enum  = modifiers? "enum" name:NAME ("implements" interfaces:list<class_type>)? body:enum_body;

/// A record.
record               = modifiers? "record" name:NAME type_parameters? "(" components:list<parameter>? ")"
                       ("implements" interfaces:list<class_type>)? body:record_body;
/// An interface.
interface            = modifiers? "interface" name:NAME type_parameters? ("extends" interfaces:list<class_type>)?
                       ("permits" permitted:list<qualified_name>)? body:interface_body;
/// `@interface name { ... }`
annotation_interface = modifiers? "@" "interface" name:NAME body:annotation_body;

/// The members of a class, in braces.
class_body      = "{" (members:_member | ";")* "}";
/// The constants of an enum, and then its members.
enum_body       = "{" constants:list<enum_constant>? ","? (";" (members:_member | ";")*)? "}";
/// The members of a record.
record_body     = "{" (members:(_member | compact_constructor) | ";")* "}";
/// The members of an interface.
interface_body  = "{" (members:_interface_member | ";")* "}";
/// The members of an annotation interface.
annotation_body = "{" (members:(_interface_member | annotation_element) | ";")* "}";
/// One constant of an enum.
enum_constant   = annotations:annotation* name:NAME arguments? body:class_body?;

/// A member of a class.
_member           = field | method | _type_declaration | constructor | initializer;
/// A member of an interface.
_interface_member = field | method | _type_declaration;

/// The declaration of one or more fields.
field              = modifiers? type:_type variables:list<variable> ";";
/// A method. Without a body, it is abstract or native.
method             = modifiers? (type_parameters annotations:annotation*)? result:(_type | "void") name:NAME parameters
                     dimensions:dimension* throws? (body:block | ";");
/// A method of an annotation interface that has a default value.
annotation_element = modifiers? result:_type name:NAME parameters dimensions:dimension* "default" default:_element_value
                     ";";

/// A constructor.
constructor         = modifiers? type_parameters? name:NAME parameters throws? body:block;
/// The constructor of a record that has no list of parameters.
compact_constructor = modifiers? name:NAME body:block;
/// A block among the members of a class.
initializer         = static:"static"? body:block;

/// One variable of a declaration, with its first value.
variable          = name:NAME dimensions:dimension* ("=" value:_initial_value)?;
/// The first value of a variable.
_initial_value    = _expression | array_initializer;
/// `{ values }`
array_initializer = "{" values:list<_initial_value>? ","? "}";

/// The parameters of a method, in brackets.
parameters = "(" (receiver ("," parameters:parameter)* | parameters:list<parameter>)? ")";
/// A first parameter that is called `this`.
receiver   = modifiers:variable_modifiers? type:_type (outer:NAME ".")? "this";
/// One parameter. It is `variadic` after `...`.
parameter  = modifiers:variable_modifiers? type:_type (annotations:annotation* variadic:"...")? name:NAME
             dimensions:dimension*;
/// `throws types`
throws     = "throws" types:list<annotated_type>;

/// The annotations and `final` in front of a variable.
variable_modifiers = (annotations:annotation | keywords:"final")+;

/// `@name`, `@name(value)` or `@name(pairs)`
annotation     = "@" name:qualified_name ("(" (pairs:list<element_pair> | value:_element_value)? ")")?;
/// `name = value` in an annotation.
element_pair   = name:NAME "=" value:_element_value;
/// A value in an annotation.
_element_value = _conditional | element_array | annotation;
/// `{ values }` in an annotation.
element_array  = "{" values:list<_element_value>? ","? "}";

// Types. The annotations in front of one belong to what it stands in, as those among a field's modifiers do.

/// Any type.
_type      = _primitive | class_type | array_type;
_primitive = "boolean" | "byte" | "short" | "int" | "long" | "char" | "float" | "double";

/// `a.b.C<T>.D`
class_type = parts:type_part ("." annotations:annotation* parts:type_part)*;
/// One name in such a type, with its type arguments.
type_part  = name:NAME type_arguments?;
/// `element[][]`
array_type = element:(_primitive | class_type) dimensions:dimension+;
/// One pair of empty square brackets.
dimension  = annotations:annotation* "[" "]";

/// Types in angle brackets.
type_arguments  = "<" arguments:list<type_argument> ">";
/// One of those types, with its annotations.
type_argument   = annotations:annotation* type:(class_type | array_type | wildcard);
/// `?`, `? extends bound` or `? super bound`
wildcard        = "?" (kind:("extends" | "super") annotations:annotation* bound:(class_type | array_type))?;
/// Type parameters in angle brackets.
type_parameters = "<" parameters:list<type_parameter> ">";
/// `name extends bounds`
type_parameter  = annotations:annotation* name:NAME ("extends" bounds:annotated_type ("&" bounds:annotated_type)*)?;
/// A class or an interface with its annotations, as a bound or after `throws`.
annotated_type  = annotations:annotation* type:class_type;

// Statements.

/// Statements in braces.
block            = "{" statements:_block_statement* "}";
/// A statement, or the declaration of local variables or of a local class.
_block_statement = statement | local_variables | class | enum | record | interface;
/// A declaration of variables, as a statement.
local_variables  = @transparent declaration ";";
/// A type and its variables.
declaration      = modifiers:variable_modifiers? type:_type variables:list<variable>;

/// Any statement.
statement @shown("a statement")
    = block
    | ";"                                                                           -> Empty
    | label:NAME ":" body:statement                                                 -> Labeled
    | expression:_statement_expression ";"                                          -> ExpressionStatement
    /// `this(arguments);` or `super(arguments);`
    | (outer:_primary ".")? type_arguments? target:("this" | "super") arguments ";" -> ConstructorCall
    | "if" "(" test:_expression ")" yes:statement (@commit "else" no:statement)?    -> If
    | "assert" test:_expression (":" message:_expression)? ";"                      -> Assert
    | "switch" "(" selector:_expression ")" switch_block                            -> Switch
    | "while" "(" test:_expression ")" body:statement                               -> While
    | "do" body:statement "while" "(" test:_expression ")" ";"                      -> DoWhile
    /// A loop with three clauses. The first is a declaration, some expressions or nothing.
    | "for" "(" (declaration | first:list<_statement_expression>)? ";" test:_expression? ";"
      updates:list<_statement_expression>? ")" body:statement                       -> For
    /// `for (declaration : source) body`
    | "for" "(" declaration ":" source:_expression ")" body:statement               -> ForEach
    | "break" label:NAME? ";"                                                       -> Break
    | "continue" label:NAME? ";"                                                    -> Continue
    | "return" value:_expression? ";"                                               -> Return
    | "yield" value:_expression ";"                                                 -> Yield
    | "throw" value:_expression ";"                                                 -> Throw
    | "synchronized" "(" lock:_expression ")" body:block                            -> Synchronized
    | "try" body:block (catches:catch+ finally? | finally)                          -> Try
    | "try" "(" resources:resource (";" resources:resource)* ";"? ")" body:block catches:catch* finally? -> Try;

/// The expressions that can be statements.
_statement_expression = assignment | prefix_increment | postfix_increment | call | new;

/// The body of a `switch`: rules with `->`, or groups with `:`.
switch_block         = "{" (rules:switch_rule+ | groups:switch_group*) "}";
/// A label, `->`, and an expression, a block or a `throw`.
switch_rule          = label:switch_label "->" (value:_expression ";" | body:block | "throw" error:_expression ";");
/// A label, `:`, and the statements up to the next label.
switch_group         = label:switch_label ":" statements:_block_statement*;
/// `case constants`, `case pattern when guard`, `case null, default` or `default`.
switch_label         = "case" (@prefer pattern:_pattern ("when" guard:_constant)?
                              | constants:list<_constant>
                              | constants:"null" "," default:"default")
                     | default:"default";
// It cannot end in a lambda, whose arrow could be the rule's.
_constant            = _operation | conditional_constant;
/// `test ? yes : no` in a label.
conditional_constant = test:_operation "?" yes:_expression ":" no:_constant;

/// Any pattern.
_pattern @shown("a pattern") = type_pattern | record_pattern;
/// `type name`
type_pattern                 = modifiers:variable_modifiers? type:_type name:NAME;
/// `type(components)`
record_pattern               = type:class_type "(" components:list<_pattern>? ")";

/// A variable that a `try` declares or names, and closes.
resource = modifiers:variable_modifiers? type:_type name:NAME "=" value:_expression
         | value:(NAME | field_access | "this");
/// One `catch` clause.
catch    = "catch" "(" modifiers:variable_modifiers? types:class_type ("|" annotations:annotation* types:class_type)*
           name:NAME ")" body:block;
/// The `finally` clause.
finally  = @transparent "finally" body:block;

// Expressions, from the loosest to the tightest.

/// Any expression. The rules below it say where each form may stand.
_expression @shown("an expression") = _conditional | assignment | _lambda;

_conditional = _operation | conditional;
_operation   = _unary | binary | instanceof;
_unary       = _unsigned | prefix_increment | sign;
_unsigned    = _postfix | complement | cast | switch;
_postfix     = _primary | postfix_increment;
_primary     = NAME | _literal | "this" | group | class_literal | qualified_this | new | array_creation | field_access
             | index | call | method_reference;
_literal     = INTEGER | FLOAT | CHARACTER | STRING | TEXT_BLOCK | "true" | "false" | "null";

/// A lambda. It has `names` if its parameters have no types.
lambda      = (names:NAME | "(" (names:list<NAME> | parameters:list<parameter>)? ")") "->" body:(_expression | block);
/// `target = value`, or the same with an operator such as `+=`.
assignment  = target:_primary
              operator:("=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | ">>>=" | "&=" | "^=" | "|=")
              value:_expression;
/// `test ? yes : no`
conditional = test:_operation "?" yes:_expression ":" no:(_conditional | _lambda);
/// Two operands and the operator between them.
binary      = left:_operation
              operator:("||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "<" | ">" | "<=" | ">=" | "<<" | ">>" | ">>>"
                       | "+" | "-" | "*" | "/" | "%")
              right:_operation;
/// `value instanceof type` or `value instanceof pattern`
instanceof  = value:_operation "instanceof"
              (annotations:annotation* type:(class_type | array_type) !"<" | pattern:_pattern);

/// `++operand` or `--operand`
prefix_increment = operator:("++" | "--") operand:_unary;
/// `+operand` or `-operand`
sign             = operator:("+" | "-") operand:_unary;
/// `!operand` or `~operand`
complement       = operator:("~" | "!") operand:_unary;
/// `(type) operand`
cast             = "(" annotations:annotation* type:_primitive ")" operand:_unary | _reference_cast operand:_unsigned;
/// A `switch` that gives a value.
switch           = "switch" "(" selector:_expression ")" switch_block;

// Like a lambda, a method reference needs a type from around it, so it is no operand of an operator.
_lambda             = lambda | lambda_cast | annotated_reference;
/// `@A type::name`
annotated_reference = annotations:annotation+ type:(class_type | array_type) "::" type_arguments? name:(NAME | "new");
/// `(type) operand`, where the operand is a lambda.
lambda_cast         = _reference_cast operand:_lambda;
_reference_cast     = "(" annotations:annotation* type:(class_type | array_type) ("&" bounds:annotated_type)* ")";

/// `operand++` or `operand--`
postfix_increment = operand:_postfix operator:("++" | "--");

/// An expression in brackets.
group            = @transparent "(" inner:_expression ")";
/// `type.class`
class_literal    = type:(qualified_name | _primitive | "void") dimensions:dimension* "." "class";
/// `outer.this`
qualified_this   = outer:qualified_name "." "this";
/// `super` or `outer.super`, in front of a member.
super_reference  = (outer:qualified_name ".")? "super";
/// `object.name`
field_access     = object:(_primary | super_reference) "." name:NAME;
/// `array[index]`
index            = array:_primary "[" index:_expression "]";
/// `object.name(arguments)`
call             = (object:(_primary | super_reference) "." type_arguments?)? name:NAME arguments;
/// `object::name` or `type::new`
method_reference = (object:(_primary | super_reference) | type:(generic_type | array_type)) "::" type_arguments?
                   name:(NAME | "new");
/// A type with type arguments, in front of `::`.
generic_type     = name:qualified_name type_arguments ("." parts:type_part)*;
/// The arguments of a call, in brackets.
arguments        = "(" values:list<_expression>? ")";

/// `new type(arguments) { body }`. It has a `diamond` if its type ends in `<>`.
new              = (outer:_primary ".")? "new" type_arguments? annotations:annotation* type:class_type
                   (diamond:"<" ">")? arguments body:class_body?;
/// `new type[lengths][]`, or `new type[] { values }`
array_creation   = "new" annotations:annotation* type:(_primitive | class_type)
                   (lengths:dimension_length+ dimensions:dimension* !"[" | dimensions:dimension+ array_initializer);
/// The length of one dimension, in square brackets.
dimension_length = annotations:annotation* "[" value:_expression "]";

list<Item> = Item ("," Item)*;

fragment HEX      = /[0-9a-fA-F]/;
fragment UNICODE  = /\\u+/ HEX{4};
fragment LETTER   = /[\p{L}\p{Nl}\p{Sc}\p{Pc}]/ | UNICODE;
fragment DIGITS   = /[0-9]([0-9_]*[0-9])?/;
fragment HEXES    = HEX (/[0-9a-fA-F_]*/ HEX)?;
fragment EXPONENT = /[eE][+-]?/ DIGITS;
fragment ESCAPE   = /\\([bstnfr"'\\]|[0-3]?[0-7]{1,2})/ | UNICODE;

token NAME @shown("a name") = LETTER (LETTER | /[\p{Nd}\p{Mn}\p{Mc}\p{Cf}]/)*;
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
skip END_MARK      = /\x1a\z/;
skip BLOCK_COMMENT = "/*" /(?s).*?/ "*/";
