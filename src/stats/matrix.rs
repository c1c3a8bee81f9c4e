//! The little linear algebra that fits of a few parameters need.

pub type Matrix = Vec<Vec<f64>>;

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn apply(matrix: &Matrix, vector: &[f64]) -> Vec<f64> {
    matrix.iter().map(|row| dot(row, vector)).collect()
}

/// XᵀX, for the rows of X.
pub fn cross_product(rows: &[Vec<f64>]) -> Matrix {
    let size = rows.first().map_or(0, Vec::len);
    let product =
        |i: usize| (0..size).map(|j| rows.iter().map(|row| row[i] * row[j]).sum()).collect();
    (0..size).map(product).collect()
}

/// The inverse of a symmetric matrix by Gauss-Jordan steps; `None` unless it is positive definite.
pub fn invert(mut matrix: Matrix) -> Option<Matrix> {
    let diagonal: Vec<f64> = (0..matrix.len()).map(|k| matrix[k][k]).collect();
    for k in 0..matrix.len() {
        let pivot = std::mem::replace(&mut matrix[k][k], 1.0);
        if !(pivot > 1e-11 * diagonal[k].abs() && pivot.is_finite()) {
            return None;
        }
        let pivot_row: Vec<f64> = matrix[k].iter().map(|entry| entry / pivot).collect();
        for row in &mut matrix {
            let factor = std::mem::take(&mut row[k]);
            row.iter_mut().zip(&pivot_row).for_each(|(entry, pivot)| *entry -= factor * pivot);
        }
        matrix[k] = pivot_row;
    }
    Some(matrix)
}
