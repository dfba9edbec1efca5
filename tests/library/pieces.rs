//! Integrals in pieces, against closed forms and against our peers' test suites.

use certsinc::{
    Ball, Enclosure, Error, ErrorKind, Formula, Integrator, PiecewiseIntegral, Real, Rule,
};

use crate::reference::parse;
use crate::support::shared_file;

fn integral(text: &str, from: &str, to: &str) -> certsinc::Result<PiecewiseIntegral> {
    Integrator::new(&Formula::parse(text)?)
        .over(from, to)
        .relative_tolerance("1e-30")
        .integral()
}

/// A constant formula, or a decimal that is right to 38 digits.
pub fn truth(text: &str) -> Ball {
    let value = text.parse::<Real>().expect(text).to_ball(400);
    Ball::new(value.midpoint().clone(), &(value.abs() * 1e-38).upper())
}

#[track_caller]
fn assert_right(text: &str, found: &Ball, value: &str) {
    let is_narrow = found.radius() <= parse("1e-30") * found.abs().lower();
    assert!(
        found.overlaps(&truth(value)) && is_narrow,
        "{text}: {found}"
    );
}

/// Each line has an integrand, its limits and its integral.
#[track_caller]
fn check(rows: &str) {
    for row in rows.lines().filter(|row| !row.trim().is_empty()) {
        let [text, from, to, value] = row.split_whitespace().collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let found = integral(text, from, to).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_right(text, found.enclosure(), value);
    }
}

#[test]
fn singular_and_infinite_ends() {
    check(
        "(1-x)^(-0.99999999) 0 1 1e8
        log(t)/(t-1) 0 1 pi^2/6
        1/(t*log(t)^1.5) 2 inf 2/sqrt(log(2))
        1/(t*(pi^2+log(t)^2)) 0 inf 1
        log(log(t))/(t*log(t)^2) e inf 1
        1/t^1.000001 1 inf 1e6
        sin(t)*(1-cos(t))^(-0.99) 0 pi 100*2^0.01
        sinh(t)/sqrt(cosh(1)-cosh(t)) 0 1 2*sqrt(cosh(1)-1)
        1/sqrt(1-t-t^2) 0 (sqrt(5)-1)/2 pi/2-asin(1/sqrt(5))
        asin(t)/t 0 1 pi/2*log(2)
        acosh(t)/t^2 1 inf pi/2
        t*cot(t) 0 pi/2 pi/2*log(2)
        cos(20*log(t)) 0 1 1/401
        exp(-t-1/t)/sqrt(t) 0 inf sqrt(pi)*exp(-2)
        exp(-t^0.1) 0 inf 3628800
        2*t*exp(t^2-exp(t^2)) 0 inf 1/e
        exp(-t)^(-99999999/100000000)*exp(-t) 0 inf 1e8
        t-log(1+exp(t)) 0 inf -pi^2/12
        pi/2-atan(t)-t/(1+t^2) 0 inf 1
        1/(1+t^1000) 0 inf pi/1000/sin(pi/1000)
        exp(t) 0 -inf -1
        (2*t*cos(t^2)-sin(t^2))*exp(-t)+exp(-t) 0 inf 1
        t*sin(t^2)*exp(-t^2) 0 inf 1/4
        t*cos(exp(-4e8)) 0 2 2",
    );
}

#[test]
fn singular_points_kinks_and_jumps_inside() {
    check(
        "log(abs(sin(t))) 0 3*pi -3*pi*log(2)
        log(t)/(t^2-1) 0 inf pi^2/4
        (sin(t)+1)/sqrt(abs(cos(t)-t)) 0 1 2+2*sqrt(1-cos(1))
        (sin(t)+1)*sqrt(max(0,cos(t)-t)) 0 1 2/3
        cbrt(t) -1 8 45/4
        abs(sin(t))*exp(-t) 0 inf coth(pi/2)/2
        floor(t)*exp(-t) 0 inf 1/(e-1)
        floor(-log(t)) 0 1 1/(e-1)
        ceil(t^2) 0 2 7-sqrt(2)-sqrt(3)
        max(0,1e-20-(t-1/3)^2) 0 1 4/3*1e-30
        abs(t-sin(t)) -1 1 2*cos(1)-1
        sqrt(t^2) -1 2 5/2
        heaviside(t-2)*exp(-t)/sqrt(t-2) 0 inf sqrt(pi)*exp(-2)
        min(1,1/t^2) -inf inf 4
        abs(abs(t)-1) -2 2 2",
    );
}

