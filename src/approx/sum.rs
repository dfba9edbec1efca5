//! The truncated Sinc sum, written once for both back ends.

use crate::arith::{Ball, Enclosure, Mag};

/// Encloses Σ c_k·sinc(s − k), where `samples` holds c_k from k = `first` on.
///
/// With j the integer nearest s and r = s − j, the sum is
/// c_j·sinc(r) + (sin(πr)/π)·Σ_{k≠j} (−1)^(k−j)·c_k/(s − k).
pub(super) fn sinc_sum<E: Enclosure>(samples: &[E], first: i64, s: &E) -> E {
    let (lo, hi) = s.bounds();
    // Far from every node no term is near, and j = 0 serves as well as any.
    let is_far = s.is_finite() && (lo > 1e12 || hi < -1e12);
    if !(is_far || hi - lo < 0.25) {
        return E::from_ball(&unlocated(samples, first, &s.to_ball()));
    }
    let j = if is_far { 0.0 } else { lo.round() };
    let pi = E::pi(s.precision());
    let angle = (s.clone() - j) * &pi;
    let (mut near, mut far) = (E::zero(), E::zero());
    for (k, c) in (first..).zip(samples) {
        if k == j as i64 && !is_far {
            near = sinc(&angle) * c;
        } else {
            let term = c.clone() / (s.clone() - k as f64);
            far = if (k - j as i64) % 2 == 0 {
                far + term
            } else {
                far - term
            };
        }
    }
    near + angle.sin() / pi * far
}

/// Encloses sin(y)/y for |y| < π.
fn sinc<E: Enclosure>(y: &E) -> E {
    let ball = y.to_ball();
    // The series alternates: 1 − y²/6 ≤ sin(y)/y ≤ 1 − y²/6 + y⁴/120.
    let square = ball.sqr();
    let series = (&square / -6.0 + 1.0).widened((square.sqr() / 120.0).mag());
    let quotient = (y.sin() / y).to_ball();
    E::from_ball(if quotient.rad() < series.rad() {
        &quotient
    } else {
        &series
    })
}

/// Encloses the sum where s is too wide or too large to locate, by |sinc(x)| ≤ min(1, 1/(3|x|)).
fn unlocated<E: Enclosure>(samples: &[E], first: i64, s: &Ball) -> Ball {
    let term = |(k, c): (i64, &E)| {
        let distance = if s.is_finite() {
            ((s - k as f64) * 3.0).mig()
        } else {
            Mag::ZERO
        };
        c.to_ball().mag().over(distance.max(Mag::ONE))
    };
    Ball::around_zero(
        (first..)
            .zip(samples)
            .map(term)
            .fold(Mag::ZERO, |a, b| a + b),
        53,
    )
}
