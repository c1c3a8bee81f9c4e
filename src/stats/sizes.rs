//! Replicates: observations that share their x, and so show how well any curve could fit.

use super::distributions::f_p;

/// The test of a curve against one that may take any value at each size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Misfit {
    pub f: f64,
    pub df: f64,
    pub p: f64,
}

impl Misfit {
    /// `ratio` is the curve's residual squares over those of the `free` parameters. `None` without
    /// replicates, or if the curve has as many parameters.
    pub fn new(ratio: f64, n: usize, free: usize, parameters: usize) -> Option<Self> {
        (parameters < free && free < n).then(|| {
            let (df, pure_df) = ((free - parameters) as f64, (n - free) as f64);
            let f = ((ratio - 1.0) * pure_df / df).max(0.0);
            Self { f, df, p: f_p(f, df, pure_df) }
        })
    }

    pub fn is_significant(&self) -> bool {
        self.p < 0.05
    }
}

/// The distinct values of x, numbered.
pub struct Sizes {
    pub of_row: Vec<usize>,
    /// For each size, how many rows have it, and one of them.
    pub rows: Vec<f64>,
    pub examples: Vec<usize>,
}

impl Sizes {
    /// Rows that differ in their `group` are of different sizes.
    pub fn of(x: &[f64], group: impl Fn(usize) -> bool) -> Self {
        let mut order: Vec<usize> = (0..x.len()).collect();
        order.sort_by(|&a, &b| group(a).cmp(&group(b)).then(x[a].total_cmp(&x[b])));
        let mut sizes = Self { of_row: vec![0; x.len()], rows: Vec::new(), examples: Vec::new() };
        for rows in order.chunk_by(|&a, &b| group(a) == group(b) && x[a] == x[b]) {
            rows.iter().for_each(|&row| sizes.of_row[row] = sizes.rows.len());
            sizes.rows.push(rows.len() as f64);
            sizes.examples.push(rows[0]);
        }
        sizes
    }

    pub fn count(&self) -> usize {
        self.rows.len()
    }

    pub fn means(&self, values: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.count()];
        values.iter().zip(&self.of_row).for_each(|(value, &size)| sums[size] += value);
        sums.iter().zip(&self.rows).map(|(sum, rows)| sum / rows).collect()
    }

    pub fn deviations(&self, values: &[f64]) -> Vec<f64> {
        let means = self.means(values);
        values.iter().zip(&self.of_row).map(|(value, &size)| value - means[size]).collect()
    }
}
