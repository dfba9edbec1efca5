//! The polynomials of an antiderivative on one stretch. `docs/proofs/antiderivatives.md` derives
//! the errors.

use rug::Integer;

use crate::approx::{chebyshev_points, interpolate, whole};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Ball, Enclosure, Interval, Mag};
use crate::pieces::rule::{Ellipse, Sampler, Stretch};

/// The degree of the interpolant that a stretch needs, and at least its error. `None` if the
/// stretch is negligible.
pub(super) fn degree(stretch: &Stretch, tolerance: Mag) -> Option<(usize, Mag)> {
    let tolerance = tolerance.over(stretch.radius).scaled(-2);
    // Interpolation of degree m in Chebyshev's points errs by at most 4M/((ρ − 1)·ρᵐ).
    let by = |ellipse: &Ellipse| {
        let rho = Interval::point(ellipse.ratio);
        let factor = ellipse.size * Mag::from_f64((Interval::point(4.0) / (rho - 1.0)).hi());
        let m = ((factor.log2() - tolerance.log2()) / ellipse.ratio.log2())
            .clamp(2.0, 1e9)
            .ceil();
        (m as usize, factor * Mag::exp(-rho.ln() * m))
    };
    let best = stretch.ellipses.iter().map(by).min_by_key(|(m, _)| *m);
    best.filter(|_| stretch.size > tolerance)
}

/// The integral over the stretch from its start, or from its end if it `is_mirrored`, as a function
/// of a u that runs from −1 to 1. Coefficients are multiples of 2^`unit`.
pub(super) fn integral(
    stretch: &Stretch,
    (m, error): (usize, Mag),
    is_mirrored: bool,
    tolerance: Mag,
    unit: i64,
) -> Polynomial {
    let tolerance = tolerance.over(stretch.radius).scaled(-6);
    let slope = stretch.slope();
    let bits =
        |size: Mag| (size.log2() - tolerance.log2()).clamp(40.0, 1e8) as u32 + 16 + m.ilog2();
    let points = chebyshev_points(m, bits(slope.max(stretch.size)));
    let mut sampler = Sampler::new(stretch, bits(stretch.size), tolerance);
    let mut value = |u: &Ball| {
        let near = Ball::from(u.midpoint().clone());
        let value = sampler.at(&if is_mirrored { -near } else { near });
        value.widened(slope * u.rad()) * &sampler.radius
    };
    let values: Vec<Ball> = points.iter().map(&mut value).collect();
    let density = interpolate(&points, &values, unit);

    let terms = density.coefficients.iter().zip(1u32..);
    let mut coefficients: Vec<Integer> = terms.map(|(a, n)| Integer::from(a / n)).collect();
    let at_start = coefficients
        .iter()
        .rev()
        .fold(Integer::new(), |sum, a| -(sum + a));
    coefficients.insert(0, -at_start);
    // Each division is out by less than a unit, at u and at −1.
    let error = density.error + error * stretch.radius + Mag::units(m + 1, unit);
    Polynomial {
        coefficients,
        unit,
        error: error.scaled(1),
    }
}

/// Encloses the function at 1.
pub(super) fn at_end(polynomial: &Polynomial) -> Ball {
    let sum: Integer = polynomial.coefficients.iter().sum();
    let exact = Ball::rounded(&sum, sum.significant_bits());
    exact.scaled(polynomial.unit).widened(polynomial.error)
}

/// The function plus `offset`, on 2ᵈ equal parts of [−1, 1], each with at most `terms` terms if
/// d ≤ `deepest` allows that. Shortening adds at most `allowance` to the error.
pub(super) fn shortened(
    polynomial: Polynomial,
    offset: &Ball,
    (terms, deepest): (usize, u32),
    allowance: Mag,
) -> Vec<Polynomial> {
    let unit = polynomial.unit;
    let (constant, error) = whole(offset, unit);
    let coefficients = vec![constant];
    let mut parts = vec![polynomial.plus(Polynomial {
        coefficients,
        unit,
        error,
    })];
    let each = allowance.scaled(-5);
    for _ in 0..deepest {
        let last = |part: &Polynomial| part.clone().trimmed(allowance.scaled(-1));
        if parts
            .iter()
            .all(|part| last(part).coefficients.len() <= terms)
        {
            break;
        }
        let halves = |part: &Polynomial| [false, true].map(|upper| part.half(upper).trimmed(each));
        parts = parts.iter().flat_map(halves).collect();
    }
    parts
        .into_iter()
        .map(|part| part.trimmed(allowance.scaled(-1)))
        .collect()
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::formula::Formula;
    use crate::pieces::complex::Program;
    use crate::pieces::rule::Chart;

    /// At degree 2 the interpolant of T₄ is 1, which errs by 2 where the bound is 2ρ²/(ρ − 1).
    #[test]
    fn the_error_of_a_low_degree_is_within_its_bound() {
        let f = Formula::parse("8*t^4-8*t^2+1").unwrap();
        let ellipse = Ellipse {
            ratio: 2.0,
            size: Mag::from_f64(8.04),
        };
        let stretch = Stretch {
            program: Arc::new(Program::new(f.expr(), 0)),
            chart: Chart::Line,
            from: (-1).into(),
            to: 1.into(),
            radius: Mag::ONE,
            size: Mag::from_f64(99.0),
            ellipses: vec![ellipse],
        };
        let (m, error) = degree(&stretch, Mag::pow2(6)).unwrap();
        assert!(m == 2 && error >= Mag::pow2(1));
        let total = at_end(&integral(&stretch, (m, error), false, Mag::pow2(-20), -40));
        assert!(
            total.contains(&Ball::from_f64(-2.0 / 15.0, 53)) && total.midpoint().to_f64() > 1.99
        );
    }
}
