//! The stretches of a table. On each, the distance s = ±(t − anchor) is exact in binary64.

use std::borrow::Cow;

use crate::arith::{Ball, Enclosure, Real};
use crate::error::{Error, Result};
use crate::theory::Chart;

/// Around a 0 inside the interval, the sum serves below this fraction of the range.
const HOLE: f64 = 1e-18;

/// The points t = `anchor` + `sign`·s, for normal numbers s > 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub(super) anchor: f64,
    /// ±1.
    pub(super) sign: f64,
    /// The least and the largest t.
    pub(super) points: [f64; 2],
}

impl Stretch {
    /// The exact distance of a `t` that is one of the points, and otherwise NaN.
    #[inline(always)]
    pub(super) fn distance(self, t: f64) -> f64 {
        if self.points[0] <= t && t <= self.points[1] {
            (t - self.anchor) * self.sign
        } else {
            f64::NAN
        }
    }

    /// The least and the largest s.
    pub(super) fn range(self) -> [f64; 2] {
        let [a, b] = self.points.map(|t| self.distance(t));
        [a.min(b), a.max(b)]
    }

    /// Encloses t.
    pub(super) fn at(self, s: Ball) -> Ball {
        let offset = if self.sign < 0.0 { -s } else { s };
        if self.anchor == 0.0 {
            return offset;
        }
        Ball::from_f64(self.anchor, offset.precision() + 64) + offset
    }

    /// Encloses s.
    pub(super) fn distance_of(self, t: &Ball) -> Cow<'_, Ball> {
        if (self.anchor, self.sign) == (0.0, 1.0) {
            return Cow::Borrowed(t);
        }
        Cow::Owned((t - self.anchor) * self.sign)
    }

    pub(super) fn exact_anchor(self) -> Real {
        Real::from_f64(self.anchor).expect("an anchor is finite")
    }
}

/// The stretches that cover the numbers from `lo` to `hi`, in ascending order. They leave out the
/// ends of the interval, 0 and the subnormal numbers.
///
/// Within a factor of 2 of a finite end, the anchor is a number just inside that end, and t less it
/// is exact by Sterbenz's lemma. Elsewhere the anchor is 0.
pub(super) fn stretches(chart: &Chart, lo: f64, hi: f64) -> Result<Vec<Stretch>> {
    let domain = chart.domain();
    let [a, b] = [
        (domain.from(), f64::NEG_INFINITY),
        (domain.to(), f64::INFINITY),
    ]
    .map(|(end, far)| {
        end.finite()
            .map_or((far, far), |x| x.to_interval().bounds())
    });
    if !(a.0 <= lo && lo <= hi && hi <= b.1 && lo < f64::INFINITY && hi > f64::NEG_INFINITY) {
        let bound =
            |end: Option<&Real>, text: fn(&Real) -> String| end.map(text).unwrap_or_default();
        let rule = format!(
            "a..=b with {}a ≤ b{}",
            bound(domain.from().finite(), |x| format!("{x} ≤ ")),
            bound(domain.to().finite(), |x| format!(" ≤ {x}"))
        );
        return Err(Error::out_of_range(
            "the range",
            format!("{lo:e}..={hi:e}"),
            rule,
        ));
    }
    let (a, b, least) = (a.1, b.0, f64::MIN_POSITIVE);
    let (mut first, mut last) = (a.max(f64::MIN), b.min(f64::MAX));
    let is_anchor = |end: f64| end.is_finite() && end.abs() > 1e-290;
    let (mut all, middle) = (Vec::new(), first.midpoint(last));
    if is_anchor(a) {
        first = (a + a.abs() * 0.49).min(middle);
        all.push((a, 1.0, [a.next_up(), first]));
    }
    if is_anchor(b) {
        last = (b - b.abs() * 0.49).max(middle);
        all.push((b, -1.0, [last, b.next_down()]));
    }
    let extent = lo.abs().max(hi.abs()).min(chart.unit().to_f64().abs());
    let hole = if a < 0.0 && 0.0 < b {
        least.max(extent * HOLE)
    } else {
        least
    };
    all.push((0.0, -1.0, [first, last.min(-hole)]));
    all.push((0.0, 1.0, [first.max(hole), last]));
    let cut = |(anchor, sign, [from, to]): (f64, f64, [f64; 2]), [lo, hi]: [f64; 2]| {
        let points = [from.max(lo).max(a.next_up()), to.min(hi).min(b.next_down())];
        (points[0] <= points[1]).then_some(Stretch {
            anchor,
            sign,
            points,
        })
    };
    let mut kept: Vec<Stretch> = all.iter().filter_map(|part| cut(*part, [lo, hi])).collect();
    if kept.is_empty() {
        // The range holds only points that are left out, so the nearest other stands in.
        let ends = all.iter().flat_map(|part| part.2.map(|t| (part, t)));
        let near = ends.filter_map(|(part, t)| cut(*part, [t, t]));
        let gap = |stretch: &Stretch| (stretch.points[0] - lo).abs();
        kept.extend(near.min_by(|x, y| gap(x).total_cmp(&gap(y))));
    }
    if kept.is_empty() {
        let advice = "the interval holds too few binary64 numbers for a table; use eval_many";
        return Err(Error::Limit(advice.to_owned()));
    }
    kept.sort_by(|x, y| x.points[0].total_cmp(&y.points[0]));
    Ok(kept)
}
