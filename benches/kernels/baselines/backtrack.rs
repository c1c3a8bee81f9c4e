//! Recursive backtracking that rescans a cell's peers at each call.

use dokulab::Layout;

pub struct Search {
    peers: Vec<Vec<usize>>,
    digits: u8,
    pub fewest_candidates: bool,
    pub ascending: bool,
    pub nodes: u64,
    pub backtracks: u64,
}

impl Search {
    pub fn new(layout: &Layout) -> Self {
        let (peers, digits) = (super::peers(layout), layout.digits() as u8);
        Self { peers, digits, fewest_candidates: false, ascending: false, nodes: 0, backtracks: 0 }
    }

    /// Bit `d` is set if a peer holds digit `d`.
    fn held(&self, grid: &[u8], cell: usize) -> u64 {
        self.peers[cell].iter().fold(1, |held, &peer| held | 1 << grid[peer])
    }

    /// Fills the blanks of `grid` from cell `start` on.
    pub fn solve(&mut self, grid: &mut [u8], start: usize) -> bool {
        self.nodes += 1;
        let mut blanks = (start..grid.len()).filter(|&cell| grid[cell] == 0);
        let cell = if self.fewest_candidates {
            blanks.min_by_key(|&cell| self.held(grid, cell).count_zeros())
        } else {
            blanks.next()
        };
        let Some(cell) = cell else { return true };
        let mut free = !self.held(grid, cell) & ((2 << self.digits) - 1);
        while free != 0 {
            let digit = if self.ascending { free.trailing_zeros() } else { free.ilog2() };
            free ^= 1 << digit;
            grid[cell] = digit as u8;
            if self.solve(grid, if self.fewest_candidates { 0 } else { cell + 1 }) {
                return true;
            }
        }
        grid[cell] = 0;
        self.backtracks += 1;
        false
    }
}
