//! How far f can move between a node and the rounded point at which it was sampled.
//!
//! `docs/samples.md` derives the bound.

use crate::arith::{Ball, Enclosure, Interval, Mag};
use crate::theory::Hypotheses;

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

    /// At least |f(s) − f(t)| for the node t in the ball and every s within `delta` of it. It is
    /// infinite if `delta` reaches the edge of the disc.
    pub(super) fn bound(&self, node: &Ball, delta: Mag) -> Mag {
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
