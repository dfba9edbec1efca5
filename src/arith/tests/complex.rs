use num_complex::Complex64;
use proptest::prelude::*;

use super::cases;
use crate::arith::{Ball, Complex, Elementary, Enclosure, Interval};

/// The principal value by another library, good to about twelve digits here.
fn reference(function: Elementary, z: Complex64) -> Complex64 {
    match function {
        Elementary::Exp => z.exp(),
        Elementary::Expm1 => z.exp() - 1.0,
        Elementary::Log => z.ln(),
        Elementary::Log1p => (z + 1.0).ln(),
        Elementary::Sqrt => z.sqrt(),
        Elementary::Sin => z.sin(),
        Elementary::Cos => z.cos(),
        Elementary::Tan => z.tan(),
        Elementary::Sinh => z.sinh(),
        Elementary::Cosh => z.cosh(),
        Elementary::Tanh => z.tanh(),
        Elementary::Atan => z.atan(),
        Elementary::Asinh => z.asinh(),
        Elementary::Abs => z * z.re.signum(),
        Elementary::Sign => z.re.signum().into(),
        Elementary::Floor => z.re.floor().into(),
    }
}

fn square<E: Enclosure>(centre: Complex64, radius: f64) -> Complex<E> {
    let side = |x: f64| E::from_f64(x - radius, 64).hull(&E::from_f64(x + radius, 64));
    Complex::new(side(centre.re), side(centre.im))
}

/// Checks a function on the box of that radius at nine points, and that its result is not far wider
/// than the box.
fn check<E: Enclosure>(
    (centre, radius): (Complex64, f64),
    name: &str,
    function: impl Fn(&Complex<E>) -> Complex<E>,
    reference: impl Fn(Complex64) -> Complex64,
) {
    let result = function(&square(centre, radius));
    let case = format!("{name} near {centre}, radius {radius}: {result:?}");
    for step in 0..9 {
        let offset = Complex64::new(f64::from(step % 3 - 1), f64::from(step / 3 - 1));
        let value = reference(centre + offset * radius);
        let slack = 1e-12 * (1.0 + value.norm());
        for (part, x) in [(&result.re, value.re), (&result.im, value.im)] {
            let (lo, hi) = part.bounds();
            assert!(lo <= x + slack && x - slack <= hi, "{case} misses {value}");
            assert!(
                radius > 1e-9 || hi - lo <= 1e7 * radius * (1.0 + value.norm()) + slack,
                "{case}"
            );
        }
    }
}

fn check_all<E: Enclosure>(z: (Complex64, f64), w: Complex64, n: i32) {
    for function in Elementary::ALL {
        check::<E>(
            z,
            function.name(),
            |z| z.call(function),
            |z| reference(function, z),
        );
    }
    let other = square::<E>(w, 0.0);
    check::<E>(z, "+", |z| z.clone() + &other, |z| z + w);
    check::<E>(z, "-", |z| z.clone() - &other, |z| z - w);
    check::<E>(z, "*", |z| z.clone() * &other, |z| z * w);
    check::<E>(z, "/", |z| other.clone() / z, |z| w / z);
    check::<E>(z, "powi", |z| z.powi(n), |z| z.powi(n));
    check::<E>(z, "pow", |z| z.pow(&other.re), |z| z.powf(w.re));
    check::<E>(
        z,
        "modulus",
        |z| Complex::real(z.abs()),
        |z| z.norm().into(),
    );
}

fn point() -> impl Strategy<Value = Complex64> {
    let part = || prop_oneof![-4.0..4.0, -0.3..0.3];
    (part(), part()).prop_map(|(x, y)| Complex64::new(x, y))
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn boxes_hold_the_principal_value(
        centre in point(),
        radius in prop_oneof![Just(0.0), Just(1e-10), 0.0..0.05, 0.0..1.5],
        w in point(),
        n in -9..10,
    ) {
        check_all::<Interval>((centre, radius), w, n);
        check_all::<Ball>((centre, radius), w, n);
    }
}

fn check_singularities<E: Enclosure>() {
    use Elementary::{Abs, Asinh, Atan, Log, Log1p, Sqrt, Tan, Tanh};
    let quarter = std::f64::consts::FRAC_PI_2;
    for (functions, x, y) in [
        (&[Log, Sqrt, Abs][..], 0.0, 0.0),
        (&[Log, Sqrt, Log1p], -5.0, 0.0),
        (&[Log1p], -1.0, 0.0),
        (&[Atan, Asinh, Abs], 0.0, 1.0),
        (&[Atan, Asinh], 0.0, -3.0),
        (&[Tan], 3.0 * quarter, 0.0),
        (&[Tanh], 0.0, -quarter),
    ] {
        // The point lies in the middle of the box, or at a corner.
        for (shift, radius) in [(0.0, 0.125), (0.125, 0.125), (0.0, 1.0)] {
            let z = square::<E>(Complex64::new(x + shift, y - shift), radius * (1.0 + 1e-14));
            for &function in functions {
                let result = z.call(function);
                assert!(!result.is_finite(), "{function:?} of {z:?}");
                for outer in Elementary::ALL {
                    assert!(
                        !(result.call(outer) * 0.0).is_finite(),
                        "{outer:?} hides {function:?}"
                    );
                }
            }
        }
    }
    let origin = square::<E>(Complex64::new(0.0, 0.0), 0.1);
    assert!(!origin.inv().is_finite() && !origin.powi(-6).is_finite());
    let negative = square::<E>(Complex64::new(-2.0, 0.0), 0.1);
    assert!(negative.powi(7).is_finite() && negative.powi(-6).is_finite());
}

#[test]
fn a_box_that_meets_a_cut_or_a_pole_is_indeterminate() {
    check_singularities::<Interval>();
    check_singularities::<Ball>();
}

#[test]
fn small_arguments_keep_their_relative_accuracy() {
    use Elementary::{Asinh, Atan, Expm1, Log1p, Sin, Sinh, Tan, Tanh};
    let z = square::<Interval>(Complex64::new(3e-30, -4e-30), 0.0);
    for function in [Expm1, Log1p, Sin, Tan, Sinh, Tanh, Atan, Asinh] {
        assert!((z.call(function) - &z).abs().hi() < 1e-43, "{function:?}");
    }
}
