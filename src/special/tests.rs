//! Each fact against values at points: MPFR's and mpmath's on the axis, and FLINT's off it.

use rug::Float;

use super::cell::{least, most};
use super::{Extent, Obstacle, Place, Special};
use crate::arith::{Ball, Complex, Elementary, Enclosure, Interval, Mag, Real};
use crate::formula::{Algebra, Expr, Fault, Formula, Node, Parameters};

pub(crate) type Point = Complex<Ball>;

/// A call of each function, with whole, negative, fractional and large orders.
pub(crate) const CALLS: &str = "gamma( rgamma( lgamma( loggamma( digamma( polygamma(1, polygamma(4, \
    erf( erfc( erfi( ei( expint(1, expint(2, expint(5, expint(0, expint(-2, expint(1/3, si( ci( \
    besselj(0, besselj(1, besselj(-3, besselj(12, besselj(1/2, besselj(-7/3, bessely(0, bessely(1, \
    bessely(-2, bessely(5, bessely(1/3, besseli(0, besseli(-1, besseli(4, besseli(-1/4, besselk(0, \
    besselk(1, besselk(-4, besselk(3/2, besselk(pi, airyai( airybi( airyaiprime( airybiprime( \
    ellipk( ellipe( lambertw( zeta(";

/// Principal values at one complex point.
pub(crate) struct At(pub(crate) Point);

impl Algebra for At {
    type Value = Point;

    fn constant(&self, x: &Real) -> Point {
        Complex::real(x.to_ball(self.0.re.precision()))
    }

    fn variable(&self) -> Point {
        self.0.clone()
    }

    fn neg(&self, a: Point) -> Point {
        -a
    }

    fn add(&self, a: Point, b: Point) -> Result<Point, Fault> {
        Ok(a + &b)
    }

    fn mul(&self, a: Point, b: Point) -> Result<Point, Fault> {
        Ok(a * &b)
    }

    fn div(&self, a: Point, b: Point) -> Result<Point, Fault> {
        Ok(a / &b)
    }

    fn powi(&self, a: Point, n: i32) -> Result<Point, Fault> {
        Ok(a.powi(n))
    }

    fn pow(&self, a: Point, y: &Real) -> Result<Point, Fault> {
        Ok(a.pow(&self.constant(y).re))
    }

    fn call(&self, function: Elementary, a: Point) -> Result<Point, Fault> {
        Ok(a.call(function))
    }

    fn special(&self, function: &Special, a: Point) -> Result<Point, Fault> {
        Ok(function.on_box(&a).map_err(Fault::of)?.values)
    }
}

pub(crate) fn point(x: f64, y: f64, bits: u32) -> Point {
    Complex::new(Ball::from_f64(x, bits), Ball::from_f64(y, bits))
}

fn expr(text: &str) -> Expr {
    let formula = Parameters::of_orders(&[]).formula(text);
    formula
        .unwrap_or_else(|error| panic!("{error}"))
        .expr()
        .clone()
}

/// The function whose call begins with `call`.
fn function(call: &str) -> Special {
    match expr(&format!("{call}x)")).node() {
        Node::Special(function, _) => function.clone(),
        other => panic!("{other:?}"),
    }
}

fn all_calls() -> impl Iterator<Item = &'static str> {
    let helpers = "even(1,1, odd(1,1, even(5/6,1/6, odd(9/2,-7/2, even(7/3,-4/3, zetarest(0,";
    CALLS.split_whitespace().chain(helpers.split_whitespace())
}

#[test]
fn values_hold_those_of_mpfr_and_are_accurate() {
    type Reference = fn(Float) -> Float;
    let table: [(&str, Reference); 11] = [
        ("gamma(x)", Float::gamma),
        ("lgamma(x)", |x| x.ln_abs_gamma().0),
        ("digamma(x)", Float::digamma),
        ("erf(x)", Float::erf),
        ("erfc(x)", Float::erfc),
        ("ei(x)", Float::eint),
        ("besselj(3,x)", |x| x.jn(3)),
        ("bessely(2,abs(x))", |x| x.abs().yn(2)),
        ("airyai(x)", Float::ai),
        ("zeta(x)", Float::zeta),
        ("pi/2/ellipk(1-x^2)", |x| {
            x.abs().agm(&Float::with_val(53, 1))
        }),
    ];
    for (text, reference) in table {
        let f = Formula::parse(text).unwrap();
        for x in [-40.25, -3.5, -0.125, 1e-3, 0.75, 2.5, 17.0, 63.0] {
            let truth = Ball::from(reference(Float::with_val(400, x)));
            let value = f.eval(&Ball::from_f64(x, 200));
            assert!(value.contains(&truth), "{text} at {x}: {value}");
            assert!(value.rad() < truth.mag().scaled(-180), "{text} at {x}");
            assert!(f.eval(&Interval::point(x)).to_ball().contains(&truth));
        }
    }
}

