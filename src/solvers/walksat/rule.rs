//! What the walks share: the list of false clauses, and the rule that picks a literal.

use crate::random::Rng;
use crate::sat::{Lit, Model};

/// An assignment that moves by flips.
pub trait Walk {
    /// Starts from a random assignment.
    fn restart(&mut self, rng: &mut Rng);

    /// Makes up to `flips` flips, fewer if no clause is left false. Returns how many.
    fn advance(&mut self, flips: u64, rng: &mut Rng) -> u64;

    /// The assignment, if it satisfies every clause.
    fn model(&self) -> Option<Model>;
}

/// The false clauses by number, in no particular order, and where each stands in that list.
pub struct FalseClauses {
    pub list: Vec<u32>,
    positions: Vec<u32>,
}

impl FalseClauses {
    /// For clause numbers below `limit`.
    pub fn new(limit: usize) -> Self {
        Self { list: Vec::new(), positions: vec![0; limit] }
    }

    #[inline(always)]
    pub fn add(&mut self, clause: u32) {
        self.positions[clause as usize] = self.list.len() as u32;
        self.list.push(clause);
    }

    #[inline(always)]
    pub fn remove(&mut self, clause: u32) {
        let position = self.positions[clause as usize];
        self.positions[self.list[self.list.len() - 1] as usize] = position;
        self.list.swap_remove(position as usize);
    }

    #[inline(always)]
    pub fn draw(&self, rng: &mut Rng) -> Option<u32> {
        (!self.list.is_empty()).then(|| self.list[rng.below(self.list.len())])
    }
}

pub struct Rule {
    /// A draw of 32 bits below this is noise.
    noise: u64,
    least_breaking: Vec<Lit>,
}

impl Rule {
    /// For clauses of up to `longest` literals.
    pub fn new(noise: f64, longest: usize) -> Self {
        Self {
            noise: (noise * 2f64.powi(32)) as u64,
            least_breaking: vec![Lit::from_index(0); longest.max(2)],
        }
    }

    /// A literal that breaks nothing if there is one, else by the noise either any literal or one
    /// that breaks least. `breaks` says how many clauses making a literal true would falsify.
    #[inline(always)]
    pub fn choose(&mut self, clause: &[Lit], breaks: impl Fn(Lit) -> u32, rng: &mut Rng) -> Lit {
        let (mut least, mut ties) = (u32::MAX, 0);
        let room = &mut self.least_breaking[..];
        for &lit in clause {
            let breaks = breaks(lit);
            ties = std::hint::select_unpredictable(breaks < least, 0, ties);
            least = least.min(breaks);
            room[ties] = lit;
            ties += usize::from(breaks == least);
        }
        let is_noise = (rng.bits() >> 32 < self.noise) & (least > 0);
        let choices = std::hint::select_unpredictable(is_noise, clause, &room[..ties]);
        choices[rng.below(choices.len())]
    }
}
