//! Renames the variable at a place in a Lua file, and prints the file with all else as it was.
//!
//! ```sh
//! cargo run -p ll1gen-grammars --example rename -- FILE LINE COLUMN NEW_NAME
//! ```

mod scopes;

use std::error::Error;
use std::process::ExitCode;

use ll1gen_grammars::lua;
use ll1gen_runtime::{Lines, Unit};
use scopes::{Binding, binding};

fn main() -> ExitCode {
    match run() {
        Ok(text) => {
            print!("{text}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<String, Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [path, line, column, new_name] = &arguments[..] else {
        return Err("usage: rename FILE LINE COLUMN NEW_NAME".into());
    };
    let text =
        std::fs::read_to_string(path).map_err(|cause| format!("cannot read {path}: {cause}"))?;
    rename(&text, line.parse()?, column.parse()?, new_name)
}

fn rename(
    text: &str,
    line: usize,
    column: usize,
    new_name: &str,
) -> Result<String, Box<dyn Error>> {
    let tree = lua::parse(text).map_err(|error| error.draw(text).to_string())?;
    let offset = Lines::new(text).offset(line, column, Unit::Characters);
    let chosen = offset
        .and_then(|offset| tree.token_at(offset))
        .ok_or("there is no token at that place")?;
    let variable = binding(chosen).ok_or("that is not a variable")?;
    if !lua::tokens(new_name)
        .map(|token| (token.kind(), token.text()))
        .eq([(lua::TokenKind::Name, new_name)])
    {
        return Err(format!("`{new_name}` is not a name").into());
    }

    let mut rewriter = tree.rewrite();
    for token in tree.walk().tokens() {
        if token.text() == chosen.text() && binding(token) == Some(variable) {
            rewriter.replace(token, new_name);
        }
    }
    let renamed = rewriter.finish()?;

    // The new name may hide another variable, or be hidden by one.
    let names = [chosen.text(), new_name];
    if sharing(&tree, names) != sharing(&lua::parse(&renamed)?, names) {
        return Err(
            format!("with the name `{new_name}`, the program would mean something else").into(),
        );
    }
    Ok(renamed)
}

/// For each variable with one of some names: which is the first that stands for the same, and whether it is global.
fn sharing(tree: &lua::Tree<'_>, names: [&str; 2]) -> Vec<(Option<usize>, bool)> {
    let named = tree
        .walk()
        .tokens()
        .filter(|token| names.contains(&token.text()));
    let bindings: Vec<_> = named.filter_map(binding).collect();
    let describe = |own: &Binding<'_>| {
        (
            bindings.iter().position(|other| other == own),
            matches!(own, Binding::Global(_)),
        )
    };
    bindings.iter().map(describe).collect()
}

#[cfg(test)]
mod tests {
    use super::rename;

    #[test]
    fn only_the_uses_in_scope_change() {
        let text = "local x <const> = x  -- x\nfor x = x, 2 do f(x) end\nt = { x = x.x, x }\nrepeat local x until x\n";
        let renamed = "local y <const> = x  -- x\nfor x = y, 2 do f(x) end\nt = { x = y.x, y }\nrepeat local x until x\n";
        assert_eq!(rename(text, 1, 7, "y").unwrap(), renamed);
        let text = "local function f(a) return f(a) end function t.f(f) return f end";
        let renamed = "local function g(a) return g(a) end function t.f(f) return f end";
        assert_eq!(rename(text, 1, 28, "g").unwrap(), renamed);
    }

    #[test]
    fn a_name_that_would_change_the_meaning_is_refused() {
        let refusal = |text, column, name| rename(text, 1, column, name).unwrap_err().to_string();
        assert!(refusal("local a, b; f(a)", 7, "b").contains("something else"));
        assert!(refusal("local a; print(a)", 7, "print").contains("something else"));
        assert!(refusal("function t:m() return self end", 23, "me").contains("something else"));
        assert!(refusal("local a", 7, "end").contains("not a name"));
        assert!(refusal("t.a = 1", 3, "b").contains("not a variable"));
    }
}
