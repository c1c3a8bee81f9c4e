//! How near a rule is to changing its value.

use super::evaluate::evaluate;
use super::operators::Operator;
use super::syntax::Node;
use crate::table::cell::Cell;

/// For each row of inputs a number from -1 to 1, which is positive where `node` is true, and nearer to
/// 0 the less it would take to change that. Each comparison is scaled by its widest gap in any row.
pub fn margins(node: &Node, rows: &[Vec<Cell>]) -> Vec<f64> {
    let both = |sides: &[Node; 2], pick: fn(f64, f64) -> f64| {
        margins(&sides[0], rows)
            .into_iter()
            .zip(margins(&sides[1], rows))
            .map(|(a, b)| pick(a, b))
            .collect()
    };
    let sign = |inputs: &Vec<Cell>| match evaluate(node, inputs).map(|cell| cell.truth()) {
        Ok(truth) if truth.is_true() => 1.0,
        Ok(truth) if truth.is_false() => -1.0,
        _ => 0.0,
    };
    match node {
        Node::Not(inner) => margins(inner, rows).into_iter().map(|margin| -margin).collect(),
        Node::And(sides) => both(sides, f64::min),
        Node::Or(sides) => both(sides, f64::max),
        Node::Binary(operator @ (Operator::Less | Operator::Equal), sides) => {
            let gap = |inputs: &Vec<Cell>| {
                let side = |side: &Node| evaluate(side, inputs).ok()?.range();
                let gap = (side(&sides[0])? - side(&sides[1])?).abs().low;
                (gap.is_finite() && (gap > 0.0 || matches!(operator, Operator::Less)))
                    .then_some(gap)
            };
            let widest = rows.iter().filter_map(gap).fold(f64::MIN_POSITIVE, f64::max);
            rows.iter()
                .map(|inputs| sign(inputs) * gap(inputs).map_or(1.0, |gap| gap / widest))
                .collect()
        }
        _ => rows.iter().map(sign).collect(),
    }
}

#[cfg(test)]
mod tests {
    use crate::table::Expression;
    use crate::value::Value;

    #[test]
    fn the_row_nearest_to_breaking_has_the_least_margin() {
        let rows = [[0.5, 9.0], [0.89, 8.0], [0.1, 3.0]]
            .map(|row| row.map(|x| Value::Float(x).into()).to_vec());
        let least = |rule: &str| {
            let margins = Expression::parse(rule).unwrap().margins(&rows);
            (0..3).min_by(|&a, &b| margins[a].total_cmp(&margins[b])).unwrap()
        };
        assert_eq!(
            [
                least("a < 0.9"),
                least("a >= 0.05"),
                least("a < 5 and b > 2.9"),
                least("a < 0 or b <= 7")
            ],
            [1, 2, 2, 0]
        );
    }
}
