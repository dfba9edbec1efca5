//! How far f can move between a node and the rounded point at which it was sampled.
//!
//! `docs/proofs/samples.md` derives the bound.

use crate::arith::{Ball, Complex, Enclosure, Interval, Mag};
use crate::theory::{Hypotheses, Locus};

/// Cauchy's estimate on discs |z − t| ≤ ρ = θ·t/(1+t), which lie in the domain if θ < d/(1+d).
pub(super) struct Drift<'a> {
    hypotheses: &'a Hypotheses,
    theta: f64,
}

impl<'a> Drift<'a> {
    pub(super) fn new(hypotheses: &'a Hypotheses) -> Self {
        let d = hypotheses.d().to_interval();
        let inside = (d / (d + 1.0) * 0.875).lo();
        // A larger disc would gain less than the weight grows on it.
        let weight = hypotheses.weight();
        let theta = inside.min(1.0 / (weight.alpha.hi() + weight.beta.hi()));
        Self { hypotheses, theta }
    }

    /// At least |f(s) − f(t)| for the node t at `x`, and every s of the interval within `delta` of it.
    pub(super) fn at(&self, x: &Ball, node: &Locus, delta: Mag) -> Mag {
        let range = node.t.clone().widened(delta);
        let cauchy = match self.hypotheses.map().has_theorem() {
            true => self.bound(&node.u, delta),
            false => self.in_the_strip(x, &range),
        };
        cauchy.min(self.hypotheses.allowed_at(&range).scaled(1))
    }

    /// Cauchy's estimate for F = f∘map on a disc about `x`, for all t in `range`.
    fn in_the_strip(&self, x: &Ball, range: &Ball) -> Mag {
        let (chart, weight) = (self.hypotheses.chart(), self.hypotheses.weight());
        let reach = |t: rug::Float| (chart.x_of::<Ball>(&chart.locate(t.into())) - x).mag();
        let xi = reach(range.lower()).max(reach(range.upper()));
        let (map, x) = (chart.map(), Interval::from_ball(x));
        // A larger disc would gain less than the weight grows on it.
        let growth = (weight.alpha + weight.beta + 1.0) * map.inner().slope(&x);
        let rho = (self.hypotheses.d().to_interval() * 0.5)
            .lo()
            .min(1.0 / growth.hi());
        let gap = Mag::from_f64(rho).sub_lower(xi);
        if gap.is_zero() || !growth.is_finite() {
            return Mag::INFINITY;
        }
        // The weight is the same at conjugate points.
        let half_disc = Complex {
            re: x + Interval::between(-rho, rho),
            im: Interval::between(0.0, rho),
        };
        let ln_weight = weight.ln_on_box(&map.image(&half_disc), || map.on_box(&half_disc));
        (Mag::exp(self.hypotheses.ln_k() + ln_weight) * xi).over(gap)
    }

    /// Cauchy's estimate under the paper's maps, for the node in the ball, measured from the finite
    /// end. It is infinite if `delta` reaches the edge of the disc.
    fn bound(&self, node: &Ball, delta: Mag) -> Mag {
        let t = node.with_precision(64);
        let rho = &t / (&t + 1.0) * self.theta;
        let (near, far) = (&t - &rho, &t + &rho);
        // On the disc, |z/(1+z)| ≤ min(1, (t+ρ)/(1+t−ρ)) and |e^(−z)| ≤ e^(−(t−ρ)).
        let ratio = (far / (&near + 1.0)).mag().min(Mag::ONE);
        let weight = self.hypotheses.weight();
        let ln_weight = weight.alpha * ratio.ln() - weight.beta * Interval::from_ball(&near);
        let gap = rho.mig().sub_lower(delta);
        if gap.is_zero() {
            return Mag::INFINITY;
        }
        (Mag::exp(self.hypotheses.ln_k() + ln_weight) * delta).over(gap)
    }
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;
    use crate::paper::Example;
    use crate::theory::Map;

