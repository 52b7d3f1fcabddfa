// The statements of SQLite 3.40, after the syntax diagrams of its manual, and its parser where that allows more.
//
// Left to a later pass: all that concerns the meaning of names, which words make a join or a table's options, that
// `ON` and `USING` follow a join, which frames a window may have, and what a trigger's statements may not use.

option ambiguity = unordered;
option case = ascii;
option bom = skip;

// These keywords are names wherever no keyword fits.
soft "abort"i "action"i "after"i "always"i "analyze"i "asc"i "attach"i "before"i "begin"i "by"i "cascade"i "cast"i
     "column"i "conflict"i "current"i "current_date"i "current_time"i "current_timestamp"i "database"i "deferred"i
     "desc"i "detach"i "do"i "each"i "end"i "exclude"i "exclusive"i "explain"i "fail"i "filter"i "first"i "following"i
     "for"i "generated"i "glob"i "groups"i "if"i "ignore"i "immediate"i "initially"i "instead"i "key"i "last"i "like"i
     "match"i "materialized"i "no"i "nulls"i "of"i "offset"i "others"i "over"i "partition"i "plan"i "pragma"i
     "preceding"i "query"i "raise"i "range"i "recursive"i "regexp"i "reindex"i "release"i "rename"i "replace"i
     "restrict"i "rollback"i "row"i "rows"i "savepoint"i "temp"i "temporary"i "ties"i "trigger"i "unbounded"i "vacuum"i
     "view"i "virtual"i "window"i "with"i "without"i;

left    "or"i;
left    "and"i;
prefix  "not"i;
left    "=" "==" "!=" "<>" Is Match Between In NullTest;
left    "<" "<=" ">" ">=";
left    "&" "|" "<<" ">>";
left    "+" "-";
left    "*" "/" "%";
left    "||" "->" "->>";
postfix "collate"i;
prefix  "~" "+" "-";

script = statements:statement? (";" statements:statement?)*;

statement @shown("a statement") = (explain:"explain"i (plan:"query"i "plan"i)?)? command:_command;
_command = select | insert | update | delete | create_table | create_virtual_table | create_index | create_view
         | create_trigger | drop | alter_table | begin | commit | rollback | savepoint | release | attach | detach
         | pragma | analyze | reindex | vacuum;

// Transactions and the database.

begin        = "begin"i mode:("deferred"i | "immediate"i | "exclusive"i)? _transaction?;
commit       = ("commit"i | "end"i) _transaction?;
rollback     = "rollback"i _transaction? ("to"i (@commit "savepoint"i)? savepoint:_name)?;
savepoint    = "savepoint"i name:_name;
release      = "release"i (@commit "savepoint"i)? name:_name;
_transaction = "transaction"i name:_name?;

attach  = "attach"i (@commit "database"i)? file:_expression "as"i schema:_expression ("key"i key:_expression)?;
detach  = "detach"i (@commit "database"i)? schema:_expression;
pragma  = "pragma"i name:qualified (("=" | "==") value:_setting | "(" value:_setting ")")?;
analyze = "analyze"i name:qualified?;
reindex = "reindex"i name:qualified?;
vacuum  = "vacuum"i schema:_name? ("into"i file:_expression)?;

_setting = signed_number | _name | "on"i | "delete"i | "default"i;

// The schema.

create_table         = "create"i temporary:_temporary? "table"i _if_not_exists name:qualified
                       ("(" columns:list<column>
                        ("," constraints:table_constraint (","? constraints:table_constraint)*)? ")"
                        options:list<table_option>?
                       | "as"i select);
create_virtual_table = "create"i "virtual"i "table"i _if_not_exists name:qualified "using"i module:_name
                       arguments:module_arguments?;
create_index         = "create"i unique:"unique"i? "index"i _if_not_exists name:qualified "on"i table:_name "("
                       columns:list<ordering> ")" where?;
create_view = "create"i temporary:_temporary? "view"i _if_not_exists name:qualified columns:names? "as"i select;
create_trigger       = "create"i temporary:_temporary? "trigger"i _if_not_exists name:qualified
                       time:("before"i | "after"i | "instead"i "of"i)?
                       (event:("delete"i | "insert"i) | event:"update"i ("of"i columns:list<_name>)?) "on"i
                       table:qualified ("for"i "each"i "row"i)? ("when"i condition:_expression)? "begin"i
                       (steps:(select | insert | update | delete) ";")+ "end"i;

drop = "drop"i kind:("table"i | "index"i | "view"i | "trigger"i) (@commit "if"i if_exists:"exists"i)? name:qualified;

