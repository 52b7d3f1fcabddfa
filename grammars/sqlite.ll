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

/// Statements with `;` between them.
script = statements:statement? (";" statements:statement?)*;

/// A command, perhaps after `EXPLAIN` or `EXPLAIN QUERY PLAN`.
statement @shown("a statement") = (explain:"explain"i (plan:"query"i "plan"i)?)? command:_command;
/// What a statement does.
_command = select | insert | update | delete | create_table | create_virtual_table | create_index | create_view
         | create_trigger | drop | alter_table | begin | commit | rollback | savepoint | release | attach | detach
         | pragma | analyze | reindex | vacuum;

// Transactions and the database.

/// `BEGIN TRANSACTION`
begin        = "begin"i mode:("deferred"i | "immediate"i | "exclusive"i)? _transaction?;
/// `COMMIT` or `END TRANSACTION`
commit       = ("commit"i | "end"i) _transaction?;
/// `ROLLBACK TO savepoint`
rollback     = "rollback"i _transaction? ("to"i (@commit "savepoint"i)? savepoint:_name)?;
/// `SAVEPOINT name`
savepoint    = "savepoint"i name:_name;
/// `RELEASE name`
release      = "release"i (@commit "savepoint"i)? name:_name;
_transaction = "transaction"i name:_name?;

/// `ATTACH file AS schema`
attach  = "attach"i (@commit "database"i)? file:_expression "as"i schema:_expression ("key"i key:_expression)?;
/// `DETACH schema`
detach  = "detach"i (@commit "database"i)? schema:_expression;
/// `PRAGMA name = value`
pragma  = "pragma"i name:qualified_name (("=" | "==") value:_setting | "(" value:_setting ")")?;
/// `ANALYZE name`
analyze = "analyze"i name:qualified_name?;
/// `REINDEX name`
reindex = "reindex"i name:qualified_name?;
/// `VACUUM schema INTO file`
vacuum  = "vacuum"i schema:_name? ("into"i file:_expression)?;

/// The value of a pragma.
_setting = signed_number | _name | "on"i | "delete"i | "default"i;

// The schema.

/// `CREATE TABLE`, with columns or with a query.
create_table         = "create"i temporary:_temporary? "table"i _if_not_exists name:qualified_name
                       ("(" columns:list<column>
                        ("," constraints:table_constraint (","? constraints:table_constraint)*)? ")"
                        options:list<table_option>?
                       | "as"i select);
/// `CREATE VIRTUAL TABLE name USING module(arguments)`
create_virtual_table = "create"i "virtual"i "table"i _if_not_exists name:qualified_name "using"i module:_name
                       arguments:module_arguments?;
/// `CREATE INDEX name ON table (columns)`
create_index         = "create"i unique:"unique"i? "index"i _if_not_exists name:qualified_name "on"i table:_name "("
                       columns:list<ordering> ")" where?;
/// `CREATE VIEW name AS select`
create_view          = "create"i temporary:_temporary? "view"i _if_not_exists name:qualified_name columns:name_list?
                       "as"i select;
/// `CREATE TRIGGER`. Its time `Instead` stands for `INSTEAD OF`.
create_trigger       = "create"i temporary:_temporary? "trigger"i _if_not_exists name:qualified_name
                       (time:("before"i | "after"i) | time:"instead"i "of"i)?
                       (event:("delete"i | "insert"i) | event:"update"i ("of"i columns:list<_name>)?) "on"i
                       table:qualified_name ("for"i for_each_row:"each"i "row"i)? ("when"i condition:_expression)?
                       "begin"i (steps:(select | insert | update | delete) ";")+ "end"i;

/// `DROP TABLE`, and the same for an index, a view or a trigger.
drop = "drop"i kind:("table"i | "index"i | "view"i | "trigger"i) (@commit "if"i if_exists:"exists"i)?
       name:qualified_name;

