//! Bernstein ellipses inside the domain map(𝒟_d), and the size of a function on them.
//!
//! `docs/proofs/evaluation.md` derives the test and the bound.

use super::hypotheses::Hypotheses;
use super::map::{Image, Map};
use crate::arith::{Complex, Enclosure, Interval, Mag, Real};

/// The steps of the staircase that covers a quarter of an ellipse.
const STAIRS: u32 = 8;

/// Where the columns that cover half of an ellipse meet, along its longer axis.
const COLUMNS: [f64; 9] = [-1.0, -0.93, -0.75, -0.45, 0.0, 0.45, 0.75, 0.93, 1.0];

/// An ellipse with its centre and its longer axis on the real line.
pub(crate) struct Ellipse {
    pub(crate) centre: Interval,
    /// The semi-axes.
    pub(crate) major: Interval,
    pub(crate) minor: Interval,
}

impl Ellipse {
    /// Boxes that stand on the axis, and cover the upper half of the ellipse and its inside.
    pub(crate) fn columns<E: Enclosure>(&self) -> impl Iterator<Item = Complex<E>> {
        COLUMNS.windows(2).map(|pair| {
            let x = Interval::between(pair[0], pair[1]);
            let height = self.minor * (-Interval::point(x.mig()).sqr() + 1.0).sqrt();
            let column = [
                self.centre + self.major * x,
                Interval::between(0.0, height.hi()),
            ];
            let [re, im] = column.map(E::from_interval);
            Complex::new(re, im)
        })
    }
}

impl Hypotheses {
    /// At least |f − e| on the box t = `anchor` + `offset`, which must stand on the axis, if the
    /// domain certainly holds it. It is for the maps without the theorem.
    pub(crate) fn size_on_column<E: Enclosure>(
        &self,
        anchor: &Real,
        offset: &Complex<E>,
    ) -> Option<Mag> {
        let y = self.chart().y_on_box(anchor, offset);
        let [re, im] = [y.re, y.im].map(|part| Interval::from_ball(&part.to_ball()));
        let y = Complex::new(re, im);
        if !y.is_finite() || !self.map().inner().admits(&y, self.d().to_interval().lo()) {
            return None;
        }
        let image = Image {
            y,
            right: re.mid() > 0.0,
        };
        let ln_weight = self
            .weight()
            .ln_on_box(&image, || self.map().outer_on_box(&image));
        Some(Mag::exp(self.ln_k() + ln_weight)).filter(|size| size.is_finite())
    }

    /// Whether u = x + iy certainly lies in the domain of one of the paper's maps, for x > 0 and y > 0. If so, all points to its
    /// right do, and all between those and the axis.
    fn admits(&self, x: f64, y: f64) -> bool {
        let (x, y) = (Interval::point(x), Interval::point(y));
        let d = Interval::point(self.d().to_interval().lo());
        // e^ζ is e^z − 1 or sinh z: a positive multiple of `real` + i·sin y.
        let real = match self.map() {
            Map::Asinh => x.tanh() * y.cos(),
            _ => -(-x).exp_m1() - (y * 0.5).sin().sqr() * 2.0,
        };
        x.is_positive()
            && (d - y).is_positive()
            && (real * d.sin() - y.sin() * d.cos()).is_positive()
    }

    /// Whether an ellipse of u and its inside certainly lie in that domain and in Re u > 0.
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
