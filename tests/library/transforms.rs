//! Laplace transforms in pieces, at real and complex points, and their inverses.

use certsinc::{Enclosure, ErrorKind, Formula, Integrator, Transformed};

use crate::pieces::{shared_rows, truth};

fn inverse(text: &str, t: &str) -> certsinc::Result<Transformed> {
    let f = Formula::parse(text)?;
    Ok(Integrator::new(&f)
        .relative_tolerance("1e-25")
        .inverse_laplace([t])?
        .remove(0))
}

#[test]
fn transforms_at_complex_points() {
    for (text, from, s, re, im) in [
        ("1", "0", "0.5-30i", "0.5/900.25", "30/900.25"),
        ("1/sqrt(t)", "0", "1e12j", "sqrt(pi/2e12)", "-sqrt(pi/2e12)"),
        (
            "sin(t)",
            "0",
            "1+1e8i",
            "(2-1e16)/((2-1e16)^2+4e16)",
            "-2e8/((2-1e16)^2+4e16)",
        ),
        (
            "heaviside(t-1)",
            "0",
            "1+i",
            "(cos(1)-sin(1))/2/e",
            "-(cos(1)+sin(1))/2/e",
        ),
        ("1/(1+x^2)", "-inf", "3i", "pi*exp(-3)", "0"),
        ("exp(-x^2)", "-inf", "2*pi*i", "sqrt(pi)*exp(-pi^2)", "0"),
    ] {
        let f = Formula::parse(text).unwrap();
        let request = Integrator::new(&f)
            .over(from, "inf")
            .relative_tolerance("1e-20");
        let value = request.laplace([s]).expect(text).remove(0);
        let (real, imaginary) = (value.enclosure(), value.imaginary().unwrap());
        assert!(
            real.overlaps(&truth(re)) && imaginary.overlaps(&truth(im)),
            "{text}: {value}"
        );
        let size = (real.sqr() + imaginary.sqr()).sqrt().upper();
        assert!(
            real.radius().max(&imaginary.radius()) <= size * 1e-20,
            "{text}: {value}"
        );
        assert!(value.samples() < 30_000, "{text}");
    }
}

#[test]
fn an_error_names_the_point_that_fails() {
    let f = Formula::parse("exp(2*t)").unwrap();
    let error = Integrator::new(&f)
        .laplace([3, 2, 1])
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("diverges") && error.contains("s = 2"),
        "{error}"
    );
}

#[test]
fn inverses_at_early_and_late_times_and_with_delays() {
    for (text, t, value) in [
        ("1/(s+1)", "1e-9", "exp(-1e-9)"),
        ("1/(s+1)", "500", "exp(-500)"),
        ("1/(s^2+1)", "1000", "sin(1000)"),
        ("1/sqrt(p)", "1e8", "1/sqrt(pi*1e8)"),
        ("1/(s-1e3)", "0.01", "exp(10)"),
        ("(1-exp(-s))^2/s^2", "1", "1"),
        ("exp(-pi*s)/s", "3", "0"),
        ("exp(-3*s)*sinh(s)/s^2", "2.5", "1/4"),
        ("exp(-sqrt((s+1)^2))/(s+1)", "3", "exp(-3)"),
        ("log(1+1/s^2)", "2", "1-cos(2)"),
    ] {
        let found = inverse(text, t).expect(text);
        assert!(found.enclosure().overlaps(&truth(value)), "{text}: {found}");
    }
}

#[test]
fn a_transform_outside_the_class_is_refused_with_the_reason() {
    for (text, t, reason) in [
        ("s/(s+1)", "1", "fall like a power"),
        ("exp(-s)*s", "0.5", "fall like a power"),
        ("1/log(s)", "1", "fall like a power"),
        ("tanh(s)/s", "1", "tanh(s)"),
        ("1/(s*(1-exp(-s)))", "1", "in a sum that divides"),
        ("exp(s)/s", "1", "delay -1"),
        ("exp(-s)/s", "1", "may jump at t = 1"),
        ("sin(s)/s^2", "1", "fall like a power"),
        ("1/(s+1e307)", "1", "scale s and t"),
        ("1/abs(s)", "1", "piecewise"),
    ] {
        let error = inverse(text, t).unwrap_err();
        assert!(
            error.to_string().contains(reason) && error.kind() == ErrorKind::Undecided,
            "{text}: {error}"
        );
    }
    assert_eq!(inverse("1/s", "0").unwrap_err().kind(), ErrorKind::BadInput);
}

#[test]
fn the_table_of_inverses() {
    for row in shared_rows("data/inverses.tsv") {
        match inverse(&row[0], &row[1]) {
            Ok(found) => assert!(
                found.enclosure().overlaps(&truth(&row[3])),
                "{}: {found}",
                row[0]
            ),
            Err(error) => assert_eq!(row[2], "refuse", "{}: {error}", row[0]),
        }
    }
}
