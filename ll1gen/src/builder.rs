//! The entry point for build scripts: options, paths, and what Cargo is told.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::analysis::written::Written;
use crate::base::limits;
use crate::base::render::{printable, render};
use crate::base::stack::on_large_stack;
use crate::emit::Backend;
use crate::error::Error;
use crate::files;
use crate::grammar::Ambiguity;
use crate::pipeline::{Lookahead, Options, Run};
use crate::syntax::Symbols;

/// Each module that this process has written, with its grammar. Separate calls of `compile` must know of each other,
/// or one would silently overwrite another's output.
static WRITTEN: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());

/// Compiles grammars with options. [`compile`](crate::compile) is the shortcut for none.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # std::fs::write("pairs.bnf", "S -> ( S ) | ε")?;
/// let builder = ll1gen::Builder::new().module_name("brackets").strict(true);
/// # let builder = builder.out_dir(".");
/// builder.compile("pairs.bnf")?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    options: Options,
    out_dir: Option<PathBuf>,
    module_name: Option<String>,
    is_quiet: bool,
}

impl Builder {
    /// The default options.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// assert!(ll1gen::Builder::new().generate("sums.ll")?.contains("pub fn parse"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// The folder to write to, which must exist. The default is `$OUT_DIR`.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// ll1gen::Builder::new().out_dir(".").compile("sums.ll")?;
    /// assert!(std::fs::exists("sums.rs")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn out_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self {
            out_dir: Some(folder.into()),
            ..self
        }
    }

    /// The name of the output, without `.rs`. The default is the grammar's file name without its extension, and
    /// with `_` for each character that an identifier cannot have.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// ll1gen::Builder::new().out_dir(".").module_name("adding").compile("sums.ll")?;
    /// assert!(std::fs::exists("adding.rs")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn module_name(self, name: impl Into<String>) -> Self {
        let name = name.into();
        let name = name.strip_prefix("r#").unwrap_or(&name).to_string();
        Self {
            module_name: Some(name),
            ..self
        }
    }

    /// Whether to accept only a grammar that is LL(1) as written.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// let error = ll1gen::Builder::new().strict(true).generate("sums.ll").unwrap_err();
    /// assert!(error.codes().eq(["left-recursion"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn strict(self, strict: bool) -> Self {
        Self {
            options: Options {
                strict,
                ..self.options
            },
            ..self
        }
    }

    /// The most tokens that a decision may look at, from 1 to 16. It overrides the grammar's `option lookahead`.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// std::fs::write("two.ll", "s = a 'x' | b 'y'; a = ε; b = 'x';")?;
    /// assert!(ll1gen::Builder::new().max_k(1).generate("two.ll").is_err());
    /// assert!(ll1gen::Builder::new().max_k(2).generate("two.ll").is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_k(self, tokens: usize) -> Self {
        Self {
            options: Options {
                lookahead: Some(Lookahead::Tokens(tokens)),
                ..self.options
            },
            ..self
        }
    }

    /// Lets the parser decide, while parsing, whatever bounded lookahead cannot, as `option lookahead = any;`
    /// and `--max-k any` do. It takes the place of an earlier [`Self::max_k`].
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// std::fs::write("far.ll", "s = a 'x'* '!' | b 'x'* '?'; a = 'x'; b = 'x';")?;
    /// assert!(ll1gen::Builder::new().generate("far.ll").is_err());
    /// assert!(ll1gen::Builder::new().max_k_any().generate("far.ll").is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_k_any(mut self) -> Self {
        self.options.lookahead = Some(Lookahead::Any);
        self
    }

    /// What to do with a sentence that has several trees. It overrides the grammar's `option ambiguity`.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// std::fs::write("chain.ll", "e = e '+' e | 'x';")?;
    /// ll1gen::Builder::new().ambiguity(ll1gen::Ambiguity::First).generate("chain.ll")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ambiguity(mut self, ambiguity: Ambiguity) -> Self {
        self.options.ambiguity = Some(ambiguity);
        self
    }

    /// Says what the symbols of a `.bnf` file are, where its spacing leaves that open.
    ///
    /// ```
    /// let builder = ll1gen::Builder::new().symbols(ll1gen::Symbols::Words);
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// std::fs::write("one.bnf", "S -> aSb")?;
    /// assert!(builder.generate("one.bnf").is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn symbols(mut self, symbols: Symbols) -> Self {
        self.options.symbols = Some(symbols);
        self
    }

    /// How the module parses. The default is [`Backend::Tables`].
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("pairs.bnf", "S -> ( S ) | ε")?;
    /// let builder = ll1gen::Builder::new().backend(ll1gen::Backend::Descent);
    /// assert!(builder.generate("pairs.bnf")?.contains("fn parse_s("));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn backend(self, backend: Backend) -> Self {
        Self {
            options: Options {
                backend,
                ..self.options
            },
            ..self
        }
    }

    /// Whether the module has `ast`, `Actions` and `parse_with`, as it does by default. Without, it compiles faster.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// assert!(!ll1gen::Builder::new().typed(false).generate("sums.ll")?.contains("mod ast"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn typed(self, typed: bool) -> Self {
        Self {
            options: Options {
                typed,
                ..self.options
            },
            ..self
        }
    }

    /// Whether the module has `model`, an AST of plain data, with `parse_model` and `to_model`. It overrides the
    /// grammar's `option model`.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// assert!(ll1gen::Builder::new().model(true).generate("sums.ll")?.contains("pub fn parse_model"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn model(mut self, model: bool) -> Self {
        self.options.model = Some(model);
        self
    }

    /// Whether to print nothing. By default Cargo is told which files to watch, and is given the warnings.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// // Outside a build script, nobody reads `cargo:` lines.
    /// ll1gen::Builder::new().quiet(true).out_dir(".").compile("sums.ll")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn quiet(self, is_quiet: bool) -> Self {
        Self { is_quiet, ..self }
    }

    /// Writes the module of a `.ll` or `.bnf` file, in one step and only if it has changed.
    ///
    /// A relative path starts from the current folder, which in a build script is the package's.
    ///
    /// # Errors
    /// If the grammar has mistakes, or a file cannot be read or written. Any earlier output is then left as it was.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("pairs.bnf", "S -> ( S ) | ε")?;
    /// ll1gen::Builder::new().out_dir(".").compile("pairs.bnf")?;
    /// assert!(std::fs::exists("pairs.rs")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn compile(&self, grammar: impl AsRef<Path>) -> Result<(), Error> {
        let path = grammar.as_ref();
        let text = self.generate(path)?;
        let output = self.output(path)?;
        let identity = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.into());
        let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
        let other = written.entry(output.clone()).or_insert_with(|| path.into());
        if identity(other) != identity(path) {
            let other = other.display();
            let path = path.display();
            let output = output.display();
            return Err(Error::other(&format!(
                "`{other}` and `{path}` would both be written to `{output}`; rename one with `Builder::module_name`"
            )));
        }
        files::write_if_changed(&output, &text).map_err(|cause| Error::io("write", &output, &cause))
    }

    /// The text that [`Self::compile`] would write.
    ///
    /// # Errors
    /// If the grammar has mistakes, or a file cannot be read.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("sums.ll", "sum = sum '+' 'x' | 'x';")?;
    /// let module = ll1gen::Builder::new().generate("sums.ll")?;
    /// assert!(module.starts_with("// Generated by ll1gen"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn generate(&self, grammar: impl AsRef<Path>) -> Result<String, Error> {
        let path = grammar.as_ref();
        on_large_stack(|| self.module_text(path))
    }

    fn module_text(&self, path: &Path) -> Result<String, Error> {
        if let Some(Lookahead::Tokens(cap)) = self.options.lookahead
            && !(1..=limits::LOOKAHEAD).contains(&cap)
        {
            return Err(Error::other(&format!(
                "`Builder::max_k` takes a number from 1 to {}",
                limits::LOOKAHEAD
            )));
        }
        let watched = RefCell::new(Vec::new());
        let read_file = |path: &Path| {
            if !watched.borrow().iter().any(|known| known == path) {
                self.tell_cargo("rerun-if-changed", watchable(path));
                watched.borrow_mut().push(path.to_path_buf());
            }
            files::read(path)
        };
        let root = read_file(path).map_err(|cause| Error::io("read", path, &cause))?;
        let mut run = Run::new(self.options);
        let text = run
            .read(path, root, &read_file)
            .and_then(|grammar| run.generate(&Written::new(&grammar)))
            .ok_or_else(|| Error::rejected(&run))?;
        let warnings = run.diagnostics.sorted().into_iter();
        let warnings = warnings.map(|warning| render(warning, &run.sources, false));
        for message in run.reading_note().into_iter().chain(warnings) {
            message
                .lines()
                .for_each(|line| self.tell_cargo("warning", &printable(line)));
        }
        Ok(text)
    }

    fn output(&self, grammar: &Path) -> Result<PathBuf, Error> {
        let folder = self
            .out_dir
            .clone()
            .or_else(|| std::env::var_os("OUT_DIR").map(PathBuf::from));
        let folder = folder.ok_or_else(|| {
            Error::other(
                "OUT_DIR is not set: call this from a build script, or use `Builder::out_dir`",
            )
        })?;
        let identifier =
            |name: &str| name.replace(|character: char| !character.is_alphanumeric(), "_");
        match &self.module_name {
            Some(name) if name.is_empty() || identifier(name) != *name => Err(Error::other(
                &format!("`{name}` cannot be the name of a module"),
            )),
            Some(name) => Ok(folder.join(format!("{name}.rs"))),
            None => Ok(folder.join(
                identifier(&grammar.file_stem().unwrap_or_default().to_string_lossy()) + ".rs",
            )),
        }
    }

    /// `value` must have no line break.
    fn tell_cargo(&self, key: &str, value: &str) {
        if !self.is_quiet {
            println!("cargo:{key}={value}");
        }
    }
}

/// The path for Cargo to watch. Cargo reads it as it stands, so nothing in it can be escaped. A path
/// that one trimmed line of UTF-8 cannot hold is replaced by the nearest folder around it.
fn watchable(path: &Path) -> &str {
    let fits =
        |text: &&str| !text.is_empty() && !text.contains(['\n', '\r']) && text.trim() == *text;
    let mut around = path.ancestors().filter_map(Path::to_str);
    around.find(fits).unwrap_or(".")
}

#[cfg(test)]
mod tests {
    use super::watchable;

    #[test]
    fn cargo_is_given_a_path_that_exists_and_fits_one_line() {
        assert_eq!(watchable("a\tb/x.ll".as_ref()), "a\tb/x.ll");
        assert_eq!(watchable("a/b\ncargo:c/x.ll".as_ref()), "a");
        assert_eq!(watchable("x.ll ".as_ref()), ".");
    }
}
