//! The predictors of a regression. They are standardised for accuracy, and each coefficient that is
//! reported is a combination of the fitted ones.

use super::describe::{mean, variance, varies};
use super::finding::{NO_VARIANCE, TOO_FEW, Tested, require};
use super::matrix::{Matrix, cross_product, invert};

pub struct Design {
    /// For each observation: 1, x, perhaps its square, and the covariates.
    pub rows: Matrix,
    /// For each term in that order, the weights that give its coefficient in the data's own units.
    pub terms: Matrix,
}

impl Design {
    pub fn new(x: &[f64], quadratic: bool, covariates: &[Vec<f64>]) -> Tested<Self> {
        let own = 2 + usize::from(quadratic);
        let size = own + covariates.len();
        require(x.len() > size, TOO_FEW)?;
        require(varies(x), NO_VARIANCE)?;
        require(covariates.iter().all(|values| varies(values)), "a covariate does not vary")?;
        let scale = |values: &[f64]| (mean(values), variance(values).sqrt());
        let ((m, s), scales) =
            (scale(x), covariates.iter().map(|values| scale(values)).collect::<Vec<_>>());
        let row = |i: usize| {
            let others = covariates.iter().zip(&scales).map(|(values, (m, s))| (values[i] - m) / s);
            (0..own as i32).map(|power| ((x[i] - m) / s).powi(power)).chain(others).collect()
        };
        let rows: Matrix = (0..x.len()).map(row).collect();
        let fault = match covariates {
            [] => "the predictor has too few distinct values",
            _ => "x and the covariates are collinear, so their effects cannot be told apart",
        };
        invert(cross_product(&rows)).ok_or(fault)?;
        let mut terms = vec![vec![0.0; size]; size];
        let powers = [
            [1.0, -m / s, (m / s).powi(2)],
            [0.0, 1.0 / s, -2.0 * m / (s * s)],
            [0.0, 0.0, 1.0 / (s * s)],
        ];
        (0..own).for_each(|term| terms[term][..own].copy_from_slice(&powers[term][..own]));
        for (term, (m, s)) in (own..).zip(scales) {
            (terms[0][term], terms[term][term]) = (-m / s, 1.0 / s);
        }
        Ok(Self { rows, terms })
    }
}
