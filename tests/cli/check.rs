//! `check` on files and tables.

use serde_json::Value;

use crate::support::{Run, real, run, run_with};

const DATA: &str = "tests/data/harness";

/// The JSON of a check, whose exit code must agree with its verdict.
#[track_caller]
pub fn verdict(run: Run) -> Value {
    let result: Value = serde_json::from_str(&run.out).expect(&run.err);
    assert_eq!(run.code, i32::from(result["verdict"] == "fail"));
    assert_eq!(result["verdict"] == "pass", result["diagnosis"].is_null());
    assert_eq!(result["verdict"] == "pass", result["failed"] == 0);
    result
}

fn sample(name: &str, flags: &str) -> Value {
    verdict(run(&format!(
        "check f2 {DATA}/{name} -n 53 --format json {flags}"
    )))
}

#[test]
fn the_right_files_pass() {
    for name in ["correct.csv", "correct-fortran.dat", "correct-7-digits.dat"] {
        let result = sample(name, "");
        assert!(result["verdict"] == "pass" && result["rows"] == 201);
        assert!((1e-15..2e-14).contains(&real(&result["allowance"])));
        let is_weak = result["caveats"] != serde_json::json!([]);
        assert_eq!(is_weak, name == "correct-7-digits.dat");
    }
}

#[test]
fn each_faulty_file_gets_its_own_name() {
    for name in [
        "limit-off-by-one",
        "non-finite",
        "single-precision",
        "swapped-limits",
        "unnormalised-sinc",
        "wrong-map",
        "wrong-step",
    ] {
        let result = sample(&format!("{name}.csv"), "");
        assert!(result["diagnosis"] == name && result["rows"] == 201);
        match name {
            "non-finite" => assert_eq!(result["failed"], 82),
            "limit-off-by-one" => assert_eq!(result["outside_bound"], 0),
            "wrong-step" => {
                let h = (std::f64::consts::PI * 3.0 / 13.25).sqrt();
                assert!((real(&result["fitted_h"]) - h).abs() < 1e-12);
            }
            _ => {}
        }
    }
}

#[test]
fn the_flags_change_what_is_allowed() {
    let passes = |name, flags| sample(name, flags)["verdict"] == "pass";
    assert!(passes("single-precision.csv", "--bits 24"));
    assert!(passes("single-precision.csv", "--allow 2^(-25)"));
    assert!(!passes("single-precision.csv", "--allow 1e-9"));
    assert!(!passes("correct.csv", "--bits 64"));
    assert!(!passes("correct-7-digits.dat", "--exact-t"));
    assert!(passes("correct.csv", "--bound sharp"));
    assert_eq!(
        sample("correct.csv", "--map asinh")["diagnosis"],
        "wrong-map"
    );
}

#[test]
fn a_formula_needs_the_constants_of_the_grid() {
    let line = |name: &str, constants: &str| {
        format!("check sqrt(exp(t)-1)*exp(-3*t/2) {DATA}/{name}.csv -n 53 {constants}")
    };
    let all = "--K 5 --alpha 1/2 --beta 1 --d 3 --format json";
    assert_eq!(verdict(run(&line("correct", all)))["verdict"], "pass");
    let result = verdict(run(&line("limit-off-by-one", all)));
    assert_eq!(result["diagnosis"], "limit-off-by-one");
    let result = verdict(run(&line("correct", &all.replace("--K 5", ""))));
    assert!(result["verdict"] == "pass" && result["hypotheses"]["status"] == "proved");
    run(&line("correct", "--K 5 --beta 1")).fails(2, "give --alpha, --d");
    run(&line("correct", "--K 0.5 --alpha 1/2 --beta 1 --d 3")).fails(1, "constants");
}

#[test]
fn text_and_csv_show_the_rows() {
    let line = format!("check f2 {DATA}/non-finite.csv -n 53");
    let text = run(&line).out;
    for phrase in [
        "82 of 201",
        "Allowance",
        "Worst rows",
        "nan",
        "non-finite",
        "709",
    ] {
        assert!(text.contains(phrase), "{text}");
    }
    let csv = run(&format!("{line} --format csv"));
    assert_eq!((csv.code, csv.out.lines().count()), (1, 202));
    assert_eq!(
        csv.out.lines().filter(|row| row.ends_with(",fail")).count(),
        82
    );
}

