//! The harness passes every right code, and names a mistake only where it was made.

use std::f64::consts::PI;

use certsinc::harness::{Check, Diagnosis, Report};
use certsinc::rug::Float;
use certsinc::rug::float::Constant;
use certsinc::{Ball, Enclosure, ErrorKind, Example, Formula, Hypotheses, Map};
use proptest::prelude::*;
use proptest::sample::select;

use crate::harness_codes::{Code, FORMS, ORDERS, PROBLEMS, Problem, Style, output, paper_points};
use crate::support::cases;

const MAPS: [Map; 2] = [Map::Log1p, Map::Asinh];
const FULL: [Style; 2] = [Style::G(17); 2];

fn other(map: Map) -> Map {
    MAPS[usize::from(map == Map::Log1p)]
}

fn judge(problem: &Problem, n: u64, styles: [Style; 2], code: impl Fn(f64) -> f64) -> Report {
    let file = output(&paper_points(), styles, code);
    problem.check().file(n, &file[..]).unwrap()
}

#[track_caller]
fn assert_names(report: &Report, diagnosis: Diagnosis, phrase: &str) {
    let said = report.explanation().is_some_and(|s| s.contains(phrase));
    assert!(report.diagnosis() == Some(diagnosis) && said, "{report}");
}

fn problems() -> impl Strategy<Value = (usize, Map)> {
    (0..PROBLEMS, select(&MAPS[..]))
}

fn styles() -> impl Strategy<Value = Style> {
    prop_oneof![
        Just(Style::Shortest),
        (2..18_usize).prop_map(Style::E),
        (2..22_usize).prop_map(Style::F),
        (6..18_usize).prop_map(Style::G),
    ]
}

fn point_sets() -> impl Strategy<Value = Vec<f64>> {
    let even = (0.01..1.0).prop_map(|gap: f64| (1..=60).map(|i| f64::from(i) * gap).collect());
    let scattered = prop::collection::vec((-30.0..12.0).prop_map(f64::exp), 60);
    prop_oneof![Just(paper_points()), even, scattered]
}

/// One of the known mistakes, with its name.
fn mistakes() -> impl Strategy<Value = (usize, f64)> {
    (0..10_usize, (-2.5..2.5).prop_map(f64::exp))
}

fn commit((mistake, factor): (usize, f64), code: &mut Code) -> Diagnosis {
    match mistake {
        0 => code.left += 1,
        1 => code.left -= 1,
        2 => code.right += 1,
        3 => code.right -= 1,
        4 => (code.left, code.right) = (code.right, code.left),
        5 => code.maps = code.maps.map(other),
        6 => code.kernel = [1.0; 2],
        _ => code.steps = code.steps.map(|h| h * factor),
    }
    match mistake {
        0..4 => Diagnosis::LimitOffByOne,
        4 => Diagnosis::SwappedLimits,
        5 => Diagnosis::WrongMap,
        6 => Diagnosis::UnnormalisedSinc,
        _ => Diagnosis::WrongStep,
    }
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn a_right_code_passes_on_the_hard_points_with_room_to_spare(
        (index, map) in problems(),
        n in prop_oneof![1..12_u64, 12..90_u64],
        form in select(&FORMS[..]),
        order in select(&ORDERS[..]),
        single: bool,
    ) {
        let problem = Problem::new(index, map);
        let code = Code { form, order, ..problem.code(n) };
        let report = match single {
            true => problem.check().bits(24).code(n, |t| code.in_type::<f32>(t)),
            false => problem.check().code(n, |t| code.at(t)),
        };
        let report = report.unwrap();
        prop_assert!(report.passed(), "{report}");
        for row in report.rows() {
            prop_assert!(row.deviation().unwrap() * 2 < row.allowance().unwrap(), "{row:?}");
        }
    }

    #[test]
    fn a_mistake_is_named_wherever_it_shows(
        (index, map) in problems(),
        n in 8..60_u64,
        mistake in mistakes(),
        points in point_sets(),
        order in select(&ORDERS[..]),
    ) {
        let problem = Problem::new(index, map);
        let mut code = Code { order, ..problem.code(n) };
        let diagnosis = commit(mistake, &mut code);
        let file = output(&points, FULL, |t| code.at(t));
        let report = problem.check().file(n, &file[..]).unwrap();
        let right = problem.code(n);
        let gaps = points.iter().map(|&t| (code.at(t) - right.at(t)).abs());
        let shows = gaps.filter(|gap| *gap > report.allowance() * 10).count() >= 5;
        prop_assert!(!shows || report.diagnosis() == Some(diagnosis), "{report}");
    }

    #[test]
    fn few_digits_never_lead_to_a_wrong_name(
        (index, map) in problems(),
        n in 8..60_u64,
        mistake in mistakes(),
        points in point_sets(),
        styles in [styles(), styles()],
    ) {
        let problem = Problem::new(index, map);
        let mut code = problem.code(n);
        let diagnosis = commit(mistake, &mut code);
        let file = output(&points, styles, |t| code.at(t));
        let report = problem.check().file(n, &file[..]).unwrap();
        let fair = [None, Some(diagnosis), Some(Diagnosis::Unknown)];
        prop_assert!(fair.contains(&report.diagnosis()), "{report}");
    }
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn a_right_code_passes_however_it_prints(
        (index, map) in problems(),
        n in 1..70_u64,
        points in point_sets(),
        styles in [styles(), styles()],
    ) {
        let problem = Problem::new(index, map);
        let code = problem.code(n);
        let file = output(&points, styles, |t| code.at(t));
        let report = problem.check().file(n, &file[..]).unwrap();
        prop_assert!(report.passed(), "{report}");
    }
}