alter_table = "alter"i "table"i table:qualified "rename"i "to"i new:_name                        -> RenameTable
            | "alter"i "table"i table:qualified "rename"i _column_word old:_name "to"i new:_name -> RenameColumn
            | "alter"i "table"i table:qualified "add"i _column_word column                       -> AddColumn
            | "alter"i "table"i table:qualified "drop"i _column_word name:_name                  -> DropColumn;

_temporary     = "temp"i | "temporary"i;
_if_not_exists = (@commit "if"i "not"i if_not_exists:"exists"i)?;
_column_word   = (@commit "column"i)?;

table_option     = (@commit without:"without"i)? name:_name;
module_arguments = "(" (inner:module_arguments | ~("(" | ")"))* ")";

column = name:_name type? constraints:column_constraint*;
type   = words:_word+ ("(" sizes:signed_number ("," sizes:signed_number)? ")")?;

column_constraint = "constraint"i name:_name                                                     -> Name
                  | "primary"i "key"i order:_order? on_conflict? autoincrement:"autoincrement"i? -> PrimaryKey
                  | not:"not"i? "null"i on_conflict?                                             -> Null
                  | "unique"i on_conflict?                                                       -> Unique
                  | "check"i "(" test:_expression ")"                                            -> Check
                  | "default"i (sign:("+" | "-")? value:_literal
                               | value:(NAME | "indexed"i)
                               | "(" value:_expression ")")                                      -> Default
                  | "collate"i collation:_word                                                   -> Collate
                  | references                                                                   -> ForeignKey
                  | deferral                                                                     -> Deferral
                  | ("generated"i "always"i)? "as"i "(" value:_expression ")" storage:NAME?      -> Generated;

table_constraint = "constraint"i name:_name                              -> Name
                 | "primary"i "key"i "(" columns:list<ordering> autoincrement:"autoincrement"i? ")"
                   on_conflict?                                          -> PrimaryKey
                 | "unique"i "(" columns:list<ordering> ")" on_conflict? -> Unique
                 | "check"i "(" test:_expression ")" on_conflict?        -> Check
                 | "foreign"i "key"i columns:names references deferral?  -> ForeignKey;

references = "references"i table:_name columns:names? (actions:action | "match"i matches:_name)*;
action     = "on"i event:("delete"i | "update"i | "insert"i)
             effect:("set"i ("null"i | "default"i) | "cascade"i | "restrict"i | "no"i "action"i);
deferral   = not:"not"i? "deferrable"i ("initially"i mode:("deferred"i | "immediate"i))?;

on_conflict = "on"i "conflict"i resolution:_resolution;
_resolution = "rollback"i | "abort"i | "fail"i | "ignore"i | "replace"i;

// Changes.

insert = with? ("insert"i ("or"i resolution:_resolution)? | "replace"i) "into"i table:qualified ("as"i alias:_name)?
         columns:names? (select upserts:upsert* | "default"i "values"i) returning?;
upsert = "on"i "conflict"i ("(" targets:list<ordering> ")" target_filter:where?)? "do"i
         ("nothing"i | "update"i "set"i assignments:list<assignment> where?);
update = with? "update"i ("or"i resolution:_resolution)? target "set"i assignments:list<assignment> from? where?
         returning? order_by? limit?;
delete = with? "delete"i "from"i target where? returning? order_by? limit?;

target     = table:qualified ("as"i alias:_name)? index_hint?;
index_hint = "indexed"i "by"i index:_name | "not"i "indexed"i;
assignment = (column:_name | columns:names) ("=" | "==") value:_expression;
returning  = "returning"i columns:list<result>;

// Queries.

select   = with? (parts:(query | values) operators:compound)* (parts:query order_by? limit? | parts:values);
compound = "union"i all:"all"i? | "intersect"i | "except"i;

query  = "select"i quantifier:("distinct"i | "all"i)? columns:list<result> from? where?
         ("group"i "by"i groups:list<_expression>)? ("having"i having:_expression)?
         ("window"i windows:list<named_window>)?;
values = "values"i rows:list<row>;
row    = "(" values:list<_expression> ")";

with         = "with"i (@commit recursive:"recursive"i)? tables:list<common_table>;
common_table = name:_name columns:names? "as"i (not:"not"i? materialized:"materialized"i)? "(" select ")";

result = value:_expression _alias? | (table:_name ".")? all:"*";
_alias = "as"i alias:_name | alias:_word;

from    = "from"i sources;
sources = first:source (joins:join sources:source)*;
join    = "," | (words:_join_word (words:_name words:_name?)?)? "join"i;
source  = (table:qualified ("(" arguments:list<_expression>? ")" _alias? | _alias? index_hint?)
          | "(" (select | sources) ")" _alias?)
          (@commit "on"i condition:_expression | "using"i columns:names)?;

