//! Summaries of one sample.

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The sum of squared deviations from the mean: exactly 0 for equal values, whatever the rounding.
pub fn sum_of_squares(values: &[f64]) -> f64 {
    let centre = mean(values);
    if varies(values) { values.iter().map(|value| (value - centre).powi(2)).sum() } else { 0.0 }
}

pub fn variance(values: &[f64]) -> f64 {
    sum_of_squares(values) / (values.len() as f64 - 1.0)
}

/// 0 for values that do not vary.
pub fn skewness(values: &[f64]) -> f64 {
    let (n, centre) = (values.len() as f64, mean(values));
    let spread = (sum_of_squares(values) / n).sqrt();
    if spread > 0.0 {
        values.iter().map(|value| ((value - centre) / spread).powi(3)).sum::<f64>() / n
    } else {
        0.0
    }
}

/// Whether the values differ by more than rounding.
pub fn varies(values: &[f64]) -> bool {
    range(values.iter().copied())
        .is_some_and(|(low, high)| high - low > 1e-13 * high.abs().max(low.abs()))
}

pub fn range(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    values.into_iter().map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

pub fn sorted(values: &[f64]) -> Vec<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    sorted
}

/// The quantile of sorted values, interpolated linearly.
pub fn quantile(sorted: &[f64], share: f64) -> f64 {
    let position = share * (sorted.len() - 1) as f64;
    interpolate(
        sorted[position.floor() as usize],
        sorted[position.ceil() as usize],
        position.fract(),
    )
}

/// The point `share` of the way from `below` to `above`, either of which may be infinite.
pub fn interpolate(below: f64, above: f64, share: f64) -> f64 {
    if share == 0.0 || below.is_infinite() { below } else { below + (above - below) * share }
}

/// Ranks from 1, with ties sharing their mean rank, and the size of each group of equal values.
pub fn ranks(values: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_unstable_by(|&a, &b| values[a].total_cmp(&values[b]));
    let (mut ranks, mut ties, mut below) = (vec![0.0; values.len()], Vec::new(), 0.0);
    for tied in order.chunk_by(|&a, &b| values[a] == values[b]) {
        let size = tied.len() as f64;
        tied.iter().for_each(|&index| ranks[index] = below + (size + 1.0) / 2.0);
        ties.push(size);
        below += size;
    }
    (ranks, ties)
}

/// Σ (t³ - t) over groups of ties, which rank tests subtract from their variance.
pub fn tie_term(ties: &[f64]) -> f64 {
    ties.iter().map(|t| t.powi(3) - t).sum()
}