#[test]
fn constants_match_mpmath() {
    for line in include_str!("../../tests/data/special.tsv").lines().skip(1) {
        let (text, digits) = line.split_once('\t').unwrap();
        let value = text.parse::<Real>().unwrap_or_else(|e| panic!("{e}"));
        let truth = Ball::from(Float::with_val(200, Float::parse(digits).unwrap()));
        let gap = value.to_ball(200) - &truth;
        assert!(gap.mag() <= truth.mag().scaled(-110), "{text}: {gap}");
        assert_eq!(value.to_string().parse::<Real>().unwrap(), value, "{text}");
    }
}

#[test]
fn closed_forms_cancel() {
    for text in [
        "gamma(5)-24",
        "gamma(-1/2)+2*sqrt(pi)",
        "gamma(7/3)-4/9*gamma(1/3)",
        "beta(2,3)-1/12",
        "lgamma(2)",
        "digamma(1)+euler",
        "erf(0)+erfc(0)-besselj(0,0)",
        "zeta(2)-polygamma(1,1)",
        "zeta(-2)",
        "lambertw(-1/e)+ellipe(1)",
    ] {
        assert!(text.parse::<Real>().unwrap().is_zero(), "{text}");
    }
}

#[test]
fn values_beyond_the_range_are_never_lost() {
    let at = |text: &str, x: f64| Formula::parse(text).unwrap().eval(&Ball::from_f64(x, 100));
    for text in ["erfc(x)", "besselk(0,x)", "airyai(x)", "expint(2,x)"] {
        for x in [1e10, 1e300] {
            let value = at(text, x);
            assert!(
                value.upper() > 0 && value.mag() < Mag::pow2(-100_000),
                "{text}"
            );
        }
    }
    for text in ["gamma(x)", "besseli(0,x)", "ei(x)", "airybi(x)", "erfi(x)"] {
        assert!(
            !at(text, 1e10).is_finite() && !at(text, 1e300).is_finite(),
            "{text}"
        );
    }
    assert_eq!(at("expint(3,x)+besselj(1/2,x)", 0.0).bounds(), (0.5, 0.5));
}

fn square(x: f64, y: f64, [across, up]: [f64; 2]) -> Point {
    let z = point(x, y, 64);
    Complex::new(
        z.re.widened(Mag::from_f64(across)),
        z.im.widened(Mag::from_f64(up)),
    )
}

#[test]
fn boxes_on_cuts_and_poles_are_refused() {
    use Obstacle::{Cut, Pole};
    for (calls, x, obstacle) in [
        (
            "loggamma( ci( expint(1, besselj(1/2, besseli(1/3,",
            -2.5,
            Cut,
        ),
        ("bessely(0, besselk(1, lambertw( even(1,1,", -2.5, Cut),
        ("lambertw(", -0.3, Cut),
        ("ellipk( ellipe(", 0.9, Cut),
        ("ellipk( ellipe(", 7.0, Cut),
        ("lgamma(", -3.1, Cut),
        ("ei( lgamma(", 0.1, Cut),
        ("gamma( digamma( polygamma(2,", -6.9, Pole),
        ("gamma( expint(-1,", 0.1, Pole),
        ("zeta(", 1.1, Pole),
    ] {
        for call in calls.split_whitespace() {
            let outcome = function(call).on_box(&square(x, 0.1, [0.125; 2]));
            assert_eq!(outcome.err(), Some(obstacle), "{call}{x})");
        }
    }
    let outcome = function("besselk(0,").on_axis(&Ball::from_f64(-1.0, 53));
    assert_eq!(outcome.err(), Some(Obstacle::NotReal));
}

