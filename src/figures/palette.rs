//! Colours that readers with any common colour blindness can tell apart: those of Okabe and Ito,
//! then some of Tol's. Markers differ in shape as well.

pub type Colour = (u8, u8, u8);

pub const INK: Colour = (34, 34, 34);
pub const MUTED: Colour = (110, 110, 110);
pub const GRID: Colour = (228, 228, 228);
pub const PAPER: Colour = (255, 255, 255);

pub const SERIES: [Colour; 12] = [
    (0, 114, 178),
    (230, 159, 0),
    (0, 158, 115),
    (204, 121, 167),
    (213, 94, 0),
    (86, 180, 233),
    (60, 60, 60),
    (153, 153, 51),
    (51, 34, 136),
    (136, 34, 85),
    (68, 170, 153),
    (170, 170, 170),
];

/// Beyond the list, hues step by the golden angle through three lightnesses, so that none repeats.
pub fn series(index: usize) -> Colour {
    SERIES.get(index).copied().unwrap_or_else(|| {
        let step = index - SERIES.len();
        let (hue, (middle, swing)) =
            (step as f64 * 2.399_963, [(135.0, 115.0), (75.0, 70.0), (180.0, 70.0)][step % 3]);
        let channel =
            |third: f64| (middle + swing * (hue - third * std::f64::consts::TAU / 3.0).cos()) as u8;
        (channel(0.0), channel(1.0), channel(2.0))
    })
}

/// `share` of the way from `from` to `to`.
pub fn blend(from: Colour, to: Colour, share: f64) -> Colour {
    let mix = |a: u8, b: u8| (f64::from(a) + (f64::from(b) - f64::from(a)) * share).round() as u8;
    (mix(from.0, to.0), mix(from.1, to.1), mix(from.2, to.2))
}

/// One hue from light to dark, for `share` from 0 to 1.
pub fn ramp(share: f64) -> Colour {
    let (light, middle, dark) = ((240, 246, 252), (96, 165, 210), (8, 48, 107));
    if share < 0.5 {
        blend(light, middle, 2.0 * share)
    } else {
        blend(middle, dark, 2.0 * share - 1.0)
    }
}

/// Dark or white, whichever reads better on `background`.
pub fn text_on(background: Colour) -> Colour {
    let lightness = 0.3 * f64::from(background.0)
        + 0.59 * f64::from(background.1)
        + 0.11 * f64::from(background.2);
    if lightness > 135.0 { INK } else { PAPER }
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_two_series_share_a_colour() {
        assert_eq!(
            (0..200).map(super::series).collect::<std::collections::HashSet<_>>().len(),
            200
        );
    }
}
