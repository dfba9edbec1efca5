//! Bernstein's ellipses about [−1, 1], and the error of the rule for a function bounded on one.

use crate::arith::{Enclosure, Interval, Mag};

/// The ratios ρ that are tried.
pub(crate) const RATIOS: [f64; 14] = [
    1.2, 1.4, 1.8, 2.4, 3.4, 5.0, 8.0, 14.0, 32.0, 128.0, 2048.0, 1e6, 1e12, 1e30,
];

/// A function is analytic, and at most `size` in modulus, on the filled ellipse with foci ±1 whose
/// semi-axes add up to `ratio`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ellipse {
    pub(crate) ratio: f64,
    pub(crate) size: Mag,
}

/// The most nodes that a stretch should have, if its sum must be right to `bits` bits.
pub(crate) fn most_nodes(bits: f64) -> f64 {
    (bits / 2.0 + 40.0).clamp(48.0, 320.0).max(bits / 4.6)
}

impl Ellipse {
    /// Encloses the two semi-axes.
    pub(crate) fn axes(ratio: f64) -> (Interval, Interval) {
        let (rho, inverse) = (Interval::point(ratio), Interval::point(1.0) / ratio);
        ((rho + inverse) * 0.5, (rho - inverse) * 0.5)
    }

    /// At least the error of the rule with n ≥ 2 nodes: 64M/(15·(1 − ρ⁻²)·ρ²ⁿ).
    pub(crate) fn error(&self, n: usize) -> Mag {
        let rho = Interval::point(self.ratio);
        let factor = Interval::point(64.0) / ((Interval::point(1.0) - rho.powi(-2)) * 15.0);
        self.size * Mag::from_f64(factor.hi()) * Mag::exp(rho.ln() * (-2.0 * n as f64))
    }

    /// About the nodes at which that error is `tolerance`.
    pub(crate) fn nodes(&self, tolerance: Mag) -> f64 {
        let factor = 4.3 / (1.0 - self.ratio.powi(-2));
        let bits = self.size.log2() - tolerance.log2() + factor.log2();
        (bits / (2.0 * self.ratio.log2())).max(0.0)
    }

    /// At least the derivative on [−1, 1], by Cauchy's estimate: the ellipse holds the disc of
    /// radius a − 1 about each point, where a is its longer semi-axis.
    pub(crate) fn slope(&self) -> Mag {
        self.size
            .over(Mag::from_f64((Self::axes(self.ratio).0 - 1.0).lo()))
    }
}
