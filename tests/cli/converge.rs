//! `converge`.

use rug::Float;
use rug::ops::Pow;

use crate::support::{f2, float, real, run};

/// The largest error of the sum for f2 under log1p on the paper's points, straight from its
/// definition.
fn observed(n: i32) -> Float {
    let pi = float("-1").acos();
    let h = (pi.clone() * 6_i32 / n).sqrt();
    let sample = |k: i32| (k, f2((h.clone() * k).exp().ln_1p()));
    let samples: Vec<_> = (-n..=(n + 1) / 2).map(sample).collect();
    let error = |i: i32| {
        let t = float("2").pow(f64::from(i) / 2.0);
        let s = ((-(-t.clone()).exp_m1()).ln() + &t) / &h;
        let mut rest = if t < 1e6 { f2(t) } else { float("0") };
        for (k, value) in &samples {
            let angle = (s.clone() - k) * &pi;
            rest -= angle.clone().sin() / angle * value;
        }
        rest.abs()
    };
    (-100..=100).map(error).fold(float("0"), |a, b| a.max(&b))
}

#[test]
fn the_observed_error_is_that_of_the_exact_sum() {
    let result = run("converge f2 --ns 2:23:10 --format json").json();
    let rows = result["rows"].as_array().unwrap();
    assert_eq!(rows.len(), 3);
    for (row, n) in rows.iter().zip([2, 12, 22]) {
        assert!(row["n"] == n && row["map"] == "log1p");
        assert!((real(&row["observed"]) / observed(n) - 1_i32).abs() < 1e-8);
    }
}

#[test]
fn both_bounds_lie_above_the_error_for_both_maps() {
    let table = |bound: &str| {
        let line = format!("converge f3 --map both --ns 10:30:20 {bound} --format json");
        run(&line).json()["rows"].as_array().unwrap().clone()
    };
    let (both, theorem, sharp) = (table("--bound both"), table(""), table("--bound sharp"));
    let maps: Vec<_> = both
        .iter()
        .map(|row| row["map"].as_str().unwrap())
        .collect();
    assert_eq!(maps, ["log1p", "log1p", "asinh", "asinh"]);
    for (at, row) in both.iter().enumerate() {
        let [observed, less, more] = ["observed", "sharp", "bound"].map(|name| real(&row[name]));
        assert!(observed < less && less < more);
        assert!(row["bound"] == theorem[at]["bound"] && row["sharp"] == sharp[at]["bound"]);
    }
}

#[test]
fn a_bad_range_of_n_is_refused() {
    for ns in ["0:5:1", "9:5:1", "1:5:0", "1:2:3:4", "a", "-3:5"] {
        run(&format!("converge f2 --ns {ns}")).fails(2, "first:last:step");
    }
    run("converge f2 --ns 1:1000000:1").fails(3, "limit");
}
