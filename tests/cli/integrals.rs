//! `integrate` and `laplace`.

use rug::Float;
use rug::ops::Pow;

use crate::support::{assert_holds, float, real, run};

#[test]
fn integrals_hold_their_closed_forms() {
    let pi = float("-1").acos();
    for (arguments, truth, radius, status) in [
        ("f2", float("2") / 3_i32, 1e-12, "published"),
        (
            "t^3/expm1(t) --digits 40",
            pi.clone().pow(4) / 15_i32,
            1e-40,
            "proved",
        ),
        (
            "t^(-0.95)*exp(-t) --tol 1e-20",
            float("0.05").gamma(),
            1e-20,
            "proved",
        ),
        (
            "-exp(-t)/sqrt(t) --alpha -1/2 --beta 1 --d 1 --map asinh",
            -pi.sqrt(),
            1e-12,
            "proved",
        ),
    ] {
        let result = run(&format!("integrate {arguments} --format json")).json();
        assert_holds(&result, &truth, radius);
        assert_eq!(result["hypotheses"]["status"], status);
        assert!(result["samples"].as_u64().unwrap() > 10);
    }
}

#[test]
fn a_divergent_integral_is_refused() {
    for formula in ["exp(-t)/t", "tanh(t)", "exp(-t)/(t-3)"] {
        run(&format!("integrate {formula}")).fails(3, "diverges");
    }
    run("laplace sin(t) --at 1 0").fails(3, "s = 0");
    run("integrate t*exp(-t) --K 0.1 --alpha 1 --beta 1/2 --d 1").fails(1, "refuted");
}

#[test]
fn transforms_hold_their_closed_forms() {
    let check = |arguments: &str, count: usize, transform: fn(Float) -> Float| {
        let result = run(&format!("laplace {arguments} --digits 20 --format json")).json();
        let points = result["points"].as_array().unwrap();
        assert_eq!(points.len(), count);
        for point in points {
            assert_holds(point, &transform(real(&point["s"])), 1e-20);
        }
    };
    check("sin(t) --at 3 1/2 pi", 3, |s| (s.square() + 1_i32).recip());
    check("t*exp(-t) --at -1/2 0", 2, |s| (s + 1_i32).pow(-2));
    check("t*exp(-t) --beta 3/4 --at -0.5", 1, |s| (s + 1_i32).pow(-2));
}
