//! WalkSAT as its authors' program does it: occurrence lists, a count of true literals for each
//! clause, and a break count for each variable, all kept up to date at every flip.

use super::Rng;
use super::encoding::Clause;

pub struct Walk<'a> {
    clauses: &'a [Clause],
    /// By literal. Long clauses come first, then binary ones, then units, as dokulab visits them.
    occurrences: Vec<Vec<u32>>,
    values: Vec<bool>,
    /// By clause: its true literals counted, and their variables XORed, which names a sole one.
    true_literals: Vec<(u32, u32)>,
    breaks: Vec<u32>,
    unsatisfied: Vec<u32>,
    positions: Vec<u32>,
}

fn index(lit: i32) -> usize {
    2 * lit.unsigned_abs() as usize + usize::from(lit < 0)
}

impl<'a> Walk<'a> {
    pub fn new(clauses: &'a [Clause]) -> Self {
        let size =
            1 + clauses.iter().flatten().map(|lit| lit.unsigned_abs() as usize).max().unwrap_or(0);
        let mut occurrences = vec![Vec::new(); 2 * size];
        for length in [3, 2, 1] {
            for (clause, number) in
                clauses.iter().zip(0..).filter(|(clause, _)| clause.len().min(3) == length)
            {
                clause.iter().for_each(|&lit| occurrences[index(lit)].push(number));
            }
        }
        let (true_literals, positions) = (vec![(0, 0); clauses.len()], vec![0; clauses.len()]);
        Self {
            clauses,
            occurrences,
            values: vec![false; size],
            true_literals,
            breaks: vec![0; size],
            unsatisfied: Vec::new(),
            positions,
        }
    }

    /// The flips and tries made with noise 0.5, up to the first solution.
    pub fn solve(&mut self, seed: u64, cutoff: u64, tries: u64) -> [u64; 2] {
        let (mut rng, mut flips, mut ties) = (Rng::new(seed), 0, Vec::new());
        for attempt in 1..=tries {
            self.restart(&mut rng);
            while !self.unsatisfied.is_empty() && flips < attempt * cutoff {
                let clause =
                    &self.clauses[self.unsatisfied[rng.below(self.unsatisfied.len())] as usize];
                let breaks = |lit: &i32| self.breaks[lit.unsigned_abs() as usize];
                let least = clause.iter().map(breaks).min();
                ties.clear();
                ties.extend(clause.iter().filter(|lit| Some(breaks(lit)) == least));
                let choices =
                    if rng.bits() >> 63 == 0 && least != Some(0) { clause } else { &ties };
                self.make_true(choices[rng.below(choices.len())]);
                flips += 1;
            }
            if self.unsatisfied.is_empty() {
                return [flips, attempt];
            }
        }
        [flips, tries]
    }

    fn restart(&mut self, rng: &mut Rng) {
        self.values[1..].iter_mut().for_each(|value| *value = rng.bits() >> 63 == 1);
        self.breaks.fill(0);
        self.unsatisfied.clear();
        for (number, clause) in self.clauses.iter().enumerate() {
            let true_ones =
                clause.iter().filter(|&&lit| self.values[lit.unsigned_abs() as usize] == (lit > 0));
            self.true_literals[number] =
                true_ones.fold((0, 0), |(count, xor), lit| (count + 1, xor ^ lit.unsigned_abs()));
            match self.true_literals[number] {
                (0, _) => {
                    self.positions[number] = self.unsatisfied.len() as u32;
                    self.unsatisfied.push(number as u32);
                }
                (1, sole) => self.breaks[sole as usize] += 1,
                _ => {}
            }
        }
    }

    fn make_true(&mut self, lit: i32) {
        let variable = lit.unsigned_abs();
        self.values[variable as usize] = lit > 0;
        for &clause in &self.occurrences[index(lit)] {
            let (count, others) = self.true_literals[clause as usize];
            self.true_literals[clause as usize] = (count + 1, others ^ variable);
            if count == 0 {
                let position = self.positions[clause as usize];
                self.positions[self.unsatisfied[self.unsatisfied.len() - 1] as usize] = position;
                self.unsatisfied.swap_remove(position as usize);
                self.breaks[variable as usize] += 1;
            } else if count == 1 {
                self.breaks[others as usize] -= 1;
            }
        }
        for &clause in &self.occurrences[index(-lit)] {
            let (count, all) = self.true_literals[clause as usize];
            self.true_literals[clause as usize] = (count - 1, all ^ variable);
            if count == 1 {
                self.positions[clause as usize] = self.unsatisfied.len() as u32;
                self.unsatisfied.push(clause);
                self.breaks[variable as usize] -= 1;
            } else if count == 2 {
                self.breaks[(all ^ variable) as usize] += 1;
            }
        }
    }
}
