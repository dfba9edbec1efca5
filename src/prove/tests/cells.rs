//! Enclosures on cells of the strip, and what a cell proves.

use super::path::{Number, Path};
use crate::arith::{Complex, Enclosure, Interval, Real};
use crate::formula::{Fault, Formula};
use crate::prove::boxes::Boxes;
use crate::prove::field::{Cell, Field};
use crate::prove::rings::Rings;
use crate::prove::sheets::{Continued, Principal};
use crate::tail::Budget;
use crate::theory::{Chart, Map, Weight};

fn cell(x: f64, y: f64, side: f64) -> Cell {
    Complex::new(
        Interval::between(x, x + side),
        Interval::between(y, y + side),
    )
}

/// log(|f(cz)|/weight) at ζ = x + iy, for α = 1/2 and β = 2.
fn quotient(f: &Formula, map: Map, scale: f64, x: f64, y: f64) -> f64 {
    let z = Number::new(200, x, y).mapped(map);
    let value = Path(vec![z.by(scale, 0.0)]).follow(f.expr()).unwrap();
    let ratio = z.over(&z.plus(&z.like(1.0, 0.0)));
    (value.abs().ln() - ratio.abs().ln() / 2u32 + z.0 * 2u32).to_f64()
}

#[test]
fn each_way_encloses_each_operation_and_is_tight_on_small_cells() {
    let texts = [
        "exp(t)",
        "expm1(t)",
        "log(t)",
        "log1p(t)",
        "sqrt(t)",
        "sin(t)",
        "cos(t)",
        "tan(t/9)",
        "sinh(t)",
        "cosh(t)",
        "tanh(t/2)",
        "atan(t)",
        "asinh(t)",
        "abs(t)+1",
        "abs(-t)+1",
        "t^3",
        "t^-2",
        "t^7",
        "t^1.5",
        "t*(t+3)",
        "(t+5)/(t+1)",
        "exp(t)-1-t",
        "1/(exp(3*t)+20)",
        "sin(4*t)",
        "cosh(t+2)",
        "exp(400*t)/exp(399*t)",
    ];
    let (alpha, beta, scale) = (Real::ratio(1, 2), Real::from(2), Real::ratio(3, 2));
    let budget = Budget::new(usize::MAX);
    for (text, map) in texts
        .into_iter()
        .flat_map(|text| [(text, Map::Log1p), (text, Map::Asinh)])
    {
        let f = Formula::parse(text).unwrap();
        let (chart, weight) = (
            Chart::from(map).scaled(&scale),
            Weight::new(map, &alpha, &beta),
        );
        let field = Field::new(f.expr(), &chart, &budget);
        for (x, y, side) in [
            (-2.0, 0.7, 1e-7),
            (0.1, 0.9, 1e-7),
            (1.5, 0.0, 1e-7),
            (-1.0, 0.5, 0.01),
            (1.0, 0.3, 0.01),
            (0.7, 0.4, 0.1),
        ] {
            let values: Vec<f64> = (0..9)
                .map(|i| {
                    quotient(
                        &f,
                        map,
                        1.5,
                        x + side * f64::from(i % 3) / 2.0,
                        y + side * f64::from(i / 3) / 2.0,
                    )
                })
                .collect();
            let (least, most) = (
                values.iter().copied().fold(f64::MAX, f64::min),
                values.iter().copied().fold(f64::MIN, f64::max),
            );
            for bits in [53, 128] {
                let (lo, hi) = field
                    .ln_quotient(&cell(x, y, side), Some(&weight), bits)
                    .unwrap()
                    .bounds();
                assert!(
                    lo <= least && most <= hi,
                    "{text} under {map} at {x} + {y}i: {lo} {least} {most} {hi}"
                );
                assert!(side > 1e-7 || hi - lo < 1e-2, "{text} is loose: {lo} {hi}");
            }
            if let Some(top) = field.ln_quotient_centred(&cell(x, y, side), Some((&alpha, &beta))) {
                assert!(
                    most <= top && (side > 1e-7 || top - most < 1e-5 || text.contains("400")),
                    "{text} under {map} at {x} + {y}i: {most} {top}"
                );
            } else {
                assert!(text.contains("400"), "{text} has no mean-value form");
            }
        }
    }
}

