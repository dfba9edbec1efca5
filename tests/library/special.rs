//! Special functions wherever a formula goes, and the error of a build that lacks them.

use certsinc::Formula;

fn error(text: &str) -> String {
    Formula::parse(text).unwrap_err().to_string()
}

#[test]
fn names_with_several_conventions_get_advice() {
    for (text, advice) in [
        ("gammainc(2,t)", "t^a*expint(1-a,t)"),
        ("EllipticK[t]", "m = k^2"),
        ("jn(1,t)", "besselj(n,t)"),
        ("psi(t)", "digamma"),
        ("besselj(t)", "takes an order and then its argument"),
        ("hyp0f1(1,t)", "unknown name"),
    ] {
        assert!(error(text).contains(advice), "{}", error(text));
    }
    // A function's name is a variable's unless a bracket follows.
    let f = Formula::parse("gamma*exp(-gamma)").unwrap();
    assert_eq!(f.variable(), "gamma");
}

#[cfg(not(feature = "special"))]
#[test]
fn the_default_build_names_the_command_that_installs_the_full_one() {
    for text in ["erf(t)", "t*beta(2,3)", "k0(t)", "euler*t"] {
        assert!(error(text).contains("`make install-special`"), "{text}");
    }
}

#[cfg(feature = "special")]
mod with_flint {
    use certsinc::rug::Float;
    use certsinc::{Approximant, Ball, Enclosure, Error, Formula, Integrator, Real};

    use super::error;
    use crate::support::shared_file;

    fn exact(text: &str) -> Ball {
        text.parse::<Real>().unwrap().to_ball(200)
    }

    fn integral(text: &str, from: &str, to: &str) -> Result<Ball, Error> {
        let f = Formula::parse(text)?;
        let request = Integrator::new(&f).over(from, to);
        Ok((request.relative_tolerance("1e-30").integral()?.enclosure()).clone())
    }

    #[track_caller]
    fn check(text: &str, from: &str, to: &str, truth: &Ball) {
        let value = integral(text, from, to).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert!(value.overlaps(truth), "{text}: {value} misses {truth}");
        assert!(value.radius() <= truth.abs().upper() * 1e-30, "{text}");
    }

    #[test]
    fn orders_and_constants_are_checked() {
        for (text, cause) in [
            ("besselj(t,1)", "must be a constant"),
            ("besselk(1e6,t)", "at most 1000 "),
            ("polygamma(1/2,t)", "a whole number"),
            ("t*gamma(-2)", "undefined"),
            ("t*gamma(1e12)", "too large"),
            ("t*ellipk(2)", "undefined"),
        ] {
            assert!(error(text).contains(cause), "{}", error(text));
        }
    }

    #[test]
    fn tails_that_decay_or_cancel_a_growth() {
        for (text, truth) in [
            ("erfc(t)^2", "(2-sqrt(2))/sqrt(pi)"),
            ("1-erf(t)", "1/sqrt(pi)"),
            ("airyai(t)^4", "log(3)/(24*pi^2)"),
            ("t*besselk(0,t)^4", "7/8*zeta(3)"),
            ("t*i0(t)*k0(t)^3", "pi^2/16"),
            ("besseli(1,t)*exp(-t)/t", "1"),
            ("dawsn(t)/t", "pi^(3/2)/4"),
            ("ei(t)*exp(-3*t)", "-log(2)/3"),
            ("expint(1,t)^2", "log(4)"),
            ("beta(t+1,2)", "log(2)"),
            ("gamma(t+1)/gamma(t+4)", "log(4/3)/2"),
            ("beta(t+1,3)", "log(4/3)"),
            ("beta(t+1/2,3)", "log(9/5)"),
            ("lambertw(1/t^2)", "sqrt(2*pi)"),
        ] {
            check(text, "0", "inf", &exact(truth));
        }
    }

    #[test]
    fn tails_that_oscillate() {
        for (text, truth) in [
            ("besselj(0,t)*log(t)", "-euler-log(2)"),
            ("besselj(-3,-t)", "1"),
            ("besselj(1,t)^2/t^2", "4/(3*pi)"),
            ("besselj(0,t)*besselj(1,2*t)", "1/2"),
            ("besselj(1,t)*besselj(0,t)^6", "1/7"),
            ("besselj(1,1/t)/t^2", "1"),
            ("bessely(1/3,t)", "-1/sqrt(3)"),
            ("airyai(-t)", "2/3"),
            ("ci(t)^2", "pi/2"),
            ("si(t)*sin(t)/t", "pi^2/8"),
        ] {
            check(text, "0", "inf", &exact(truth));
        }
        check("besselj(1,t)", "0", "1e6", &exact("1-besselj(0,1e6)"));
    }

