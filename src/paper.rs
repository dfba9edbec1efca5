//! The three examples of Okayama, Shintaku and Katsuura (arXiv:1812.11546), with their constants.

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use crate::arith::{Ball, Real};
use crate::error::{Cause, Error};
use crate::formula::Formula;
use crate::theory::{Domain, Function, Hypotheses, Map, Status};

/// One of the paper's functions. It brings its published constants for both maps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Example {
    /// t^(π/4)·e^(−t).
    F1,
    /// √(eᵗ − 1)·e^(−3t/2).
    F2,
    /// √(1 + (1 − 2e^(−t))²)·t/(1+t)·e^(−t).
    F3,
}

static FORMULAS: LazyLock<[Formula; 3]> = LazyLock::new(|| {
    [
        "t^(pi/4)*exp(-t)",
        "sqrt(expm1(t))*exp(-3*t/2)",
        "sqrt(1+(1-2*exp(-t))^2)*t/(1+t)*exp(-t)",
    ]
    .map(|text| text.parse().expect("the examples are valid formulas"))
});

impl Example {
    /// The three examples.
    pub const ALL: &[Self] = &[Self::F1, Self::F2, Self::F3];

    /// The function as a formula.
    pub fn to_formula(self) -> &'static Formula {
        &FORMULAS[self as usize]
    }

    /// The constants that the paper proves for this function and map. It has none for a map
    /// without its [theorem](Map::has_theorem), which gets those of `log1p`, under that map.
    pub fn hypotheses(self, map: Map) -> Hypotheses {
        let map = if map.has_theorem() { map } else { Map::Log1p };
        let [k, alpha, beta, d] = match (self, map) {
            (Self::F1, Map::Asinh) => ["(1+(pi/2)^2)^(pi/8)", "pi/4", "3/4", "pi/2"],
            (Self::F1, _) => {
                // [((1 − γ)² + π²)·e^(γ/π)]^(α/2), with γ = −log cos(d/2).
                [
                    "(((1+log(cos(3/2)))^2+pi^2)*exp(-log(cos(3/2))/pi))^(pi/8)",
                    "pi/4",
                    "7/8",
                    "3",
                ]
            }
            (Self::F2, Map::Asinh) => ["2", "1/2", "1", "pi/2"],
            (Self::F2, _) => {
                // (γ·(1 + log(1+γ))/log(1+γ))^α, with γ = 1 + 1/cos(d/2).
                [
                    "sqrt((1+1/cos(3/2))*(1+1/log(2+1/cos(3/2))))",
                    "1/2",
                    "1",
                    "3",
                ]
            }
            (Self::F3, Map::Asinh) => ["sqrt(2)", "1", "1", "atan(3)"],
            (Self::F3, _) => ["2", "1", "1", "pi/2"],
        };
        let constants =
            Hypotheses::assert(map, k, alpha, beta, d).expect("the paper's constants are in range");
        constants.established(Status::Published, self.to_formula().expr())
    }

    /// The 201 points 2^(−50), 2^(−49.5), …, 2^50 on which the paper observes the error.
    pub fn points() -> Vec<Real> {
        (-100..=100)
            .filter_map(|i| Real::from(2).pow(&Real::ratio(i, 2)))
            .collect()
    }

    /// Those points p, moved onto any interval: at the distance p from the end of a half-line, at
    /// ±p and 0 on the whole line, and at the fraction p/(1 + p) of a finite interval.
    pub fn points_on(domain: &Domain) -> Vec<Real> {
        let moved = |p: Real| match (domain.from().finite(), domain.to().finite()) {
            (Some(a), Some(b)) => {
                let part = p.over(&(&p + &1.into()));
                Vec::from_iter(part.map(|part| a + &(&(b - a) * &part)))
            }
            (Some(a), None) => vec![a + &p],
            (None, Some(b)) => vec![b - &p],
            (None, None) if p.is_one() => vec![-&p, 0.into(), p],
            (None, None) => vec![-&p, p],
        };
        Self::points().into_iter().flat_map(moved).collect()
    }
}

impl Function for Example {
    fn sample(&self, t: &Ball) -> Result<Ball, Cause> {
        self.to_formula().sample(t)
    }

    fn formula(&self) -> Option<&Formula> {
        Some(self.to_formula())
    }

    fn known_hypotheses(&self, map: Map) -> Option<Hypotheses> {
        map.has_theorem().then(|| self.hypotheses(map))
    }
}

impl fmt::Display for Example {
    /// `f1`, `f2` or `f3`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["f1", "f2", "f3"][*self as usize])
    }
}

impl FromStr for Example {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let known = Self::ALL
            .iter()
            .find(|example| text.trim().eq_ignore_ascii_case(&example.to_string()));
        known
            .copied()
            .ok_or_else(|| Error::out_of_range("the example", text, "f1, f2 or f3"))
    }
}
