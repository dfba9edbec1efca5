//! Values, tables and integrals under every map, on every kind of interval.

use certsinc::rug::Float;
use certsinc::{
    Approximant, Ball, Domain, Enclosure, Error, ErrorKind, Example, Formula, Grid, Hypotheses,
    Interval, Map, Prover, Quadrature, Real, Setup, Status,
};

use crate::reference::{self, BITS, parse};
use crate::support::assert_holds;

fn formula(text: &str) -> Formula {
    Formula::parse(text).unwrap()
}

fn domain(from: &str, to: &str) -> Domain {
    Domain::new(from, to).unwrap()
}

fn float(t: f64) -> Float {
    Float::with_val(BITS, t)
}

/// The values of `reach.tsv` are mpmath's at 400 digits, rounded to 45, or to 0 below 10⁻⁶⁰.
#[test]
fn thirty_digits_from_the_bare_formula() {
    let rows: Vec<&str> = include_str!("../data/reach.tsv").lines().skip(1).collect();
    assert!(rows.len() >= 40);
    for row in rows {
        let cells: Vec<&str> = row.split('\t').collect();
        let f = formula(cells[0]);
        let builder = Approximant::builder(&f).domain(domain(cells[1], cells[2]));
        let approximant = builder
            .digits(30)
            .build()
            .unwrap_or_else(|error| panic!("{f}: {error}"));
        assert_eq!(approximant.hypotheses().status(), Status::Proved);
        assert!(approximant.grid().samples() < 3000, "{f}");
        for pair in cells[3..].chunks(2) {
            let (value, truth) = (approximant.eval(pair[0]).unwrap(), parse(pair[1]));
            let rounding = truth.clone().abs() * 1e-44 + 1e-60;
            let is_held = value.enclosure().overlaps(&Ball::new(truth, &rounding));
            assert!(
                is_held && value.enclosure().radius() <= 1e-30,
                "{f} at {}: {value}",
                pair[0]
            );
        }
    }
}

#[test]
fn the_samples_of_a_double_exponential_map_grow_like_the_digits() {
    for (digits, most) in [(12, 120), (100, 1400)] {
        let builder = Approximant::builder(&Example::F2).map(Map::DeLog1p);
        let f2 = builder.digits(digits).build().unwrap();
        assert!(f2.grid().samples() <= most && f2.hypotheses().status() == Status::Proved);
        assert_holds(
            f2.eval(1.5).unwrap().enclosure(),
            &reference::example(Example::F2, &float(1.5)),
        );
    }
    let proved = Prover::of(&Example::F2).map(Map::DeLog1p).prove().unwrap();
    let grid = Grid::plan(&proved, "1e-1000", certsinc::Bound::Sharp).unwrap();
    assert!(grid.samples() <= 18_000);
}

#[test]
fn without_a_double_exponential_strip_the_cheapest_map_is_single() {
    for (text, from) in [
        ("t*exp(-t)/(3+cos(t))", "0"),
        ("sqrt(cos(3*asinh(t))+cosh(pi))/(1+t^2)", "-inf"),
    ] {
        let (f, domain) = (formula(text), domain(from, "inf"));
        let prover = || Prover::new(&f).domain(domain.clone());
        for map in domain.maps().into_iter().filter(|map| map.is_double()) {
            let error = prover().map(map).prove().unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Undecided, "{text} under {map}");
        }
        assert!(!prover().for_digits(100).prove().unwrap().map().is_double());
    }
}

#[test]
fn other_maps_take_over_only_where_nothing_is_said() {
    let (slow, quick) = (formula("t/(1+t^3)"), formula("t*exp(-t)"));
    let map_of = |builder: certsinc::Builder| builder.build().map(|f| f.grid().map());
    assert_eq!(map_of(Approximant::builder(&quick)).unwrap(), Map::Log1p);
    assert_eq!(map_of(Approximant::builder(&slow)).unwrap(), Map::DeExp);
    let cramped = || {
        Approximant::builder(&quick)
            .digits(60)
            .memory_limit(200_000)
    };
    assert_eq!(map_of(cramped()).unwrap(), Map::DeLog1p);
    assert!(matches!(
        map_of(cramped().map(Map::Log1p)),
        Err(Error::Limit(_))
    ));
    let with_d = Setup::new().constants([None, None, None, Some(1.into())]);
    let builder = || Approximant::builder(&slow);
    for tied in [
        builder().n(20),
        builder().map(Map::Log1p),
        builder().setup(with_d),
    ] {
        assert!(matches!(map_of(tied), Err(Error::Unproved(_))));
    }
}