#[test]
fn peaks_near_poles_long_stretches_and_extreme_sizes() {
    check(
        "exp(-(t-1e20)^2) 0 inf sqrt(pi)
        1/(1+(t-1e6)^2) -inf inf pi
        exp(-sqrt(1+(t-100)^2))*(t-100)/sqrt(1+(t-100)^2) 0 inf exp(-sqrt(10001))
        exp(-sqrt(1+(t-100)^2))/sqrt(1+(t-100)^2)*abs(t-100) -inf inf 2/e
        1/((t-1/3)^2+1e-60) 0 1 1e30*(atan(1e30/3)+atan(2e30/3))
        1/(t^2-2*t+1+1e-20) 0 2 2e10*atan(1e10)
        1/t 1e-100 1e100 200*log(10)
        t*exp(-t^2) 100 inf exp(-1e4)/2
        1e100*log(t) 0 1 -1e100
        sin(t)+1e-120 -5 5 1e-119
        sin(t)^2 0 1e9 5e8-sin(2e9)/4
        t*cos(t^2) 0 1e4 sin(1e8)/2",
    );
}

#[test]
fn oscillating_tails() {
    check(
        "sin(t)^3/t^3 0 inf 3*pi/8
        105*sin(t)*sin(t/3)*sin(t/5)*sin(t/7)/t^4 0 inf pi/2
        sin(sqrt(t))/t 0 inf pi
        sin(1/t)/t 0 inf pi/2
        cos(t^2) -inf inf sqrt(pi/2)
        cos((t-3)^2) -inf inf sqrt(pi/2)
        cos(t^2)*cos(6*t) 0 inf sqrt(pi/8)*(cos(9)+sin(9))
        t*sin(t)/(1+t^2) 0 inf pi/2/e
        (1-cos(t))/t^2 0 inf pi/2
        sin(exp(t)) -inf inf pi/2
        cos(t)/((t-300)^2+1) -inf inf pi*cos(300)/e
        cos(t)/sqrt((1+t^2)^2) 0 inf pi/2/e
        sin(t)*t^3/exp(log(t^4)) 0 inf pi/2",
    );
}

#[test]
fn a_frequency_may_be_a_long_sum() {
    let terms: Vec<String> = (2..412).map(|n| format!("atan({n})")).collect();
    let f = Formula::parse(&format!("sin(({})*t)/t", terms.join("+"))).unwrap();
    let found = Integrator::new(&f).digits(5).integral().unwrap();
    assert!(found.enclosure().overlaps(&truth("pi/2")), "{found}");
}

#[test]
fn divergence_is_claimed_only_where_it_is_proved() {
    for (text, from, to, place) in [
        ("tan(x)", "0", "2", "x = pi/2"),
        ("1/(cos(t)-t)", "0", "1", "t ≈ 0.73908"),
        ("1+1e-60/(t-1/3)^2", "0", "1", "t = 1/3"),
        ("1/(t*log(t))", "2", "inf", "t = inf"),
        ("exp(1/t)", "0", "1", "t = 0"),
        ("exp(-t)", "-inf", "0", "t = -inf"),
        ("sin(t)^2/t", "1", "inf", "t = inf"),
        ("exp(-t)*tan(t)", "0", "inf", "pi/2"),
        ("exp(t)/cos(t)", "-inf", "0", "pi/2"),
        ("1/(t-1-1e-12)", "0", "2", "t = 1.000000000001"),
    ] {
        let error = integral(text, from, to).unwrap_err();
        assert!(
            matches!(error, Error::Diverges(_)) && error.to_string().contains(place),
            "{text}: {error}"
        );
    }
    for (text, from, to, cause) in [
        ("sin(t)", "0", "inf", "is not known"),
        ("1-sign(cos(x^2))", "0", "inf", "is not known"),
        ("sign(cos(x^2))/x", "1", "inf", "is not known"),
        ("sqrt((x-400)*(x-600))", "1", "1000", "not real near x = 5"),
        ("x^(2^32)", "-1", "0", "may not be whole"),
        ("(x-x)/floor(x)", "0", "1", "may vanish"),
        ("t*sin(t)", "0", "inf", "is not known"),
        ("(1+1/t)*sin(t)", "1", "inf", "is not known"),
        ("sqrt(1-t^2)", "0", "1+1e-50", "sqrt(1-t^2) is not real"),
        ("log(cos(t))", "-2", "0.3", "not real"),
        ("sqrt(1-1e9*exp(-1e12*(t-0.3)^2))", "0", "1", "not real"),
        ("1/(t*log(t)^1.001)", "2", "inf", "is not known"),
        ("floor(1e9*t)", "0", "1", "limit on the work"),
        (
            "(t-floor(t))/t^2",
            "1",
            "inf",
            "The best enclosure found is [0.4",
        ),
        ("sin(t)", "-1", "1", "The best enclosure found"),
    ] {
        let error = integral(text, from, to).unwrap_err();
        let message = error.to_string();
        assert!(
            message.contains(cause) && !message.contains("diverges"),
            "{text}: {message}"
        );
        assert_eq!(error.kind(), ErrorKind::Undecided);
    }
}

