//! ψ and its derivatives, and Stirling's series.

use rug::Rational;

use super::numbers::{LONGEST, bernoulli, factorial, pick, power};
use crate::arith::{Ball, Complex, Elementary, Enclosure, Interval, Mag, Real};
use crate::special::cell::{Cell, Image, size};
use crate::special::domain::{Domain, gap_to_poles};
use crate::special::facts::{Extent, Facts, Place, Truncation};
use crate::special::flint::Routine;

pub(super) static DIGAMMA: Facts = Facts {
    name: "digamma",
    domain: |_| Domain::Poles,
    image: |_, cell| image(&[0.into()], cell),
    exact: |_, x| exact(x),
    derivative: "polygamma(1,x)",
    form: |_, place| form(&[0.into()], place),
    ..Facts::BLANK
};

pub(super) static POLYGAMMA: Facts = Facts {
    name: "polygamma",
    orders: 1,
    has_whole_orders: true,
    image,
    exact: |orders, x| match orders[0].to_i32()? {
        0 => exact(x).or_else(|| DIGAMMA.named(&[], x)),
        1 if x.is_one() => Some(&Real::pi().pow(&2.into())? * &Real::ratio(1, 6)),
        _ => None,
    },
    derivative: "polygamma(n+1,x)",
    form,
    ..DIGAMMA
};

/// The n-th derivative of log Γ(x) − (x − ½)·log x + x − ½·log 2π.
pub(super) static STIRLING: Facts = Facts {
    name: "stirling",
    orders: 1,
    series_at_infinity: Some(stirling),
    ..Facts::BLANK
};

/// Euler's constant.
pub(super) fn euler() -> Option<Real> {
    Some(-&DIGAMMA.named(&[], &1.into())?)
}

/// ψ at the positive multiples of 1/2.
fn exact(x: &Real) -> Option<Real> {
    let twice = (x + x)
        .to_i32()
        .filter(|&n| (1..LONGEST as i32).contains(&n))?;
    let steps = (2 - twice % 2..twice).step_by(2);
    let sum: Rational = steps.map(|k| Rational::from((2, k))).sum();
    let halves = &Real::from(4).call(Elementary::Log)? * &(twice % 2).into();
    Some(&(&Real::from(sum) - &halves) - &euler()?)
}

fn form(orders: &[Real], place: Place) -> Option<&'static str> {
    let near_pole = "polygamma(n,x+1)-(-1)^n*gamma(n+1)/x^(n+1)";
    let far = "(-1)^(n-1)*gamma(n)*(1+n/(2*x))/x^n+stirling(n+1,x)";
    match place {
        Place::Near(x) if orders[0].is_zero() => {
            let is_pole = x.to_i32().is_some_and(|n| n <= 0);
            is_pole.then_some("digamma(1-x)-pi*cot(pi*x)")
        }
        // Each step of the recurrence nests once more.
        Place::Near(x) => matches!(x.to_i32(), Some(-30..=0)).then_some(near_pole),
        _ if orders[0].is_zero() => pick(place, ["", "log(x)-1/(2*x)+stirling(1,x)", ""]),
        _ => pick(place, ["", far, ""]),
    }
}

/// At least the sum of |z + k|^−`s` over k ≥ 0, for `s` ≥ 2.
pub(super) fn pole_sum(z: &Complex<Ball>, s: u32) -> Mag {
    let (gap, s) = (gap_to_poles(z), f64::from(s));
    let side =
        |d: Mag, factor: Interval| power(d, -s) + power(d, 1.0 - s) * Mag::from_f64(factor.hi());
    let integral = Interval::point(1.0) / (s - 1.0);
    let anywhere = side(gap, integral + 1.0).scaled(1);
    match z.re.is_positive() {
        true => anywhere.min(side(z.re.mig(), integral)),
        false => anywhere,
    }
}

/// |ψ⁽ⁿ⁺¹⁾(z)| ≤ (n + 1)!·Σ |z + k|^(−n−2).
fn image(orders: &[Real], cell: &Cell) -> Image {
    // FLINT takes a step for each whole number up to 0.
    if !orders[0].is_zero() && cell.z.re.lower() < -1e5 {
        return (Facts::BLANK.image)(&[], cell);
    }
    cell.with_slope(cell.value(Routine::Polygamma, orders), || {
        let n = orders[0].to_i32().map_or(0, i32::unsigned_abs);
        size(&factorial(n + 1).into()) * pole_sum(cell.z, n + 2)
    })
}

/// The terms are (−1)ᵐ·B₂ₖ·(2k + m − 2)!/(2k)!·x^(1−2k−m), for k ≥ 1.
fn stirling(orders: &[Real], extent: Extent) -> Option<Truncation> {
    let m = u32::try_from(orders[0].to_i32()?).ok()?;
    let (count, half) = (
        extent.terms as u32 / 2 + 1,
        Interval::point(extent.angle) * 0.5,
    );
    if m as usize > LONGEST || !(half - Interval::pi(53) * 0.5).is_negative() {
        return None;
    }
    let (numbers, mut coefficients) = (bernoulli(2 * count), Vec::new());
    for k in 1..=count {
        let term = factorial(2 * k + m - 2) / factorial(2 * k) * &numbers[2 * k as usize];
        coefficients.resize((2 * k + m - 1) as usize, Real::from(0));
        coefficients.push(if m % 2 == 0 { term } else { -term }.into());
    }
    let omitted = size(&coefficients.pop()?).scaled(1);
    Some(Truncation {
        coefficients,
        bound: omitted * Mag::exp(-half.cos().ln() * f64::from(2 * count + m)),
    })
}
