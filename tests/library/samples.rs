//! Approximants from tables of samples.

use certsinc::{
    Approximant, Ball, Bound, Error, ErrorKind, Example, Grid, Hypotheses, Map, Samples,
};
use rug::Float;

const BITS: u32 = 400;

fn f2(t: &Float) -> Float {
    let t = Float::with_val(BITS, t);
    t.clone().exp_m1().sqrt() * (t * -1.5_f64).exp()
}

fn float(text: &str) -> Float {
    Float::with_val(BITS, Float::parse(text).unwrap())
}

fn hypotheses() -> Hypotheses {
    Example::F2.hypotheses(Map::Log1p)
}

/// A row for each node of the grid.
fn rows(grid: &Grid, row: impl Fn(Float) -> String) -> Vec<String> {
    let node = |k| grid.node(k, BITS).midpoint().clone();
    grid.indices().map(node).map(row).collect()
}

fn precise(t: Float) -> String {
    format!("{t:.40e},{:.40e}", f2(&t))
}

fn read(rows: &[String]) -> Samples {
    Samples::read(rows.join("\n").as_bytes()).unwrap()
}

fn build(rows: &[String]) -> Result<Approximant, Error> {
    let samples = Samples::read(rows.join("\n").as_bytes())?;
    Ok(samples.build(hypotheses())?.0)
}

/// Asserts that each sample holds f2 at its exact node, and that values between nodes are right.
#[track_caller]
fn assert_sound(f: &Approximant, radius: f64) {
    for (k, sample) in f.grid().indices().zip(f.samples()) {
        let truth = f2(f.grid().node(k, BITS).midpoint());
        assert!(sample.contains(&Ball::from(truth)), "node {k}");
    }
    for t in ["1e-30", "0.01", "0.6931471805", "1.5", "7.25", "90"] {
        let value = f.eval(t).unwrap();
        assert!(
            value.enclosure().contains(&Ball::from(f2(&float(t)))),
            "{t}"
        );
        assert!(value.enclosure().radius() <= radius, "{value} at {t}");
    }
}

#[test]
fn the_rows_tell_their_grid_in_any_order() {
    for map in [Map::Log1p, Map::Asinh] {
        let hypotheses = Example::F2.hypotheses(map);
        let theorem = [1, 2, 53, 400].map(|n| Grid::theorem(&hypotheses, n).unwrap());
        let plan = |tolerance| Grid::plan(&hypotheses, tolerance, Bound::Sharp).unwrap();
        for grid in theorem
            .into_iter()
            .chain(["1e-2", "3e-7", "1e-12"].map(plan))
        {
            let mut rows = rows(&grid, precise);
            rows.sort_by_key(|row| row.chars().rev().collect::<String>());
            let (f, _) = read(&rows).build(hypotheses.clone()).unwrap();
            assert_eq!(*f.grid(), grid);
            assert_sound(&f, f.bound().to_f64() * 1.01);
        }
    }
}

/// The grid's own error is 1e-25, so the rounding on the way is all that counts.
#[test]
fn rounding_on_the_way_is_covered() {
    let grid = Grid::plan(&hypotheses(), "1e-25", Bound::Sharp).unwrap();
    let double = |t: &Float| Float::with_val(53, t);
    let ways: [(&dyn Fn(Float) -> String, f64); 9] = [
        (&precise, 1e-25),
        (
            &|t| {
                format!(
                    "{t:.40e},0.{:0>30}",
                    (f2(&t) * float("1e30")).to_integer().unwrap()
                )
            },
            1e-25,
        ),
        // The file has 17 digits of the exact node, which the program read as binary64.
        (
            &|t| {
                format!(
                    "{t:.17e},{:.40e}",
                    f2(&double(&float(&format!("{t:.17e}"))))
                )
            },
            1e-13,
        ),
        // The node went through binary64, and is printed in its shortest form or in full.
        (
            &|t| format!("{:e},{:.40e}", t.to_f64(), f2(&double(&t))),
            1e-13,
        ),
        (
            &|t| format!("{:.60e},{:.40e}", double(&t), f2(&double(&t))),
            1e-13,
        ),
        // The file keeps the node, but the program read it as binary64.
        (
            &|t| format!("{t:.40e},{:e}", f2(&double(&t)).to_f64()),
            1e-13,
        ),
        (
            &|t| format!("{t:.40e},{:.25e}", double(&f2(&double(&t)))),
            1e-13,
        ),
        // The program read a short node.
        (
            &|t| format!("{t:.9e},{:.40e}", f2(&float(&format!("{t:.9e}")))),
            1e-6,
        ),
        (&|t| format!("{t:.40e},{:.10}", f2(&t).to_f64()), 1e-9),
    ];
    for (row, radius) in ways {
        assert_sound(&build(&rows(&grid, row)).unwrap(), radius);
    }
}

