// Well-formed XML 1.0, fifth edition, without namespaces.
//
// The rules give the syntax. The scanner in `src/xml_scanner` checks the constraints that depend on what came before:
// that an end tag matches its start tag, that no attribute comes twice, and that a reference names a legal character or
// a usable entity. The patterns of the external tokens check none of that. They serve only the tools
// that cannot run a scanner, such as the command line.
//
// Left to a later pass: validity, the encoding that the declaration names, and the text of external entities and of
// parameter entities.

option lexer = contextual;
option bom = skip;
option scanner = tokens;

// The text of an entity must match `content` or `value`, so the scanner uses those entry points.
start document, content, value;

external END_TAG ATTRIBUTE_NAME ENTITY_NAME CHARACTER_CODE;

/// A whole document.
document = declaration? _misc* (doctype _misc*)? root:element _misc*;
_misc    = COMMENT | instruction | S;

declaration = "<?xml" S "version" _equals version:VERSION (S "encoding" _equals encoding:ENCODING)?
              (S "standalone" _equals standalone:YES_OR_NO)? S? "?>";
_equals     = S? "=" S?;

/// A processing instruction.
instruction = target:TARGET (S data:DATA?)? "?>";

// Elements

element = name:START_TAG (S attributes:attribute)* S? ("/>" | ">" content END_TAG);

/// What an element holds.
content = (element | TEXT | reference | CDATA | COMMENT | instruction)*;

attribute = name:ATTRIBUTE_NAME _equals value;
value     = PLAIN_VALUE | "\"" (DOUBLE_QUOTED | reference)* "\"" | "'" (SINGLE_QUOTED | reference)* "'";

reference = "&" name:ENTITY_NAME ";"     -> Entity
          | "&#" code:CHARACTER_CODE ";" -> Character;

// The document type

doctype = "<!DOCTYPE" S name:NAME (S external_id)? S? ("[" _markup* "]" S?)? ">";
_markup = element_type | attribute_list | entity | notation | PARAMETER_REFERENCE | _misc;

external_id = "SYSTEM" S system:LITERAL | "PUBLIC" S public:PUBLIC_ID S system:LITERAL;

element_type = "<!ELEMENT" S name:NAME S ("EMPTY" | "ANY" | mixed | group) S? ">";
mixed        = "(" S? "#PCDATA" ((S? "|" S? names:NAME)+ S? ")" "*" | S? ")" "*"?);
group        = "(" S? _particle ((S? "|" S? _particle)+ | (S? "," S? _particle)*) S? ")" _count?;
_particle    = NAME _count? | group;
_count       = "?" | "*" | "+";

attribute_list       = "<!ATTLIST" S name:NAME (S attribute_definition)* S? ">";
attribute_definition = name:NAME S _attribute_type S ("#REQUIRED" | "#IMPLIED" | ("#FIXED" S)? default:value);
_attribute_type      = "CDATA" | "ID" | "IDREF" | "IDREFS" | "ENTITY" | "ENTITIES" | "NMTOKEN" | "NMTOKENS"
                     | "NOTATION" S choices<NAME> | choices<NAME_TOKEN>;
choices<X>           = "(" S? X (S? "|" S? X)* S? ")";

entity = "<!ENTITY" S name:NAME S (entity_value | external_id (S "NDATA" S notation:NAME)?) S? ">" -> General
       | "<!ENTITY" S "%" S name:NAME S (entity_value | external_id) S? ">"                        -> Parameter;

/// An entity that it refers to need not be declared yet.
entity_value = "\"" (DOUBLE_QUOTED_VALUE | _bypassed)* "\"" | "'" (SINGLE_QUOTED_VALUE | _bypassed)* "'";
_bypassed    = "&" NAME ";" | "&#" CHARACTER_CODE ";";

notation = "<!NOTATION" S name:NAME S ("SYSTEM" S LITERAL | "PUBLIC" S PUBLIC_ID (S LITERAL)?) S? ">";

// Tokens

fragment NAME_START = /[:A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D\u2070-\u218F]/
                    | /[\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\x{10000}-\x{EFFFF}]/;
fragment NAME_PART  = NAME_START | /[-.0-9\xB7\u0300-\u036F\u203F\u2040]/;
fragment CHARACTER  = /[\t\n\r\x20-\uFFFD\x{10000}-\x{10FFFF}]/;

token NAME @shown("a name")             = NAME_START NAME_PART*;
token NAME_TOKEN @shown("a name token") = NAME_PART+;
token S @shown("white space")           = /[ \t\r\n]+/;
token TEXT @shown("text")               = (!"]]>" !/[<&]/ CHARACTER)+;
token START_TAG @shown("a start tag")   = "<" NAME;
token END_TAG @shown("an end tag")      = "</" NAME S? ">";
token ATTRIBUTE_NAME @shown("an attribute") = NAME;
token ENTITY_NAME @shown("an entity's name") = NAME;
token CHARACTER_CODE @shown("a number") = /[0-9]+|x[0-9a-fA-F]+/;

/// A value without references, with its quotes.
token PLAIN_VALUE @shown("a quoted value") = "\"" (!/["<&]/ CHARACTER)* "\"" | "'" (!/['<&]/ CHARACTER)* "'";

token DOUBLE_QUOTED @shown("text")       = (!/["<&]/ CHARACTER)+;
token SINGLE_QUOTED @shown("text")       = (!/['<&]/ CHARACTER)+;
token DOUBLE_QUOTED_VALUE @shown("text") = (!/["%&]/ CHARACTER)+;
token SINGLE_QUOTED_VALUE @shown("text") = (!/['%&]/ CHARACTER)+;

token COMMENT @shown("a comment")        = "<!--" (!"--" CHARACTER)* "-->";
token CDATA @shown("a CDATA section")    = "<![CDATA[" CHARACTER*? "]]>";
token TARGET @shown("a processing instruction") = "<?" !(/[xX][mM][lL]/ !NAME_PART) NAME;
token DATA @shown("text")                = (!"?>" CHARACTER)+;
token PARAMETER_REFERENCE @shown("a reference") = "%" NAME ";";
token LITERAL @shown("a quoted literal") = "\"" (!"\"" CHARACTER)* "\"" | "'" (!"'" CHARACTER)* "'";
token PUBLIC_ID @shown("a public identifier")
    = /"[-a-zA-Z0-9 \r\n()+,.\/:=?;!*#@$_%']*"|'[-a-zA-Z0-9 \r\n()+,.\/:=?;!*#@$_%]*'/;
token VERSION @shown("a version such as \"1.0\"") = /"1\.[0-9]+"|'1\.[0-9]+'/;
token ENCODING @shown("an encoding")     = /"[a-zA-Z][-\w.&&[:ascii:]]*"|'[a-zA-Z][-\w.&&[:ascii:]]*'/;
token YES_OR_NO @shown("\"yes\" or \"no\"") = /"(yes|no)"|'(yes|no)'/;