#[test]
fn a_finite_end_gives_its_limit_and_a_point_beside_it_keeps_its_digits() {
    let f = formula("sqrt(1/3-x)+1");
    let build = |digits| {
        Approximant::builder(&f)
            .domain(domain("-1/7", "1/3"))
            .digits(digits)
            .build()
    };
    for approximant in [12, 60].map(|digits| build(digits).unwrap()) {
        assert!(approximant.eval("1/3").unwrap().enclosure().radius() < 1e-15);
        for (gap, root) in [("0", "0"), ("1e-18", "1e-9"), ("1e-90", "1e-45")] {
            let value = approximant.eval(format!("1/3-{gap}")).unwrap();
            assert_holds(value.enclosure(), &(parse(root) + 1));
        }
        for outside in ["1/3+1e-90", "-1"] {
            let error = approximant.eval(outside).unwrap_err();
            assert!(error.to_string().contains("-1/7 ≤ x ≤ 1/3"), "{error}");
        }
        // An interval that reaches the end.
        let value = approximant
            .eval(Interval::new(0.25, 0.333_333).unwrap())
            .unwrap();
        assert_holds(value.enclosure(), &(float(12.0).recip_sqrt() + 1));
    }
}

#[test]
fn nodes_beyond_the_range_of_the_arithmetic_come_from_the_series() {
    let f = formula("(1-t)^1e-9*t");
    let builder = Approximant::builder(&f).domain(domain("0", "1"));
    let value = builder.digits(20).build().unwrap().eval(0.5).unwrap();
    assert_holds(value.enclosure(), &((-parse("1e-9")).exp2() / 2));
}

type Truth = fn(Float) -> Float;

#[test]
fn tables_and_batches_hold_the_function_on_every_kind_of_interval() {
    let cases: [(&str, &str, &str, Map, Truth); 8] = [
        ("sqrt(1-t^2)+t", "-1", "1", Map::DeTanh, |t| {
            (1_u32 - t.clone().square()).sqrt() + t
        }),
        ("sqrt(t-1/3)", "1/3", "pi", Map::Tanh, |t| {
            (t - float(3.0).recip()).sqrt()
        }),
        ("atan(t-3)", "-inf", "inf", Map::DeSinh, |t| {
            (t - 3_u32).atan()
        }),
        ("1/(1+t^2)", "-inf", "inf", Map::Sinh, |t| {
            (t.square() + 1_u32).recip()
        }),
        ("1/cosh(t)", "-inf", "inf", Map::Linear, |t| t.sech()),
        ("1/sqrt(t)", "2", "inf", Map::DeExp, |t| t.recip_sqrt()),
        ("t*exp(t)", "-inf", "-1", Map::Log1p, |t| {
            t.clone().exp() * t
        }),
        ("t*exp(-t)", "-1", "inf", Map::DeLog1p, |t| {
            (-t.clone()).exp() * t
        }),
    ];
    for (text, from, to, map, truth) in cases {
        let (f, domain) = (formula(text), domain(from, to));
        let builder = Approximant::builder(&f).domain(domain.clone()).map(map);
        let approximant = builder.digits(11).room_for_table().build().unwrap();
        let (lo, hi) = (
            domain.from().to_f64().max(-40.0),
            domain.to().to_f64().min(40.0),
        );
        let table = approximant
            .table(lo..=hi)
            .unwrap_or_else(|error| panic!("{text}: {error}"));
        let (lo, hi) = table.range().into_inner();
        let beside = (0..50).flat_map(|k| [lo + 0.5_f64.powi(k), hi - 0.5_f64.powi(k)]);
        let across = (0..400).map(|i| lo + (hi - lo) * f64::from(i) / 400.0);
        let all = across.chain(beside).chain([hi, 0.0, 1e-9, -1e-9, 1e-200]);
        let points: Vec<f64> = all.filter(|t| table.range().contains(t)).collect();
        let mut slice = vec![Interval::from(0.0); points.len()];
        table.eval_slice(&points, &mut slice).unwrap();
        let [looked_up, summed] =
            [table.eval_many(&points), approximant.eval_many(&points)].map(Result::unwrap);
        for (i, t) in points.iter().enumerate() {
            for ball in [
                &slice[i].to_ball(),
                looked_up[i].enclosure(),
                summed[i].enclosure(),
            ] {
                assert_holds(ball, &truth(float(*t)));
                assert!(ball.radius() <= 1e-11, "{text} at {t}: {ball}");
            }
        }
        let by_sum = looked_up.iter().filter(|value| value.sum().is_some());
        assert!(by_sum.count() <= 4, "{text}");
    }
}

