//! Least squares on one predictor, with or without its square.

use super::describe::{mean, sum_of_squares, variance, varies};
use super::distributions::student;
use super::finding::{Finding, NO_VARIANCE, TOO_FEW, Tested, require};
use super::matrix::{Matrix, apply, dot, invert};

pub struct LeastSquares {
    pub coefficients: Vec<f64>,
    pub residual_squares: f64,
    /// The coefficients' covariance, before it is multiplied by the residual variance.
    inverse: Matrix,
}

/// `rows` holds each observation's predictors.
pub fn least_squares(rows: &[Vec<f64>], y: &[f64]) -> Tested<LeastSquares> {
    let size = rows.first().map_or(0, Vec::len);
    require(rows.len() > size && size > 0, TOO_FEW)?;
    let product =
        |i: usize| (0..size).map(|j| rows.iter().map(|row| row[i] * row[j]).sum()).collect();
    let inverse = invert((0..size).map(product).collect())
        .ok_or("the predictor has too few distinct values")?;
    let moments: Vec<f64> =
        (0..size).map(|i| rows.iter().zip(y).map(|(row, y)| row[i] * y).sum()).collect();
    let coefficients = apply(&inverse, &moments);
    let residual_squares =
        rows.iter().zip(y).map(|(row, y)| (y - dot(row, &coefficients)).powi(2)).sum();
    Ok(LeastSquares { coefficients, residual_squares, inverse })
}

/// The terms `intercept`, `linear` and, if asked for, `quadratic` with the `vertex` of the parabola.
pub fn polynomial(x: &[f64], y: &[f64], quadratic: bool) -> Tested<Vec<Finding>> {
    let size = 2 + usize::from(quadratic);
    require(x.len() > size, TOO_FEW)?;
    require(varies(x) && varies(y), NO_VARIANCE)?;
    // Fitted on a standardised x, for accuracy. Each raw coefficient is a combination of those.
    let (m, s) = (mean(x), variance(x).sqrt());
    let rows: Vec<Vec<f64>> = x
        .iter()
        .map(|x| (0..size as i32).map(|power| ((x - m) / s).powi(power)).collect())
        .collect();
    let fit = least_squares(&rows, y)?;
    let terms = [
        ("intercept", [1.0, -m / s, (m / s).powi(2)]),
        ("linear", [0.0, 1.0 / s, -2.0 * m / (s * s)]),
        ("quadratic", [0.0, 0.0, 1.0 / (s * s)]),
    ];
    let df = (x.len() - size) as f64;
    let mut extra = vec![("r_squared", 1.0 - fit.residual_squares / sum_of_squares(y))];
    extra.extend(
        quadratic.then(|| ("vertex", m - s * fit.coefficients[1] / (2.0 * fit.coefficients[2]))),
    );
    let finding = |(term, weights): &(&'static str, [f64; 3])| {
        let error =
            (dot(weights, &apply(&fit.inverse, weights)) * fit.residual_squares / df).sqrt();
        Finding {
            term: Some(term),
            extra: extra.clone(),
            ..student(dot(weights, &fit.coefficients), error, df)
        }
    };
    Ok(terms[..size].iter().map(finding).collect())
}
