//! Antiderivatives and quantiles, against closed forms in MPFR at far higher precision.

use certsinc::rug::Float;
use certsinc::{Antiderivative, Ball, Enclosure, ErrorKind, Formula, Integrator, Interval};

use crate::pieces::truth;
use crate::reference::{parse, pi};
use crate::support::assert_holds;

fn antiderivative(text: &str, from: &str, to: &str, digits: u32) -> Antiderivative {
    let f = Formula::parse(text).unwrap();
    Integrator::new(&f)
        .over(from, to)
        .digits(digits)
        .antiderivative()
        .expect(text)
}

/// Evenly spaced points from −1 to 1, and as many that close in on 0 from both sides.
fn spread(count: i32) -> impl Iterator<Item = f64> + Clone {
    let x = move |i: i32| f64::from(i) / f64::from(count);
    (-count..=count).flat_map(move |i| [x(i), (x(i).abs() * -80.0).exp().copysign(x(i))])
}

/// Checks every way to a value, at low and at high accuracy.
#[track_caller]
fn check(
    text: &str,
    [from, to]: [&str; 2],
    points: impl Iterator<Item = f64>,
    exact: impl Fn(Float) -> Float,
) {
    let points: Vec<f64> = points.collect();
    let truths: Vec<Float> = points
        .iter()
        .map(|t| exact(Float::with_val(300, t)))
        .collect();
    for digits in [3, 12, 30] {
        let (table, limit) = (
            antiderivative(text, from, to, digits),
            0.1_f64.powi(digits as i32),
        );
        let mut short = vec![Interval::from(0.0); points.len()];
        table.eval_slice(&points, &mut short).unwrap();
        for ((value, short), truth) in table
            .eval_many(&points)
            .unwrap()
            .iter()
            .zip(short)
            .zip(&truths)
        {
            let near = Ball::new(truth.clone(), &parse("1e-70"));
            assert!(
                value.overlaps(&near) && value.radius() <= limit,
                "{text}: {value} for {truth}"
            );
            let is_narrow = short.hi() - short.lo() <= 2.0 * limit + 1e-14 * short.hi().abs();
            assert!(
                short.lo() <= near.upper() && near.lower() <= short.hi() && is_narrow,
                "{text}: {short} for {truth}"
            );
        }
    }
}

#[test]
fn the_error_function() {
    let points = spread(400).map(|x| 12.0 * x).chain([-1e300, 1e9]);
    check("exp(-t^2)/sqrt(pi)", ["-inf", "inf"], points, |t| {
        (-t).erfc() / 2u32
    });
}

#[test]
fn the_incomplete_gamma_function() {
    let points = spread(300).map(|x| 90.0 * x.abs());
    check("sqrt(t)*exp(-t)", ["0", "inf"], points, |t| {
        t.clone().sqrt().erf() * pi().sqrt() / 2u32 - t.clone().sqrt() * (-t).exp()
    });
}

#[test]
fn the_arcsine_law() {
    let points = spread(400).map(|x| (1.0 - x.abs()).copysign(x));
    check("1/(pi*sqrt(1-t^2))", ["-1", "1"], points, |t| {
        t.asin() / pi() + 0.5
    });
}

#[test]
fn the_cauchy_law() {
    let points = spread(400)
        .filter(|x| *x != 0.0)
        .map(|x| 1.0 / x)
        .chain([0.0, 1e300, -1e300]);
    check("1/(pi*(1+t^2))", ["-inf", "inf"], points, |t| {
        t.atan() / pi() + 0.5
    });
}

#[test]
fn kinks_jumps_and_singular_points_inside() {
    let points = || spread(100).map(|x| 2.0 * x + 0.5);
    check("1/sqrt(abs(t-1/2))", ["-1.5", "2.5"], points(), |t| {
        let x: Float = t - 0.5;
        (x.clone().abs().sqrt().copysign(&x) + parse("2").sqrt()) * 2u32
    });
    check("sign(t^2-2)+1", ["-1.5", "2.5"], points(), |t| {
        let root = parse("2").sqrt();
        (t.clone().min(&-root.clone()) + 1.5 + (t - root).max(&parse("0"))) * 2u32
    });
}

#[test]
fn a_steep_function_far_from_zero() {
    let points = spread(100).map(|x| 1e6 + 1.0 + x);
    check("cos(9*t)*9", ["1e6", "1e6+2"], points, |t| {
        (t * 9u32).sin() - parse("9e6").sin()
    });
}

#[test]
fn binary64_may_overflow_on_the_way_to_a_value() {
    let mut value = [Interval::from(0.0)];
    antiderivative("1e-300", "-1e308", "4e308", 3)
        .eval_slice(&[-5e307], &mut value)
        .unwrap();
    assert!((value[0].lo() - 5e7).abs() < 1.0 && (value[0].hi() - 5e7).abs() < 1.0);
}

