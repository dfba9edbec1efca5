//! Integrals and Laplace transforms against closed forms.

use certsinc::{
    Ball, Enclosure, Error, ErrorKind, Example, Formula, Hypotheses, Map, Quadrature, Status,
};

use crate::corpus::{assert_encloses, functions, traps};
use crate::reference::MAPS;

#[test]
fn every_listed_integral_is_enclosed() {
    for (f, cells) in functions().filter(|(_, cells)| !cells[5].is_empty()) {
        for (map, digits) in [
            (Map::Log1p, 12),
            (Map::Log1p, 30),
            (Map::Log1p, 50),
            (Map::Asinh, 12),
        ] {
            let integral = Quadrature::new(&f)
                .map(map)
                .digits(digits)
                .integral()
                .unwrap();
            assert_eq!(integral.hypotheses().status(), Status::Proved);
            assert_encloses(integral.enclosure(), cells[5], 59, digits, &f);
        }
    }
}

#[test]
fn published_constants_serve_at_a_hundred_digits() {
    let integral = Quadrature::new(&Example::F2)
        .digits(100)
        .integral()
        .unwrap();
    assert_eq!(integral.hypotheses().status(), Status::Published);
    assert_encloses(
        integral.enclosure(),
        "2/3",
        115,
        100,
        Example::F2.to_formula(),
    );
}

#[test]
fn a_closure_that_is_unbounded_at_zero_takes_asserted_constants() {
    // With u = 1 − e^(−t) the integral is that of u^(−1/2), and that with e^(−t) more is 4/3.
    let f = |t: &Ball| (-t).exp() / (-(-t).exp_m1()).sqrt();
    let name = Formula::parse("exp(-t)/sqrt(1-exp(-t))").unwrap();
    for map in MAPS {
        let request = || {
            Quadrature::new(&f)
                .hypotheses(Hypotheses::assert(map, 2, "-1/2", 1, "1.5").unwrap())
                .digits(20)
        };
        let integral = request().integral().unwrap();
        assert_eq!(integral.hypotheses().status(), Status::Asserted);
        assert_encloses(integral.enclosure(), "2", 99, 20, &name);
        let transform = request().laplace(&["1", "-1/2"]).unwrap();
        assert_encloses(&transform.values()[0], "4/3", 99, 20, &name);
        assert_encloses(&transform.values()[1], "pi", 99, 20, &name);
        assert_eq!(
            request().laplace(&[-1]).unwrap_err().kind(),
            ErrorKind::BadInput
        );
    }
    assert_eq!(
        Quadrature::new(&f).integral().unwrap_err().kind(),
        ErrorKind::BadInput
    );
    let too_small = Hypotheses::assert(Map::Log1p, "0.5", "-1/2", 1, 1).unwrap();
    assert_eq!(
        Quadrature::new(&f)
            .hypotheses(too_small)
            .integral()
            .unwrap_err()
            .kind(),
        ErrorKind::Refuted
    );
}

#[test]
fn a_divergent_integral_is_refused_with_the_reason() {
    for (text, reason) in [
        ("exp(-t)/t", "diverges"),
        ("tanh(t)", "diverges"),
        ("exp(-t)/(t-2)", "near t = 2"),
        ("exp(1/t-t)", "at 0"),
    ] {
        let error = Quadrature::new(&Formula::parse(text).unwrap())
            .integral()
            .unwrap_err();
        assert!(
            matches!(&error, Error::Unproved(why) if why.contains(reason)),
            "{text}: {error}"
        );
    }
}

#[test]
fn no_trap_gives_an_integral() {
    for (f, _) in traps() {
        assert_eq!(
            Quadrature::new(&f).integral().unwrap_err().kind(),
            ErrorKind::Undecided,
            "{f}"
        );
    }
}

#[test]
fn transforms_match_their_closed_forms() {
    let gamma = "0.577215664901532860606512090082402431042159335939923598805767";
    for (text, closed, points) in [
        ("1", "1/s", &["1e-3", "1", "1e6"][..]),
        ("sin(t)", "1/(1+s^2)", &["0.1", "2", "50"]),
        ("cos(3*t)", "s/(9+s^2)", &["1"]),
        ("sqrt(t)", "sqrt(pi)/2/s^1.5", &["3", "1/4", "pi"]),
        ("1/sqrt(t)", "sqrt(pi/s)", &["1", "7"]),
        (
            "log(t)",
            &format!("-({gamma}+log(s))/s"),
            &["0.5", "1", "20"],
        ),
        ("t*exp(-t)", "1/(1+s)^2", &["-1/2", "0", "3"]),
        ("sinh(t)", "1/(s^2-1)", &["1.5", "4"]),
        ("sin(t)/t", "atan(1/s)", &["1", "sqrt(2)*sqrt(2)/2", "10"]),
        (
            "exp(-1/(4*t))/sqrt(pi*t)",
            "exp(-sqrt(s))/sqrt(s)",
            &["1", "9"],
        ),
    ] {
        let f = Formula::parse(text).unwrap();
        let transform = Quadrature::new(&f)
            .digits(25)
            .laplace(points)
            .unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(transform.hypotheses().status(), Status::Proved);
        assert!(
            points.len() == 1 || transform.hypotheses().d().to_f64() <= std::f64::consts::FRAC_PI_2
        );
        for (s, value) in points.iter().zip(transform.values()) {
            let closed = closed
                .replace("sqrt", "#")
                .replace('s', &format!("({s})"))
                .replace('#', "sqrt");
            assert_encloses(value, &closed, 55, 25, &f);
        }
    }
}

#[test]
fn an_example_keeps_its_published_constants_while_they_serve() {
    // The transform of f2 is B(3/2, s + 1).
    for (points, values, status) in [
        (["0", "1"], ["2/3", "4/15"], Status::Published),
        (["-0.5", "1000.5"], ["pi/2", ""], Status::Published),
    ] {
        let transform = Quadrature::new(&Example::F2).laplace(&points).unwrap();
        assert_eq!(transform.hypotheses().status(), status);
        assert!(transform.hypotheses().d().to_f64() <= std::f64::consts::FRAC_PI_2);
        for (ball, value) in transform
            .values()
            .iter()
            .zip(values)
            .filter(|(_, value)| !value.is_empty())
        {
            assert_encloses(ball, value, 99, 12, Example::F2.to_formula());
        }
    }
    assert_eq!(
        Quadrature::new(&Example::F2)
            .laplace(&["-0.9"])
            .unwrap()
            .hypotheses()
            .status(),
        Status::Proved
    );
    assert_eq!(
        Quadrature::new(&Example::F2)
            .laplace(&["-1"])
            .unwrap_err()
            .kind(),
        ErrorKind::Undecided
    );
    assert_eq!(
        Quadrature::new(&Example::F2)
            .laplace::<f64>(&[])
            .unwrap_err()
            .kind(),
        ErrorKind::BadInput
    );
}

#[test]
fn limits_are_kept() {
    let request = || Quadrature::new(&Example::F2);
    assert!(matches!(
        request().digits(30).precision(53).integral(),
        Err(Error::Tolerance(_))
    ));
    assert!(matches!(
        request().memory_limit(1000).integral(),
        Err(Error::Limit(_))
    ));
    assert!(matches!(
        request().digits(1_000_000).integral(),
        Err(Error::Limit(_))
    ));
}
