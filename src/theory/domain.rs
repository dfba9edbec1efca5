//! Bernstein ellipses inside the domain map(𝒟_d), and the size of a function on them.
//!
//! `docs/proofs/evaluation.md` derives the test and the bound.

use super::{Hypotheses, Map};
use crate::arith::{Enclosure, Interval, Mag};

/// The steps of the staircase that covers a quarter of an ellipse.
const STAIRS: u32 = 8;

/// An ellipse in the plane of u = t/c, with its centre and its longer axis on the real line.
pub(crate) struct Ellipse {
    pub(crate) centre: Interval,
    /// The semi-axes.
    pub(crate) major: Interval,
    pub(crate) minor: Interval,
}

impl Hypotheses {
    /// Whether x + iy certainly lies in the domain, for x > 0 and y > 0. If so, all points to its
    /// right do, and all between those and the axis.
    fn admits(&self, x: f64, y: f64) -> bool {
        let (x, y) = (Interval::point(x), Interval::point(y));
        let d = Interval::point(self.d().to_interval().lo());
        // e^ζ is e^z − 1 or sinh z: a positive multiple of `real` + i·sin y.
        let real = match self.map() {
            Map::Log1p => -(-x).exp_m1() - (y * 0.5).sin().sqr() * 2.0,
            Map::Asinh => x.tanh() * y.cos(),
        };
        x.is_positive()
            && (d - y).is_positive()
            && (real * d.sin() - y.sin() * d.cos()).is_positive()
    }

    /// Whether the ellipse and its inside certainly lie in the domain and in Re u > 0.
    pub(crate) fn holds(&self, ellipse: &Ellipse) -> bool {
        (0..STAIRS).rev().all(|stair| {
            let [below, above] = [stair, stair + 1].map(|i| f64::from(i) / f64::from(STAIRS));
            let reach = (Interval::point(1.0) - Interval::point(below).sqr()).sqrt();
            let x = ellipse.centre - ellipse.major * reach;
            self.admits(x.lo(), (ellipse.minor * above).hi())
        })
    }

    /// At least |f − f(∞)| on an ellipse that the domain [`holds`](Self::holds), where f(∞) is 0
    /// unless end values were taken out.
    pub(crate) fn size_on(&self, ellipse: &Ellipse) -> Mag {
        let (left, right) = (
            ellipse.centre - ellipse.major,
            ellipse.centre + ellipse.major,
        );
        let ratio = Interval::point((right / (left + 1.0)).hi().min(1.0));
        let weight = self.weight();
        let remainder = Mag::exp(self.ln_k() + ratio.ln() * weight.alpha - left * weight.beta);
        self.ends().map_or(remainder, |ends| {
            let step = (ends.at_zero() - ends.at_infinity()).to_ball(53).mag();
            let rate = ends.rate().to_interval() * self.scale().to_interval();
            remainder + step * Mag::exp(-rate * left)
        })
    }
}
