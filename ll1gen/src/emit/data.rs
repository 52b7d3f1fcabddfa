//! The tables as Rust statics. Strings go through `Debug`, which writes a valid literal for any text.

use std::fmt::{Display, Write as _};

use ll1gen_runtime::internal::{
    Block, Clause, ClauseGroup, Edge, FieldInfo, NO_FIELD, NO_STATE, Phrase, Run, Shape, Tables,
};

const WIDTH: usize = 108;

pub(super) fn statics(tables: &Tables) -> String {
    let Tables {
        tokens,
        nodes,
        shapes,
        fields,
        lexer,
        parser,
        phrases,
        shown,
        brackets,
        item_marks,
        messages,
    } = tables;
    let mut out = String::from("use ::ll1gen_runtime::internal::{Cow::Borrowed, *};\n\n");
    let layout = format!("{:?}", lexer.layout);
    let borrowed = |indent: usize, fields: &str| -> String {
        fields
            .split(' ')
            .map(|field| {
                format!(
                    "{:indent$}{field}: Borrowed(&{}),\n",
                    "",
                    field.to_uppercase()
                )
            })
            .collect()
    };
    out += &format!(
        "pub(super) static TABLES: Tables = Tables {{\n{}    lexer: LexerTables {{\n{}        classes: {},\n        \
         layout: {layout},\n        start_mode: {},\n        first_skip: {},\n        blank: {},\n        is_guided: {},\n        tells_nodes: {},\n        spacings: {},\n        has_unicode_lines: {},\n    }},\n    parser: ParserTables {{\n{}        has_programs: {},\n        growth: {},\n    }},\n}};\n",
        borrowed(
            4,
            "tokens nodes shapes fields phrases shown brackets item_marks messages"
        ),
        borrowed(
            8,
            "ascii range_starts range_classes next accept_starts accepts tests outcomes run_of runs starts mode_names placed_starts split_parts contests switches externals reach contexts blocks"
        ),
        lexer.classes,
        lexer.start_mode,
        lexer.first_skip,
        lexer.blank,
        lexer.is_guided,
        lexer.tells_nodes,
        lexer.spacings,
        lexer.has_unicode_lines,
        borrowed(8, "cells ops entries groups asks"),
        parser.has_programs,
        parser.growth,
    );
    let out = &mut out;
    let token_items = tokens.iter().map(|t| {
        format!(
            "TokenInfo::new({:?}, {:?}, {}, {})",
            t.name, t.text, t.flags, t.mode
        )
    });
    array(out, "TOKENS", "TokenInfo", token_items);
    array(
        out,
        "NODES",
        "NodeInfo",
        nodes
            .iter()
            .map(|node| format!("NodeInfo::new({:?}, {:?})", node.rule, node.alternative)),
    );
    array(out, "SHAPES", "Shape", shapes.iter().map(shape));
    let field =
        |FieldInfo {
             name,
             is_label,
             is_list,
         }: &FieldInfo| format!("FieldInfo::new({name:?}, {is_label}, {is_list})");
    array(out, "FIELDS", "FieldInfo", fields.iter().map(field));
    for (name, phrases) in [("PHRASES", phrases), ("SHOWN", shown)] {
        let phrase =
            |Phrase {
                 name,
                 first,
                 is_given,
             }: &Phrase| format!("Phrase::new({name:?}, &{first:?}, {is_given})");
        array(out, name, "Phrase", phrases.iter().map(phrase));
    }
    array(
        out,
        "BRACKETS",
        "(u16, u16)",
        brackets.iter().map(|pair| format!("{pair:?}")),
    );
    array(
        out,
        "ITEM_MARKS",
        "ItemMark",
        item_marks.iter().map(|mark| format!("{mark:?}")),
    );
    array(
        out,
        "MESSAGES",
        "Cow<str>",
        messages
            .iter()
            .map(|message| format!("Borrowed({message:?})")),
    );
    array(out, "ASCII", "u16", lexer.ascii.iter());
    array(out, "RANGE_STARTS", "u32", lexer.range_starts.iter());
    array(out, "RANGE_CLASSES", "u16", lexer.range_classes.iter());
    array(out, "NEXT", "u16", lexer.next.iter());
    array(out, "ACCEPT_STARTS", "u32", lexer.accept_starts.iter());
    array(out, "ACCEPTS", "u16", lexer.accepts.iter());
    array(out, "TESTS", "u16", lexer.tests.iter());
    array(out, "OUTCOMES", "u16", lexer.outcomes.iter());
    array(out, "RUN_OF", "u16", lexer.run_of.iter());
    array(
        out,
        "RUNS",
        "Run",
        lexer.runs.iter().map(
            |Run {
                 ranges,
                 count,
                 negated,
             }| format!("Run::new(&{:?}, {negated})", &ranges[..*count]),
        ),
    );
    array(out, "STARTS", "u16", lexer.starts.iter());
    let mode_names = lexer.mode_names.iter();
    let mode_names = mode_names.map(|name| format!("Borrowed({name:?})"));
    array(out, "MODE_NAMES", "Cow<str>", mode_names);
    let placed_starts = lexer
        .placed_starts
        .iter()
        .map(|starts| format!("{starts:?}"));
    array(out, "PLACED_STARTS", "[u16; 6]", placed_starts);
    let split_parts = lexer.split_parts.iter().map(|part| format!("{part:?}"));
    array(out, "SPLIT_PARTS", "SplitPart", split_parts);
    let contests = lexer.contests.iter().map(|contest| format!("{contest:?}"));
    array(out, "CONTESTS", "(u16, u16)", contests);
    let switches = lexer
        .switches
        .iter()
        .map(|(kind, switch)| format!("({kind}, ModeSwitch::{switch:?})"));
    array(out, "SWITCHES", "(u16, ModeSwitch)", switches);
    let asks = parser.asks.iter().map(|row| format!("{row:?}"));
    array(out, "ASKS", "AskRow", asks);
    array(out, "EXTERNALS", "u16", lexer.externals.iter());
    array(out, "REACH", "u64", lexer.reach.iter());
    array(out, "CONTEXTS", "u64", lexer.contexts.iter());
    let blocks: Vec<_> = lexer
        .blocks
        .iter()
        .map(|block| self::block(out, block))
        .collect();
    array(out, "BLOCKS", "Block", blocks.iter());
    array(out, "CELLS", "u64", parser.cells.iter());
    array(out, "OPS", "u32", parser.ops.iter());
    array(out, "ENTRIES", "u32", parser.entries.iter());
    let groups = parser.groups.iter().enumerate();
    let groups = Vec::from_iter(groups.map(|(index, group)| clause_group(out, index, group)));
    array(out, "GROUPS", "ClauseGroup", groups.iter());
    std::mem::take(out)
}

