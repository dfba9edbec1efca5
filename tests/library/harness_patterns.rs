//! Planted bugs that are on no list of the harness, and codes under every map.

use std::f64::consts::{FRAC_PI_2, PI};

use certsinc::harness::Diagnosis::{self, *};
use certsinc::harness::{Check, Report};
use certsinc::{Domain, Example, Formula, Grid, Map};

use crate::harness_codes::{Style, output, paper_points};

const N: u64 = 41;
const LEFT: i32 = 41;
const RIGHT: i32 = 21;

fn h() -> f64 {
    (PI * 3.0 / (0.5 * N as f64)).sqrt()
}

fn f(t: f64) -> f64 {
    (-(-t).exp_m1()).sqrt() * (-t).exp()
}

fn inverse(t: f64) -> f64 {
    t + (-(-t).exp_m1()).ln()
}

fn sinc(y: f64) -> f64 {
    if y == 0.0 {
        1.0
    } else {
        (PI * y).sin() / (PI * y)
    }
}

fn node(k: f64) -> f64 {
    (k * h()).exp().ln_1p()
}

fn sample(k: f64) -> f64 {
    f(node(k))
}

/// A code for f2, in parts that a bug may replace.
#[derive(Clone, Copy)]
struct Program {
    limits: (i32, i32),
    sample: fn(f64) -> f64,
    x: fn(f64) -> f64,
    /// Of s and k.
    kernel: fn(f64, f64) -> f64,
    /// Of t and the sum.
    result: fn(f64, f64) -> f64,
}

const RIGHT_CODE: Program = Program {
    limits: (-LEFT, RIGHT),
    sample,
    x: inverse,
    kernel: |s, k| sinc(s - k),
    result: |_, sum| sum,
};

impl Program {
    fn at(self, t: f64) -> f64 {
        let s = (self.x)(t) / h();
        let terms = (self.limits.0..=self.limits.1).map(f64::from);
        (self.result)(
            t,
            terms.map(|k| (self.sample)(k) * (self.kernel)(s, k)).sum(),
        )
    }

    fn on_the_papers_points(self) -> Report {
        let file = output(&paper_points(), [Style::G(17); 2], |t| self.at(t));
        Check::new(&Example::F2).file(N, &file[..]).unwrap()
    }

    fn on_the_hard_points(self) -> Report {
        Check::new(&Example::F2).code(N, |t| self.at(t)).unwrap()
    }
}

macro_rules! bugs {
    ($($diagnosis:ident $phrase:literal: $part:ident = $change:expr;)*) => {
        [$(($diagnosis, $phrase, Program { $part: $change, ..RIGHT_CODE })),*]
    };
}

#[track_caller]
fn assert_names<H: Clone + Into<Option<certsinc::Hypotheses>>>(
    report: &Report<H>,
    diagnosis: Diagnosis,
    phrase: &str,
) {
    let said = report
        .explanation()
        .is_some_and(|text| text.contains(phrase));
    assert!(
        report.diagnosis() == Some(diagnosis) && said,
        "{phrase}: {report}"
    );
}

fn weighted(k: f64, is_hit: bool, factor: f64) -> f64 {
    sample(k) * if is_hit { factor } else { 1.0 }
}

