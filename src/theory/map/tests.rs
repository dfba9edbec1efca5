//! The maps without the theorem, and their bounds, against plain complex floats.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::Map;
use crate::arith::{Ball, Complex, Enclosure, Interval, Real};
use crate::formula::Formula;
use crate::theory::truncation::Truncation;
use crate::theory::{Ellipse, Grid, Hypotheses, Purpose, Status, Strip};

fn new_maps() -> impl Iterator<Item = Map> {
    Map::ALL.iter().copied().filter(|map| !map.has_theorem())
}

/// y and y′.
fn inner(map: Map, zeta: Complex64) -> (Complex64, Complex64) {
    match map {
        Map::DeLog1p | Map::DeTanh => (PI * zeta.sinh(), PI * zeta.cosh()),
        Map::DeExp | Map::DeSinh => (PI / 2.0 * zeta.sinh(), PI / 2.0 * zeta.cosh()),
        _ => (zeta, 1.0.into()),
    }
}

/// u and du/dy.
fn outer(map: Map, y: Complex64) -> (Complex64, Complex64) {
    let logistic = 1.0 / (1.0 + (-y).exp());
    match map {
        Map::DeLog1p if y.re > 0.0 => (y - logistic.ln(), logistic),
        Map::DeLog1p => ((1.0 + y.exp()).ln(), logistic),
        Map::Exp | Map::DeExp => (y.exp(), y.exp()),
        Map::Tanh | Map::DeTanh => (logistic, logistic / (1.0 + y.exp())),
        Map::Sinh | Map::DeSinh => (y.sinh(), y.cosh()),
        _ => (y, 1.0.into()),
    }
}

fn weight(hypotheses: &Hypotheses, y: Complex64) -> f64 {
    let [k, alpha, beta] =
        [hypotheses.k(), hypotheses.alpha(), hypotheses.beta()].map(Real::to_f64);
    k * (1.0 + (-y).exp()).norm().powf(-alpha) * (1.0 + y.exp()).norm().powf(-beta)
}

/// What the hypothesis allows a term at x + i·`height`.
fn allowed(hypotheses: &Hypotheses, purpose: Purpose, x: f64, height: f64) -> f64 {
    let (y, rate) = inner(hypotheses.map(), Complex64::new(x, height));
    match purpose {
        _ if y.re.abs() > 200.0 => 0.0,
        Purpose::Values => weight(hypotheses, y),
        Purpose::Integral => weight(hypotheses, y) * (outer(hypotheses.map(), y).1 * rate).norm(),
    }
}

/// Constants whose terms decay at the rates 0.2 and 0.4, or 1.5 and 2.
fn samples() -> impl Iterator<Item = (Hypotheses, Purpose)> {
    let pairs = new_maps().flat_map(|map| [(map, Purpose::Values), (map, Purpose::Integral)]);
    pairs.flat_map(|(map, purpose)| {
        [([0.2, 0.4], 1.4), ([1.5, 2.0], 0.5)].map(|(rates, d)| {
            let [alpha, beta] = [0, 1].map(|side| rates[side] - f64::from(purpose.gain(map, side)));
            (Hypotheses::assert(map, 3, alpha, beta, d).unwrap(), purpose)
        })
    })
}

#[test]
fn each_map_agrees_with_its_formula_on_the_axis_and_off_it() {
    let near = |z: Complex<Interval>, truth: Complex64| {
        (Complex64::new(z.re.mid(), z.im.mid()) - truth).norm() < 1e-11 * (1.0 + truth.norm())
    };
    for (map, x) in new_maps().flat_map(|map| [-2.0, -0.3, 0.0, 0.01, 0.7, 2.0].map(|x| (map, x))) {
        for height in [1.3, 0.0] {
            let (y, rate) = inner(map, Complex64::new(x, height));
            let ((u, slope), zeta) = (outer(map, y), Complex::new(x.into(), height.into()));
            assert!(
                near(map.on_box(&zeta), u) && near(map.slope_on_box(&zeta), slope * rate),
                "{map} {x}"
            );
        }
        let (x, text) = (Ball::from_f64(x, 200), map.formula("x"));
        let u = map.apply(&x);
        assert!(
            u.overlaps(&Formula::parse(&text).unwrap().eval(&x)),
            "{text}"
        );
        assert!(map.inverse(&u).contains(&x) && map.inverse(&u).radius() < 1e-40);
        let difference = (map.apply(&(&x + 1e-20)) - &u) / 1e-20;
        assert!(((difference / map.slope(&x, &u)).midpoint().to_f64() - 1.0).abs() < 1e-12);
    }
}