#[test]
fn each_form_of_a_mistake_is_told_from_the_others() {
    use Diagnosis::*;
    type Change = fn(&mut Code);
    let forms: [(Change, Diagnosis, &str); 14] = [
        (|c| c.left += 1, LimitOffByOne, "from -M-1 to N,"),
        (|c| c.left -= 1, LimitOffByOne, "from -M+1 to N,"),
        (|c| c.right += 1, LimitOffByOne, "from -M to N+1,"),
        (|c| c.right -= 1, LimitOffByOne, "from -M to N-1,"),
        (
            |c| (c.left, c.right) = (c.left - 1, c.right - 1),
            LimitOffByOne,
            "-M+1 to N-1,",
        ),
        (
            |c| (c.left, c.right) = (c.right, c.left),
            SwappedLimits,
            "-N to M",
        ),
        (|c| c.maps = c.maps.map(other), WrongMap, "the map"),
        (|c| c.maps[0] = other(c.maps[0]), WrongMap, "the nodes of"),
        (|c| c.maps[1] = other(c.maps[1]), WrongMap, "the inverse of"),
        (|c| c.kernel = [1.0; 2], UnnormalisedSinc, "with sin(y)/y"),
        (
            |c| c.kernel = [PI * PI; 2],
            UnnormalisedSinc,
            "sin(π²y)/(π²y)",
        ),
        (|c| c.kernel[1] = 1.0, UnnormalisedSinc, "with sin(πy)/y"),
        (|c| c.steps[0] *= 1.2, WrongStep, "in the nodes alone"),
        (|c| c.steps[1] *= 0.9, WrongStep, "in sinc alone"),
    ];
    for (index, map, styles) in [(0, Map::Asinh, [Style::E(6); 2]), (3, Map::Log1p, FULL)] {
        let problem = Problem::new(index, map);
        for (change, diagnosis, phrase) in forms {
            let code = problem.code(23).with(change);
            let report = judge(&problem, 23, styles, |t| code.at(t));
            assert_names(&report, diagnosis, phrase);
        }
    }
}

#[test]
fn the_other_map_is_found_with_its_own_step() {
    let code = Problem::new(1, Map::Log1p).code(30);
    let report = judge(&Problem::new(1, Map::Asinh), 30, FULL, |t| code.at(t));
    assert_names(&report, Diagnosis::WrongMap, "log1p and its constants");

    let problem = Problem::new(3, Map::Asinh);
    let code = (problem.code(30)).with(|c| (c.maps, c.steps) = ([Map::Log1p; 2], [0.8; 2]));
    let report = judge(&problem, 30, FULL, |t| code.at(t));
    assert_names(&report, Diagnosis::WrongMap, "h = 0.8 and the map log1p");
}