#[test]
fn one_grid_integrates_under_every_map() {
    let pi = reference::pi;
    for (text, from, to, truth) in [
        ("1/sqrt(1-t^2)", "-1", "1", pi()),
        ("exp(-t^2)", "-inf", "inf", pi().sqrt()),
        ("1/(4+t^2)", "-inf", "inf", pi() / 2),
        ("1/(sqrt(t-1)*t)", "1", "inf", pi()),
        ("exp(t/3)", "-inf", "0", float(3.0)),
    ] {
        let (f, domain) = (formula(text), domain(from, to));
        let integral = |map: Map| {
            Quadrature::new(&f)
                .domain(domain.clone())
                .map(map)
                .digits(20)
                .integral()
        };
        let found: Vec<_> = domain
            .maps()
            .into_iter()
            .filter_map(|map| integral(map).ok())
            .collect();
        assert!(found.len() >= 2, "{text}");
        for integral in found {
            assert_holds(integral.enclosure(), &truth);
            assert!(integral.enclosure().radius() <= 1e-20);
        }
    }
    let f = formula("1/(1+t)");
    let error = Quadrature::new(&f).map(Map::DeExp).integral().unwrap_err();
    assert!(error.to_string().contains("diverges"), "{error}");
    let grid = Grid::new(Map::DeTanh, &domain("0", "1"), "1/4", 12, 12).unwrap();
    let integral = Quadrature::new(&f).grid(grid).integral().unwrap();
    assert_holds(integral.enclosure(), &float(2.0).ln());
    assert!(integral.enclosure().radius() < 1e-8);
}

#[test]
fn a_relative_tolerance_is_met_at_each_point_or_refused() {
    let f = formula("sin(t)*exp(-t)");
    let points = [1e-30, 1.0, 200.0];
    let (_, values) = Approximant::builder(&f)
        .build_relative("1e-9", &points)
        .unwrap();
    for (t, value) in points.into_iter().zip(values) {
        let truth = float(t).sin() * float(-t).exp();
        assert_holds(value.enclosure(), &truth);
        assert!(value.enclosure().radius() <= truth.abs() * 1e-9);
    }
    let f = formula("(t-1)*exp(-t)");
    let error = Approximant::builder(&f)
        .build_relative("1e-9", &[1])
        .unwrap_err();
    assert!(
        matches!(&error, Error::Tolerance(why) if why.contains("best enclosure")),
        "{error}"
    );
    let either = Approximant::builder(&f)
        .digits(20)
        .build_relative("1e-9", &[1]);
    assert!(either.unwrap().1[0].enclosure().radius() <= 1e-20);
}

#[test]
fn ordinary_formulas_are_proved_under_some_map() {
    let cases: [(&str, f64, Truth); 7] = [
        ("exp(-t^1.07)", 1.0, |t| (-t).exp()),
        ("t-t", 1.0, |_| float(0.0)),
        ("exp(-t)/(1+sin(t)^2)", 1.0, |t| {
            (-t.clone()).exp() / (t.sin().square() + 1)
        }),
        ("1/(1+2^t+4^t)", 2.0, |_| float(21.0).recip()),
        ("exp(-exp(tanh(t)))*exp(-t)", 1.0, |t| {
            (-t.clone().tanh().exp() - t).exp()
        }),
        ("cosh(t)^(-2000000)", 0.001, |t| {
            (t.cosh().ln() * -2e6_f64).exp()
        }),
        ("log(cosh(t))*exp(-t/1000)", 9.0, |t| {
            t.clone().cosh().ln() * (t / -1000_i32).exp()
        }),
    ];
    for (text, t, truth) in cases {
        let built = Approximant::builder(&formula(text)).digits(8).build();
        let value = built
            .unwrap_or_else(|error| panic!("{text}: {error}"))
            .eval(t)
            .unwrap();
        assert_holds(value.enclosure(), &truth(float(t)));
    }
}