#[test]
fn ends_at_a_high_precision() {
    for (text, to, value) in [
        ("sqrt(t)*log(t)", "1", "-4/9"),
        ("sqrt(1-t^2)", "1", "pi/4"),
        ("log(sqrt(t))^2/(1+t^2)", "inf", "pi^3/32"),
        ("t^(-1/3)/(1+t)", "inf", "2*pi/sqrt(3)"),
        ("(t*cos(t)-sin(t))/t^2", "1", "sin(1)-1"),
    ] {
        let f = Formula::parse(text).unwrap();
        let found = Integrator::new(&f)
            .over(0, to)
            .digits(330)
            .integral()
            .unwrap();
        let (found, truth) = (
            found.enclosure(),
            value.parse::<Real>().unwrap().to_ball(1400),
        );
        assert!(
            found.overlaps(&truth) && found.radius() <= parse("1e-330"),
            "{text}: {found}"
        );
    }
}

#[test]
fn a_capital_e_is_not_integrated_as_a_constant_by_mistake() {
    let error = integral("sqrt(E)*exp(-E)", "0", "10").unwrap_err();
    assert!(error.to_string().contains("another letter"), "{error}");
    assert!(integral("E^(-x)", "0", "1").is_ok() && integral("1E-3*e", "0", "1").is_ok());
}

#[test]
fn the_pieces_tile_the_interval_and_add_up() {
    let found = integral("abs(t-1)*sin(t)/t^2.5", "inf", "0.5").unwrap();
    let pieces = found.pieces();
    assert_eq!(
        [pieces[0].from(), pieces[pieces.len() - 1].to()].map(ToString::to_string),
        ["inf", "0.5"]
    );
    assert!(pieces.windows(2).all(|pair| pair[0].to() == pair[1].from()));
    assert_eq!(pieces[0].rule(), Rule::Turned);
    let sum = pieces.iter().fold(Ball::from_f64(0.0, 200), |sum, piece| {
        sum + piece.enclosure()
    });
    assert!(sum.overlaps(found.enclosure()) && sum.is_negative());
    assert!(integral("1/t", "0", "0").unwrap().enclosure().radius() == 0);
}

#[test]
fn the_default_gives_a_small_value_its_digits_and_either_tolerance_is_enough() {
    let (small, odd) = (
        Formula::parse("1e-50*exp(-t)").unwrap(),
        Formula::parse("sin(t)").unwrap(),
    );
    let found = Integrator::new(&small).integral().unwrap();
    assert!(found.enclosure().overlaps(&truth("1e-50")) && found.enclosure().radius() < 1e-62);
    assert!(
        Integrator::new(&odd)
            .over(-1, 1)
            .integral()
            .unwrap()
            .enclosure()
            .radius()
            < 1e-12
    );
    let either = Integrator::new(&odd)
        .over(-1, 1)
        .relative_tolerance("1e-30")
        .digits(5)
        .integral();
    assert!(
        either
            .unwrap()
            .enclosure()
            .contains(&Ball::from_f64(0.0, 53))
    );
}

#[test]
fn a_result_does_not_depend_on_the_threads_or_on_earlier_calls() {
    let f = Formula::parse("log(cos(t))").unwrap();
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| {
            Integrator::new(&f)
                .over(0, "pi/2")
                .digits(150)
                .integral()
                .unwrap()
                .enclosure()
                .to_decimals()
        })
    };
    assert_eq!(on(1), on(3));
}

/// The rows of a table beside the checkout, without its header.
pub fn shared_rows(name: &str) -> Vec<Vec<String>> {
    let text = shared_file(name)
        .map(|path| std::fs::read_to_string(path).unwrap())
        .unwrap_or_default();
    text.lines()
        .skip(1)
        .map(|line| line.split('\t').map(String::from).collect())
        .collect()
}

#[test]
fn the_peers_integrals() {
    let (mut refused, rows) = (Vec::new(), shared_rows("data/integrals.tsv"));
    for row in rows
        .iter()
        .filter(|row| cfg!(feature = "special") || !row[4].contains("special"))
    {
        match integral(&row[1], &row[2], &row[3]) {
            Ok(found) => assert_right(&row[1], found.enclosure(), &row[5]),
            Err(error) => refused.push(format!("{}: {error}", row[1])),
        }
    }
    assert!(refused.len() <= 1, "{refused:#?}");
}

#[test]
fn the_integrals_of_public_bug_reports() {
    let rows = shared_rows("data/cases.tsv");
    let is_built = |text: &str| cfg!(feature = "special") || Formula::parse(text).is_ok();
    for row in rows
        .iter()
        .filter(|row| row[0] == "integrate" && is_built(&row[1]))
    {
        match integral(&row[1], &row[2], &row[3]) {
            Ok(found) => assert_right(&row[1], found.enclosure(), &row[5]),
            Err(error) => assert!(error.to_string().contains(&row[5]), "{}: {error}", row[1]),
        }
    }
}

#[test]
fn the_traps_are_refused_or_rightly_enclosed() {
    for row in shared_rows("data/integral-traps.tsv") {
        match integral(&row[0], &row[1], &row[2]) {
            Ok(found) => assert_right(&row[0], found.enclosure(), &row[4]),
            Err(error) => assert!(
                row[3] == "refuse" && error.kind() == ErrorKind::Undecided,
                "{error}"
            ),
        }
    }
}
