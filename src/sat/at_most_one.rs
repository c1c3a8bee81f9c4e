//! Ways to say that at most one of some literals is true. All but the first are rustsat's, and add variables.

use rustsat::encodings::am1::{Bitwise, Commander, Encode, Ladder, TwoProduct};
use rustsat::instances::{BasicVarManager, ManageVars};
use rustsat::types as theirs;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Cnf, Lit};

/// How "at most one" is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum AtMostOne {
    /// A clause for each pair.
    #[default]
    Pairwise,
    /// A chain of variables, each of which implies the one before.
    Ladder,
    /// Groups of four, each under a variable, and pairwise among those.
    Commander,
    /// Each literal implies its number in binary.
    Bitwise,
    /// Each literal implies its row and its column in a square.
    Product,
}

impl AtMostOne {
    /// Adds the clauses. New variables are numbered from `variables`, which is moved past them.
    pub fn push(self, cnf: &mut Cnf, lits: &[Lit], variables: &mut usize) {
        match self {
            Self::Ladder if lits.len() > 2 => with::<Ladder>(cnf, lits, variables),
            Self::Commander if lits.len() > 2 => with::<Commander>(cnf, lits, variables),
            Self::Bitwise if lits.len() > 2 => with::<Bitwise>(cnf, lits, variables),
            Self::Product if lits.len() > 2 => with::<TwoProduct>(cnf, lits, variables),
            _ => {
                for (index, &a) in lits.iter().enumerate() {
                    lits[index + 1..].iter().for_each(|&b| cnf.push(&[!a, !b]));
                }
            }
        }
    }
}

fn with<E: Encode + FromIterator<theirs::Lit>>(cnf: &mut Cnf, lits: &[Lit], variables: &mut usize) {
    let mut encoder: E = lits
        .iter()
        .map(|lit| theirs::Lit::new(lit.var().index() as u32, !lit.is_positive()))
        .collect();
    let (mut clauses, mut numbers) = (
        rustsat::instances::Cnf::new(),
        BasicVarManager::from_next_free(theirs::Var::new(*variables as u32)),
    );
    encoder.encode(&mut clauses, &mut numbers).expect("the clauses of one group fit in memory");
    *variables = numbers.n_used() as usize;
    for clause in clauses.iter() {
        cnf.push(&clause.iter().map(|lit| Lit::from_dimacs(lit.to_ipasir())).collect::<Vec<_>>());
    }
}
