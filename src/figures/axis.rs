//! Axes: their range, their ticks, and where a value falls.

use crate::stats::describe::range;
use crate::value::Value;

#[derive(Clone)]
pub enum Kind {
    Linear,
    Log,
    /// From 0 to 1.
    Share,
    Categories(Vec<String>),
    /// Numbers with their names, at places from 0 up of which the nearest two are about 1 apart.
    Spaced(Vec<(f64, String)>),
}

#[derive(Clone)]
pub struct Axis {
    pub label: String,
    pub kind: Kind,
}

/// An axis fitted to its data.
pub struct Scale {
    log: bool,
    low: f64,
    high: f64,
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Covers `values` with about `room` ticks.
    pub fn fit(&self, values: &[f64], room: f64) -> Scale {
        match &self.kind {
            Kind::Categories(names) => {
                let ticks = names
                    .iter()
                    .zip(0..)
                    .map(|(name, index)| (f64::from(index), name.clone()))
                    .collect();
                Scale { log: false, low: -0.5, high: names.len().max(1) as f64 - 0.5, ticks }
            }
            Kind::Spaced(ticks) => Scale {
                log: false,
                low: -0.7,
                high: ticks.last().map_or(0.0, |last| last.0) + 0.7,
                ticks: ticks.clone(),
            },
            Kind::Share => linear(&[0.0, 0.5, 1.0], room),
            Kind::Linear => linear(values, room),
            Kind::Log => logarithmic(values, room),
        }
    }
}

impl Scale {
    /// How far along the axis `value` lies. On a log axis, 0 and less lie at the start.
    pub fn share(&self, value: f64) -> f64 {
        match self.log {
            true if value <= 0.0 => 0.0,
            true => (value.log10() - self.low) / (self.high - self.low),
            false => (value - self.low) / (self.high - self.low),
        }
    }
}

fn linear(values: &[f64], room: f64) -> Scale {
    let (mut low, mut high) =
        range(values.iter().map(|value| value.clamp(-1e150, 1e150))).unwrap_or((0.0, 1.0));
    if low > 0.0 && low < 0.3 * high {
        low = 0.0;
    }
    if high - low <= 1e-9 * high.abs() {
        (low, high) =
            if low == 0.0 { (0.0, 1.0) } else { (low - low.abs() / 2.0, high + high.abs() / 2.0) };
    }
    let rough = (high - low) / room.max(2.0);
    let unit = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0]
        .map(|multiple| multiple * unit)
        .into_iter()
        .find(|&step| step >= 0.8 * rough)
        .unwrap_or(rough);
    let step = if values.iter().all(|value| value.fract() == 0.0) { step.max(1.0) } else { step };
    let margin = 0.04 * (high - low);
    let (low, high) = (low - margin, high + margin);
    let label = |value: f64| match step {
        _ if value == 0.0 => "0".to_owned(),
        1e12.. | ..1e-6 => format!("{value:.1e}"),
        1e5.. if high.abs() >= 1e6 => format!("{}M", Value::number(value / 1e6).rounded()),
        1.0.. => Value::number(value.round()).rounded(),
        _ => format!("{value:.*}", -step.log10().floor() as usize),
    };
    let ticks = ((low / step).ceil() as i64..=(high / step).floor() as i64)
        .map(|index| index as f64 * step);
    Scale { log: false, low, high, ticks: ticks.map(|value| (value, label(value))).collect() }
}

fn logarithmic(values: &[f64], room: f64) -> Scale {
    let (low, high) = range(values.iter().filter(|&&value| value > 0.0).map(|value| value.log10()))
        .unwrap_or((0.0, 1.0));
    // At least a decade, so that there are ticks to read it by.
    let margin = (0.05 * (high - low)).max((1.1 - (high - low)) / 2.0);
    let (low, high) = (low - margin, high + margin);
    let multiples: &[f64] =
        if 2.4 * (high - low) <= room.max(4.5) { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let stride = ((high - low) / (1.4 * room).max(3.0)).ceil() as i32;
    let powers = (low.floor() as i32..=high.floor() as i32).filter(|power| power % stride == 0);
    let plain = low > -4.0 && high < 5.0;
    let label = |multiple: f64, power: i32| {
        if plain {
            return Value::number(multiple * 10f64.powi(power)).rounded();
        }
        let raised = |c: char| {
            "⁰¹²³⁴⁵⁶⁷⁸⁹"
                .chars()
                .nth(c.to_digit(10).map_or(10, |digit| digit as usize))
                .unwrap_or('⁻')
        };
        let factor = if multiple == 1.0 { String::new() } else { format!("{multiple}×") };
        format!("{factor}10{}", power.to_string().chars().map(raised).collect::<String>())
    };
    let ticks = powers.flat_map(|power| {
        multiples
            .iter()
            .map(move |&multiple| (multiple * 10f64.powi(power), label(multiple, power)))
    });
    Scale {
        log: true,
        low,
        high,
        ticks: ticks.filter(|tick| (low..=high).contains(&tick.0.log10())).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale) -> Vec<String> {
        scale.ticks.into_iter().map(|tick| tick.1).collect()
    }

    #[test]
    fn ticks_are_round_numbers() {
        assert_eq!(labels(linear(&[3.0, 81.0], 5.0)), ["0", "20", "40", "60", "80"]);
        assert_eq!(labels(linear(&[0.0, 0.0], 5.0)), ["0", "1"]);
        assert_eq!(labels(linear(&[0.0, 0.31], 4.0)), ["0", "0.1", "0.2", "0.3"]);
        assert_eq!(labels(linear(&[0.0, 3e-7], 3.5)), ["0", "1.0e-7", "2.0e-7", "3.0e-7"]);
        assert_eq!(labels(logarithmic(&[8.0, 288.0], 6.0)), ["10", "20", "50", "100", "200"]);
        assert_eq!(labels(logarithmic(&[90.0, 2e6], 5.0)), ["10²", "10³", "10⁴", "10⁵", "10⁶"]);
    }
}
