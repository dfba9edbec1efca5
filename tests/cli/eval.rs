//! `eval` on formulas and examples.

use rug::Float;
use rug::float::Constant;
use rug::ops::Pow;

use crate::support::{BITS, assert_encloses, assert_holds, f2, float, real, run, run_with};

const F1: &str = "t^(pi/4)*exp(-t) --K 3.77 --alpha pi/4 --beta 7/8 --d 3";

fn f1(t: Float) -> Float {
    t.clone().pow(Float::with_val(BITS, Constant::Pi) / 4) * (-t).exp()
}

#[test]
fn the_tolerance_holds_for_the_printed_ends() {
    for (flags, radius) in [
        ("", 1e-12),
        ("--digits 40", 1e-40),
        ("--tol 2^(-20) --map asinh", 0.5_f64.powi(20)),
        ("--digits 14 --bound theorem", 1e-14),
        ("--digits 20 --prec 200", 1e-20),
    ] {
        let line = format!("eval f2 --at 0 2^(-50) 0.1 2 1000 1e-400 {flags} --format json");
        assert_encloses(&run(&line).json(), f2, radius);
    }
}

#[test]
fn extreme_points_are_echoed_as_themselves() {
    let result = run("eval f2 -n 5 --at 2^(-400000) 3^200000 1e100000 --format json").json();
    let points = [0, 1, 2].map(|i| real(&result["points"][i]["t"]));
    for (t, (base, power)) in points
        .into_iter()
        .zip([(2, -400_000), (3, 200_000), (10, 100_000)])
    {
        let ratio: Float = t / Float::with_val(BITS, base).pow(power);
        assert!((ratio - 1u32).abs() < 1e-30);
    }
}

#[test]
fn json_has_the_fields_of_the_contract() {
    let result = run("eval f2 -n 53 --at 1 pi/2 --format json").json();
    assert_eq!(result["function"], "f2");
    assert_eq!(result["map"], "log1p");
    let counts = ["n", "M", "N", "samples"].map(|name| result[name].as_u64().unwrap());
    assert_eq!(counts, [53, 53, 27, 81]);
    assert!(result["precision"].as_u64().unwrap() >= 53);
    let h = (3.0 * std::f64::consts::PI / 26.5).sqrt();
    assert!((real(&result["h"]) - h).abs() < 1e-15);
    let hypotheses = &result["hypotheses"];
    assert_eq!(hypotheses["status"], "published");
    let constants = ["alpha", "beta", "d", "scale"].map(|name| real(&hypotheses[name]));
    assert_eq!(constants, [0.5, 1.0, 3.0, 1.0]);
    assert!(hypotheses["ends"].is_null());
    assert!((real(&hypotheses["K"]) - 4.536_f64).abs() < 1e-3);
    let point = &result["points"][1];
    let truth = f2(Float::with_val(BITS, Constant::Pi) / 2);
    assert_holds(point, &truth, real(&result["bound"]).to_f64() * 1.001);
    let order = ["lo", "sum_lo", "sum_hi", "hi"].map(|name| real(&point[name]));
    assert!(order.is_sorted());
}

#[test]
fn a_formula_takes_constants_and_may_begin_with_a_minus_sign() {
    let plain = run(&format!("eval {F1} -n 100 --at 1 7.25 --format json")).json();
    assert_encloses(&plain, f1, 4e-9);
    let negated = run(&format!("eval -{F1} --at 1 --1/2 --format json")).json();
    assert_encloses(&negated, |t| -f1(t), 1e-12);
}

#[test]
fn the_function_may_follow_the_points() {
    assert_eq!(
        run("eval --at 1 2 f2").text(),
        run("eval f2 --at 1 2").text()
    );
    run("eval --at 1 2").fails(2, "FUNCTION is missing");
}

#[test]
fn constants_that_the_function_breaks_give_exit_code_1() {
    run("eval t*exp(-t) --K 0.1 --alpha 1 --beta 1/2 --d 1 --at 1").fails(1, "constants");
    run("eval f2 --K 0.5 --at 1").fails(1, "constants");
}

#[test]
fn text_and_csv_hold_the_value() {
    let truth = f2(float("1.5"));
    let text = run("eval f2 --at 1.5").text();
    let ball = text
        .split_once("f(1.5) = [")
        .unwrap()
        .1
        .trim_end_matches("]\n");
    let (mid, radius) = ball.split_once(" ± ").unwrap();
    assert!((float(mid) - &truth).abs() <= float(radius) && float(radius) <= 1e-12);
    assert!(text.contains("published"));

    let csv = run("eval f2 --at 1.5 --format csv").text();
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows[0], ["t", "lo", "hi", "sum_lo", "sum_hi"]);
    assert!(rows.len() == 2 && float(rows[1][1]) < truth && truth < float(rows[1][2]));
}

#[test]
fn points_stream_in_their_order_through_several_chunks() {
    let ts: Vec<String> = (0..17_000)
        .map(|i| format!("{}.{:03}", i % 19, i % 997))
        .collect();
    let result = run_with(
        "eval f2 --digits 6 --points - --format json",
        &ts.join("\n"),
    )
    .json();
    let points = result["points"].as_array().unwrap();
    assert_eq!(points.len(), ts.len());
    for (point, t) in points.iter().zip(&ts) {
        assert_eq!(real(&point["t"]), float(t));
        assert_holds(point, &f2(Float::with_val(64, float(t))), 1e-6);
    }
}

#[test]
fn many_points_come_from_a_table_that_keeps_the_tolerance() {
    let file: String = (0..4200).map(|i| format!("{}e-3\n", 500 + i)).collect();
    for (flags, radius, tabulated) in [
        ("", 1e-12, true),
        ("--digits 20", 1e-20, true),
        ("--digits 5 --no-table", 1e-5, false),
        ("-n 53", 3e-4, false),
    ] {
        let result = run_with(&format!("eval f2 --points - {flags} --format json"), &file).json();
        assert_encloses(&result, f2, radius);
        assert_eq!(
            result["points"][7]["sum_lo"].is_null(),
            tabulated,
            "{flags}"
        );
    }
}

#[test]
fn a_bad_point_is_named() {
    run("eval f2 --at 1 -1/2 --digits 5").fails(2, "-1/2 is negative");
    run("eval f2 --at nan").fails(2, "--at");
    run("eval f2 --at t").fails(2, "a constant is needed");
    run("eval f2 --points no-such-file").fails(2, "no-such-file");
    for (file, message) in [
        ("1\n\n-2\n", "line 3: t = -2 is negative"),
        ("t\n1\nNaN\n", "line 3: t is NaN"),
        ("t\n", "no rows"),
    ] {
        run_with("eval f2 --points -", file).fails(2, message);
    }
}
