//! The page's files, which are built into the command.

use crate::show::html::markup;

macro_rules! scripts {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("page/", $name, ".js")))),*]
    };
}

const SCRIPTS: &[(&str, &str)] = scripts![
    "backdrop", "cases", "colours", "dom", "editor", "files", "main", "problems", "queue",
    "server", "spans", "splitter", "tabs", "trace", "tree"
];

const STYLES: [&str; 4] = [
    include_str!("page/theme.css"),
    include_str!("page/layout.css"),
    include_str!("page/editor.css"),
    include_str!("page/panels.css"),
];

/// The type and the contents of the file at a path.
pub fn file(path: &str) -> Option<(&'static str, String)> {
    Some(match path {
        "/" => (
            "text/html; charset=utf-8",
            include_str!("page/index.html").into(),
        ),
        "/style.css" => (
            "text/css; charset=utf-8",
            markup::style() + &STYLES.concat(),
        ),
        _ => {
            let name = path.strip_prefix('/')?.strip_suffix(".js")?;
            let &(_, script) = SCRIPTS.iter().find(|(own, _)| *own == name)?;
            ("text/javascript; charset=utf-8", script.into())
        }
    })
}