where    = "where"i condition:_expression;
order_by = "order"i "by"i terms:list<ordering>;
ordering = value:_expression order:_order? ("nulls"i nulls:("first"i | "last"i))?;
_order   = "asc"i | "desc"i;
limit    = "limit"i count:_expression (("offset"i | ",") second:_expression)?;

named_window = name:(_word | _join_word) "as"i window;
window       = "(" (!("partition"i | "range"i | "rows"i | "groups"i) base:_name)?
               ("partition"i "by"i partition:list<_expression>)? order_by? frame? ")";
frame        = unit:("range"i | "rows"i | "groups"i) (start:bound | "between"i start:bound "and"i end:bound)
               ("exclude"i exclusion:("no"i "others"i | "current"i "row"i | "group"i | "ties"i))?;
bound = (@commit "unbounded"i | distance:_expression) side:("preceding"i | "following"i) | @commit "current"i "row"i;

// Expressions.

_expression @shown("an expression")
    = _literal | PARAMETER | reference | call | cast | group | subquery | exists | case | raise | unary | binary
    | collate | predicate;

_literal = NUMBER | STRING | BLOB | "null"i | "current_time"i | "current_date"i | "current_timestamp"i;

reference = column:(NAME | "indexed"i | _join_word) | (schema:_name ".")? table:_name "." column:_name;
call      = function:(NAME | "indexed"i) "(" (quantifier:("distinct"i | "all"i)? arguments:list<_expression>? | "*") ")"
            ("filter"i "(" filter:where ")")? ("over"i (window | window_name:NAME))?;
cast      = "cast"i "(" value:_expression "as"i type? ")";
group     = "(" values:list<_expression> ")";
subquery  = "(" select ")";
exists    = "exists"i subquery;
case      = "case"i subject:_expression? branches:branch+ ("else"i otherwise:_expression)? "end"i;
branch    = "when"i test:_expression "then"i value:_expression;
raise     = "raise"i "(" ("ignore"i | kind:("rollback"i | "abort"i | "fail"i) "," message:_name) ")";

unary   = operator:("not"i | "~" | "+" | "-") operand:_expression;
collate = value:_expression "collate"i collation:_word;
binary  = left:_expression
          operator:("or"i | "and"i | "=" | "==" | "!=" | "<>" | "<" | "<=" | ">" | ">=" | "&" | "|" | "<<" | ">>" | "+"
                   | "-" | "*" | "/" | "%" | "||" | "->" | "->>")
          right:_expression;

predicate = left:_expression "is"i (@commit not:"not"i)? (distinct:"distinct"i "from"i)? right:_expression -> Is
          | value:_expression not:"not"i? (@commit operator:("like"i | "glob"i | "regexp"i | "match"i))
            pattern:_expression (@commit "escape"i escape:_expression)?                                    -> Match
          | value:_expression not:"not"i? "between"i low:_expression "and"i high:_expression               -> Between
          | value:_expression not:"not"i? "in"i
            ("(" (select | values:list<_expression>)? ")" | table:qualified ("(" values:list<_expression>? ")")?) -> In
          | value:_expression (test:("isnull"i | "notnull"i) | test:"not"i "null"i)                        -> NullTest;

// Names.

qualified     = (schema:_name ".")? name:_name;
names         = "(" names:list<_name> ")";
signed_number = sign:("+" | "-")? value:NUMBER;

_name      = _word | "indexed"i | _join_word;
_word      = NAME | STRING;
_join_word = "cross"i | "full"i | "inner"i | "left"i | "natural"i | "outer"i | "right"i;

list<Item> = Item ("," Item)*;

fragment LETTER = /[A-Za-z0-9_$\u{80}-\u{10FFFF}]/;

// The `x` of a malformed blob is no name.
token NAME @shown("a name") = /[A-WYZa-wyz_\u{80}-\u{10FFFF}]/ LETTER* | /[xX]/ LETTER+ | /[xX]/ !"'" | /"([^"]|"")*"/
                            | /`([^`]|``)*`/ | /\[[^\]]*\]/;
token STRING    = /'([^']|'')*'/;
token BLOB      = /[xX]'([0-9a-fA-F]{2})*'/;
token NUMBER    = /([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?/ !/[A-Za-z0-9_$.]/ | /0[xX][0-9a-fA-F]+/;
token PARAMETER = /\?[0-9]*/ | /[:@$]/ (LETTER | "::")* LETTER (LETTER | "::")* /\([^\s)]*\)/?;

skip SPACE         = /[ \t\n\f\r]+/;
skip COMMENT       = "--" /[^\n]*/;
skip BLOCK_COMMENT = "/*" /(?s).*?/ "*/" | /\/\*([^*]|\*+[^*\/])*\**\z/;