#[test]
fn coarse_values_do_not_inherit_the_digits_of_finer_rows() {
    let grid = Grid::plan(&hypotheses(), "1e-12", Bound::Sharp).unwrap();
    let shortened = |y: f64, digits: usize| {
        let rounded: f64 = format!("{y:.0$e}", digits - 1).parse().unwrap();
        format!("{rounded:e}")
    };
    let rounded = |y: f64, places: usize| format!("{y:.places$}");
    let ways: [&dyn Fn(i64, f64) -> String; 8] = [
        // Far from the middle, these two give 0.
        &|k, y| rounded(y, if k < 0 { 6 } else { 14 }),
        &|k, y| {
            let text = rounded(y, if k == 3 { 14 } else { 6 });
            text.parse::<f64>().unwrap().to_string()
        },
        &|k, y| format!("{y:.0$e}", if k == 3 { 15 } else { 5 }),
        &|k, y| rounded(y, if k == 3 { 12 } else { 13 }),
        &|k, y| shortened(y, if k == 3 { 17 } else { 6 }),
        &|k, y| shortened(y, if k == 3 { 8 } else { 6 }),
        &|k, y| shortened(y, if k % 8 == 0 { 6 } else { 9 }),
        &|k, y| shortened(y, if k == 3 { 6 } else { 17 }),
    ];
    for value in ways {
        let row = |(k, t): (i64, String)| format!("{t},{}", value(k, f2(&float(&t)).to_f64()));
        let nodes = grid.indices().zip(rows(&grid, |t| format!("{t:.40e}")));
        assert_sound(&build(&nodes.map(row).collect::<Vec<_>>()).unwrap(), 1e-3);
    }
}

/// At the node log 2 these are 0.25, 0.015625 and 0.2.
#[test]
fn a_value_that_is_short_because_it_is_exact_keeps_its_column() {
    let hypotheses = Hypotheses::assert(Map::Log1p, 100, 1, 1, 1).unwrap();
    let grid = Grid::theorem(&hypotheses, 100).unwrap();
    for (power, factor) in [(1, 1.0), (3, 1.0), (1, 0.8)] {
        let rows = rows(&grid, |t| {
            let t = t.to_f64();
            let y = (-(-t).exp() * (-t).exp_m1()).powi(power) * factor;
            format!("{t:e},{y:e}")
        });
        assert!(rows[100].len() < 32);
        let (_, radii) = read(&rows).build(hypotheses.clone()).unwrap();
        assert!(radii.values < 1e-16);
    }
}

#[test]
fn given_radii_cover_values_that_are_off() {
    let grid = Grid::plan(&hypotheses(), "1e-12", Bound::Sharp).unwrap();
    let off = |t: &Float| format!("{t:.30e} {:.30e}", f2(t) + 0.99e-6);
    let bare = rows(&grid, |t| off(&t));
    let (f, radii) = read(&bare).radius("1e-6").build(hypotheses()).unwrap();
    assert_sound(&f, 1e-5);
    assert!(radii.values >= 1e-6 && radii.nodes < 1e-25);
    let with_column = rows(&grid, |t| off(&t) + " 1e-6");
    assert_sound(&build(&with_column).unwrap(), 1e-5);
    assert_sound(
        &read(&with_column).radius(0).build(hypotheses()).unwrap().0,
        1e-5,
    );

    assert_eq!(build(&bare).unwrap_err().kind(), ErrorKind::Refuted);
    let strict = read(&with_column).tolerance("1e-12").build(hypotheses());
    assert!(matches!(strict, Err(Error::Tolerance(_))));
}

#[test]
fn a_missing_repeated_or_foreign_node_is_named() {
    let theorem = Grid::theorem(&hypotheses(), 30).unwrap();
    let planned = Grid::plan(&hypotheses(), "1e-6", Bound::Sharp).unwrap();
    for grid in [theorem, planned] {
        let whole = rows(&grid, precise);
        let refused = |change: &dyn Fn(&mut Vec<String>), phrase: String| {
            let mut rows = whole.clone();
            change(&mut rows);
            let error = build(&rows).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::BadInput);
            assert!(error.to_string().contains(&phrase), "{phrase}: {error}");
        };
        let (first, last) = grid.indices().into_inner();
        for k in [first, -1, 0, last] {
            let at = (k - first) as usize;
            refused(&|rows| drop(rows.remove(at)), format!("the node k = {k} "));
            let again = format!("line {}: the node k = {k} ", whole.len() + 1);
            refused(&|rows| rows.push(rows[at].clone()), again);
        }
        for t in ["0.5", "0.69314710000", "1e300", "0"] {
            refused(&|rows| rows[2] = format!("{t},0"), "line 3: t ".to_owned());
        }
        let beyond = precise(grid.node(last + 1, BITS).midpoint().clone());
        refused(
            &|rows| rows.insert(0, beyond.clone()),
            "line 1: t = ".to_owned(),
        );
    }
}

