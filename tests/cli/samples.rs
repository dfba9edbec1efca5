//! From `nodes`, through another program, to `eval --samples`.

use rug::Float;

use crate::support::{assert_encloses, f2, float, real, run, run_with};

const CONSTANTS: &str = "--K 4.54 --alpha 1/2 --beta 1 --d 3";

/// The file that `nodes` writes, with values of 30 digits filled in.
fn filled(grid: &str) -> String {
    let blank = run(&format!("nodes {CONSTANTS} {grid} --format csv")).text();
    let mut lines = blank.lines();
    assert_eq!(lines.next(), Some("k,t,value"));
    let row = |line: &str| {
        format!(
            "{line}{:.30e}\n",
            f2(float(line.split(',').nth(1).unwrap()))
        )
    };
    "k,t,value\n".to_owned() + &lines.map(row).collect::<String>()
}

fn eval(flags: &str, file: &str) -> crate::support::Run {
    let line = format!("eval --samples - {CONSTANTS} --at 1e-9 0.3 1.5 40 {flags}");
    run_with(&line, file)
}

#[test]
fn the_filled_file_gives_certified_values() {
    for (grid, radius) in [
        ("", 1e-12),
        ("-n 60", 1e-4),
        ("--digits 20", 1e-20),
        ("--tol 3e-7", 3e-7),
        ("--digits 8 --bound theorem", 1e-8),
    ] {
        let file = filled(grid);
        for flags in [grid, ""] {
            let result = eval(&format!("{flags} --format json"), &file).json();
            assert_encloses(&result, f2, radius);
            assert_eq!(result["samples"], file.lines().count() - 1);
            assert_eq!(result["hypotheses"]["status"], "asserted");
        }
    }
}

#[test]
fn nodes_are_the_images_of_the_multiples_of_h() {
    let result = run("nodes --alpha 1 --beta 2 --d 1 -n 9 --map asinh --format json").json();
    let nodes = result["nodes"].as_array().unwrap();
    let ks: Vec<i64> = nodes
        .iter()
        .map(|node| node["k"].as_i64().unwrap())
        .collect();
    assert_eq!(ks, (-9..=5).collect::<Vec<_>>());
    let h = float("-1").acos().sqrt() / 3_i32;
    for (node, k) in nodes.iter().zip(ks) {
        let t = (h.clone() * k).exp().asinh();
        assert!((real(&node["t"]) / t - 1_i32).abs() < 1e-24);
    }
}

#[test]
fn the_output_states_what_it_assumed() {
    let file = filled("-n 20");
    let text = eval("", &file).text();
    assert!(text.contains("conditional") && text.contains("one unit in the last place"));
    let result = eval("--sample-error 2^(-10) --format json", &file).json();
    assert_eq!(real(&result["sample_radius"]), 0.5_f64.powi(10));
    let csv = eval("--format csv", &file);
    assert!(csv.err.contains("conditional") && csv.err.contains("radius up to"));
}

#[test]
fn each_fault_has_its_exit_code() {
    let file = filled("-n 20");
    let unfilled = run(&format!("nodes {CONSTANTS} -n 20 --format csv")).text();
    eval("", &unfilled).fails(2, "line 2: the value at t =");
    eval("-n 21", &file).fails(2, "is not a node");
    eval("--digits 9", &file).fails(3, "cannot meet the tolerance");
    eval("--sample-error -1", &file).fails(2, "at least 0");
    eval("", &file.replace("e-1\n", "e+1\n")).fails(1, "contradicts the constants");
    run_with("eval --samples - --K 1 --d 3 --at 1", &file).fails(2, "give --alpha, --beta");
    run("eval f2 --samples - --points -").fails(2, "not both");
}

#[test]
fn samples_serve_under_every_map_though_nodes_round_onto_an_end() {
    type Function = fn(Float) -> Float;
    let arc: Function = |t| 1 - t.square();
    let decay: Function = |t| (-t.clone()).exp() * t;
    let (bump, hump): (Function, Function) = (
        |t| (t.square() + 1_u32).recip(),
        |t| t.clone() / (t + 1_u32).square(),
    );
    let cases: [(&str, &str, Function); 10] = [
        (
            "tanh --from -1 --to 1",
            "--K 4 --alpha 1 --beta 1 --d 2",
            arc,
        ),
        (
            "de-tanh --from -1 --to 1",
            "--K 4 --alpha 1 --beta 1 --d 1",
            arc,
        ),
        ("exp", "--K 1 --alpha 1 --beta 1 --d 2", hump),
        ("de-exp", "--K 1 --alpha 1 --beta 1 --d 1", hump),
        ("sinh --from -inf", "--K 99 --alpha 2 --beta 2 --d 1", bump),
        (
            "de-sinh --from -inf",
            "--K 999 --alpha 2 --beta 2 --d 1/2",
            bump,
        ),
        (
            "linear --from -inf",
            "--K 99 --alpha 1 --beta 1 --d 1",
            |t| t.cosh().recip(),
        ),
        ("de-log1p", "--K 99 --alpha 1 --beta 1/2 --d 1", decay),
        (
            "log1p --from -1",
            "--K 9 --alpha 1 --beta 1/2 --d 1.5",
            |t| (-t.clone()).exp() * (t + 1),
        ),
        (
            "log1p --from -inf --to 1",
            "--K 9 --alpha 1 --beta 1/2 --d 1.5",
            |t| t.clone().exp() * (1 - t),
        ),
    ];
    for (map, constants, f) in cases {
        for grid in ["--digits 18", "--h 1/7 --M 35 --N 30"] {
            let nodes = run(&format!(
                "nodes --map {map} {constants} {grid} --format json"
            ))
            .json();
            let row = |node: &serde_json::Value| {
                let t = real(&node["t"]).to_f64();
                format!("{t:e},{:e}\n", f(Float::with_val(200, t)).to_f64())
            };
            let file: String = nodes["nodes"].as_array().unwrap().iter().map(row).collect();
            let (flags, radius) = if grid.contains("--h") {
                (grid, 1e3)
            } else {
                ("", 1e-10)
            };
            let line = format!(
                "eval --samples - --map {map} {constants} {flags} --at 0.01,0.3,0.9 --format json"
            );
            assert_encloses(&run_with(&line, &file).json(), f, radius);
        }
    }
}
