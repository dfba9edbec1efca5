//! Integrals in pieces, transforms and antiderivatives, and the notation that they take.

use rug::Float;
use rug::float::Constant;

use crate::support::{BITS, assert_encloses, assert_holds, float, real, run, run_with};

fn pi() -> Float {
    Float::with_val(BITS, Constant::Pi)
}

#[test]
fn an_integral_in_pieces_lists_them_and_has_no_grid() {
    let result =
        run("integrate -np.exp(-a*x**2) --let a=1/4 --from -oo --to ∞ --digits 40 --format json")
            .json();
    assert_holds(&result, &(pi().sqrt() * -2), 1e-40);
    assert_eq!(
        [&result["from"], &result["to"], &result["status"]],
        ["-inf", "inf", "proved"]
    );
    assert!(
        ["map", "hypotheses", "n", "M", "N", "h"]
            .iter()
            .all(|key| result.get(key).unwrap().is_null())
    );
    let pieces = result["pieces"].as_array().unwrap();
    assert!(
        pieces
            .windows(2)
            .all(|pair| pair[0]["to"] == pair[1]["from"])
    );
    let samples: u64 = pieces
        .iter()
        .map(|piece| piece["samples"].as_u64().unwrap())
        .sum();
    assert!(result["samples"] == samples && pieces[0]["rule"] == "bound");
}

#[test]
fn a_plain_call_keeps_its_grid_and_falls_back_on_pieces() {
    let on_grid = run("integrate exp(-t) --format json").json();
    assert!(on_grid["map"] == "log1p" && on_grid["status"] == "proved" && on_grid["to"] == "inf");
    let in_pieces = run("integrate sin(x)/x --digits 30 --format json").json();
    assert_holds(&in_pieces, &(pi() / 2), 1e-30);
    run("integrate 1/(1+t^2) --map log1p").fails(3, "cannot prove");
    run("integrate 1/t --from -1 --to 2").fails(3, "diverges at t = 0");
}

#[test]
fn a_small_integral_gets_its_digits() {
    for flags in ["", "--from 0", "--rtol 1e-12", "--map log1p --rtol 1e-12"] {
        let result = run(&format!("integrate 1e-40*exp(-t) {flags} --format json")).json();
        assert_holds(&result, &float("1e-40"), 1e-52);
    }
    run("integrate sin(t) --from -1 --to 1 --rtol 1e-9").fails(3, "best enclosure");
}

#[test]
fn formulas_and_limits_may_begin_with_a_minus() {
    for (line, value) in [
        ("-heaviside(t-1) --to 3", "-2"),
        ("-omega --from -h --to 0 --let h=2", "2"),
        ("-theta^2 --from 3 --to 0", "9"),
        ("-V*u_1 --let V=3 --let b=V-1 --to b", "-6"),
    ] {
        let outcome = run(&format!("integrate {line} --format json"));
        assert_holds(&outcome.json(), &float(value), 1e-12);
    }
    run("integrate exp(-a*x)").fails(2, "--let a=2");
    run("integrate exp(-at)").fails(2, "`a*t`");
    run("integrate x --let sin=2").fails(2, "built in");
    run("integrate x*2d-1 --let d=2").fails(2, "Fortran");
}

#[test]
fn complex_points_get_an_imaginary_part() {
    let result = run("laplace 1 --at 1+2i,4 --digits 20 --format json").json();
    let points = result["points"].as_array().unwrap();
    assert_eq!([&points[0]["s"], &points[1]["s"]], ["1+2i", "4"]);
    for (point, re, im) in [(&points[0], "0.2", "-0.4"), (&points[1], "0.25", "0")] {
        assert_holds(point, &float(re), 1e-20);
        assert!(real(&point["im_lo"]) <= float(im) && float(im) <= real(&point["im_hi"]));
    }
    run("laplace 1 --at 1+2k").fails(2, "a+b*i");
}

#[test]
fn inverses_and_antiderivatives_list_their_points() {
    let inverse = run("invlaplace 1/sqrt(s^2+1) --at 1:21:10 --digits 25 --format json").json();
    assert_encloses(&inverse, Float::j0, 1e-25);
    run("invlaplace s/(s+1) --at 1").fails(3, "fall like a power");

    let rows: String = (0..20_000)
        .map(|i| format!("{}\n", f64::from(i) / 1000.0))
        .collect();
    for (points, input) in [
        ("--at 3 0 1/2", ""),
        ("--at 0:5:0.05", ""),
        ("--points -", &rows),
    ] {
        let result = run_with(
            &format!("antiderivative 1/(1+t^2) {points} --format json"),
            input,
        )
        .json();
        assert_encloses(&result, Float::atan, 1e-12);
    }
    run("antiderivative t --to 1 --at 2").fails(2, "outside the interval");
    let median = run("antiderivative exp(-t) --quantile 1/2 --digits 25 --format json").json();
    assert_holds(&median["quantiles"][0], &float("2").ln(), 1e-25);
}

#[test]
fn each_has_a_picture() {
    for (line, label) in [
        ("integrate sin(t)/t^1.5", "turned"),
        ("invlaplace exp(-s)/s --at 2", "The inverse"),
        (
            "antiderivative exp(-t^2) --from -inf --at 2",
            "The integral from -inf",
        ),
    ] {
        let picture = run(&format!("{line} --plot -")).text();
        assert!(
            picture.starts_with("<svg")
                && picture.contains(label)
                && picture.trim_end().ends_with("</svg>")
        );
    }
}