#[test]
fn exact_points_at_and_beside_the_ends() {
    let table = antiderivative("1/sqrt(1/3-t)", "-2/3", "1/3", 40);
    for (t, value) in [("1/3", "2"), ("1/3-1e-70", "2-2e-35"), ("-2/3", "0")] {
        assert_holds(
            &table.eval(t).unwrap(),
            value
                .parse::<certsinc::Real>()
                .unwrap()
                .to_ball(400)
                .midpoint(),
        );
    }
    assert_eq!(
        table.eval("1/3+1e-90").unwrap_err().kind(),
        ErrorKind::BadInput
    );
    let range = table.eval(Interval::new(-0.5, 0.25).unwrap()).unwrap();
    assert!(range.contains(&truth("2-2*sqrt(5/6)")) && range.contains(&truth("2-2*sqrt(1/12)")));
}

#[test]
fn the_integral_need_not_converge_at_the_second_limit() {
    for (text, from, to, primitive) in [
        ("exp(t)", "-inf", "inf", "exp(t)"),
        ("1/(60-t)", "0", "60", "log(60/(60-t))"),
        ("cos(t)", "0", "inf", "sin(t)"),
        ("cos(t)/t-sin(t)/t^2", "pi", "inf", "sin(t)/t"),
        (
            "cos(t)/(t-60)-sin(t)/(t-60)^2",
            "-inf",
            "59",
            "sin(t)/(t-60)",
        ),
    ] {
        let (table, primitive) = (
            antiderivative(text, from, to, 15),
            Formula::parse(primitive).unwrap(),
        );
        for count in [2, 50] {
            let points: Vec<i32> = (4..4 + count).rev().collect();
            for (t, value) in points.iter().zip(table.eval_many(&points).expect(text)) {
                let exact = primitive.eval(&Ball::from_f64(f64::from(*t), 200));
                assert!(
                    value.overlaps(&exact) && value.radius() <= 1e-15,
                    "{text} at {t}: {value}"
                );
            }
        }
    }
    let f = Formula::parse("1/t").unwrap();
    assert!(
        Integrator::new(&f)
            .antiderivative()
            .unwrap_err()
            .to_string()
            .contains("diverges at t = 0")
    );
}

#[test]
fn a_relative_tolerance_holds_far_into_a_tail() {
    let (f, points) = (Formula::parse("exp(-t^2)").unwrap(), -30..=5);
    let request = Integrator::new(&f)
        .over("-inf", "inf")
        .relative_tolerance("1e-15");
    for (t, value) in points
        .clone()
        .zip(request.antiderivative_at(points).unwrap().enclosures())
    {
        let exact = Float::with_val(300, -t).erfc() * pi().sqrt() / 2u32;
        assert_holds(value, &exact);
        assert!(value.radius() <= exact * 1e-15);
    }
}

#[test]
fn quantiles_invert_the_distribution_function() {
    for (text, from, to, quantile) in [
        ("3/(1+t^2)", "-inf", "inf", "tan(pi*(p-1/2))"),
        ("exp(-t)", "0", "inf", "-log1p(-p)"),
        ("1/sqrt(t*(1-t))", "0", "1", "sin(pi*p/2)^2"),
        ("sin(t)", "0", "pi", "2*asin(sqrt(p))"),
    ] {
        let (f, shares) = (
            Formula::parse(text).unwrap(),
            ["1e-9", "0.3", "0.5", "1-1e-9"],
        );
        let found = Integrator::new(&f)
            .over(from, to)
            .digits(20)
            .quantiles(shares)
            .expect(text);
        for (p, t) in shares.iter().zip(found.enclosures()) {
            assert!(t.radius() <= 1e-20, "{text}: {t}");
            let exact = Formula::parse(quantile)
                .unwrap()
                .eval(&p.parse::<certsinc::Real>().unwrap().to_ball(300));
            assert!(t.overlaps(&exact), "{text} at {p}: {t}");
        }
    }
}

#[test]
fn quantiles_need_a_density() {
    for (text, to, share, cause) in [
        ("sin(t)", "4", "0.5", "nowhere negative"),
        ("sin(t)", "2*pi", "0.5", "nowhere negative"),
        ("1-2*exp(-1e12*(t-0.3)^2)", "1", "0.5", "nowhere negative"),
        ("(1-t/1e9)*exp(-t)", "inf", "0.5", "nowhere negative"),
        ("t*(t-1e-30)", "1", "0.5", "nowhere negative"),
        ("max(0,abs(t-2)-1)", "4", "0.5", "The best enclosure found"),
        ("1/(1+t)", "inf", "0.5", "diverges"),
        ("max(0,-t)", "1", "0.5", "no quantiles"),
        ("t", "1", "1", "between 0 and 1"),
    ] {
        let f = Formula::parse(text).unwrap();
        let error = Integrator::new(&f)
            .over(0, to)
            .digits(3)
            .quantiles([share])
            .unwrap_err()
            .to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn many_points_take_integrals_where_a_curve_would_be_dear() {
    let f = Formula::parse("cos(1e6*x)").unwrap();
    let points: Vec<f64> = (1..=32).map(|k| f64::from(k) / 32.0).collect();
    let request = Integrator::new(&f).over(0, 1).digits(15);
    let values = request.antiderivative_at(points.clone()).unwrap();
    for (t, value) in points.iter().zip(values.enclosures()) {
        assert!(value.contains(&truth(&format!("sin(1e6*{t})/1e6"))), "{t}");
    }
}