#[test]
fn bad_input_is_never_a_verdict() {
    for text in ["", "t,value\n", "# nothing\n"] {
        run_with("check f2 - -n 5", text).fails(2, "no rows");
        run_with("check f2 - --table", text).fails(2, "no rows");
    }
    run_with("check f2 - -n 5", "1 0.29\n2 oops\n").fails(2, "standard input: line 2");
    run("check f2 missing.csv -n 5").fails(2, "missing.csv");
    run("check f2 -n 5").fails(2, "FILE");
    run("check f2 -").fails(2, "--n");
    run("check f2 - -n 5 --run cat").fails(2, "cannot be used");
    run("check f2 - -n 5 --allow -1").fails(2, "at least 0");
    run("check f2 -n 5 --run cat --timeout 0").fails(2, "--timeout");
}

#[test]
fn a_table_from_converge_passes_until_it_is_changed() {
    let table = run("converge f3 --map asinh --ns 4:20:4 --format csv").text();
    let judge = |map, text: &str| {
        verdict(run_with(
            &format!("check f3 - --table --map {map} --format json"),
            text,
        ))
    };
    let result = judge("asinh", &table);
    assert!(result["verdict"] == "pass" && result["rows"] == 5);
    assert_eq!(judge("log1p", &table)["diagnosis"], "wrong-map");
    assert_eq!(judge("asinh", &table.replace(",8,", ",9,"))["failed"], 1);
}

#[test]
fn the_plot_is_drawn_on_a_failure_too() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("check.svg");
    let picture = |run: Run| {
        assert_eq!(run.code, 1, "{}", run.err);
        std::fs::read_to_string(&path).unwrap()
    };
    let plot = format!("--plot {}", path.display());
    let svg = picture(run(&format!("check f2 {DATA}/non-finite.csv -n 53 {plot}")));
    for label in ["deviation", "allowance", "bound", "not finite"] {
        assert!(svg.contains(label), "{label}");
    }
    assert!(svg.matches("<circle").count() > 201);
    let svg = picture(run_with(
        &format!("check f2 - -n 5 {plot}"),
        "nan,nan\n0,nan\n",
    ));
    assert!(svg.contains("non-finite"));
    let svg = picture(run_with(&format!("check f2 - --table {plot}"), "5 0.25\n"));
    assert!(svg.contains("table, failed"));
}

#[test]
fn where_k_cannot_be_proved_the_second_question_is_still_answered() {
    // No K serves for this beta, and yet it fixes a grid.
    let (h, f) = ((std::f64::consts::PI / 10.0).sqrt(), |t: f64| {
        t / (1.0 + t).powi(9)
    });
    let code = |last: i32, t: f64| -> f64 {
        let y = |k: f64| std::f64::consts::PI * (t.exp_m1().ln() / h - k);
        (-10..=last)
            .map(f64::from)
            .map(|k| f((k * h).exp().ln_1p()) * y(k).sin() / y(k))
            .sum()
    };
    for grid in [
        "-n 10 --alpha 1 --beta 1 --d 1",
        "--h sqrt(pi/10) --M 10 --N 10",
    ] {
        let judge = |last| {
            let file: String = (1..40)
                .map(|t| format!("{t} {:e}\n", code(last, t.into())))
                .collect();
            verdict(run_with(
                &format!("check t/(1+t)^9 - {grid} --format json"),
                &file,
            ))
        };
        let result = judge(10);
        assert!(
            result["verdict"] == "pass"
                && result["bound"].is_null()
                && result["skipped"].is_string()
        );
        assert_eq!(judge(6)["fitted_limits"], serde_json::json!([-10, 6]));
    }
}

#[test]
fn a_code_on_the_whole_line_is_checked_on_its_own_grid() {
    let (h, f) = (0.3, |t: f64| 1.0 / (1.0 + t * t));
    let code = |t: f64| -> f64 {
        let sinc = |y: f64| if y == 0.0 { 1.0 } else { y.sin() / y };
        let term = |k: f64| f((k * h).sinh()) * sinc(std::f64::consts::PI * (t.asinh() / h - k));
        (-20..=20).map(f64::from).map(term).sum()
    };
    let points = (-100..=100)
        .map(|i| (f64::from(i) / 2.0).exp2())
        .flat_map(|t| [-t, t])
        .chain([0.0]);
    let file: String = points.map(|t| format!("{t:e} {:e}\n", code(t))).collect();
    let judge = |flags: &str| {
        verdict(run_with(
            &format!("check 1/(1+t^2) - {flags} --M 20 --N 20 --format json"),
            &file,
        ))
    };
    let result = judge("--from -inf --map sinh --h 0.3");
    assert!(result["verdict"] == "pass" && result["hypotheses"]["status"] == "proved");
    assert_eq!(judge("--map sinh --h 0.31")["diagnosis"], "wrong-step");
    assert_eq!(judge("--map linear --h 0.3")["diagnosis"], "wrong-map");
}