#[test]
fn bugs_are_named_with_or_without_values_at_the_nodes() {
    let bugs = bugs! {
        WrongLimits "from 0 to 21": limits = (0, RIGHT);
        WrongLimits "(-N to N)": limits = (-RIGHT, RIGHT);
        WrongLimits "(-M+2 to N-3)": limits = (2 - LEFT, RIGHT - 3);
        WrongLimits "from -41 to 41": limits = (-LEFT, LEFT);
        MissingTerms "the term k = 0 is missing": sample = |k| weighted(k, k == 0.0, 0.0);
        MissingTerms "odd k": sample = |k| weighted(k, k % 2.0 != 0.0, 0.0);
        MissingTerms "terms nearest": kernel = |s, k| if (s - k).abs() < 10.0 { sinc(s - k) } else { 0.0 };
        ScaledTerms "k = 0 is doubled": sample = |k| weighted(k, k == 0.0, 2.0);
        ScaledTerms "k = -41 is halved, and the term k = 21 is halved": sample = |k| weighted(k, k == -41.0 || k == 21.0, 0.5);
        ScaledTerms "sign for odd k": sample = |k| weighted(k, k % 2.0 != 0.0, -1.0);
        ScaledTerms "derivative": sample = |k| sample(k) / (1.0 + (-k * h()).exp());
        ScaledSum "which is h": result = |_, sum| sum * h();
        ScaledSum "times -1": result = |_, sum| -sum;
        ShiftedTerms "shifted by 1": sample = |k| sample(k + 1.0);
        ShiftedTerms "shifted by 41": sample = |k| sample(k + 41.0);
        ShiftedTerms "shifted by 1": kernel = |s, k| sinc(s - k + 1.0);
        ShiftedTerms "half a step": sample = |k| sample(k + 0.5);
        ShiftedTerms "times 2": sample = |k| 2.0 * sample(k - 1.0);
        MirroredTerms "node -k": kernel = |s, k| sinc(s + k);
        MirroredTerms "reverse": sample = |k| sample(-20.0 - k);
        WrongMap "x = t in": x = |t| t;
        WrongMap "inverse of exp": x = f64::ln;
        WrongMap "the map itself": x = |t| t + (-t).exp().ln_1p();
        WrongMap "rows that fail": x = |t| if t > 10.0 { t } else { inverse(t) };
        WrongSamples "f(t)*exp(-0.5*t)": sample = |k| sample(k) * (-node(k) / 2.0).exp();
        WrongSamples "not f's samples": sample = |k| sample(k) / (1.0 + node(k));
        WrongSinc "3.1416 in place of π": kernel = |s, k| sinc((s - k) * (31416.0 / 1e4 / PI));
        WrongSinc "division by h": kernel = |s, k| sinc((s - k) * h());
        WrongSinc "|sinc|": kernel = |s, k| sinc(s - k).abs();
        WrongSinc "whole number": kernel = |s, k| sinc(s.floor() - k);
        SincAtZero "small number": kernel = |s, k| (PI * (s - k)).sin() / (PI * (s - k) + 1e-10);
        Cancellation "log1p": sample = |k| f((1.0 + (k * h()).exp()).ln());
        Cancellation "expm1": x = |t| if t < 1.0 { (t.exp() - 1.0).ln() } else { inverse(t) };
        Rounded "samples rounded to 6 decimals": sample = |k| (sample(k) * 1e6).round() / 1e6;
        Rounded "rounded to 8 decimals": result = |_, sum| (sum * 1e8).round() / 1e8;
        CutOff "are 0 from": result = |t, sum| if t > 15.0 { 0.0 } else { sum };
        ReturnsF "f(t) itself": result = |t, _| f(t);
        WrongOutput "the error": result = |t, sum| (sum - f(t)).abs();
        WrongOutput "plus 1": result = |_, sum| sum + 1.0;
        SinglePrecision "x rounded": x = |t| f64::from(inverse(t) as f32);
    };
    assert!(RIGHT_CODE.on_the_hard_points().passed());
    for (at, (diagnosis, phrase, program)) in bugs.into_iter().enumerate() {
        assert_names(&program.on_the_papers_points(), diagnosis, phrase);
        if at % 4 == 0 {
            assert_names(&program.on_the_hard_points(), diagnosis, phrase);
        }
    }
}

#[test]
fn values_at_the_nodes_tell_the_coefficients_from_the_kernel() {
    let bugs = bugs! {
        SincAtZero "taken for 0": kernel = |s, k| if s == k { 0.0 } else { sinc(s - k) };
        SincAtZero "within": kernel = |s, k| if (s - k).abs() < 1e-3 { 1.0 } else { sinc(s - k) };
        WrongSinc "coefficients and the map are right": kernel = |s, k| sinc(s - k) * sinc((s - k) / 40.0);
        ScaledTerms "k = 3 to 12 are scaled by 3": sample = |k| weighted(k, (3.0..13.0).contains(&k), 3.0);
    };
    for (diagnosis, phrase, program) in bugs {
        assert_names(&program.on_the_hard_points(), diagnosis, phrase);
    }
    let report = bugs[3].2.on_the_hard_points();
    let first = report.coefficients()[0];
    assert!(first.k == 3 && (first.found / sample(3.0) - 3.0).abs() < 1e-9);
    let report = bugs[2].2.on_the_papers_points();
    assert_names(&report, Unknown, "Add its values at the nodes");
}

#[test]
fn a_small_unknown_fault_is_not_blamed_on_binary32() {
    let result = |t: f64, sum: f64| sum + 3e-9 * (1e3 * t).sin();
    let report = Program {
        result,
        ..RIGHT_CODE
    }
    .on_the_papers_points();
    assert!(
        !report.passed() && !report.to_string().contains("24 bits"),
        "{report}"
    );
}

