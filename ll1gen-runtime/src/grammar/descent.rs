//! What the functions of a generated recursive-descent parser call.

use super::Stop;

/// The function that starts a recursive descent at an entry point.
pub type DescentEntry = fn(&mut Descent<'_>, usize) -> Result<(), Stop>;

/// The input and the sink as one object, so that the rules' functions are not generic.
pub(crate) trait Port {
    /// Takes the next token, and returns the kind of the one after it.
    fn take(&mut self) -> u16;
    /// Names the present place, where a node may start.
    fn mark(&mut self) -> u32;
    /// Makes a node of all that came since the mark.
    fn close(&mut self, kind: u16, mark: u32) -> Result<(), Stop>;
    /// Why the parse stops if rules nest too deeply here.
    fn too_deep(&self) -> Stop;
}

/// A recursive-descent parse in progress.
pub struct Descent<'a> {
    pub(crate) port: &'a mut dyn Port,
    /// The kind of the next token.
    pub(crate) next: u16,
    /// How many more rules may be entered.
    pub(crate) room: usize,
}

impl Descent<'_> {
    /// The kind of the next token.
    pub fn peek(&self) -> u16 {
        self.next
    }

    /// Takes the next token, which must be of this kind.
    pub fn expect(&mut self, kind: u16) -> Result<(), Stop> {
        if self.next != kind {
            return Err(Stop::Syntax);
        }
        self.next = self.port.take();
        Ok(())
    }

    /// Starts a rule, and returns the mark for its node.
    pub fn enter(&mut self) -> Result<u32, Stop> {
        if self.room == 0 {
            return Err(self.port.too_deep());
        }
        self.room -= 1;
        Ok(self.port.mark())
    }

    /// Ends a rule that makes no node.
    pub fn leave(&mut self) -> Result<(), Stop> {
        self.room += 1;
        Ok(())
    }

    /// Ends a rule, and makes its node.
    pub fn close(&mut self, mark: u32, kind: u16) -> Result<(), Stop> {
        self.port.close(kind, mark)?;
        self.leave()
    }
}