#[test]
fn the_step_is_fitted_whatever_the_factor() {
    let problem = Problem::new(2, Map::Log1p);
    for factor in [
        0.02,
        1.0 / PI,
        0.5,
        0.999,
        1.0 + 1e-6,
        1.05,
        2.0,
        10.0,
        100.0,
    ] {
        let code = problem
            .code(25)
            .with(|c| c.steps = [c.steps[0] * factor; 2]);
        for (styles, accuracy) in [(FULL, 1e-9), ([Style::E(8), Style::F(13)], 1e-6)] {
            let report = judge(&problem, 25, styles, |t| code.at(t));
            assert_names(&report, Diagnosis::WrongStep, "fitted h");
            let miss = report.fitted_step().unwrap() / code.steps[0] - 1.0;
            assert!(miss.abs() < accuracy, "{factor}: {report}");
        }
    }
}

#[test]
fn single_precision_is_named_in_each_of_its_forms() {
    let single = |x: f64| f64::from(x as f32);
    for (index, map) in [(0, Map::Log1p), (2, Map::Asinh), (6, Map::Log1p)] {
        let problem = Problem::new(index, map);
        let code = problem.code(40);
        let named = |styles, code: &dyn Fn(f64) -> f64, phrase| {
            let report = judge(&problem, 40, styles, code);
            assert_names(&report, Diagnosis::SinglePrecision, phrase);
        };
        named(FULL, &|t| single(code.at(t)), "Every value");
        named(FULL, &|t| code.at(single(t)), "t rounded");
        for form in FORMS {
            let all = |t| Code { form, ..code }.in_type::<f32>(t);
            named([Style::G(17), Style::G(9)], &all, "Every value");
            let shortest = |t| (all(t) as f32).to_string().parse().unwrap();
            named([Style::Shortest; 2], &shortest, "Every value");
        }
    }
    let problem = Problem::new(3, Map::Log1p);
    // Seven digits cannot show it, so it is a hint and no diagnosis.
    let all = |t| problem.code(40).in_type::<f32>(t);
    let report = judge(&problem, 40, [Style::G(17), Style::E(6)], all);
    assert_names(&report, Diagnosis::Unknown, "would pass with 24 bits");
    let code = (problem.code(40)).with(|c| c.f = |t| f64::from((t * t * (-t).exp()) as f32));
    let report = judge(&problem, 40, FULL, |t| code.at(t));
    assert_names(&report, Diagnosis::SinglePrecision, "samples rounded");
}

#[test]
fn what_no_mistake_explains_is_unknown() {
    let problem = Problem::new(0, Map::Log1p);
    let code = problem.code(30);
    let noise = |t: f64| (1e4 * t.ln()).sin();
    let short = code.with(|c| c.left -= 1);
    let faults: [&dyn Fn(f64) -> f64; 3] = [
        &|t| code.at(t) + if t == 1.0 { 1e-6 } else { 0.0 },
        &|t| code.at(t) + 2e-8 * noise(t),
        &|t| short.at(t) + if t == 4.0 { 1e-6 } else { 0.0 },
    ];
    for fault in faults {
        for styles in [FULL, [Style::G(17), Style::E(6)]] {
            let report = judge(&problem, 30, styles, fault);
            assert_names(&report, Diagnosis::Unknown, "No known mistake");
        }
    }
    let report = judge(&problem, 30, [Style::G(17), Style::F(6)], |_| 0.0);
    assert_names(&report, Diagnosis::WrongOutput, "Every value is 0");
    let report = judge(&problem, 31, FULL, |t| code.at(t));
    assert_names(&report, Diagnosis::WrongN, "n-1 in place of n");
}

#[test]
fn the_two_questions_are_answered_apart() {
    let problem = Problem::new(2, Map::Log1p);
    let code = problem.code(60);
    let errors = [(0.5, 0.0), (1.0, 1e-13), (2.0, 1e-3), (3.0, f64::NAN)];
    let pairs = errors.map(|(t, error)| (t, code.at(t) + error));
    let report = problem.check().values(60, pairs).unwrap();
    let answers = report.rows().iter();
    let answers: Vec<_> = answers
        .map(|r| [r.is_within_bound(), r.is_the_sum()])
        .collect();
    assert_eq!(
        answers,
        [[true, true], [true, false], [false; 2], [false; 2]]
    );
    assert_eq!(report.failed(), 3);
    assert_names(&report, Diagnosis::NonFinite, "Finite rows fail too");

    let allowed = |error| problem.check().allow(error).unwrap().values(60, [pairs[1]]);
    assert!(allowed("2e-13").unwrap().passed());
    assert!(!allowed("5e-14").unwrap().passed());
}

