//! The harness on tables of n, observed error and bound.

use certsinc::harness::{Check, Diagnosis, TableReport};
use certsinc::{Example, Map};

use crate::harness_codes::{Code, Problem, paper_points};
use crate::support::shared_file;

fn text(rows: &[Vec<f64>], decimals: usize) -> String {
    let cells = |row: &[f64]| {
        row.iter()
            .map(|x| format!(" {x:.decimals$e}"))
            .collect::<String>()
    };
    let line = |row: &Vec<f64>| format!("{}{}\n", row[0], cells(&row[1..]));
    rows.iter().map(line).collect()
}

fn failed(report: &TableReport) -> Vec<u64> {
    let rows = report.rows().iter().filter(|row| !row.passed());
    rows.map(|row| row.n()).collect()
}

/// What a code reports for these n.
fn observed(problem: &Problem, ns: &[u64], change: fn(&mut Code)) -> Vec<Vec<f64>> {
    let row = |&n: &u64| {
        let code = problem.code(n).with(change);
        let errors = paper_points()
            .into_iter()
            .map(|t| (code.at(t) - (code.f)(t)).abs());
        vec![n as f64, errors.fold(0.0, f64::max)]
    };
    ns.iter().map(row).collect()
}

#[test]
fn the_published_tables_pass_and_changed_ones_fail() {
    for (example, [map, other]) in Example::ALL.iter().flat_map(|example| {
        [[Map::Log1p, Map::Asinh], [Map::Asinh, Map::Log1p]].map(|maps| (example, maps))
    }) {
        let Some(path) = shared_file(&format!("data/published/{example}-{map}.dat")) else {
            return;
        };
        let file = std::fs::read_to_string(path).unwrap();
        let judge = |map, text: &str| Check::new(example).map(map).table(text.as_bytes()).unwrap();
        let report = judge(map, &file);
        assert!(report.passed() && report.rows().len() == 40, "{report}");
        for row in report.rows() {
            let error: f64 = row.observed().parse().unwrap();
            assert!(if row.is_too_small() {
                error < 3e-13
            } else {
                error > 1e-14
            });
        }

        let numbers = |line: &str| line.split('\t').map(|x| x.parse().unwrap()).collect();
        let mut rows: Vec<Vec<f64>> = file.lines().step_by(4).take(6).map(numbers).collect();
        let report = judge(other, &text(&rows[..4], 6));
        assert_eq!(report.diagnosis(), Some(Diagnosis::WrongMap), "{report}");
        for (row, column, factor) in [(0, 1, 1.1), (2, 2, 0.9), (3, 2, 1.1), (5, 1, 0.9)] {
            rows[row][column] *= factor;
        }
        let report = judge(map, &text(&rows, 6));
        assert_eq!(failed(&report), [2, 42, 62, 102], "{report}");
        assert_eq!(report.diagnosis(), Some(Diagnosis::Unknown));
    }
}

#[test]
fn a_table_of_another_code_passes_at_any_number_of_digits() {
    let problem = Problem::new(0, Map::Log1p);
    let rows = observed(&problem, &[3, 10, 30, 180], |_| {});
    for decimals in [0, 2, 16] {
        let report = problem.check().table(text(&rows, decimals).as_bytes());
        let report = report.unwrap();
        assert!(report.passed(), "{report}");
        let said = report.to_string();
        assert!(said.contains("rounding level: n = 180."), "{said}");
        assert_eq!(said.contains("too few digits"), decimals == 0, "{said}");
    }
    let report = problem.check().table(&b"180 1.0e-9\n"[..]).unwrap();
    assert!(report.rows()[0].is_too_small() && !report.passed());
}

#[test]
fn a_mistake_shows_in_a_table() {
    let problem = Problem::new(1, Map::Log1p);
    let swap = |c: &mut Code| (c.left, c.right) = (c.right, c.left);
    let rows = observed(&problem, &[6, 10, 14, 18], swap);
    let report = problem.check().table(text(&rows, 4).as_bytes()).unwrap();
    assert_eq!(report.diagnosis(), Some(Diagnosis::SwappedLimits));

    let report = problem.check().table(&b"6 nan\n"[..]).unwrap();
    assert_eq!(report.diagnosis(), Some(Diagnosis::NonFinite));
    let error = problem.check().table(&b"0.5 1e-3\n"[..]).unwrap_err();
    assert!(error.to_string().contains("line 1: n is 0.5"));
}

#[test]
fn bounds_for_an_unknown_k_must_share_one() {
    let problem = Problem::new(2, Map::Log1p);
    let mut rows = observed(&problem, &[5, 10, 15, 20], |_| {});
    let hypotheses = Example::F3.hypotheses(Map::Log1p);
    for row in &mut rows {
        let bound = hypotheses.theorem_bound(row[0] as u64).unwrap();
        row.push(1.5 * bound.midpoint().to_f64());
    }
    let judge = |unknown, rows: &[Vec<f64>]| {
        let check = problem.check().unknown_k(unknown);
        check.table(text(rows, 5).as_bytes()).unwrap()
    };
    assert_eq!(judge(false, &rows).failed(), 4);
    let report = judge(true, &rows);
    assert!(
        report.passed() && report.to_string().contains("fitted K = 3,"),
        "{report}"
    );
    rows[1][2] *= 1.1;
    assert_eq!(failed(&judge(true, &rows)), [10]);
}