#[test]
fn nodes_for_other_constants_are_refused() {
    let grid = Grid::theorem(&Example::F2.hypotheses(Map::Asinh), 30).unwrap();
    let error = build(&rows(&grid, precise)).unwrap_err();
    assert!(
        error.to_string().contains("not the nodes of any grid"),
        "{error}"
    );
}

#[test]
fn digits_that_claim_too_much_are_seen_through() {
    let grid = Grid::plan(&hypotheses(), "1e-13", Bound::Sharp).unwrap();
    let single = |y: f64| f64::from(y as f32);
    let bits = |y: f64, bits: u32| Float::with_val(bits, y).to_f64();
    let digits = |y: f64, more: usize| format!("{y:.more$e}").parse::<f64>().unwrap();
    let reread = |y: f64| (y as f32).to_string().parse::<f64>().unwrap();
    type Print<'a> = &'a dyn Fn(f64) -> String;
    let ways: [(Print, &str, f64); 17] = [
        (&|y| format!("{:.18e}", single(y)), "are binary32", 1e-5),
        (&|y| format!("{:.8e}", single(y)), "are binary32", 1e-5),
        (&|y| format!("{:.7e}", single(y)), "binary32", 1e-5),
        (&|y| format!("{:.12}", single(y)), "are binary32", 1e-5),
        (&|y| format!("{}", single(y)), "are binary32", 1e-5),
        (&|y| format!("{}", y as f32), "are binary32", 1e-5),
        (&|y| format!("{:.18e}", reread(y)), "are binary32", 1e-5),
        (&|y| format!("{:.11e}", reread(y)), "are binary32", 1e-5),
        // Mathematica prints more digits than it vouches for.
        (
            &|y| format!("{:.20e}", y * (1.0 + 9e-9)).replace('e', "`8.*^"),
            "last place",
            1e-5,
        ),
        (
            &|y| format!("{:e}", single(y + 1.0) - 1.0),
            "are binary32",
            1e-5,
        ),
        (
            &|y| format!("{:e}", if y < 0.01 { y } else { single(y) }),
            "are binary32",
            1e-5,
        ),
        (&|y| format!("{:.18e}", bits(y, 11)), "are binary16", 1e-2),
        (&|y| format!("{:.18e}", bits(y, 8)), "are bfloat16", 1e-1),
        (&|y| format!("{:.18e}", digits(y, 4)), "padded", 1e-4),
        (
            &|y| format!("{:.18e}", (y * 1e9).round() * 1e-9),
            "padded",
            1e-8,
        ),
        (
            &|y| format!("{:.18e}", single((y * 1e5).round() / 1e5)),
            "padded",
            1e-4,
        ),
        (&|y| format!("{y:.8}{}", "0".repeat(20)), "padded", 1e-7),
    ];
    for (value, reason, radius) in ways {
        let rows = rows(&grid, |t| format!("{t:.30e},{}", value(f2(&t).to_f64())));
        let (f, radii) = read(&rows).build(hypotheses()).unwrap();
        assert!(
            radii.reason.contains(reason),
            "{}: {}",
            rows[300],
            radii.reason
        );
        assert_sound(&f, radius);
    }
}

#[test]
fn a_program_may_round_its_nodes_unseen() {
    let grid = Grid::plan(&hypotheses(), "1e-12", Bound::Sharp).unwrap();
    let single = |t: &Float| Float::with_val(24, t);
    let short = |t: &Float| float(&format!("{t:.9e}"));
    let reread = |t: &Float| t.to_f32().to_string().parse::<f64>().unwrap();
    let ways: [&dyn Fn(Float) -> String; 5] = [
        &|t| format!("{t:.30e},{:e}", f2(&single(&t)).to_f32()),
        &|t| format!("{t:.30e},{:.6e}", f2(&single(&t)).to_f32()),
        &|t| format!("{:.18e},{:e}", reread(&t), f2(&single(&t)).to_f64()),
        &|t| {
            format!(
                "{:.18e},{:e}",
                single(&t).to_f64(),
                f2(&single(&t)).to_f64()
            )
        },
        &|t| format!("{:.18e},{:e}", short(&t).to_f64(), f2(&short(&t)).to_f64()),
    ];
    for row in ways {
        assert_sound(&build(&rows(&grid, row)).unwrap(), 1e-5);
    }
}

#[test]
fn values_whose_error_the_digits_hide_need_a_radius() {
    let grid = Grid::plan(&hypotheses(), "1e-13", Bound::Sharp).unwrap();
    // A binary32 number times a binary64 one looks like any other.
    let value = |t: &Float| f64::from((f2(t).to_f64() / 0.7_f64.sqrt()) as f32) * 0.7_f64.sqrt();
    let rows = rows(&grid, |t| format!("{t:.30e},{:e}", value(&t)));
    let error = build(&rows).unwrap_err();
    assert!(error.to_string().contains("--sample-error"), "{error}");
    assert_sound(
        &read(&rows).radius("3e-8").build(hypotheses()).unwrap().0,
        1e-6,
    );
}