#[test]
fn a_pass_at_a_large_n_names_an_n_that_shows_the_bug() {
    let short_code = |n: u64| {
        let h = (PI * 6.0 / n as f64).sqrt();
        let term = move |t: f64, k: f64| f((k * h).exp().ln_1p()) * sinc(inverse(t) / h - k);
        let code = |t| {
            (-(n as i32)..n.div_ceil(2) as i32)
                .map(|k| term(t, k.into()))
                .sum()
        };
        let file = output(&paper_points(), [Style::G(17); 2], code);
        Check::new(&Example::F2).file(n, &file[..]).unwrap()
    };
    let report = short_code(400);
    let caveats = report.caveats().join(" ");
    assert!(
        report.passed() && caveats.contains("returns f itself"),
        "{report}"
    );
    let n = caveats
        .split("with n = ")
        .nth(1)
        .unwrap()
        .split(' ')
        .next()
        .unwrap();
    assert_eq!(
        short_code(n.parse().unwrap()).diagnosis(),
        Some(LimitOffByOne)
    );
}

#[test]
fn codes_are_checked_under_every_map_without_constants() {
    type Function = fn(f64) -> f64;
    let half: (&str, Function) = ("sqrt(t)/(1+t^2)", |t| t.sqrt() / (1.0 + t * t));
    let quick: (&str, Function) = ("t*exp(-t)", |t| t * (-t).exp());
    let line: (&str, Function) = ("(2+tanh(t))/(1+t^2)", |t| (2.0 + t.tanh()) / (1.0 + t * t));
    let arc: (&str, Function) = ("sqrt(1-t^2)*(2+t)", |t| (1.0 - t * t).sqrt() * (2.0 + t));
    let (zero, whole, finite) = (["0", "inf"], ["-inf", "inf"], ["-1", "1"]);
    let cases: [(_, _, _, Function, Function); 10] = [
        (
            Map::Asinh,
            zero,
            quick,
            |x| x.exp().asinh(),
            |t| t + (-(-2.0 * t).exp_m1() / 2.0).ln(),
        ),
        (Map::Exp, zero, half, f64::exp, f64::ln),
        (
            Map::Exp,
            ["-inf", "2"],
            ("(2-t)/(3-t)^3", |t| (2.0 - t) / (3.0 - t).powi(3)),
            |x| 2.0 - x.exp(),
            |t| (2.0 - t).ln(),
        ),
        (
            Map::Tanh,
            finite,
            arc,
            |x| (x / 2.0).tanh(),
            |t| ((1.0 + t) / (1.0 - t)).ln(),
        ),
        (Map::Sinh, whole, line, f64::sinh, f64::asinh),
        (Map::Linear, whole, line, |x| x, |t| t),
        (
            Map::DeLog1p,
            zero,
            quick,
            |x| (PI * x.sinh()).exp().ln_1p(),
            |t| (inverse(t) / PI).asinh(),
        ),
        (
            Map::DeExp,
            zero,
            half,
            |x| (FRAC_PI_2 * x.sinh()).exp(),
            |t| (t.ln() / FRAC_PI_2).asinh(),
        ),
        (
            Map::DeTanh,
            finite,
            arc,
            |x| (FRAC_PI_2 * x.sinh()).tanh(),
            |t| (((1.0 + t) / (1.0 - t)).ln() / PI).asinh(),
        ),
        (
            Map::DeSinh,
            whole,
            line,
            |x| (FRAC_PI_2 * x.sinh()).sinh(),
            |t| (t.asinh() / FRAC_PI_2).asinh(),
        ),
    ];
    for (map, [from, to], (text, f), forward, inverse) in cases {
        let (formula, domain) = (
            Formula::parse(text).unwrap(),
            Domain::new(from, to).unwrap(),
        );
        let h = if map.is_double() { 0.25 } else { 0.75 };
        let check = Check::new(&formula);
        let trial = |left| {
            check
                .on(Grid::new(map, &domain, h, left, 7).unwrap())
                .unwrap()
        };
        let code = |first: i32, shift: f64| {
            let term = move |t: f64, k: f64| f(forward((k + shift) * h)) * sinc(inverse(t) / h - k);
            move |t: f64| (first..=7).map(|k| term(t, k.into())).sum::<f64>()
        };
        for left in [8, 20] {
            let report = trial(left).code(code(-(left as i32), 0.0)).unwrap();
            assert!(report.passed() && report.hypotheses().is_none(), "{report}");
        }
        assert_names(
            &trial(8).code(code(-7, 0.0)).unwrap(),
            LimitOffByOne,
            "-M+1",
        );
        assert_eq!(
            trial(8).code(code(-3, 0.0)).unwrap().fitted_limits(),
            Some((-3, 7))
        );
        assert_names(&trial(8).code(code(-8, 1.0)).unwrap(), ShiftedTerms, "by 1");
    }
}