#[test]
fn the_hard_points_find_what_the_papers_points_miss() {
    let problem = Problem::new(6, Map::Asinh);
    let (code, h) = (problem.code(120), problem.code(120).steps[0]);
    let unguarded = |t: f64| {
        let s = (t + (-(-2.0 * t).exp_m1() / 2.0).ln()) / h;
        if s == s.round() && s < 1e3 {
            f64::NAN
        } else {
            code.at(t)
        }
    };
    let report = judge(&problem, 120, FULL, unguarded);
    assert!(report.passed() && report.caveats()[0].contains("was not seen"));
    let report = problem.check().code(120, unguarded).unwrap();
    assert_names(&report, Diagnosis::NonFinite, "on nodes");

    let points = problem.check().points(120).unwrap();
    assert!(points[0] < (-121.0 * h).exp() && points.contains(&710.0));
    let has = |t: &f64| points.iter().any(|p| (p / t - 1.0).abs() < 1e-15);
    assert!(paper_points().iter().all(has));
}

#[test]
fn every_spelling_of_a_missing_value_is_counted() {
    let problem = Problem::new(0, Map::Log1p);
    let mut file = format!("t,value\n1,{:e}\n", problem.code(9).at(1.0));
    let spellings = ["-nan", "NaN", "1.#INF", "********", "", "-Infinity"];
    file.extend(spellings.map(|text| format!("2,{text}\n")));
    file += "*****,0.25\n";
    let report = problem.check().file(9, file.as_bytes()).unwrap();
    assert_eq!((report.rows().len(), report.failed()), (8, 7));
    assert_names(&report, Diagnosis::NonFinite, "7 rows");
}

#[test]
fn short_points_are_exact_and_fixed_ones_are_rounded() {
    let problem = Problem::new(2, Map::Asinh);
    let code = problem.code(30);
    let points = [0.001, 0.25, 0.5, 2.0, 7.5];
    let passes = |style, exact| {
        let file = output(&points, [style, Style::G(17)], |t| code.at(t + 1e-5));
        let report = problem.check().exact_points(exact).file(30, &file[..]);
        report.unwrap().passed()
    };
    assert!(!passes(Style::G(6), false));
    assert!(passes(Style::F(4), false));
    assert!(!passes(Style::F(4), true));
    assert!(!passes(Style::F(6), false));
}

#[test]
fn values_can_show_that_fixed_points_are_exact() {
    let problem = Problem::new(2, Map::Log1p);
    let (right, wrong) = (problem.code(60), problem.code(60).with(|c| c.left += 1));
    let points: Vec<f64> = (1..=12).map(|i| f64::from(i) / 2.0).collect();
    let judge = |code: &dyn Fn(f64) -> f64| {
        let file = output(&points, [Style::F(1), Style::G(17)], code);
        problem.check().file(60, &file[..]).unwrap()
    };
    assert!(judge(&|t| right.at(t)).rows()[0].allowance().unwrap() < 1e-13);
    assert!(judge(&|t| right.at(t + 0.04)).passed());
    assert_names(&judge(&|t| wrong.at(t)), Diagnosis::LimitOffByOne, "-M-1");
}

#[test]
fn a_column_of_three_digits_throughout_is_rounded() {
    let problem = Problem::new(0, Map::Asinh);
    let report = judge(&problem, 20, [Style::G(3); 2], |t| problem.code(20).at(t));
    assert!(report.passed(), "{report}");
}

#[test]
fn the_few_long_points_among_short_ones_may_be_rounded() {
    let problem = Problem::new(1, Map::Log1p);
    let points: Vec<f64> = (-10..=10).map(|k| 2_f64.powi(k)).collect();
    for styles in [4, 5].map(|digits| [Style::G(digits), Style::G(digits + 5)]) {
        let passes = |code: &Code| {
            let file = output(&points, styles, |t| code.at(t));
            problem.check().file(20, &file[..]).unwrap().passed()
        };
        assert!(passes(&problem.code(20)));
        assert!(!passes(&problem.code(20).with(|c| c.left -= 1)));
    }
}

