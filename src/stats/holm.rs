//! Correction for several tests at once.

/// Holm's step-down adjustment of a family of p-values, which has `more` members that are all 1.
pub fn holm(p: &[f64], more: usize) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p.len()).collect();
    order.sort_by(|&a, &b| p[a].total_cmp(&p[b]));
    let (mut adjusted, mut floor) = (vec![0.0; p.len()], 0.0);
    for (rank, index) in order.into_iter().enumerate() {
        floor = ((p.len() - rank).saturating_add(more) as f64 * p[index]).clamp(floor, 1.0);
        adjusted[index] = floor;
    }
    adjusted
}
