//! How a cost grows with size. Every model is fitted to ln y, so their AICs can be compared.

use super::censored::{Fit, fit};
use super::describe::{range, varies};
use super::finding::{Finding, NO_VARIANCE, Tested, require};
use super::matrix::dot;
use super::regression::least_squares;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    /// y = a + b·x
    Linear,
    /// y = a·x^b
    Power,
    /// y = a·e^(b·x)
    Exponential,
}

/// Sizes, costs, and which of the costs are only lower bounds.
#[derive(Clone, Copy)]
pub struct Costs<'a> {
    pub x: &'a [f64],
    pub y: &'a [f64],
    pub censored: &'a [bool],
}

impl Model {
    pub const ALL: [Self; 3] = [Self::Linear, Self::Power, Self::Exponential];

    pub fn name(self) -> &'static str {
        ["linear", "power", "exponential"][self as usize]
    }

    pub fn predict(self, a: f64, b: f64, x: f64) -> f64 {
        match self {
            Self::Linear => a + b * x,
            Self::Power => a * x.powf(b),
            Self::Exponential => a * (b * x).exp(),
        }
    }
}

/// The data as a model sees it: ln y, against a predictor scaled to run from 0 to 1.
struct Scaled {
    t: Vec<f64>,
    ln_y: Vec<f64>,
    low: f64,
    span: f64,
}

impl Scaled {
    fn new(costs: Costs, model: Model) -> Tested<Self> {
        require(
            costs.x.iter().chain(costs.y).all(|&value| value > 0.0),
            "growth needs positive sizes and costs",
        )?;
        let u: Vec<f64> =
            costs.x.iter().map(|&x| if model == Model::Power { x.ln() } else { x }).collect();
        let (low, high) = range(u.iter().copied())
            .filter(|_| varies(&u) && varies(costs.y))
            .ok_or(NO_VARIANCE)?;
        let t = u.iter().map(|u| (u - low) / (high - low)).collect();
        Ok(Self { t, ln_y: costs.y.iter().map(|y| y.ln()).collect(), low, span: high - low })
    }

    fn fit_rows(&self, censored: &[bool], row: impl Fn(usize) -> Vec<f64>) -> Tested<Fit> {
        let rows: Vec<Vec<f64>> = (0..self.t.len()).map(row).collect();
        fit(&self.ln_y, censored, &least_squares(&rows, &self.ln_y)?.coefficients, |p, i| {
            dot(&rows[i], p)
        })
    }
}

/// The estimate is b, and the extras are `a` and `aic`.
pub fn fit_model(costs: Costs, model: Model) -> Tested {
    let data = Scaled::new(costs, model)?;
    let line = data.fit_rows(costs.censored, |i| vec![1.0, data.t[i]])?;
    let (a, finding, aic) = if model == Model::Linear {
        // The parameters are ln y at the two ends, which keeps the line positive between them.
        let ends = [line.parameters[0], line.parameters[0] + line.parameters[1]];
        let curve =
            |p: &[f64], i: usize| (p[0].exp() * (1.0 - data.t[i]) + p[1].exp() * data.t[i]).ln();
        let fit = fit(&data.ln_y, costs.censored, &ends, curve)?;
        let slope = |p: &[f64]| (p[1].exp() - p[0].exp()) / data.span;
        (fit.parameters[0].exp() - slope(&fit.parameters) * data.low, fit.infer(slope), fit.aic)
    } else {
        let a = (line.parameters[0] - line.parameters[1] * data.low / data.span).exp();
        (a, line.infer(|p| p[1] / data.span), line.aic)
    };
    Ok(Finding { term: Some(model.name()), extra: vec![("a", a), ("aic", aic)], ..finding })
}

/// All three models. `aic_lead` is the best other model's AIC less a model's own.
pub fn compare_models(costs: Costs) -> Tested<Vec<Finding>> {
    let mut findings: Vec<Finding> =
        Model::ALL.iter().map(|&model| fit_model(costs, model)).collect::<Tested<_>>()?;
    let aics: Vec<f64> = findings.iter().map(|finding| finding.extra[1].1).collect();
    for (index, finding) in findings.iter_mut().enumerate() {
        finding
            .extra
            .push(("aic_lead", aics[(index + 1) % 3].min(aics[(index + 2) % 3]) - aics[index]));
    }
    Ok(findings)
}

/// Two groups under a power law or an exponential: `slope_difference` is the first's b less the
/// second's; `ratio` is the first's cost over the second's at equal size, given one `shared_slope`.
pub fn compare_groups(costs: Costs, in_first: &[bool], model: Model) -> Tested<Vec<Finding>> {
    let data = Scaled::new(costs, model)?;
    let first = |i: usize| f64::from(in_first[i]);
    let apart =
        data.fit_rows(costs.censored, |i| vec![1.0, data.t[i], first(i), first(i) * data.t[i]])?;
    let shared = data.fit_rows(costs.censored, |i| vec![1.0, data.t[i], first(i)])?;
    let offset = shared.infer(|p| p[2]);
    let interval = offset.interval.map(|(low, high)| (low.exp(), high.exp()));
    Ok(vec![
        Finding { term: Some("slope_difference"), ..apart.infer(|p| p[3] / data.span) },
        Finding { term: Some("shared_slope"), ..shared.infer(|p| p[1] / data.span) },
        Finding {
            term: Some("ratio"),
            estimate: offset.estimate.map(f64::exp),
            interval,
            ..offset
        },
    ])
}
