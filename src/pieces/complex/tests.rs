//! Patches and sheets against an evaluator that follows a path in small steps.

use proptest::prelude::*;
use proptest::sample::select;

use super::{Frame, Program, Rect, Sheets};
use crate::arith::tests::cases;
use crate::arith::{Ball, Complex, Enclosure, Interval, Mag};
use crate::formula::{Fault, Formula};
use crate::prove::tests::path::{Number, Path};
use crate::tail::Budget;

/// Each is real on t > 0, and all but the first few wind about 0 off the axis.
const FORMULAS: &[&str] = &[
    "t^3-2*t+1",
    "1/(exp(t)-1/2)",
    "sin(t)*cos(t)",
    "sinh(t)/cosh(t/3)",
    "tan(t/8)+tanh(t/5)",
    "expm1(t)^(-2)",
    "(t-sin(t))^2",
    "log1p(t/50)",
    "sqrt(t^4)",
    "sqrt(t^7)",
    "log(t^5)",
    "(t^3)^(1/3)",
    "log1p(t^4)",
    "sqrt(exp(3*t))",
    "log(cosh(t))",
    "atan(t^2)",
    "asinh(t^3)",
    "asinh(-t^2)",
    "(t^4)^(-3/2)",
    "sqrt(sqrt(t^6)+t^3)",
];

fn plane() -> [Complex<Ball>; 2] {
    [0.0, 1.0].map(|x| Complex::real(Ball::from_f64(x, 53)))
}

/// The continuation from x straight up to x + iy.
fn continued(f: &Formula, x: f64, y: f64) -> Option<Number> {
    Path(
        (0..=64)
            .map(|i| Number::new(100, x, y * f64::from(i) / 64.0))
            .collect(),
    )
    .follow(f.expr())
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn a_cover_holds_the_continuation_on_every_box(
        text in select(FORMULAS),
        (x, width, height) in (1.5..3.0_f64, 0.001..1.0_f64, 0.001..6.0_f64),
        (order, bits) in (0..3_u8, select(&[53, 80][..])),
    ) {
        let (f, budget) = (Formula::parse(text)?, Budget::new(usize::MAX));
        let program = Program::new(f.expr(), order);
        let rect = Rect { x: [x, x + width], y: [-height / 2.0, height] };
        let leaves = Frame::new(&program, &plane(), bits, &budget).cover(rect, (x, 0.0), &Sheets::default(), 600);
        let leaves = leaves.expect(text);
        for leaf in leaves.iter().step_by(leaves.len() / 3 + 1) {
            let [re, im] = [leaf.rect.x, leaf.rect.y].map(|[lo, hi]| Interval::between(lo, hi));
            let whole = program.on_box(&Complex::new(re, im), &leaf.sheets).ok().map(|found| found.0.into_box());
            for (x, y) in [(re.lo(), im.lo()), (re.hi(), im.hi()), (re.hi(), im.lo())] {
                let Some(truth) = continued(&f, x, y) else { continue };
                let near = |part: &rug::Float| Ball::from(part.clone()).widened(Mag::of(&truth.abs()).scaled(-70) + Mag::pow2(-80));
                let point = Complex::new(Ball::from_f64(x, 64), Ball::from_f64(y, 64));
                let value = program.continued(&point, &leaf.sheets).expect(text);
                prop_assert!(value.re.overlaps(&near(&truth.0)) && value.im.overlaps(&near(&truth.1)) && value.is_finite());
                prop_assert!(near(&truth.abs()).mig() <= leaf.size);
                prop_assert!(whole.is_none_or(|z| z.re.to_ball().overlaps(&near(&truth.0)) && z.im.to_ball().overlaps(&near(&truth.1))));
            }
        }
    }
}

fn on(text: &str, x: [f64; 2], y: [f64; 2]) -> Result<Mag, Fault> {
    let (program, budget) = (
        Program::new(Formula::parse(text).unwrap().expr(), 0),
        Budget::new(usize::MAX),
    );
    let leaf = Frame::new(&program, &plane(), 53, &budget).leaf(Rect { x, y }, &Sheets::default());
    leaf.map(|leaf| leaf.size).map_err(|failure| failure.fault)
}

#[test]
fn a_singularity_in_the_box_is_a_fault() {
    for (text, fault) in [
        ("1/(t^2+1)", Fault::Pole),
        ("1/(exp(pi*t)+1)", Fault::Pole),
        ("1/cosh(2*t)", Fault::Pole),
        ("1/expm1(7*t)", Fault::Pole),
        ("tanh(2*t)", Fault::Pole),
        ("sqrt(t^2+1)", Fault::Cut),
        ("atan(t)", Fault::Cut),
        ("asinh(t)", Fault::Cut),
        ("abs(t+5)", Fault::Cut),
        ("log(t-5)", Fault::NotReal),
    ] {
        assert_eq!(on(text, [-0.5, 0.5], [0.0, 1.1]), Err(fault), "{text}");
    }
}

#[test]
fn rings_keep_sizes_that_binary64_cannot() {
    for (text, log2) in [
        ("t^1000*exp(-t)", 8523.1),
        ("1/cosh(3*t)", -4327.1),
        ("1/(exp(t)-1)", -1442.7),
    ] {
        let size = on(text, [1000.0; 2], [0.0, 9.0]).unwrap().log2();
        assert!((log2 - 0.05..log2 + 0.2).contains(&size), "{text}: {size}");
    }
    // e^(1 + iπ) + 1 has the least size on this box.
    let size = on("1/(exp(t)+1)", [1.0, 2.0], [0.0, 7.0]).unwrap().to_f64();
    assert!((0.5819..0.583).contains(&size));
}
