//! The scales and strips worth trying. Nothing here is trusted.

use std::f64::consts::{FRAC_PI_2, PI};

use super::field::{Cell, point};
use super::profile::DEPTH;
use super::request::Request;
use super::shape::{Shape, round_numbers};
use crate::arith::{Enclosure, Interval, Real};
use crate::theory::{Extent, Map};

/// A wider strip under a double-exponential map saves few samples, and takes many more boxes.
const WIDEST_DOUBLE: f64 = 1.26;

/// The widths, as short decimals, the widest first.
pub(super) fn widths(request: &Request) -> Vec<Real> {
    if let Some(d) = &request.d {
        return vec![d.clone()];
    }
    let is_given = request.usage.grid.is_some();
    let hundredths: Vec<i64> = if is_given {
        // On a given grid the bound falls with d alone, so every step counts.
        let steps = std::iter::successors(Some(310), |d| Some(d - (d / 50).max(1)));
        steps.take_while(|d| *d > 20).collect()
    } else {
        let wide = [
            310, 300, 290, 275, 250, 225, 200, 180, 165, 155, 150, 140, 125, 110,
        ];
        wide.into()
    };
    let narrow = [100, 1000, 10_000, 100_000].into_iter().flat_map(|unit| {
        [100, 85, 75, 60, 50, 40, 30, 25, 20, 15, 12].map(|d| Real::ratio(d, unit))
    });
    let widest = match request.map.is_double() {
        true if is_given => 1.51,
        true => WIDEST_DOUBLE,
        false if request.usage.keeps_right => FRAC_PI_2,
        false => request.map.widest().to_f64(),
    };
    let wide = hundredths.into_iter().map(|d| Real::ratio(d, 100));
    wide.chain(narrow.filter(|d| !is_given || d.to_f64() < 0.21))
        .filter(|d| d.to_f64() < widest)
        .collect()
}

/// The scales: round numbers about the function's own.
pub(super) fn scales(shape: &Shape, request: &Request) -> Vec<Real> {
    if !request.may_move() || request.map.facts().extent == Extent::Finite {
        return vec![1.into()];
    }
    let decade = |x: f64| x.log10().round().clamp(-200.0, 200.0) as i32;
    if !shape.sides[1].is_exponential {
        let (own, width) = (decade(shape.width), shape.width);
        let near = |scale: &Real| (width / 6.0..width * 6.0).contains(&scale.to_f64());
        let mut scales: Vec<Real> = round_numbers(own - 2..=own + 1).filter(near).collect();
        if !scales.iter().any(Real::is_one) {
            scales.push(1.into());
        }
        return scales;
    }
    let exponential = shape.sides.iter().filter(|end| end.is_exponential);
    let rates = exponential.filter_map(|end| end.rough(1.0).next());
    let own = decade(1.0 / rates.fold(DEPTH / shape.profile.reach, f64::min));
    // A small scale costs a double-exponential map little, and a large one saves it little.
    let (below, above) = if request.map.is_double() {
        (2, 0)
    } else {
        (4, 1)
    };
    round_numbers(own - below..=own + above).collect()
}

/// Roughly the height in the strip of the point that lies at `cell`, once the scale is divided by
/// `ratio`. It is ∞ where no strip reaches it.
pub(super) fn height(map: Map, cell: &Cell, ratio: f64) -> f64 {
    let zeta = point(cell.re.mid(), cell.im.mid());
    let image = map.image(&zeta);
    let u = map.outer_on_box(&image);
    let principal = |u: &Cell| map.outer_inverse_on_box(u, &(-*u + 1.0));
    let is_on_first_sheet = (principal(&u).im - image.y.im).mag() < 0.01;
    if !map.has_theorem() && (ratio == 1.0 || !is_on_first_sheet) {
        return zeta.im.hi();
    }
    let (re, im) = (u.re.mid() * ratio, u.im.mid().abs() * ratio);
    let y = match map {
        Map::Log1p | Map::Asinh => {
            let z = point(re.min(30.0), im);
            let angle = match map {
                Map::Log1p if im < PI => z.exp_m1().arg(),
                Map::Asinh if im < FRAC_PI_2 => z.sinh().arg(),
                _ => Interval::INDETERMINATE,
            };
            return angle.hi();
        }
        // Off the axes, so that the point meets no cut.
        _ => principal(&point(re + 1e-6 * im, im * (1.0 + 1e-9) + 1e-9 * re.abs())),
    };
    match map.inner().lambda::<Interval>(53) {
        None => y.im.abs().hi(),
        Some(lambda) => point(y.re.mid() / lambda.mid() + 1e-9, y.im.mag() / lambda.mid())
            .asinh()
            .im
            .hi(),
    }
}