#[test]
fn the_norm_and_its_two_ends_are_just_above_their_integrals() {
    for (hypotheses, purpose) in samples() {
        let (map, d) = (hypotheses.map(), hypotheses.d().to_f64());
        let step = if map.is_double() { 0.001 } else { 0.01 };
        let beyond = |start: f64, sign: f64, height: f64| {
            let x = |i: i32| sign * (start + (f64::from(i) + 0.5) * step);
            (0..12_000)
                .map(|i| step * allowed(&hypotheses, purpose, x(i), height))
                .sum::<f64>()
        };
        for start in [1.0, if map.is_double() { 2.5 } else { 5.0 }] {
            for (sign, bound) in
                [-1.0, 1.0]
                    .into_iter()
                    .zip(Strip::tails(&hypotheses, purpose, start))
            {
                let ratio = bound.to_f64() / beyond(start, sign, d);
                assert!(
                    ratio >= 1.0 && (start == 1.0 || ratio < 9.0),
                    "{map} {purpose:?} {d} {start}: {ratio}"
                );
            }
        }
        let d = d * 511.0 / 512.0;
        let norm = 2.0 * (beyond(0.0, -1.0, d) + beyond(0.0, 1.0, d));
        let exact = match purpose {
            Purpose::Values => norm / (2.0 * PI * d * (PI * d).sinh()),
            Purpose::Integral => norm / (2.0 * PI * d).exp_m1(),
        };
        let ratio = Strip::measure(&hypotheses, purpose, None)
            .error(&1.into())
            .to_f64()
            / exact;
        assert!(
            (1.0..1.2).contains(&ratio),
            "{map} {purpose:?} {d}: {ratio}"
        );
    }
}

#[test]
fn the_omitted_terms_are_bounded_from_where_they_fall() {
    for (hypotheses, purpose) in samples() {
        let (map, step) = (hypotheses.map(), Real::ratio(1, 16));
        let size = |k: i64| allowed(&hypotheses, purpose, k as f64 / 16.0, 0.0);
        for (left, right) in [(0, 0), (3, 60), (60, 24), (50, 50)] {
            let omitted = (-3000..=3000)
                .filter(|k| *k < -left || *k > right)
                .map(size);
            let exact = match purpose {
                Purpose::Values => omitted.map(|x| x * x).sum::<f64>().sqrt(),
                Purpose::Integral => omitted.sum::<f64>() / 16.0,
            };
            let truncation = Truncation::new(&hypotheses, purpose, &step, None);
            let ratio = truncation
                .error(left as u64, right as u64)
                .unwrap()
                .to_f64()
                / exact;
            assert!(
                ratio >= 1.0 && (left != 50 || ratio < 5.0),
                "{map} {purpose:?} {left}: {ratio}"
            );
        }
        let grid = Grid::with_step(&hypotheses, step, 0, 0).unwrap();
        for k in [-40, 0, 40] {
            let (y, rate) = inner(map, (k as f64 / 16.0).into());
            let ratio = grid.slope_bound(k).to_f64() / (outer(map, y).1 * rate).norm();
            assert!((1.0..4.01).contains(&ratio), "{map} {k}: {ratio}");
        }
    }
}

#[test]
fn terms_that_still_rise_get_no_geometric_bound() {
    // The terms are about π·cosh x·e^(−π·sinh x/20), which rises until x ≈ 2.5.
    let hypotheses = Hypotheses::assert(Map::DeTanh, 1, "-0.95", "-0.95", 1).unwrap();
    let truncation = Truncation::new(&hypotheses, Purpose::Integral, &Real::ratio(1, 4), None);
    let is_bounded = |kept| truncation.error(kept, kept).unwrap().is_finite();
    assert!(!is_bounded(4) && is_bounded(12));
}

