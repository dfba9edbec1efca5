//! The prover, from a bare formula to enclosures, and its three answers.

use certsinc::{
    Approximant, Ball, Enclosure, Error, ErrorKind, Example, Formula, Hypotheses, Map, Prover,
    Status,
};

use crate::corpus::{assert_encloses, functions, traps};

fn formula(text: &str) -> Formula {
    text.parse().unwrap()
}

fn given(text: &str, [k, alpha, beta, d]: [&str; 4]) -> certsinc::Result<Hypotheses> {
    Prover::new(&formula(text))
        .k(k)
        .alpha(alpha)
        .beta(beta)
        .d(d)
        .prove()
}

#[test]
fn every_listed_function_evaluates_from_its_formula() {
    for (f, cells) in functions().filter(|(_, cells)| cells[1] != "integrate") {
        for (map, digits) in [(Map::Log1p, 12), (Map::Log1p, 30), (Map::Asinh, 12)] {
            let approximant = Approximant::builder(&f)
                .map(map)
                .digits(digits)
                .build()
                .unwrap();
            assert_eq!(approximant.hypotheses().status(), Status::Proved);
            for (t, value) in ["0.001", "1.5", "7.25"].iter().zip(&cells[2..]) {
                assert_encloses(
                    approximant.eval(t).unwrap().enclosure(),
                    value,
                    48,
                    digits,
                    &f,
                );
            }
        }
    }
}

#[test]
fn functions_from_physics_and_statistics_are_proved_and_cheap() {
    for text in [
        "exp(-(t-50)^2/2)/sqrt(2*pi)",
        "1.5*sqrt(t)*exp(-t^1.5)",
        "sqrt(1/(2*pi*t^3))*exp(-(t-1)^2/(2*t))",
        "exp(t-exp(t)+1)",
        "t^4*exp(t)/(exp(t)-1)^2",
        "t^1.5/(exp((t-5)/0.025)+1)",
        "t^2*log(1-exp(-sqrt(t^2+1)))",
        "1/(exp(t^2)+1)",
        "(1/(exp(t)-1)-1/t+1/2)*exp(-t)/t",
        "exp(-t)/t^5/(exp(1/t)-1)",
        "exp(-t)/(2+cos(t))",
        "exp(-t)*sin(t^2)",
        "t^50*exp(-t)/10^64",
        "1e4*sqrt(t)*exp(-1e9*t)",
        "exp(-t)+exp(-t/1000)",
        "log(cosh(t))-t",
        "exp(-3*t-sqrt(t))+1",
        "1-exp(-t)*exp(-t^0.3)/(1+t/200)",
        "atan(exp(t))",
        "2^-t",
        "1",
    ] {
        let f = formula(text);
        let approximant = Approximant::builder(&f)
            .build()
            .unwrap_or_else(|error| panic!("{text}: {error}"));
        assert!(approximant.grid().samples() < 2000, "{text}");
        for t in [1e-9, 0.02, 1.0, 5.0, 50.3] {
            let direct = f.eval(&Ball::from_f64(t, 500));
            assert!(
                approximant.eval(t).unwrap().enclosure().overlaps(&direct),
                "{text} at {t}"
            );
        }
    }
}

#[test]
fn no_trap_gives_a_false_enclosure() {
    for (f, cells) in traps() {
        match Approximant::builder(&f).build() {
            Err(error) => assert_eq!(error.kind(), ErrorKind::Undecided, "{f}"),
            Ok(approximant) => {
                assert_eq!(cells[2], "either", "{f}");
                assert_encloses(
                    approximant.eval(cells[1]).unwrap().enclosure(),
                    cells[3],
                    29,
                    12,
                    &f,
                );
            }
        }
    }
}