#[test]
fn images_hold_the_corners_of_their_boxes() {
    let centres = [
        (0.0, 0.0),
        (0.5, 0.0),
        (0.875, 0.0),
        (2.5, 0.0),
        (1.5, 2.0),
        (9.0, -1.0),
        (30.0, 0.0),
        (0.25, 12.0),
        (-0.5, 0.125),
        (-6.5, 0.0),
        (-20.5, 3.0),
    ];
    let shapes = [
        [1e-3, 0.0],
        [0.0, 1e-3],
        [0.1, 0.1],
        [0.4, 0.0],
        [2.0, 0.0],
        [0.2, 2.0],
    ];
    for call in all_calls() {
        let (f, mut count) = (function(call), 0);
        for ((x, y), shape) in centres.iter().flat_map(|&c| shapes.map(|shape| (c, shape))) {
            let Ok(image) = f.on_box(&square(x, y, shape)) else {
                continue;
            };
            count += 1;
            for (i, j) in [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)] {
                let z = point(i * shape[0], j * shape[1], 90) + &point(x, y, 90);
                let value = f.on_box(&z).unwrap().values;
                assert!(
                    image.values.re.overlaps(&value.re)
                        && image.values.im.overlaps(&value.im)
                        && image.least <= most(&value)
                        && image.most >= least(&value),
                    "{call}{x} + {y}i ± {shape:?}): {value:?} is outside {image:?}"
                );
            }
            // A small box has a small image.
            let width = image.values.re.rad();
            let is_steep = call.starts_with("polygamma") || call.contains("9/2");
            let is_tight = width < (image.most + Mag::ONE).scaled(-3) || is_steep;
            assert!(is_tight || shape[0] + shape[1] > 1e-3, "{call}{x} + {y}i)");
        }
        assert!(count >= 25, "{call} has only {count} images");
    }
}

#[test]
fn derivatives_match_differences() {
    for call in all_calls() {
        let f = expr(&format!("{call}x)"));
        let mut count = 0;
        // From the axis a step up, so that each side continues the real function.
        for (x, y) in [(0.625, 0.0), (0.75, -2.0), (-1.5, 0.0), (-2.25, 0.5)] {
            let at = |f: &Expr, h: f64| f.evaluate(&At(point(x, y, 200) + &point(0.0, h, 200)));
            let (Ok(here), Ok(above), h) = (at(&f, 0.0), at(&f, 2f64.powi(-80)), 2f64.powi(80))
            else {
                continue;
            };
            let slope = at(&f.derivative(), 0.0).unwrap();
            let gap = (above - &here) * h - &slope.clone().times_i();
            assert!(most(&gap) < most(&slope).scaled(-60), "{call}{x} + {y}i)");
            count += 1;
        }
        assert!(count >= 2, "{call}");
    }
}

/// Checks a helper's series against `truth`, up to the edge of each sector.
#[track_caller]
fn check_series(call: &str, truth: &str, is_far: bool, sizes: &[f64], angles: &[f64]) {
    let (f, truth, zero) = (function(call), expr(truth), 0.into());
    let place = if is_far {
        Place::Infinity
    } else {
        Place::Near(&zero)
    };
    let rule = f.series(place).unwrap();
    for (&size, &angle) in sizes
        .iter()
        .flat_map(|x| angles.iter().map(move |y| (x, y)))
    {
        let x = point(0.0, angle, 300).exp() * size;
        let v = if is_far { x.inv() } else { x.clone() };
        let value = truth.evaluate(&At(x)).unwrap();
        for terms in [1, 2, 3, 4, 7, 13] {
            let (radius, angle) = (most(&v), angle.abs());
            let series = rule(Extent {
                terms,
                radius,
                angle,
            });
            let series = series.unwrap_or_else(|| panic!("{call} at {size}, {angle}"));
            let peel = |rest: Point, c: &Real| (rest - &Complex::real(c.to_ball(300))) / &v;
            let rest = series.coefficients.iter().fold(value.clone(), peel);
            assert!(
                most(&rest) <= series.bound + Mag::pow2(-60),
                "{call} at {size}, {angle} with {terms} terms: {} exceeds {}",
                most(&rest).to_f64(),
                series.bound.to_f64()
            );
        }
    }
}