#[test]
fn a_cover_finds_each_kind_of_singularity_and_passes_below_it() {
    // Each is singular at t = 3 + i, and on a line from there that leads away from the axis.
    for (text, fault) in [
        ("1/((t-3)^2+1)", Fault::Pole),
        ("((t-3)^2+1)^-2", Fault::Pole),
        ("tanh((t-3)*pi/2)", Fault::Pole),
        ("tan(pi/2+(t-3)^2/99+1/99)", Fault::Pole),
        ("1/(exp(pi*(t-3))+1)", Fault::Pole),
        ("sqrt((t-3)^2+1)", Fault::Cut),
        ("((t-3)^2+1)^1.5", Fault::Cut),
        ("log((t-3)^2+1)", Fault::Cut),
        ("log1p((t-3)^2)", Fault::Cut),
        ("atan(t-3)", Fault::Cut),
        ("asinh(t-3)", Fault::Cut),
        ("abs((t-3)^2+1)", Fault::Cut),
    ] {
        let (f, scale, budget) = (
            Formula::parse(text).unwrap(),
            Real::from(1),
            Budget::new(usize::MAX),
        );
        let chart = Chart::from(Map::Log1p).scaled(&scale);
        let field = Field::new(f.expr(), &chart, &budget);
        let up_to = |d: f64| {
            field.cover(
                Complex::new(Interval::between(-2.0, 6.0), Interval::between(0.0, d)),
                100_000,
            )
        };
        assert!(up_to(1.0).is_ok(), "{text}");
        assert_eq!(up_to(1.1).unwrap_err().failure.fault, fault, "{text}");
    }
}

#[test]
fn a_ring_clears_a_denominator_that_turns_about_zero() {
    let (f, scale, budget) = (
        Formula::parse("1/(exp(50*t)+1)").unwrap(),
        Real::from(1),
        Budget::new(usize::MAX),
    );
    let chart = Chart::from(Map::Log1p).scaled(&scale);
    let field = Field::new(f.expr(), &chart, &budget);
    let (lo, hi) = field
        .ln_quotient(&cell(3.0, 0.0, 1.0), None, 53)
        .unwrap()
        .bounds();
    assert!(
        (-205.0..-200.9).contains(&lo) && (-151.4..-149.0).contains(&hi),
        "{lo} {hi}"
    );
}

#[test]
fn the_edge_of_asinh_passes_its_branch_point() {
    let top = Interval::pi(53) * 0.5;
    for x in [
        Interval::between(-0.01, 0.01),
        Interval::between(-1e-6, 0.0),
        Interval::between(0.0, 1e-6),
    ] {
        let z = Map::Asinh.on_box(&Complex::new(x, top));
        // There ψ is i·arcsin(eˣ) to the left, and arccosh(eˣ) + iπ/2 to the right.
        let (lowest, farthest) = (x.lo().exp().asin(), x.hi().exp().acosh());
        assert!(
            z.im.lo() <= lowest + 1e-12
                && z.im.hi() >= top.lo()
                && z.re.lo() <= 0.0
                && z.re.hi() >= farthest - 1e-12
        );
        assert!(z.re.width().max(z.im.width()) < 5.0 * x.width().sqrt());
    }
}

/// On small cells a wrong term of second order, or a wrong ring, would pass.
#[test]
fn wide_cells_are_enclosed() {
    let (scale, budget) = (Real::from(1), Budget::new(usize::MAX));
    for text in ["t", "cos(3*t)", "sin(t)", "exp(t^2)", "exp(1/exp(9*(t-3)))"] {
        let f = Formula::parse(text).unwrap();
        let chart = Chart::from(Map::Log1p).scaled(&scale);
        let field = Field::new(f.expr(), &chart, &budget);
        let corners = (-4..8).flat_map(|i| [0.0, 0.5, 1.0].map(|y| (f64::from(i) / 2.0, y)));
        for ((x, y), height) in corners.flat_map(|corner| [(corner, 0.0), (corner, 0.5)]) {
            let cell = Complex::new(
                Interval::between(x, x + 0.5),
                Interval::between(y, y + height),
            );
            let (lo, hi) = field
                .ln_quotient(&cell, None, 53)
                .map_or((f64::MIN, f64::MAX), |range| range.bounds());
            let hi = field
                .ln_quotient_centred(&cell, None)
                .map_or(hi, |top| top.min(hi));
            for (x, y) in [(x, y), (x + 0.5, y), (x, y + height), (x + 0.5, y + height)] {
                let path = Path(vec![Number::new(128, x, y).mapped(Map::Log1p)]);
                let Some(value) = path.follow(f.expr()).map(|value| value.abs().ln()) else {
                    continue;
                };
                assert!(
                    !value.is_finite() || (lo <= value && value <= hi),
                    "{text} at {x} + {y}i"
                );
            }
        }
    }
}

#[test]
fn a_principal_power_is_refused_across_its_cut() {
    let (f, boxes) = (
        Formula::parse("t^(1/3)").unwrap(),
        Boxes(cell(-2.0, -0.1, 0.2)),
    );
    assert_eq!(f.expr().evaluate(&boxes).unwrap_err().fault, Fault::Cut);
}

#[test]
fn arcsinh_keeps_the_turns_of_its_logarithm_when_both_roots_are_principal() {
    let (f, rings) = (
        Formula::parse("asinh(t)").unwrap(),
        Rings(Boxes(cell(0.5, 0.0, 0.0))),
    );
    let value = f
        .expr()
        .evaluate(&Continued::new(&rings, &[0, 0, 4]))
        .unwrap();
    assert!((rings.range(&value).im - Interval::pi(53) * 2.0).mag() < 1e-12);
}
