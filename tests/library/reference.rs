//! The paper's formulas in plain MPFR, written without the library.

use certsinc::rug::Float;
use certsinc::rug::float::Constant;
use certsinc::rug::ops::Pow;
use certsinc::{Example, Grid, Map};

pub const BITS: u32 = 640;
pub const MAPS: [Map; 2] = [Map::Log1p, Map::Asinh];

pub fn parse(text: &str) -> Float {
    Float::with_val(BITS, Float::parse(text).expect(text))
}

pub fn pi() -> Float {
    Float::with_val(BITS, Constant::Pi)
}

/// f(t). It underflows to 0 beyond t = 7·10⁸.
pub fn example(example: Example, t: &Float) -> Float {
    let t = Float::with_val(BITS, t);
    let decay = (-t.clone()).exp();
    let factor = match example {
        Example::F1 => t.pow(pi() / 4u32),
        Example::F2 => (-(-t).exp_m1()).sqrt(),
        _ => ((1u32 - decay.clone() * 2u32).square() + 1u32).sqrt() * &t / (t + 1u32),
    };
    factor * decay
}

/// map(x), for |x| < 10⁸.
pub fn map(map: Map, x: &Float) -> Float {
    let power = Float::with_val(BITS, x).exp();
    match map {
        Map::Log1p => power.ln_1p(),
        _ => power.asinh(),
    }
}

/// map⁻¹(t).
pub fn inverse(map: Map, t: &Float) -> Float {
    let t = Float::with_val(BITS, t);
    match (map, t < 1e6) {
        (Map::Log1p, true) => t.exp_m1().ln(),
        (_, true) => t.sinh().ln(),
        (Map::Log1p, false) => t,
        (_, false) => t - Float::with_val(BITS, Constant::Log2),
    }
}

/// The step h of a grid.
pub fn step(grid: &Grid) -> Float {
    grid.step().to_ball(BITS).midpoint().clone()
}

/// Σ f(map(kh))·sinc(map⁻¹(t)/h − k), term by term.
pub fn sinc_sum(function: Example, grid: &Grid, t: &Float) -> Float {
    let h = step(grid);
    let s = inverse(grid.map(), t) / &h;
    let term = |k: i64| {
        let offset = s.clone() - k;
        let sample = example(function, &map(grid.map(), &(h.clone() * k)));
        if offset.is_zero() {
            sample
        } else {
            sample * offset.clone().sin_pi() / (offset * pi())
        }
    };
    let terms = grid.indices().map(term);
    terms.fold(Float::new(BITS), |sum, term| sum + term)
}
