//! An axis: its extent, its ticks and their labels.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

/// An axis of a panel.
#[derive(Clone, Debug)]
pub struct Axis {
    pub(super) label: String,
    logarithmic: bool,
    extent: Option<(f64, f64)>,
}

impl Axis {
    /// An ordinary axis that fits the data.
    pub fn linear(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            logarithmic: false,
            extent: None,
        }
    }

    /// A logarithmic axis. **Coordinates on it are base-10 logarithms**, so that a picture can show
    /// numbers beyond the range of `f64`.
    pub fn log(label: impl Into<String>) -> Self {
        Self {
            logarithmic: true,
            ..Self::linear(label)
        }
    }

    /// Fixes the extent.
    pub fn spanning(mut self, lo: f64, hi: f64) -> Self {
        self.extent = Some((lo, hi));
        self
    }

    /// Lays the axis out for these coordinates.
    pub(super) fn fit(&self, coordinates: impl Iterator<Item = f64>) -> Scale {
        let (mut lo, mut hi) = self.extent.unwrap_or_else(|| {
            let finite = coordinates.filter(|c| c.is_finite());
            let (lo, hi) = finite.fold((f64::MAX, f64::MIN), |(lo, hi), c| (lo.min(c), hi.max(c)));
            let margin = hi * 0.03 - lo * 0.03;
            match (lo <= hi, self.logarithmic) {
                (false, _) => (0.0, 1.0),
                (true, true) => ((lo - margin).floor(), (hi + margin).ceil()),
                (true, false) => (lo - margin, hi + margin),
            }
        });
        (lo, hi) = (lo.max(-1e307), hi.min(1e307));
        let size = lo.abs().max(hi.abs());
        if hi - lo <= size * 1e-13 + 1e-300 {
            let margin = if size > 1e-290 { size / 10.0 } else { 1.0 };
            (lo, hi) = (lo - margin, hi + margin);
        }
        let least = (hi - lo) / 9.0;
        let decade = 10_f64.powf(least.log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|factor| factor * decade);
        let step = steps.into_iter().find(|&step| step >= least);
        let step = step.unwrap_or(10.0 * decade);
        Scale {
            lo,
            hi,
            step: if self.logarithmic {
                step.max(1.0)
            } else {
                step
            },
            logarithmic: self.logarithmic,
        }
    }
}

/// An axis that has been laid out.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    lo: f64,
    hi: f64,
    step: f64,
    logarithmic: bool,
}

impl Scale {
    /// Where the coordinate lies: 0 at the lower end and 1 at the upper.
    pub(super) fn fraction(&self, coordinate: f64) -> f64 {
        (coordinate - self.lo) / (self.hi - self.lo)
    }

    pub(super) fn holds(&self, coordinate: f64) -> bool {
        (-1e-9..=1.0 + 1e-9).contains(&self.fraction(coordinate))
    }
}

impl Ranged for Scale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (self.fraction(*value).clamp(0.0, 1.0) * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            return Vec::new();
        }
        let first = (self.lo / self.step - 1e-9).ceil();
        let ticks = (0..12).map(|i| (first + f64::from(i)) * self.step + 0.0);
        ticks.filter(|&tick| self.holds(tick)).collect()
    }

    fn range(&self) -> Range<f64> {
        self.lo..self.hi
    }
}

impl ValueFormatter<f64> for Scale {
    fn format_ext(&self, value: &f64) -> String {
        let place = (self.step.log10() + 1e-9).floor();
        let size = self.lo.abs().max(self.hi.abs());
        if self.logarithmic {
            format!("1e{value:.0}")
        } else if *value == 0.0 {
            "0".to_owned()
        } else if (1e-3..1e6).contains(&size) {
            format!("{value:.*}", (-place).max(0.0) as usize)
        } else {
            let decimals = (value.abs().log10() + 1e-9).floor() - place;
            format!("{value:.*e}", decimals.max(0.0) as usize)
        }
    }
}
