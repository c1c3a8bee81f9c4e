//! What every test returns.

/// A result, or why the data cannot be tested.
pub type Tested<T = Finding> = Result<T, &'static str>;

/// One line of a test's result. A rank test gives each figure as the range over all that its open
/// values could be.
#[derive(Clone, Debug)]
pub struct Finding<T = f64> {
    /// Which coefficient, model or effect, if the test has several.
    pub term: Option<&'static str>,
    pub estimate: Option<T>,
    pub interval: Option<(T, T)>,
    pub statistic: Option<T>,
    pub df: Option<T>,
    pub p: Option<T>,
    /// Figures that only this test has.
    pub extra: Vec<(&'static str, T)>,
}

impl<T> Default for Finding<T> {
    fn default() -> Self {
        Self {
            term: None,
            estimate: None,
            interval: None,
            statistic: None,
            df: None,
            p: None,
            extra: Vec::new(),
        }
    }
}

impl<T: Copy> Finding<T> {
    pub fn map<U>(&self, convert: impl Fn(T) -> U) -> Finding<U> {
        Finding {
            term: self.term,
            estimate: self.estimate.map(&convert),
            interval: self.interval.map(|(low, high)| (convert(low), convert(high))),
            statistic: self.statistic.map(&convert),
            df: self.df.map(&convert),
            p: self.p.map(&convert),
            extra: self.extra.iter().map(|&(name, figure)| (name, convert(figure))).collect(),
        }
    }

    pub fn extra(&self, name: &str) -> Option<T> {
        self.extra.iter().find(|extra| extra.0 == name).map(|extra| extra.1)
    }
}

pub const NO_VARIANCE: &str = "the values do not vary";
pub const TOO_FEW: &str = "there are too few observations";

pub fn require(condition: bool, reason: &'static str) -> Tested<()> {
    if condition { Ok(()) } else { Err(reason) }
}
