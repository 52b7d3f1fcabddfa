//! `ll1gen automaton`.

use std::collections::BTreeSet;
use std::io::{self, Write};

use ll1gen::tooling::{Plain, Symbol, Written};

use crate::arguments::{Automaton, Drawing};
use crate::console::{Console, Outcome};
use crate::course::diagram::{self, Diagram};
use crate::job::Job;
use crate::show::symbols::Symbols;
use crate::show::{columns, dot};

pub fn run(arguments: &Automaton, console: &mut Console<'_>) -> Outcome {
    let (mut job, grammar) = Job::open(console, &arguments.file, false)?;
    job.refuse_guards(&grammar, "automaton")?;
    let written = Written::new(&grammar);
    let symbols = Symbols::for_people(&written.plain);
    if arguments.pda {
        return Ok(write_pushdown(
            job.console.out,
            &written.plain,
            &symbols,
            arguments.format,
        )?);
    }
    let diagrams = if arguments.simplified {
        job.check(diagram::simplified(&written))?
    } else {
        diagram::plain(&written.plain)
    };
    Ok(match arguments.format {
        Drawing::Text => write_text(job.console.out, &diagrams, &symbols),
        Drawing::Dot => write_dot(job.console.out, &diagrams, &symbols),
    }?)
}

fn edges<'a>(
    diagram: &'a Diagram,
    symbols: &'a Symbols<'_>,
) -> impl Iterator<Item = (usize, &'a str, usize)> {
    let leaving = diagram.edges.iter().enumerate();
    leaving.flat_map(move |(from, edges)| {
        edges.iter().map(move |&(symbol, to)| {
            (
                from,
                symbol.map_or("ε", |symbol| symbols.symbol(symbol)),
                to,
            )
        })
    })
}

fn write_text(out: &mut dyn Write, diagrams: &[Diagram], symbols: &Symbols<'_>) -> io::Result<()> {
    for diagram in diagrams {
        let finals: Vec<_> = diagram.finals.iter().map(usize::to_string).collect();
        writeln!(
            out,
            "{}: starts in 0, ends in {}",
            symbols.rule(diagram.rule),
            finals.join(" or ")
        )?;
        edges(diagram, symbols)
            .try_for_each(|(from, label, to)| writeln!(out, "  {from} --{label}--> {to}"))?;
    }
    Ok(())
}

fn write_dot(out: &mut dyn Write, diagrams: &[Diagram], symbols: &Symbols<'_>) -> io::Result<()> {
    writeln!(
        out,
        "digraph diagrams {{\n  rankdir=LR;\n  node [shape=circle];"
    )?;
    for diagram in diagrams {
        let id = format!("r{}", diagram.rule.0);
        writeln!(
            out,
            "  {id} [shape=plaintext, label={}];\n  {id} -> {id}_0;",
            dot::label(&[symbols.rule(diagram.rule)])
        )?;
        for state in 0..diagram.edges.len() {
            writeln!(
                out,
                "  {id}_{state} [label={state}{}];",
                if diagram.finals.contains(&state) {
                    ", shape=doublecircle"
                } else {
                    ""
                }
            )?;
        }
        edges(diagram, symbols).try_for_each(|(from, label, to)| {
            writeln!(
                out,
                "  {id}_{from} -> {id}_{to} [label={}];",
                dot::label(&[label])
            )
        })?;
    }
    writeln!(out, "}}")
}

fn write_pushdown(
    out: &mut dyn Write,
    plain: &Plain<'_>,
    symbols: &Symbols<'_>,
    format: Drawing,
) -> io::Result<()> {
    let mut moves = vec![columns::row([
        "start",
        "ε",
        "ε",
        &format!("{} $", symbols.rule(plain.grammar.entries[0])),
        "loop",
    ])];
    let mut tokens = BTreeSet::new();
    for rule in plain.rule_ids() {
        for (index, production) in plain.rules[rule].productions.iter().enumerate() {
            moves.push(columns::row([
                "loop",
                "ε",
                symbols.rule(rule),
                &symbols.body(rule, index),
                "loop",
            ]));
            tokens.extend(
                production
                    .symbols
                    .iter()
                    .copied()
                    .filter(|symbol| matches!(symbol, Symbol::Token(_))),
            );
        }
    }
    moves.extend(tokens.into_iter().map(|token| {
        columns::row([
            "loop",
            symbols.symbol(token),
            symbols.symbol(token),
            "ε",
            "loop",
        ])
    }));
    moves.push(columns::row(["loop", "ε", "$", "ε", "accept"]));
    if format == Drawing::Text {
        moves.insert(0, columns::row(["from", "read", "pop", "push", "to"]));
        return columns::write(out, &moves, &[]);
    }
    writeln!(
        out,
        "digraph pushdown {{\n  rankdir=LR;\n  node [shape=circle];\n  accept [shape=doublecircle];"
    )?;
    for same in moves.chunk_by(|a, b| (&a[0], &a[4]) == (&b[0], &b[4])) {
        let labels: Vec<_> = same
            .iter()
            .map(|step| format!("{}, {} → {}", step[1], step[2], step[3]))
            .collect();
        writeln!(
            out,
            "  {} -> {} [label={}];",
            same[0][0],
            same[0][4],
            dot::label(&labels)
        )?;
    }
    writeln!(out, "}}")
}
