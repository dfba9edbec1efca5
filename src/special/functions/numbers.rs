//! Factorials and Bernoulli numbers, and a few words that the facts share.

use rug::{Integer, Rational};

use crate::arith::{Mag, Real};
use crate::special::facts::Place;

/// The most coefficients of a series, and the most steps of a recurrence.
pub(super) const LONGEST: usize = 400;

pub(super) fn factorial(n: u32) -> Rational {
    Integer::from(Integer::factorial(n)).into()
}

/// B₀ to Bₙ, with B₁ = −1/2.
pub(super) fn bernoulli(n: u32) -> Vec<Rational> {
    let mut numbers = vec![Rational::from(1)];
    for m in 1..=n {
        let term = |(k, b): (u32, &Rational)| b.clone() * Integer::from(m + 1).binomial(k);
        let sum: Rational = (0..).zip(&numbers).map(term).sum();
        numbers.push(-sum / (m + 1));
    }
    numbers
}

/// At least xʸ.
pub(super) fn power(x: Mag, y: f64) -> Mag {
    match x.is_zero() && y > 0.0 {
        true => Mag::ZERO,
        false => Mag::exp(x.ln() * y),
    }
}

/// `value`, if `x` is 0.
pub(super) fn at_zero(x: &Real, value: i32) -> Option<Real> {
    x.is_zero().then(|| value.into())
}

/// The one of three forms that suits a place: near 0, at ∞ and at −∞. An empty one is none.
pub(super) fn pick(place: Place, [zero, above, below]: [&'static str; 3]) -> Option<&'static str> {
    let form = match place {
        Place::Near(x) if x.is_zero() => zero,
        Place::Near(_) => "",
        Place::Infinity => above,
        Place::MinusInfinity => below,
    };
    Some(form).filter(|form| !form.is_empty())
}
