//! Arguments near the ends of MPFR's exponent range.

use gmp_mpfr_sys::mpfr;
use rug::Float;

use crate::arith::{Ball, Enclosure, Mag};

type Pair = (fn(&Ball) -> Ball, fn(Float) -> Float);

const FUNCTIONS: [Pair; 11] = [
    (Ball::sqr, Float::square),
    (Ball::sqrt, Float::sqrt),
    (Ball::exp, Float::exp),
    (Ball::exp_m1, Float::exp_m1),
    (Ball::ln, Float::ln),
    (Ball::ln_1p, Float::ln_1p),
    (Ball::atan, Float::atan),
    (Ball::sinh, Float::sinh),
    (Ball::cosh, Float::cosh),
    (Ball::tanh, Float::tanh),
    (Ball::asinh, Float::asinh),
];

#[test]
fn asinh_of_a_number_whose_square_overflows_is_its_logarithm() {
    for exponent in [(1_i32 << 28) + 1, (1 << 29) + 1, (1 << 30) - 100] {
        let x = Float::with_val(128, 3) << exponent;
        let truth =
            Ball::from(Float::with_val(400, 6).ln() + Float::with_val(400, 2).ln() * exponent);
        let (exact, wide) = (Ball::from(x.clone()), Ball::around_zero(Mag::of(&x), 128));
        assert!(exact.asinh().contains(&truth) && exact.asinh().radius() < 1e-27);
        assert!((-exact).asinh().contains(&-&truth));
        assert!(wide.asinh().contains(&truth) && wide.asinh().contains(&-&truth));
    }
}

#[test]
fn under_a_narrow_range_an_overflow_gives_no_false_enclosure() {
    const TOP: i32 = 5000;
    let arguments = [11, 12, 13, TOP / 2, TOP / 2 + 1, TOP - 1, TOP];
    let arguments = arguments.map(|exponent| Float::with_val(128, 0.85) << exponent);
    let arguments: Vec<Float> = arguments
        .iter()
        .flat_map(|x| [x.clone(), -x.clone()])
        .collect();
    let enclose = || {
        // SAFETY: MPFR keeps its range for each thread, as the assertion shows, and this thread
        // reads no number beyond the new one.
        unsafe { assert!(mpfr::buildopt_tls_p() != 0 && mpfr::set_emax(TOP.into()) == 0) };
        let images = |x: &Float| FUNCTIONS.map(|(function, _)| function(&x.clone().into()));
        arguments.iter().map(images).collect::<Vec<_>>()
    };
    let images = std::thread::scope(|scope| scope.spawn(enclose).join().unwrap());
    let mut finite = 0;
    for (x, images) in arguments.iter().zip(images) {
        for (image, (_, exact)) in images.iter().zip(FUNCTIONS).filter(|(y, _)| y.is_finite()) {
            assert!(
                image.contains(&exact(Float::with_val(600, x)).into()),
                "{image} at {x:.5}"
            );
            finite += 1;
        }
    }
    assert!(finite > 70, "{finite}");
}