#[test]
fn a_refusal_says_where_and_why() {
    for (text, reason) in [
        (
            "t*exp(-t)/(t-3)",
            "the denominator t-3 may vanish near t = 3",
        ),
        ("t*exp(-t)/(t-10^50)", "may vanish somewhere beyond t = "),
        ("t*exp(-t)/(t-10^-200)", "may vanish somewhere below t = "),
        ("t*exp(-t)*abs(t-1)", "kink near t = 1"),
        ("t*exp(-t)*log(t-1)", "log(t-1) is not real"),
        ("t/(1+t^3)", "decays no faster than a power"),
        ("t*exp(-sqrt(t))", "more slowly than any exponential"),
        ("t/(1+t)", "approaches its limit no faster than a power"),
        ("exp(t)", "grows exponentially"),
        // These two decay exponentially and grow, and their series do not show it.
        ("(1+exp(-t))/(1+t)-1/(1+t)", "not known to decay"),
        ("exp(t)*sin(t)/t", "not known to decay"),
        ("x*exp(-x)/(x-3)", "x-3 may vanish near x = 3"),
        ("exp(-t)/sqrt(t)", "unbounded at 0"),
        ("t*exp(-t)*sin(1/t)", "sin(1/t) as t tends to 0"),
    ] {
        let error = Prover::new(&formula(text))
            .map(Map::Log1p)
            .prove()
            .unwrap_err();
        assert!(
            matches!(&error, Error::Unproved(why) if why.contains(reason)),
            "{text}: {error}"
        );
    }
}

#[test]
fn the_limits_are_exact_and_given_at_zero() {
    let f = formula("log(1+exp(-t))+atan(exp(t))");
    let approximant = Approximant::builder(&f).build().unwrap();
    let ends = approximant.hypotheses().ends().unwrap();
    assert_eq!(*ends.at_zero(), "log(2)+pi/4".parse().unwrap());
    assert_eq!(*ends.at_infinity(), "pi/2".parse().unwrap());
    assert_encloses(
        approximant.eval(0).unwrap().enclosure(),
        "log(2)+pi/4",
        99,
        12,
        &f,
    );
    assert_encloses(
        approximant.eval("1e400").unwrap().enclosure(),
        "pi/2",
        99,
        12,
        &f,
    );
    assert!(approximant.hypotheses().statement().starts_with("Let "));
}

#[test]
fn the_proved_k_is_near_the_least_possible() {
    // The paper's d = π/2 for f3 puts a branch point on the edge, which no closed box can clear.
    for (example, d, least) in [
        (Example::F1, 3.0, 2.43),
        (Example::F2, 3.0, 2.304),
        (Example::F3, 1.57, 1.414),
    ] {
        let paper = example.hypotheses(Map::Log1p);
        let prover = Prover::new(example.to_formula())
            .alpha(paper.alpha())
            .beta(paper.beta())
            .d(d);
        let found = prover.prove().unwrap();
        assert!(
            (least..1.1 * least).contains(&found.k().to_f64()),
            "{example}: {}",
            found.k()
        );
        assert!(found.ends().is_none() && *found.scale() == 1.into());
    }
}

#[test]
fn given_constants_are_decided_close_to_the_least_k() {
    let f2 = "sqrt(exp(t)-1)*exp(-3*t/2)";
    assert_eq!(
        given(f2, ["2.31", "1/2", "1", "3"])
            .unwrap()
            .k()
            .to_string(),
        "2.31"
    );
    for k in ["2.2", "2.3"] {
        assert!(
            matches!(given(f2, [k, "1/2", "1", "3"]), Err(Error::Refuted(witness)) if witness.starts_with("at z = "))
        );
    }
    // Under asinh the edge of the paper's strip touches the map's branch point.
    for (example, map) in [
        (Example::F1, Map::Log1p),
        (Example::F2, Map::Log1p),
        (Example::F2, Map::Asinh),
    ] {
        let paper = example.hypotheses(map);
        let prover = Prover::new(example.to_formula())
            .map(map)
            .alpha(paper.alpha())
            .beta(paper.beta())
            .d(paper.d());
        assert_eq!(
            prover.k(paper.k()).prove().unwrap().status(),
            Status::Proved,
            "{example} {map}"
        );
    }
}

#[test]
fn false_constants_are_refuted_wherever_they_fail() {
    for (text, constants) in [
        ("sqrt(t)*exp(-t)", ["100", "0.51", "0.9", "1"]),
        ("sqrt(t)*exp(-t)", ["100", "0.5", "1.001", "1"]),
        ("t*exp(-t)", ["100", "1", "1", "1"]),
        ("exp(-t)", ["100", "1", "1", "1"]),
        ("t*exp(-t)/(t-3)", ["1000", "1", "0.5", "1"]),
        ("t*exp(-t)/((t-3)^2+1/4)", ["1000", "1", "0.5", "1"]),
        ("t*exp(-cosh(t))", ["1e9", "1", "1", "2"]),
        ("t*exp(-t)+t*exp(-10^6*(t-50)^2)", ["100", "1", "0.5", "1"]),
        ("t/(1+t^3)", ["1e9", "1", "0.01", "0.1"]),
    ] {
        assert_eq!(
            given(text, constants).unwrap_err().kind(),
            ErrorKind::Refuted,
            "{text}"
        );
    }
}

