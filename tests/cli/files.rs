//! Files as R, pandas, NumPy and Mathematica write them; lists and ranges of points; PNG.

use std::fs;

use crate::support::{Run, assert_encloses, f2, run, run_with};

const DATA: &str = "tests/data/files";

/// The points of a run of `eval f2 --format json`, whose values must hold f2.
#[track_caller]
fn points(run: Run) -> Vec<f64> {
    let result = run.json();
    assert_encloses(&result, f2, 1e-12);
    let point = |p: &serde_json::Value| p["t"].as_str().unwrap().parse().unwrap();
    result["points"]
        .as_array()
        .unwrap()
        .iter()
        .map(point)
        .collect()
}

fn eval(flags: &str) -> Run {
    run(&format!("eval f2 --format json {flags}"))
}

fn piped(flags: &str, text: &str) -> Run {
    run_with(&format!("eval f2 --format json --points - {flags}"), text)
}

#[test]
fn points_are_read_as_their_programs_meant_them() {
    use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2};
    let file = |name: &str| eval(&format!("--points {DATA}/points-{name}"));
    for name in [
        "r-table.txt",
        "r-table-named.txt",
        "series.csv",
        "index-no-header.csv --columns 2",
    ] {
        assert_eq!(points(file(name)), [0.5, 1.25, 2.75, 7.5], "{name}");
    }
    assert_eq!(
        points(file("formulas.txt")),
        [FRAC_PI_4, FRAC_PI_2, PI, SQRT_2, 4.0]
    );
    assert_eq!(points(file("mathematica.txt")), [1.5e-7, 0.5, 2.75, 12.0]);
    file("missing.csv").fails(2, "line 3: t is empty");
    let err = file("index-no-header.csv").err;
    assert!(
        err.contains("t from column 1") && err.contains("--columns 2"),
        "{err}"
    );

    for text in [
        "t\n1 / 2\n2^1\n",
        "Run 7\n\"\"\nt\n0.5\n2\n",
        "name,t\na,1/2\nb,2\n",
        "0.5`20.\n2.`20.*^0\n",
        "   t\n0  0.5\n1  2.0\n",
    ] {
        assert_eq!(points(piped("", text)), [0.5, 2.0], "{text}");
    }
    assert_eq!(points(piped("--let a=2", "1/a\na\n")), [0.5, 2.0]);
    piped("", "t\n\"\"\n1\n").fails(2, "line 2: t is empty");
    piped("", "t\n1\n2024-01-05\n").fails(2, "line 3");
}

#[test]
fn nothing_is_passed_over_in_silence() {
    for (text, phrase) in [
        ("sqr(2)\n1\n2\n", "line 1 (`sqr(2)`) is taken for a heading"),
        ("t,x\n0.5,1.5\n,\n2.5,3.5\n", "line 3 has only empty cells"),
        ("name,t\na,1.5\nTotal,1.5\n", "if it is a total"),
        ("x,t\n0.5,1.5\n", "t from column 2 (`t`)"),
        ("0,1\n0.5,1.5\n", "line 1 is read as a row"),
    ] {
        let run = piped("", text);
        assert!(run.code == 0 && run.err.contains(phrase), "{run:?}");
    }
    assert_eq!(piped("", "# mine\nt\n1\n2\n").err, "");
}

#[test]
fn columns_are_chosen_by_name_or_number() {
    let text = "Depth,t,Age [yr]\n1.5,2.5,3.5\n";
    for (choice, t) in [("depth", 1.5), ("Age", 3.5), ("2", 2.5)] {
        let run = piped(&format!("--columns {choice}"), text);
        assert_eq!((run.err.is_empty(), points(run)), (true, vec![t]));
    }
    piped("--columns width", text).fails(2, "no column `width`");
    piped("--columns 4", text).fails(2, "from 1 to 3");
    piped("--columns 1,2", text).fails(2, "one column");
    eval("--at 1 --columns 1").fails(2, "reads none");
}

#[test]
fn a_late_bad_row_is_found_before_any_output() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("points.txt");
    for bad in ["oops", "-1", "nan"] {
        fs::write(&path, "0.5\n".repeat(40_000) + bad).unwrap();
        eval(&format!("--points {}", path.display())).fails(2, "line 40001");
    }
}

#[test]
fn lists_and_ranges_are_exact() {
    assert_eq!(points(eval("--at 1,2,3 4, 5")), [1.0, 2.0, 3.0, 4.0, 5.0]);
    assert_eq!(
        points(eval("--at 0.1:0.3:0.1,2:1:-1/2")),
        [0.1, 0.2, 0.3, 2.0, 1.5, 1.0]
    );
    assert_eq!(points(eval("--at 0:pi:pi/7")).len(), 8);
    assert_eq!(points(eval("--at 0:1:0.3")), [0.0, 0.3, 0.6, 0.9]);
    assert!(eval("--at 0,5").err.contains("is read as 0 and 5"));
    for (list, phrase) in [
        ("1,05", "decimal point"),
        ("0:0.1:1", "first:last:step"),
        ("2:1:1", "leads away"),
        ("0:1:0", "must not be 0"),
        ("0:1:1e-30", "limit"),
        ("1,,2", "missing"),
    ] {
        eval(&format!("--at {list}")).fails(2, phrase);
    }
}

#[test]
fn a_radius_is_no_finer_than_the_numbers_behind_the_digits() {
    for (name, reason, radius) in [
        ("binary32-padded.txt", "are binary32", 2e-6),
        ("binary32-short.csv", "are binary32", 2e-6),
        ("binary32-nodes.txt", "are binary32", 4e-6),
        ("rounded-padded.txt", "padded", 6e-6),
    ] {
        let constants = "--K 3 --alpha 1 --beta 1/2 --d 1.5 --at 0.25:6:0.25 --format json";
        let result = run(&format!("eval --samples {DATA}/samples-{name} {constants}")).json();
        assert_encloses(&result, |t| (-t.clone()).exp() * t, radius);
        assert!(
            result["sample_radius_reason"]
                .as_str()
                .unwrap()
                .contains(reason)
        );
    }
}

#[test]
fn a_right_code_passes_in_each_layout() {
    let check = |name: &str| run(&format!("check f2 -n 53 {DATA}/check-{name}"));
    for name in [
        "r-table.txt",
        "index-no-header.csv",
        "numbered-header.csv",
        "exact-and-approx.csv",
    ] {
        assert!(check(name).text().starts_with("PASS: 201 rows"), "{name}");
    }
    check("two-rows.txt").fails(2, "transposed");
    assert_eq!(check("exact-and-approx.csv --columns t,f").code, 1);
}

#[test]
fn a_picture_is_what_its_name_says() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f2.PNG");
    run(&format!("plot f2 -n 9 -o {}", path.display())).text();
    let picture = tiny_skia::Pixmap::decode_png(&fs::read(&path).unwrap()).unwrap();
    // The title is the only ink near the top.
    let top = &picture.pixels()[..70 * picture.width() as usize];
    assert!(top.iter().filter(|pixel| pixel.red() < 100).count() > 1000);
    run(&format!(
        "domain -o {}",
        path.with_extension("pdf").display()
    ))
    .fails(2, "SVG or PNG");
}