/// Writes the array of a group's clauses, and returns the group.
fn clause_group(out: &mut String, index: usize, group: &ClauseGroup) -> String {
    let ClauseGroup {
        required,
        repeatable,
        clauses,
    } = group;
    let clause = |own: &Clause| format!("Clause::new({:?}, &{:?})", own.name, own.smallest);
    array(
        out,
        &format!("CLAUSES_{index}"),
        "Clause",
        clauses.iter().map(clause),
    );
    format!(
        "ClauseGroup {{ required: {required:#b}, repeatable: {repeatable:#b}, clauses: Borrowed(&CLAUSES_{index}) }}"
    )
}

fn shape(
    Shape {
        edges,
        finals,
        fields,
    }: &Shape,
) -> String {
    let edges: String = edges
        .iter()
        .map(|own| format!("\n        {},", edge(own)))
        .collect();
    let end = if edges.is_empty() { "" } else { "\n    " };
    format!("Shape::new(&[{edges}{end}], &{finals:?}, {fields:?})")
}

fn edge(
    &Edge {
        from,
        kinds,
        field,
        to,
        rival,
        either,
    }: &Edge,
) -> String {
    let field = if field == NO_FIELD {
        "NO_FIELD".to_string()
    } else {
        field.to_string()
    };
    let rival = if rival == NO_STATE {
        "NO_STATE".to_string()
    } else {
        rival.to_string()
    };
    format!("Edge::new({from}, {kinds:?}, {field}, {to}, {rival}, {either})")
}

/// Writes a block's own arrays, and returns the block.
fn block(
    out: &mut String,
    Block {
        kind,
        nests,
        opener,
        closer,
        is_line,
    }: &Block,
) -> String {
    array(
        out,
        &format!("OPENER_{kind}"),
        "OpenerPart",
        opener.iter().map(|part| format!("{part:?}")),
    );
    let closer = closer.iter().map(|piece| {
        format!(
            "CloserPart {{ text: Borrowed({:?}), start: {:?}, part: {:?} }}",
            piece.text, piece.start, piece.part
        )
    });
    array(out, &format!("CLOSER_{kind}"), "CloserPart", closer);
    format!(
        "Block {{ kind: {kind}, nests: Borrowed({nests:?}), opener: Borrowed(&OPENER_{kind}), closer: Borrowed(&CLOSER_{kind}), is_line: {is_line} }}"
    )
}

fn array(
    out: &mut String,
    name: &str,
    element: &str,
    items: impl ExactSizeIterator<Item = impl Display>,
) {
    let is_empty = items.len() == 0;
    *out += &format!(
        "\npub(super) static {name}: [{element}; {}] = [",
        items.len()
    );
    let mut line_start = None;
    for item in items {
        let start = out.len();
        write!(out, " {item},").unwrap_or_default();
        if line_start.is_none_or(|line_start| out.len() - line_start > WIDTH) {
            out.insert_str(start, "\n   ");
            line_start = Some(start);
        }
    }
    out.push_str(if is_empty { "];\n" } else { "\n];\n" });
}
