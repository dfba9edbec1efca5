//! Sinc codes in plain floats, right and wrong, for the harness to judge. They share nothing with
//! the library.

use std::f64::consts::PI;

use certsinc::harness::Check;
use certsinc::{Example, Formula, Function, Hypotheses, Map};
use num_traits::Float;

/// A function, with the constants for one map.
pub struct Problem {
    function: Box<dyn Function>,
    hypotheses: Hypotheses,
    f: fn(f64) -> f64,
}

/// How many problems there are under each map.
pub const PROBLEMS: usize = 8;

impl Problem {
    pub fn new(index: usize, map: Map) -> Self {
        let example = |example: Example, f| Self {
            function: Box::new(example),
            hypotheses: example.hypotheses(map),
            f,
        };
        let formula = |text: &str, [k, alpha, beta]: [&str; 3], f| Self {
            function: Box::new(Formula::parse(text).unwrap()),
            hypotheses: Hypotheses::assert(map, k, alpha, beta, "3/2").unwrap(),
            f,
        };
        match index {
            0 => example(Example::F1, |t| t.powf(PI / 4.0) * (-t).exp()),
            1 => example(Example::F2, |t| (-(-t).exp_m1()).sqrt() * (-t).exp()),
            2 => example(Example::F3, |t| {
                (1.0 + (1.0 - 2.0 * (-t).exp()).powi(2)).sqrt() * t / (1.0 + t) * (-t).exp()
            }),
            3 => formula("t^2*exp(-t)", ["30", "2", "1/2"], |t| t * t * (-t).exp()),
            4 => formula("sin(3*t)*exp(-t)", ["300", "1", "1"], |t| {
                (3.0 * t).sin() * (-t).exp()
            }),
            5 => formula("exp(-t)-exp(-1.1*t)", ["9", "1", "1"], |t| {
                (-t).exp() - (-1.1 * t).exp()
            }),
            6 => formula("1e9*t^(1/4)*exp(-2*t)", ["4e9", "1/4", "3/2"], |t| {
                1e9 * t.powf(0.25) * (-2.0 * t).exp()
            }),
            _ => formula("1e-12*t/(1+t)*exp(-t/4)", ["1e-12", "1", "1/4"], |t| {
                1e-12 * t / (1.0 + t) * (-t / 4.0).exp()
            }),
        }
    }

    pub fn check(&self) -> Check<'_> {
        Check::new(&*self.function).hypotheses(self.hypotheses.clone())
    }

    /// The right code.
    pub fn code(&self, n: u64) -> Code {
        let given = &self.hypotheses;
        let [alpha, beta, d] = [given.alpha(), given.beta(), given.d()].map(|x| x.to_f64());
        let reach = alpha.min(beta) * n as f64;
        let h = (PI * d / reach).sqrt();
        Code {
            f: self.f,
            maps: [given.map(); 2],
            steps: [h; 2],
            left: (reach / alpha - 1e-9).ceil() as i32,
            right: (reach / beta - 1e-9).ceil() as i32,
            kernel: [PI; 2],
            form: Form::Quotient,
            order: Order::Forward,
        }
    }
}

/// How a term is formed.
#[derive(Clone, Copy, Debug)]
pub enum Form {
    /// From x/h − k.
    Quotient,
    /// From π(x − kh)/h.
    Difference,
    /// With one sine for all terms.
    OneSine,
}

pub const FORMS: [Form; 3] = [Form::Quotient, Form::Difference, Form::OneSine];

/// How the terms are added.
#[derive(Clone, Copy, Debug)]
pub enum Order {
    Forward,
    Backward,
    Pairwise,
    /// The largest first, which loses the most.
    Descending,
    /// All positive terms before the negative ones.
    BySign,
}

pub const ORDERS: [Order; 5] = [
    Order::Forward,
    Order::Backward,
    Order::Pairwise,
    Order::Descending,
    Order::BySign,
];

#[derive(Clone, Copy, Debug)]
pub struct Code {
    pub f: fn(f64) -> f64,
    /// For the nodes, and for the points.
    pub maps: [Map; 2],
    pub steps: [f64; 2],
    pub left: i32,
    pub right: i32,
    /// sinc(y) = sin(a·y)/(b·y).
    pub kernel: [f64; 2],
    pub form: Form,
    pub order: Order,
}