    #[test]
    fn singular_points_at_the_ends_and_inside() {
        for (text, from, to, truth) in [
            ("lgamma(t)", "0", "1", "log(2*pi)/2"),
            ("lgamma(t)", "-2", "0", "log(2*pi)+3-2*log(2)"),
            ("ellipk(1-t^2)", "-1", "1", "pi^2/2"),
            ("ellipe(t)", "0", "1", "4/3"),
            ("ei(t)", "-1", "1", "ei(1)+ei(-1)-2*sinh(1)"),
            ("li(t)", "0", "1", "-log(2)"),
            ("lambertw(t)", "-1/e", "0", "1-3/e"),
            ("digamma(t)/gamma(t)", "-5/2", "3", "rgamma(-5/2)-1/2"),
        ] {
            check(text, from, to, &exact(truth));
        }
    }

    #[test]
    fn what_diverges_or_is_not_real_is_refused() {
        for (text, from, to, cause) in [
            ("gamma(t)", "-5/2", "-1/2", "diverges"),
            ("zeta(t)", "0", "3", "diverges"),
            ("besselj(0,t)^2", "0", "inf", "diverges"),
            ("besseli(0,t)*exp(-t)", "0", "inf", "diverges"),
            ("t*besselj(0,t)", "0", "inf", "not known"),
            ("besselk(0,t)", "-1", "1", "not real"),
            ("ellipk(t)", "0", "2", "not real"),
            ("besselj(1+sin(1)^2+cos(1)^2,t)", "-2", "-1", "branch cut"),
            ("ellipk(t)", "0", "1+1e-50", "branch cut"),
        ] {
            let message = integral(text, from, to).unwrap_err().to_string();
            assert!(message.contains(cause), "{text}: {message}");
        }
    }

    #[test]
    fn the_special_rows_of_the_shared_tables() {
        let mut count = 0;
        for name in ["data/integrals.tsv", "data/cases.tsv"] {
            let Some(path) = shared_file(name) else {
                return;
            };
            for line in std::fs::read_to_string(path).unwrap().lines() {
                let cells: Vec<&str> = line.split('\t').collect();
                let names = ["airy", "bessel", "beta", "ellip", "erf", "gamma", "lambert"];
                if names.iter().any(|name| cells[1].contains(name)) {
                    let value = Float::with_val(200, Float::parse(cells[5]).unwrap());
                    let truth = Ball::new(value.clone(), &(value * 1e-38));
                    check(cells[1], cells[2], cells[3], &truth);
                    count += 1;
                }
            }
        }
        assert!(count >= 14);
    }

    #[test]
    fn both_transforms() {
        let f = Formula::parse("besselj(0,t)").unwrap();
        let values = Integrator::new(&f).digits(25).laplace(["2"]).unwrap();
        assert!(values[0].enclosure().contains(&exact("1/sqrt(5)")));
        for (transform, truth) in [
            ("exp(s)*expint(1,s)", "1/3"),
            ("besselk(0,s)", "1/sqrt(3)"),
            ("exp(s)*erfc(sqrt(s))", "1/(3*pi*sqrt(2))"),
        ] {
            let f = Formula::parse(transform).unwrap();
            match Integrator::new(&f).digits(20).inverse_laplace([2]) {
                Ok(values) => assert!(values[0].enclosure().contains(&exact(truth)), "{transform}"),
                Err(error) => panic!("{transform}: {error}"),
            }
        }
    }

    #[test]
    fn approximants_hold_the_function() {
        for text in ["t*besselk(0,t)", "erf(t)*exp(-t)", "besselj(1,t)*exp(-2*t)"] {
            let f = Formula::parse(text).unwrap();
            let approximant = Approximant::builder(&f).digits(20).build().unwrap();
            for t in [1e-3, 1.5, 20.0] {
                let value = approximant.eval(t).unwrap();
                assert!(value.enclosure().contains(&f.eval(&Ball::from_f64(t, 200))));
            }
        }
    }
}
