//! Relaxation labelling with the paper's dense n²m² update, over a stored compatibility matrix.

use dokulab::Layout;

/// The number of iterations, and the final grid.
pub fn relax(layout: &Layout, givens: &[u8]) -> (u64, Vec<u8>) {
    let (peers, m) = (super::peers(layout), layout.digits());
    let blanks: Vec<usize> = (0..givens.len()).filter(|&cell| givens[cell] == 0).collect();
    let labels: Vec<(usize, usize)> =
        blanks.iter().flat_map(|&cell| (1..=m).map(move |digit| (cell, digit))).collect();
    let compatibility = |a: &(usize, usize), b: &(usize, usize)| {
        f64::from(a.0 != b.0 && !(a.1 == b.1 && peers[a.0].contains(&b.0)))
    };
    let r: Vec<Vec<f64>> =
        labels.iter().map(|a| labels.iter().map(|b| compatibility(a, b)).collect()).collect();
    let normalise = |mut p: Vec<f64>| {
        for cell in p.chunks_mut(m) {
            let total: f64 = cell.iter().sum();
            cell.iter_mut().for_each(|p| *p /= total);
        }
        p
    };
    let support = |p: &[f64]| -> Vec<f64> {
        r.iter()
            .zip(p)
            .map(|(row, own)| own * row.iter().zip(p).map(|(r, p)| r * p).sum::<f64>())
            .collect()
    };

    let is_free = |&(cell, digit): &(usize, usize)| {
        f64::from(peers[cell].iter().all(|&peer| usize::from(givens[peer]) != digit))
    };
    let mut p = normalise(labels.iter().map(is_free).collect());
    let (mut weighted, mut iterations) = (support(&p), 0);
    loop {
        let before: f64 = weighted.iter().sum();
        p = normalise(weighted);
        weighted = support(&p);
        iterations += 1;
        if (weighted.iter().sum::<f64>() - before).abs() <= 0.01 {
            break;
        }
    }
    let mut grid = givens.to_vec();
    for (&cell, p) in blanks.iter().zip(p.chunks(m)) {
        grid[cell] =
            (0..m).fold(0, |best, digit| if p[digit] > p[best] { digit } else { best }) as u8 + 1;
    }
    (iterations, grid)
}