impl Code {
    pub fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    pub fn at(&self, t: f64) -> f64 {
        self.in_type::<f64>(t)
    }

    pub fn in_type<T: Float>(&self, t: f64) -> f64 {
        let cast = |x: f64| T::from(x).unwrap();
        let (t, h, [a, b]) = (cast(t), cast(self.steps[1]), self.kernel.map(cast));
        let x = match self.maps[1] {
            Map::Log1p if t < cast(30.0) => t.exp_m1().ln(),
            Map::Log1p => t + (-(-t).exp()).ln_1p(),
            _ => t + (-(-t - t).exp_m1() / cast(2.0)).ln(),
        };
        let (s, j) = (x / h, (x / h).round());
        let term = |k: i32| {
            let (c, k) = (cast(self.sample(k)), cast(k.into()));
            let (above, below) = match self.form {
                Form::Quotient => ((a * (s - k)).sin(), b * (s - k)),
                Form::Difference => ((a * (x - k * h) / h).sin(), b * (x - k * h) / h),
                Form::OneSine if ((k - j) % cast(2.0)).is_zero() => {
                    ((a * (s - j)).sin(), b * (s - k))
                }
                Form::OneSine => (-(a * (s - j)).sin(), b * (s - k)),
            };
            c * if below.is_zero() {
                a / b
            } else {
                above / below
            }
        };
        let mut terms: Vec<T> = (-self.left..=self.right).map(term).collect();
        match self.order {
            Order::Forward => {}
            Order::Backward => terms.reverse(),
            Order::Pairwise => return pairwise(&terms).to_f64().unwrap(),
            Order::Descending => terms.sort_by(|a, b| b.abs().partial_cmp(&a.abs()).unwrap()),
            Order::BySign => terms.sort_by(|a, b| b.partial_cmp(a).unwrap()),
        }
        let sum = terms.into_iter().fold(T::zero(), |sum, term| sum + term);
        sum.to_f64().unwrap()
    }

    fn sample(&self, k: i32) -> f64 {
        let x = f64::from(k) * self.steps[0];
        (self.f)(match self.maps[0] {
            Map::Log1p if x > 40.0 => x,
            Map::Log1p => x.exp().ln_1p(),
            _ if x > 40.0 => x + 2f64.ln(),
            _ => x.exp().asinh(),
        })
    }
}

fn pairwise<T: Float>(terms: &[T]) -> T {
    match terms.split_at(terms.len() / 2) {
        ([], [only]) => *only,
        (left, right) => pairwise(left) + pairwise(right),
    }
}

/// A way to print a column, after C's `printf`.
#[derive(Clone, Copy, Debug)]
pub enum Style {
    /// The fewest digits that read back.
    Shortest,
    E(usize),
    F(usize),
    G(usize),
}

impl Style {
    pub fn print(self, x: f64) -> String {
        match self {
            Self::Shortest => format!("{x:?}"),
            Self::E(decimals) => format!("{x:.decimals$e}"),
            Self::F(decimals) => format!("{x:.decimals$}"),
            Self::G(digits) => {
                let scientific = Self::E(digits - 1).print(x);
                let (mantissa, exponent) = scientific.split_once('e').unwrap();
                let trim = |text: &str| match text.contains('.') {
                    true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
                    false => text.to_owned(),
                };
                let (power, digits): (i32, i32) = (exponent.parse().unwrap(), digits as i32);
                match (-4..digits).contains(&power) {
                    true => trim(&Self::F((digits - 1 - power) as usize).print(x)),
                    false => format!("{}e{exponent}", trim(mantissa)),
                }
            }
        }
    }
}

/// The paper's 201 points.
pub fn paper_points() -> Vec<f64> {
    (-100..=100).map(|i| (f64::from(i) / 2.0).exp2()).collect()
}

/// The file that a code prints.
pub fn output(points: &[f64], styles: [Style; 2], code: impl Fn(f64) -> f64) -> Vec<u8> {
    let row = |&t: &f64| format!("{} {}\n", styles[0].print(t), styles[1].print(code(t)));
    points.iter().map(row).collect::<String>().into_bytes()
}
