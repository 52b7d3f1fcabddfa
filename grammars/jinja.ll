// The templates of Jinja 3, with the default delimiters and the extensions `i18n`, `do`, `loopcontrols` and `debug`.
//
// White-space control is kept as it is written: a `-` or `+` is a part of its delimiter, and no text is trimmed.
//
// Left to a later pass: that no literal is assigned to, that no parameter without a default follows one with, that a
// required block is empty, that `call` has a call, that no imported name starts with `_`, that `endblock` repeats its
// block's name, which variables `trans` and `pluralize` may name, and what the escapes of a string mean.

option mode = text;

// No word is reserved.
soft "and" "as" "autoescape" "block" "break" "call" "context" "continue" "debug" "do" "elif" "else" "endautoescape"
     "endblock" "endcall" "endfilter" "endfor" "endif" "endmacro" "endset" "endtrans" "endwith" "extends" "filter" "for"
     "from" "if" "ignore" "import" "in" "include" "is" "macro" "missing" "not" "notrimmed" "or" "pluralize" "print"
     "recursive" "required" "scoped" "set" "trans" "trimmed" "with" "without" "true" "True" "false" "False" "none"
     "None";

right  "if";
left   "or";
left   "and";
prefix "not";
left   "+" "-";
left   "~";
left   "*" "/" "//" "%";
left   "**";

/// A whole file.
template = parts:_part*;
/// What stands between two tags of a statement.
body     = parts:_part*;

/// Any part of a template.
_part = TEXT | COMMENT | RAW | output | statement;

/// `{{ value }}`
output = start:OUTPUT value:_values end:OUTPUT_END;

/// A tag, or the tags of one construct with what is between them. `starts` and `ends` are the delimiters of its tags.
statement = opening<"for" target:_targets "in" source:_sources ("if" filter:_expression)? recursive:"recursive"?> body
            (opening<"else"> otherwise:body)? tag<"endfor">                                              -> For
          | opening<"if" test:_sources> body others:elif* (opening<"else"> otherwise:body)? tag<"endif"> -> If
          | opening<"block" name:NAME scoped:"scoped"? required:"required"?> body tag<"endblock" again:NAME?> -> Block
          | tag<"extends" template:_expression>                                                          -> Extends
          | tag<"include" template:_expression (ignores_missing:"ignore" "missing")? context?>           -> Include
          | tag<"import" template:_expression "as" alias:NAME context?>                                  -> Import
          | tag<"from" template:_expression "import" _names>                                             -> FromImport
          | opening<"macro" name:NAME parameters> body tag<"endmacro">                                   -> Macro
          | opening<"call" (@commit parameters)? callee:_expression> body tag<"endcall">                 -> CallBlock
          | opening<"filter" filters:filter ("|" filters:filter)*> body tag<"endfilter">                 -> FilterBlock
          | tag<"set" target:_set_targets "=" value:_values>                                             -> Set
          | opening<"set" target:_set_targets ("|" filters:filter)*> body tag<"endset">                  -> SetBlock
          | starts:TAG "with" bindings:list<binding>? ends:TAG_END body tag<"endwith">                   -> With
          | opening<"autoescape" value:_expression> body tag<"endautoescape">                            -> Autoescape
          | tag<"print" values:list<_expression>?>                                                       -> Print
          | opening<"trans" context:STRING? _variables?> singular:message (tag<"pluralize" count:NAME?> plural:message)?
            tag<"endtrans">                                                                              -> Translate
          | tag<"do" value:_values>                                                                      -> Do
          | tag<"break">                                                                                 -> Break
          | tag<"continue">                                                                              -> Continue
          | tag<"debug">                                                                                 -> Debug;

tag<Inside>     = starts:TAG Inside ends:TAG_END;
// As in Python, a tag with a body may end in a colon.
opening<Inside> = tag<Inside ":"?>;

_names = (names:alias ",")* context | names:list<alias> context?;

/// An `elif` tag, with its body.
elif       = opening<"elif" test:_sources> body;
/// `with context` or `without context`
context    = kind:("with" | "without") "context";
/// One name of a `from` tag.
alias      = name:NAME ("as" alias:NAME)?;
/// `target = value` in a `with` tag.
binding    = target:_targets "=" value:_expression;
/// The parameters of a macro or of a caller, in brackets.
parameters = "(" parameters:list<parameter>? ")";
/// One parameter, with its default value.
parameter  = name:NAME ("=" default:_expression)?;

_variables = _policy variables:list<variable>? | variables:list<variable> ("," _policy ("," variables:variable)*)?;
_policy    = policy:("trimmed" | "notrimmed");

/// One variable of a `trans` tag.
variable    = name:NAME ("=" value:_expression)?;
/// A text to translate.
message     = parts:(TEXT | COMMENT | RAW | placeholder)*;
/// `{{ name }}` in such a text.
placeholder = start:OUTPUT name:NAME end:OUTPUT_END;

/// What `for` or `with` assigns to.
_targets     = _primary | targets;
/// Several targets without brackets.
targets      = tuple_of<_primary>;
/// What `set` assigns to.
_set_targets = _primary | member | set_targets;
/// The same for several targets.
set_targets  = tuple_of<_primary | member>;
/// `namespace.name` as a target.
member       = namespace:NAME "." name:NAME;

// Expressions, from the loosest to the tightest.