#[test]
fn the_envelope_covers_a_ball_and_the_weight_a_far_half_plane() {
    for map in new_maps() {
        let hypotheses = Hypotheses::assert(map, 3, 2, 0.5, 1).unwrap();
        for (lo, hi) in [(-9.0, -8.0), (-1.0, 2.0), (8.0, 9.0)] {
            let [a, b] = [lo, hi].map(|y: f64| outer(map, y.into()).0.re);
            let envelope = hypotheses
                .allowed_at(&Interval::between(a, b).to_ball())
                .to_f64();
            let along = (0..=30)
                .map(|i| weight(&hypotheses, (lo + (hi - lo) * f64::from(i) / 30.0).into()));
            let ratio = envelope / along.fold(0.0, f64::max);
            assert!((0.999_999..4.0).contains(&ratio), "{map} {lo}: {ratio}");
        }
        for turn in [0.0, PI] {
            let excess = (weight(&hypotheses, Complex64::new(1.0, turn)) / 3.0).ln() + 0.5;
            assert!(hypotheses.weight().ln_far(1, 1.0).mag() + 1e-12 >= excess.abs());
        }
    }
}

#[test]
fn a_column_is_admitted_only_inside_the_domain_and_its_size_holds() {
    for (map, x) in new_maps().flat_map(|map| [-0.4, 0.0, 0.3].map(|x| (map, x))) {
        let hypotheses = Hypotheses::assert(map, 3, 2, 0.5, 0.3).unwrap();
        let size_below = |height: f64| {
            let y = inner(map, Complex64::new(x, height)).0;
            let u = outer(map, y).0;
            let column = Complex::new(Interval::point(u.re), Interval::between(0.0, u.im));
            let size = hypotheses.size_on_column(&0.into(), &column);
            size.map(|size| size.to_f64() / weight(&hypotheses, y))
        };
        assert!(size_below(0.301).is_none(), "{map} {x}");
        assert!((1.0..2.5).contains(&size_below(0.2).unwrap()), "{map} {x}");
    }
    let [centre, major, minor] = [5.0, 2.0, 1.0].map(Interval::point);
    let columns: Vec<Complex<Interval>> = Ellipse {
        centre,
        major,
        minor,
    }
    .columns()
    .collect();
    for angle in (0..=200).map(|i| PI * f64::from(i) / 200.0) {
        let (x, y) = (5.0 + 2.0 * angle.cos(), angle.sin());
        assert!(
            columns
                .iter()
                .any(|z| z.re.lo() <= x && x <= z.re.hi() && y <= z.im.hi())
        );
    }
}

#[test]
fn constants_in_decimals_allow_at_least_as_much() {
    let subject = Formula::parse("t").unwrap();
    for (map, d) in [(Map::Log1p, 3.1), (Map::Tanh, 3.1), (Map::DeTanh, 1.55)] {
        let exact = Hypotheses::assert(map, 2, "0.4+1/110", "0.4+1/110", d).unwrap();
        let exact = exact.established(Status::Published, subject.expr());
        let [k, alpha, beta, _] = exact.to_decimals(2);
        assert_eq!((alpha.to_f64(), beta.to_f64()), (0.4, 0.4));
        let ln_weight = |alpha: &Real, beta: &Real, x: f64| {
            let image = map.image(&Complex::new(Interval::point(x), Interval::point(d)));
            let weight = crate::theory::Weight::new(map, alpha, beta);
            weight.ln_on_box(&image, || map.outer_on_box(&image)).mid()
        };
        let loss = |x: f64| ln_weight(exact.alpha(), exact.beta(), x) - ln_weight(&alpha, &beta, x);
        let worst = (-300..300)
            .map(|i| loss(f64::from(i) / 100.0))
            .fold(0.0, f64::max);
        assert!(
            worst > 0.01 && k.to_f64() >= 2.0 * worst.exp(),
            "{map}: {k} {worst}"
        );
    }
}