#[test]
fn asymptotic_remainders_hold_across_their_sectors() {
    let far = |call, truth, angles: &[f64]| {
        check_series(call, truth, true, &[0.5, 3.0, 12.0, 40.0, 300.0], angles);
    };
    let (half, whole) = (
        [0.0, 0.8, -1.3, 1.57],
        [0.0, 1.0, -1.57, 2.2, -2.8, std::f64::consts::PI - 3e-6],
    );
    far("asymptotic(1,1,", "x*exp(x)*expint(1,x)", &whole);
    far("asymptotic(-5/2,1,", "x*exp(x)*expint(-5/2,x)", &whole);
    far(
        "asymptotic(1/2,1,",
        "sqrt(pi*x)*exp(x)*erfc(sqrt(x))",
        &whole,
    );
    far(
        "asymptotic(1/2,1/2,",
        "sqrt(x/pi)*exp(x/2)*besselk(0,x/2)",
        &whole,
    );
    far(
        "asymptotic(11/2,-9/2,",
        "sqrt(x/pi)*exp(x/2)*besselk(5,x/2)",
        &whole,
    );
    far(
        "asymptotic(3,-2,",
        "sqrt(x/pi)*exp(x/2)*besselk(5/2,x/2)",
        &whole,
    );
    far("stokes(1,1,", "x*exp(-x)*ei(x)", &half);
    far(
        "stokes(1/2,1/2,",
        "sqrt(pi*x)*exp(-x/2)*besseli(0,x/2)",
        &half,
    );
    far(
        "even(1,1,",
        "x*(ci(x)*sin(x)-(si(x)-pi/2)*cos(x))",
        &[0.0, 0.1],
    );
    let hankel = "sqrt(pi*x)/2*(bessely(1,x/2)*cos(x/2-3*pi/4)-besselj(1,x/2)*sin(x/2-3*pi/4))";
    check_series(
        "odd(3/2,-1/2,",
        hankel,
        true,
        &[0.5, 3.0, 12.0, 40.0],
        &whole,
    );
    far(
        "stirling(0,",
        "loggamma(x)-(x-1/2)*log(x)+x-log(2*pi)/2",
        &whole,
    );
    far("stirling(1,", "digamma(x)-log(x)+1/(2*x)", &whole[..5]);
    far("stirling(3,", "polygamma(2,x)+1/x^2+1/x^3", &whole[..5]);
    let lambert = "(lambertw(exp(x))-x+log(x))*x/log(x)";
    check_series("lambertrest(", lambert, true, &[10.0, 100.0], &[0.0, 0.02]);
    let zeta = "(zeta(x)-1-2^(-x)-3^(-x))*4^x";
    check_series("zetatail(", zeta, true, &[1.5, 4.0, 30.0], &[0.0, 0.8]);
}

#[test]
fn convergent_remainders_hold_on_their_discs() {
    let near = |call, truth, sizes: &[f64]| {
        check_series(call, truth, false, sizes, &[0.0, 1.5, -3.1]);
    };
    near("hyp0f1(1,", "besseli(0,2*sqrt(x))", &[0.01, 1.0, 3.9, 30.0]);
    near(
        "hyp0f1(-5/2,",
        "gamma(-5/2)*x^(7/4)*besseli(-7/2,2*sqrt(x))",
        &[0.1, 5.0],
    );
    near(
        "hyp1f1(1/2,3/2,",
        "sqrt(pi/x)/2*erfi(sqrt(x))",
        &[0.1, 1.9, 8.0],
    );
    near("hyp2f1(1/2,1/2,1,", "2/pi*ellipk(x)", &[0.1, 0.95]);
    near("hyp2f1(3,2,2,", "(1-x)^(-3)", &[0.01, 0.45]);
    let k = "-2*besselk(0,2*sqrt(x))-(log(x)+2*euler)*besseli(0,2*sqrt(x))";
    near("shifted0f1(1,", k, &[0.01, 1.0, 3.9]);
    let k = "(log(16)-log(x))*2/pi*ellipk(x)-2*ellipk(1-x)";
    near("shifted2f1(1/2,1/2,1,", k, &[0.1, 0.95]);
    let w = "lambertw((x^2/2-1)/e)";
    check_series("lambertbranch(", w, false, &[0.01, 0.33], &[0.0, 1.5]);
}

#[test]
fn values_do_not_depend_on_the_thread_or_its_caches() {
    let all = |bits| -> Vec<String> {
        let x = Ball::from_f64(0.625, bits);
        let value = |call| format!("{:?}", function(call).on_axis(&x));
        all_calls().map(value).collect()
    };
    let fresh = std::thread::spawn(move || all(100)).join().unwrap();
    all(700);
    assert_eq!(all(100), fresh);
}