    const NODES: [f64; 7] = [1e-30, 1e-3, 0.2, 1.0, 3.0, 20.0, 400.0];

    fn cases() -> impl Iterator<Item = (Example, Hypotheses)> {
        let both = |&f: &Example| [Map::Log1p, Map::Asinh].map(|map| (f, f.hypotheses(map)));
        Example::ALL.iter().flat_map(both)
    }

    #[test]
    fn it_covers_the_true_change() {
        for (f, hypotheses) in cases() {
            let drift = Drift::new(&hypotheses);
            for t in NODES {
                for shift in [1e-16, -1e-7, 0.2, -0.2].map(|share| share * t / (1.0 + t)) {
                    let node = Ball::from_f64(t, 300);
                    let change = f.to_formula().eval(&(&node + shift)) - f.to_formula().eval(&node);
                    let bound = drift.bound(&node, Mag::from_f64(shift.abs()));
                    assert!(change.mag() <= bound && bound.is_finite(), "{f} at {t}");
                }
            }
        }
    }

    /// The weight is a function that meets its own hypothesis with K = 1.
    #[test]
    fn it_covers_the_change_of_the_weight_under_the_other_maps() {
        for &map in Map::ALL.iter().filter(|map| !map.has_theorem()) {
            let hypotheses = Hypotheses::assert(map, 1, 2, 3, 1).unwrap();
            let (chart, drift) = (hypotheses.chart(), Drift::new(&hypotheses));
            let f = |x: &Ball| {
                let y = map.inner().apply(x);
                ((-&y).exp() + 1.0).powi(-2) * (y.exp() + 1.0).powi(-3)
            };
            for x in [-2.5, -0.4, 0.0, 1.0, 3.0].map(|x| Ball::from_f64(x, 300)) {
                for shift in [1e-12, -1e-4, 0.01, -0.1, 2.0] {
                    let (node, moved) = (chart.at(&x), &x + shift);
                    let bound = drift.at(&x, &node, (chart.at(&moved).t - &node.t).mag());
                    assert!((f(&moved) - f(&x)).mig() <= bound, "{map} at {x}");
                    assert!(shift != 1e-12 || bound.to_f64() < 1e-10, "{map} at {x}");
                }
            }
        }
    }

    /// Cauchy's estimate from the weight itself, taken round the circle, is the least that the
    /// argument allows. The circle must lie in the domain.
    #[test]
    fn it_covers_the_estimate_on_a_circle_inside_the_domain() {
        let narrow = Hypotheses::assert(Map::Asinh, 3, 0.25, 0.5, 0.01).unwrap();
        for hypotheses in cases().map(|case| case.1).chain([narrow]) {
            let [k, alpha, beta, d] = [
                hypotheses.k(),
                hypotheses.alpha(),
                hypotheses.beta(),
                hypotheses.d(),
            ]
            .map(|x| x.to_f64());
            let drift = Drift::new(&hypotheses);
            for t in &NODES[1..6] {
                let rho = drift.theta * t / (1.0 + t);
                let mut largest = 0_f64;
                for i in 0..360 {
                    let z = t + Complex64::from_polar(rho, f64::from(i).to_radians());
                    let w = match hypotheses.map() {
                        Map::Log1p => z.exp() - 1.0,
                        _ => z.sinh(),
                    };
                    assert!(w.arg().abs() < d);
                    largest =
                        largest.max(k * (z / (1.0 + z)).norm().powf(alpha) * (-beta * z.re).exp());
                }
                // With δ = ρ/2, δ/(ρ − δ) is 1.
                let bound = drift.bound(&Ball::from_f64(*t, 64), Mag::from_f64(rho / 2.0));
                let ratio = bound.to_f64() / largest;
                assert!((1.0..2.0).contains(&ratio), "{ratio} at {t}");
            }
        }
    }
}