#[test]
fn a_given_exponent_or_k_is_decided_on_the_axis() {
    let f = formula("t*exp(-t)");
    let error = Prover::new(&f).beta(1).prove().unwrap_err();
    assert!(
        matches!(&error, Error::Refuted(why) if why.ends_with("lower beta")),
        "{error}"
    );
    // The formula is the weight itself.
    let f = formula("t/(1+t)*exp(-t)");
    let with = |k: &str| Prover::new(&f).alpha(1).beta(1).d(1).k(k).prove();
    assert!(with("1.0001").is_ok() && with("0.9999").is_err());
    let f = formula("t*(1-t)");
    let with = |k: &str| {
        Prover::new(&f)
            .domain(domain("0", "1"))
            .map(Map::DeTanh)
            .alpha(1)
            .beta(1)
            .d(1)
            .k(k)
            .prove()
    };
    assert!(with("1.05").is_ok());
    assert_eq!(with("0.99").unwrap_err().kind(), ErrorKind::Refuted);
}

#[test]
fn a_closure_takes_asserted_constants_on_any_interval_and_a_formula_can_refute_them() {
    let (interval, one) = (domain("2", "4"), || Some(Real::from(1)));
    let constants = [Some(5.into()), one(), one(), one()];
    let setup = Setup::new()
        .domain(interval.clone())
        .map(Map::DeTanh)
        .constants(constants);
    let parabola = |t: &Ball| (t - 2.0) * (-t + 4.0);
    let approximant = Approximant::builder(&parabola)
        .setup(setup)
        .build()
        .unwrap();
    let value = approximant.eval(2.5).unwrap();
    assert_holds(value.enclosure(), &float(0.75));
    assert_eq!(value.status(), Status::Asserted);
    assert!(
        approximant
            .confirm(&formula("(t-2)*(4-t)"), 2.5, &value)
            .is_ok()
    );
    let other = approximant.confirm(&formula("(t-2)*(4.001-t)"), 2.5, &value);
    assert_eq!(other.unwrap_err().kind(), ErrorKind::Refuted);

    let moved = Example::F2
        .hypotheses(Map::Log1p)
        .on(&domain("1", "inf"))
        .unwrap();
    assert_eq!(moved.status(), Status::Asserted);
    assert!(
        Hypotheses::assert(Map::Sinh, 1, 1, 1, 1)
            .unwrap()
            .on(&interval)
            .is_err()
    );
    assert!(Hypotheses::assert(Map::DeExp, 1, 1, 1, "pi/2").is_err());
}

#[test]
fn no_route_gives_the_limit_where_the_formula_jumps() {
    let is_refused = |error: Error| error.to_string().contains("may jump");
    let f = Formula::parse("sign(t)*exp(-t)").unwrap();
    let proved = Approximant::builder(&f).build().unwrap();
    assert!(proved.eval_many(&[0.0, 1.0]).is_err_and(is_refused));

    let f = Formula::parse("t*exp(-t)+1-sign(t)").unwrap();
    let constants = Hypotheses::assert(Map::Log1p, 3, 1, 0.5, 1.5).unwrap();
    let asserted = Approximant::builder(&f).hypotheses(constants);
    let (asserted, near) = (
        asserted.build().unwrap(),
        Interval::new(0.0, 0.125).unwrap(),
    );
    assert!(asserted.eval(0).is_err_and(is_refused));
    assert!(asserted.eval(near).is_err_and(is_refused));

    let (f, end) = (
        Formula::parse("sign(t-2^(-1000))").unwrap(),
        2_f64.powi(-1000),
    );
    let builder = Approximant::builder(&f).room_for_table();
    let builder = builder.domain(Domain::new(end, 1).unwrap());
    let table = builder.build().unwrap().table(end..=1.0).unwrap();
    assert!(table.eval(end).is_err_and(is_refused));
}