/// Any expression. The rules below it say where each form may stand.
_values @shown("an expression") = _expression | bare_tuple;
// In a `for` tag, an `if` starts the loop's filter.
_sources @shown("an expression") = _logic | source_tuple;
_expression @shown("an expression") = _logic | conditional;
_logic      = _arithmetic | logical | @commit not | comparison;
_arithmetic = _filtered | binary;
_filtered   = _signed | _piped;
_piped      = filtered | tested | piped_call;
_signed     = _postfix | unary;
_postfix    = _primary | attribute | subscript | call;
_primary    = NAME | INTEGER | FLOAT | STRING | joined_strings | "true" | "True" | "false" | "False" | "none" | "None"
            | group | tuple | list_literal | dict;

/// A tuple without brackets.
bare_tuple   = tuple_of<_expression>;
/// The same in a `for` or an `if` tag.
source_tuple = tuple_of<_logic>;
/// `yes if test else no`
conditional  = yes:_expression "if" test:_logic (@commit "else" no:_expression)?;
/// `and` or `or`, with its operands.
logical      = left:_logic operator:("or" | "and") right:_logic;
/// `not operand`
not          = "not" operand:_logic;
/// A chain such as `a < b <= c`. Each operator has its right operand at the same index of `others`.
comparison   = first:_arithmetic (operators:comparator others:_arithmetic)+;
/// The operator of a comparison.
comparator   = "<"
             | ">"
             | "=="
             | ">="
             | "<="
             | "!="
             | "in"
             | "not" "in" -> NotIn;
/// Two operands, and the arithmetic operator or the `~` between them.
binary       = left:_arithmetic operator:("+" | "-" | "~" | "*" | "/" | "//" | "%" | "**") right:_arithmetic;
/// A sign and its operand. It binds tighter than a filter.
unary        = operator:("+" | "-") operand:_signed;

/// `value | filter`
filtered    = value:_filtered "|" filter;
/// A filter, with its arguments.
filter      = name:dotted_name (@commit arguments)?;
/// `value is test`. One argument needs no brackets.
tested      = value:_filtered "is" (@commit negated:"not")? name:dotted_name
              (@commit arguments | @commit !("(" | "and" | "else" | "is" | "or") argument:_postfix | !"is");
/// A call of what a filter or a test gives.
piped_call  = callee:_piped arguments;
/// The name of a filter or a test.
dotted_name = parts:NAME ("." parts:NAME)*;

/// `object.name` or `object.0`
attribute = object:_postfix ("." name:(NAME | INTEGER) | name:INDEX);
/// `object[indices]`
subscript = object:_postfix "[" indices:list<_expression | slice>? "]";
/// `lower:upper:step`
slice     = lower:_expression? ":" upper:_expression? (":" step:_expression?)?;
/// `callee(arguments)`
call      = callee:_postfix (@commit arguments);

/// The arguments of a call, in brackets.
arguments        = "(" (values:(list<_expression> ("," named<keyword_argument>)? | named<keyword_argument>) ","?)? ")";
named<Keyword>   = (Keyword ",")* (Keyword | unpack_mapping | unpack_iterable ("," Keyword)* ("," unpack_mapping)?);
/// `name=value`
keyword_argument = name:NAME "=" value:_expression;
/// `*value` among arguments.
unpack_iterable  = "*" value:_expression;
/// `**value` among arguments.
unpack_mapping   = "**" value:_expression;

/// String literals that follow each other.
joined_strings = parts:STRING parts:STRING+;
/// An expression in brackets.
group          = @transparent "(" inner:_expression ")";
/// A tuple in brackets.
tuple          = "(" tuple_of<_expression>? ")";
/// `[items]`
list_literal   = "[" (items:list<_expression> ","?)? "]";
/// `{key: value}`
dict           = "{" (entries:list<pair> ","?)? "}";
/// `key: value`
pair           = key:_expression ":" value:_expression;

list<Item>     = Item ("," Item)*;
// After a comma, even `in` and `if` are names.
tuple_of<Item> = (items:Item ",")+ (items:Item | !NAME);

fragment DIGITS = /[0-9](_?[0-9])*/;

mode text {
    token TEXT @shown("text") = (!"{{" !"{%" !"{#" /(?s)./)+;
    token COMMENT             = delimited("{#", "#}");
    /// A whole raw block, with its two tags.
    token RAW                 = delimited(/\{%[-+]?\s*raw\s*-?%\}/, /\{%[-+]?\s*endraw\s*[-+]?%\}/);
    token OUTPUT @shown("`{{`") = /\{\{[-+]?/ -> push(output);
    token TAG @shown("`{%`")  = /\{%[-+]?/ -> push(default);
}

token TAG_END @shown("`%}`") = /[-+]?%\}/ -> pop;

// A `}}` ends an output only outside the braces of a dict, and those enter the mode `default`.
mode output {
    token OUTPUT_END @shown("`}}`") = /-?\}\}/ -> pop;
    use "and" "else" "if" "in" "is" "not" "or" "true" "True" "false" "False" "none" "None" "+" "-" "~" "*" "/" "//" "%"
        "**" "<" ">" "==" ">=" "<=" "!=" "|" "." "," ":" "=" "(" ")" "[" "]";
}

token RIGHT_BRACE = "}" -> pop;

mode default, output {
    token LEFT_BRACE = "{" -> push(default);
    token NAME       = /[\p{XID_Start}_]\p{XID_Continue}*/;
    token INTEGER    = /[1-9](_?[0-9])*|0(_?0)*|0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+/;
    token FLOAT      = DIGITS ("." DIGITS | ("." DIGITS)? /[eE][+-]?/ DIGITS);
    /// A dot and an index. It is one token, so that `a.0.1` has no float.
    token INDEX      = "." INTEGER;
    token STRING     = /(?s)'([^'\\]|\\.)*'|"([^"\\]|\\.)*"/;
    skip  SPACE      = /\s+/;
}