#[test]
fn empty_cells_are_not_blamed_on_overflow() {
    let check = |file: &str| Check::new(&Example::F2).file(20, file.as_bytes()).unwrap();
    let report = check("t,value\n0.5,\n2,\n");
    assert_names(&report, Diagnosis::NonFinite, "Every value is empty");
    assert!(!report.to_string().contains("Allowance"), "{report}");
    assert_names(&check("0.5,nan\n2,nan\n"), Diagnosis::NonFinite, "overflow");
}

#[test]
fn a_weak_check_says_what_it_could_not_have_seen() {
    let problem = Problem::new(1, Map::Asinh);
    let code = problem.code(70).with(|c| c.right -= 1);
    let report = judge(&problem, 70, [Style::G(17), Style::F(5)], |t| code.at(t));
    let caveats = report.caveats().join(" ");
    assert!(
        report.passed() && caveats.contains("below 5.00e-6"),
        "{report}"
    );
    assert!(caveats.contains("limit-off-by-one") && !caveats.contains("unnormalised"));
    assert!(!judge(&problem, 70, [Style::G(17), Style::F(10)], |t| code.at(t)).passed());
}

/// The sum for t·e^(−t) with α = 1, β = 1/2 and d = 3, in MPFR.
fn long_output(bits: u32, n: i32, factor: f64) -> String {
    let pi = Float::with_val(bits, Constant::Pi);
    let h = (pi.clone() * 6_u32 / n).sqrt() * factor;
    let row = |t: f64| {
        let s = Float::with_val(bits, t).exp_m1().ln() / &h;
        let term = |k: i32| {
            let (node, y) = ((h.clone() * k).exp().ln_1p(), (s.clone() - k) * &pi);
            (-node.clone()).exp() * node * y.clone().sin() / y
        };
        let sum = (-n / 2..=n).map(term).reduce(|a, b| a + b).unwrap();
        format!("{t} {sum:e}\n")
    };
    [0.125, 0.5, 1.0, 1.5, 2.0, 3.0, 10.0, 100.0]
        .map(row)
        .concat()
}

#[test]
fn the_allowance_follows_the_precision() {
    let f = |t: &Ball| t * (-t).exp();
    let hypotheses = Hypotheses::assert(Map::Log1p, 100, 1, "1/2", 3).unwrap();
    let judge = |bits, file: String| {
        let check = Check::new(&f).hypotheses(hypotheses.clone()).bits(bits);
        check.file(20, file.as_bytes()).unwrap()
    };
    for bits in [64, 113, 1500] {
        assert!(judge(bits, long_output(bits, 20, 1.0)).passed());
        assert!(!judge(bits + 20, long_output(bits, 20, 1.0)).passed());
    }
    let report = judge(200, long_output(200, 20, 1.0 + 1e-15));
    assert_names(&report, Diagnosis::WrongStep, "1.000000000000001 times");
}

#[test]
fn bad_input_is_an_error_and_never_a_pass() {
    let refused = |result: certsinc::Result<Report>, kind, phrase: &str| {
        let error = result.unwrap_err();
        assert!(
            error.kind() == kind && error.to_string().contains(phrase),
            "{error}"
        );
    };
    let (f2, bad) = (|| Check::new(&Example::F2), ErrorKind::BadInput);
    refused(f2().file(5, &b""[..]), bad, "no rows");
    refused(f2().file(5, &b"t,value\n"[..]), bad, "no rows");
    refused(f2().values(5, []), bad, "no rows");
    refused(f2().file(5, &b"1 0.3\n-1.5 0.2\n"[..]), bad, "line 2");
    refused(f2().code(0, |_| 0.0), bad, "n is 0");
    refused(f2().bits(0).code(5, |_| 0.0), bad, "bits is 0");
    assert!(f2().allow("-1e-9").is_err());
    let f = Formula::parse("t*exp(-t)").unwrap();
    refused(Check::new(&f).code(5, |_| 0.0), bad, "hypotheses");
    let false_k = Hypotheses::assert(Map::Log1p, "0.1", 1, "1/2", 1).unwrap();
    let result = Check::new(&f).hypotheses(false_k).code(5, |_| 0.0);
    refused(result, ErrorKind::Refuted, "contradicts");
}