/// `ALTER TABLE`
alter_table = "alter"i "table"i table:qualified_name "rename"i "to"i new:_name                        -> RenameTable
            | "alter"i "table"i table:qualified_name "rename"i _column_word old:_name "to"i new:_name -> RenameColumn
            | "alter"i "table"i table:qualified_name "add"i _column_word column                       -> AddColumn
            | "alter"i "table"i table:qualified_name "drop"i _column_word name:_name                  -> DropColumn;

_temporary     = "temp"i | "temporary"i;
_if_not_exists = (@commit "if"i "not"i if_not_exists:"exists"i)?;
_column_word   = (@commit "column"i)?;

/// `STRICT` or `WITHOUT ROWID`
table_option     = (@commit without:"without"i)? name:_name;
/// The tokens that a virtual table's module is given, in brackets.
module_arguments = "(" parts:(module_arguments | ~("(" | ")"))* ")";

/// The definition of a column.
column = name:_name type? constraints:column_constraint*;
/// The type of a column, such as `UNSIGNED BIG INT` or `DECIMAL(10, 5)`.
type   = words:_word+ ("(" sizes:signed_number ("," sizes:signed_number)? ")")?;

/// A constraint in the definition of a column, or the name of the constraint after it.
column_constraint = "constraint"i name:_name                                                     -> Name
                  | "primary"i "key"i order:_order? on_conflict? autoincrement:"autoincrement"i? -> PrimaryKey
                  | not:"not"i? "null"i on_conflict?                                             -> Null
                  | "unique"i on_conflict?                                                       -> Unique
                  | "check"i "(" test:_expression ")"                                            -> Check
                  | "default"i
                    (sign:("+" | "-")? value:_literal | value:_plain_name | "(" value:_expression ")") -> Default
                  | "collate"i collation:_word                                                   -> Collate
                  | references
                  | deferral
                  | ("generated"i "always"i)? "as"i "(" value:_expression ")" storage:NAME?      -> Generated;

/// A constraint after the columns of a table, or the name of the constraint after it.
table_constraint = "constraint"i name:_name                                 -> Name
                 | "primary"i "key"i "(" columns:list<ordering> autoincrement:"autoincrement"i? ")"
                   on_conflict?                                             -> PrimaryKey
                 | "unique"i "(" columns:list<ordering> ")" on_conflict?    -> Unique
                 | "check"i "(" test:_expression ")" on_conflict?           -> Check
                 | "foreign"i "key"i columns:name_list references deferral? -> ForeignKey;

/// The table and the columns that a foreign key refers to.
references = "references"i table:_name columns:name_list? (actions:key_action | "match"i matches:_name)*;
/// `ON DELETE CASCADE`, and the like. The effects are `SET NULL`, `SET DEFAULT`, `CASCADE`, `RESTRICT` and `NO ACTION`.
key_action = "on"i event:("delete"i | "update"i | "insert"i)
             ("set"i effect:("null"i | "default"i) | effect:("cascade"i | "restrict"i) | effect:"no"i "action"i);
/// `NOT DEFERRABLE INITIALLY IMMEDIATE`, and the like.
deferral   = not:"not"i? "deferrable"i ("initially"i mode:("deferred"i | "immediate"i))?;

/// `ON CONFLICT resolution`
on_conflict = @transparent "on"i "conflict"i resolution:_resolution;
/// What to do if a constraint fails.
_resolution = "rollback"i | "abort"i | "fail"i | "ignore"i | "replace"i;

// Changes.

/// `INSERT` or `REPLACE`
insert = with? ("insert"i ("or"i resolution:_resolution)? | replace:"replace"i) "into"i table:qualified_name
         ("as"i alias:_name)? columns:name_list? (select upserts:upsert* | default_values:"default"i "values"i)
         returning?;
/// `ON CONFLICT (targets) DO NOTHING`, or `DO UPDATE SET assignments`.
upsert = "on"i "conflict"i ("(" targets:list<ordering> ")" target_filter:where?)? "do"i
         (nothing:"nothing"i | "update"i "set"i assignments:list<assignment> where?);
