//! The work that has gone into one puzzle.

/// Counts work in a way that does not depend on the machine.
pub struct Effort {
    pub cells: u64,
    pub spent: u64,
}

impl Effort {
    /// Charges for one search that made `guesses` guesses.
    pub fn charge(&mut self, guesses: u64) {
        self.spent += self.cells * (guesses + 1);
    }
}