#[test]
fn a_value_on_another_branch_refutes_nothing() {
    // This is exp(-3t)·(exp(t) − 1), whose quotient stays below 35. Past the cut the formula is
    // larger by the factor 1 + 2e6.
    let text = "exp(-3*t)*(expm1(t)+1e6*(sqrt(expm1(t)^2)-expm1(t)))";
    assert!(given("exp(-3*t)*expm1(t)", ["35", "1", "2", "2"]).is_ok());
    assert!(given(text, ["35", "1", "2", "2"]).is_ok());
    // The same with a removable singularity, which leaves the question open.
    let f = formula(&format!("{text}*(t-5)/(t-5)"));
    let prover = Prover::new(&f).k(35).alpha(1).beta(2).d(2);
    assert_eq!(prover.prove_or_assert().unwrap().status(), Status::Asserted);
}

#[test]
fn missing_constants_are_found_for_the_function_itself() {
    let f = formula("t*exp(-t)/((t-3)^2+1)");
    for prover in [
        Prover::new(&f).d("0.5"),
        Prover::new(&f).alpha("0.5"),
        Prover::new(&f).beta("0.25"),
        Prover::new(&f).k("0.5"),
    ] {
        let found = prover.prove().unwrap();
        assert!(found.ends().is_none() && *found.scale() == 1.into() && found.d().to_f64() < 1.05);
    }
    assert_eq!(
        Prover::new(&f).d(2).prove().unwrap_err().kind(),
        ErrorKind::Undecided
    );
    assert_eq!(
        Prover::new(&f).alpha(2).prove().unwrap_err().kind(),
        ErrorKind::Refuted
    );
    assert_eq!(
        Prover::new(&f).alpha(0).prove().unwrap_err().kind(),
        ErrorKind::BadInput
    );
}

#[test]
fn an_overflow_inside_a_proved_formula_is_a_limit() {
    let f = formula("t*exp(-t)*exp(-1/t)*expm1(1/t)");
    let error = Approximant::builder(&f)
        .map(Map::Log1p)
        .build()
        .unwrap_err();
    assert!(
        matches!(&error, Error::Limit(why) if why.contains("overflows")),
        "{error}"
    );
}

#[test]
fn with_n_the_constants_suit_the_theorem() {
    for text in [
        "exp(-t-1/t)",
        "exp(-t^2/2)",
        "t^5*exp(-t)/120",
        "exp(-t)*cos(t)",
    ] {
        let f = formula(text);
        let bound = Approximant::builder(&f).n(40).build().unwrap().bound();
        let other = Prover::new(&f).prove().unwrap().theorem_bound(40).unwrap();
        assert!(
            bound < 1e-4 && bound < other.lower(),
            "{text}: {bound} and {other}"
        );
    }
}

#[test]
fn a_proof_for_one_formula_is_only_asserted_for_another() {
    let proved = Prover::new(&formula("t*exp(-t)")).prove().unwrap();
    let other = formula("t*exp(-t)/2");
    let approximant = Approximant::builder(&other)
        .hypotheses(proved)
        .build()
        .unwrap();
    assert_eq!(approximant.hypotheses().status(), Status::Asserted);
}

#[test]
fn a_refusal_claims_only_what_is_known() {
    for (text, reason) in [
        // These three integrals converge.
        ("exp(-t)/t*exp(-sqrt(log(1+1/t)))", "not known"),
        ("exp(-t)*t^(sqrt(2)^2-3+1e-3000)", "not known"),
        ("exp(t^2)*(sin(t)^2+cos(t)^2-1)", "may grow"),
        ("exp(-t)/t*exp(sqrt(log(1+1/t)))", "diverges"),
        ("exp(-t)/t*log(t)", "diverges"),
        ("exp(t^2)", "it grows"),
    ] {
        let f = formula(text);
        let error = Prover::new(&f).for_integral().prove().unwrap_err();
        assert!(error.to_string().contains(reason), "{text}: {error}");
    }
}