/// `UPDATE`
update = with? "update"i ("or"i resolution:_resolution)? target_table "set"i assignments:list<assignment> from? where?
         returning? order_by? limit?;
/// `DELETE`
delete = with? "delete"i "from"i target_table where? returning? order_by? limit?;

/// The table that an `UPDATE` or a `DELETE` changes.
target_table = table:qualified_name ("as"i alias:_name)? index_hint?;
/// Which index to use.
index_hint   = "indexed"i "by"i index:_name -> IndexedBy
             | "not"i "indexed"i            -> NotIndexed;
/// `column = value`, or `(columns) = value`.
assignment   = (column:_name | columns:name_list) ("=" | "==") value:_expression;
/// `RETURNING columns`
returning    = "returning"i columns:list<result_column>;

// Queries.

/// A whole query. Each of its `operators` stands between two of its `parts`.
select = with? (parts:(query | values) operators:compound_operator)* (parts:query order_by? limit? | parts:values);
/// `UNION`, `UNION ALL`, `INTERSECT` or `EXCEPT`
compound_operator = kind:"union"i all:"all"i? | kind:("intersect"i | "except"i);

/// One `SELECT`, up to its `ORDER BY`.
query  = "select"i quantifier:("distinct"i | "all"i)? columns:list<result_column> from? where?
         ("group"i "by"i groups:list<_expression>)? ("having"i having:_expression)?
         ("window"i windows:list<named_window>)?;
/// `VALUES rows`
values = "values"i rows:list<row>;
/// The values of one row, in brackets.
row    = "(" values:list<_expression> ")";

/// `WITH tables`
with         = "with"i (@commit recursive:"recursive"i)? tables:list<common_table>;
/// `name(columns) AS (select)`
common_table = name:_name columns:name_list? "as"i (not:"not"i? materialized:"materialized"i)? "(" select ")";

/// `value AS alias`, `*` or `table.*`
result_column = value:_expression _alias? | (table:_name ".")? all:"*";
_alias        = "as"i alias:_name | alias:_word;

/// `FROM sources`
from          = @transparent "from"i sources;
/// Joined tables. Each of `joins` stands in front of the source with the same index.
sources       = first:source (joins:join_operator sources:source)*;
/// A comma, or `JOIN` with the words in front of it.
join_operator = comma:"," | (words:_join_word (words:_name words:_name?)?)? "join"i;
/// A table, a call of a function that gives a table, or a query or a join in brackets.
source        = (table:qualified_name (called:"(" arguments:list<_expression>? ")" _alias? | _alias? index_hint?)
                | "(" (select | sources) ")" _alias?)
                (@commit "on"i condition:_expression | "using"i columns:name_list)?;

/// `WHERE condition`
where    = @transparent "where"i condition:_expression;
/// `ORDER BY terms`
order_by = "order"i "by"i terms:list<ordering>;
/// `value DESC NULLS LAST`
ordering = value:_expression order:_order? ("nulls"i nulls:("first"i | "last"i))?;
_order   = "asc"i | "desc"i;
/// `LIMIT count OFFSET second`. With a comma, the two change places: `count` is then the offset.
limit    = "limit"i count:_expression (separator:("offset"i | ",") second:_expression)?;

/// `name AS window`
named_window = name:_window_name "as"i window;
/// The definition of a window, in brackets.
window       = "(" (!("partition"i | "range"i | "rows"i | "groups"i) base:_name)?
               ("partition"i "by"i partition:list<_expression>)? order_by? frame? ")";
/// The rows of a window. The exclusions are `NO OTHERS`, `CURRENT ROW`, `GROUP` and `TIES`.
frame        = unit:("range"i | "rows"i | "groups"i)
               (start:frame_bound | "between"i start:frame_bound "and"i end:frame_bound)
               ("exclude"i (exclusion:"no"i "others"i | exclusion:"current"i "row"i | exclusion:("group"i | "ties"i)))?;
/// One end of a frame.
frame_bound  = (@commit unbounded:"unbounded"i | distance:_expression) side:("preceding"i | "following"i) -> Offset
             | @commit "current"i "row"i                                                                  -> CurrentRow;

// Expressions.

/// Any expression.
_expression @shown("an expression")
    = _literal | PARAMETER | column_reference | call | cast | group | subquery | exists | case | raise | unary | binary
    | collate | predicate;

_literal = NUMBER | STRING | BLOB | "null"i | "current_time"i | "current_date"i | "current_timestamp"i;

/// `schema.table.column`
column_reference = column:_column_name | (schema:_name ".")? table:_name "." column:_name;
/// A call of a function. It has `all` if its argument is `*`.
call             = function:_plain_name "(" (quantifier:("distinct"i | "all"i)? arguments:list<_expression>? | all:"*")
                   ")" ("filter"i "(" filter:where ")")? ("over"i (window | window_name:NAME))?;
/// `CAST(value AS type)`
cast             = "cast"i "(" value:_expression "as"i type? ")";
/// One expression in brackets, or a row of several.
group            = "(" values:list<_expression> ")";
/// A query in brackets.
subquery         = "(" select ")";
/// `EXISTS subquery`
exists           = "exists"i subquery;
/// `CASE subject WHEN ... ELSE otherwise END`
case             = "case"i subject:_expression? branches:branch+ ("else"i otherwise:_expression)? "end"i;
/// `WHEN test THEN value`
branch           = "when"i test:_expression "then"i value:_expression;
/// `RAISE(kind, message)` in a trigger.
raise            = "raise"i "(" (kind:"ignore"i | kind:("rollback"i | "abort"i | "fail"i) "," message:_name) ")";

/// An operator and its operand.
unary   = operator:("not"i | "~" | "+" | "-") operand:_expression;
/// `value COLLATE collation`
collate = value:_expression "collate"i collation:_word;
/// Two operands and the operator between them.
binary  = left:_expression
          operator:("or"i | "and"i | "=" | "==" | "!=" | "<>" | "<" | "<=" | ">" | ">=" | "&" | "|" | "<<" | ">>" | "+"
                   | "-" | "*" | "/" | "%" | "||" | "->" | "->>")
          right:_expression;

/// A test that is made of several words.
predicate = left:_expression "is"i (@commit not:"not"i)? (distinct:"distinct"i "from"i)? right:_expression -> Is
          | value:_expression not:"not"i? (@commit operator:("like"i | "glob"i | "regexp"i | "match"i))
            pattern:_expression (@commit "escape"i escape:_expression)?                                    -> Match
          | value:_expression not:"not"i? "between"i low:_expression "and"i high:_expression               -> Between
          | value:_expression not:"not"i? "in"i
            ("(" (select | values:list<_expression>)? ")"
            | table:qualified_name ("(" values:list<_expression>? ")")?)                                   -> In
          /// `value ISNULL`, `value NOTNULL`, or `value NOT NULL`, whose test is `Not`.
          | value:_expression (test:("isnull"i | "notnull"i) | test:"not"i "null"i)                        -> NullTest;

// Names.

/// `schema.name`
qualified_name = (schema:_name ".")? name:_name;
/// Names in brackets.
name_list      = "(" names:list<_name> ")";
/// A number, perhaps with a sign.
signed_number  = sign:("+" | "-")? value:NUMBER;

/// A name, with any quotes as they are written.
_name @value(text)        = _word | "indexed"i | _join_word;
_word @value(text)        = NAME | STRING;
_column_name @value(text) = NAME | "indexed"i | _join_word;
_plain_name @value(text)  = NAME | "indexed"i;
_window_name @value(text) = _word | _join_word;
_join_word @value(text)   = "cross"i | "full"i | "inner"i | "left"i | "natural"i | "outer"i | "right"i;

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
