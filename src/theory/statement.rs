//! The hypotheses in words, and in decimals that are true as printed.

use rug::float::Round;

use super::hypotheses::{Hypotheses, Status};
use super::weight::Weight;
use crate::arith::{Ball, Enclosure, Interval, Real};
use crate::formula::Expr;

/// `x` if it is written as a decimal, and otherwise a decimal of `digits` beside it.
pub(crate) fn as_decimal(x: &Real, digits: usize, round: Round) -> Real {
    if x.to_rational().is_some() && !x.to_string().contains(['/', '^']) {
        return x.clone();
    }
    let ball = x.to_ball(4 * digits as u32 + 32);
    let end = if round == Round::Up {
        ball.upper()
    } else {
        ball.lower()
    };
    Real::short(&end, digits, round).unwrap_or_else(|| x.clone())
}

impl Hypotheses {
    /// K, α, β and d as decimals of about `digits`, for which the statement still holds: the last
    /// three are rounded down, and K is raised to make up for that. An asserted K is only rounded up.
    pub fn to_decimals(&self, digits: usize) -> [Real; 4] {
        let exact = [self.alpha(), self.beta(), self.d()];
        let [alpha, beta, d] = exact.map(|x| as_decimal(x, digits, Round::Down));
        let fall = &(self.alpha() - &alpha) + &(self.beta() - &beta);
        let bits = 4 * digits as u32 + 64;
        let ln_factor = Weight::ln_sensitivity(self.map(), &d).to_ball() * fall.to_ball(bits);
        let room = self.ln_k() - self.ln_least_k - Interval::from_ball(&ln_factor);
        let raised = || {
            let k: Ball = self.k().to_ball(bits) * ln_factor.exp();
            Real::short(&k.upper(), digits, Round::Up)
        };
        let is_needed = !ln_factor.mag().is_zero() && !room.is_positive();
        let k = (is_needed && self.status() != Status::Asserted).then(raised);
        let k = k
            .flatten()
            .unwrap_or_else(|| as_decimal(self.k(), digits, Round::Up));
        [k, alpha, beta, d]
    }

    /// The point of the interval as a formula in the point `u` of the map's standard interval.
    pub fn point_formula(&self, u: &str) -> String {
        let stretched = Expr::variable(u).times(self.chart().unit());
        match self.origin() {
            origin if origin.is_zero() => stretched.to_string(),
            origin => format!("{origin}+{stretched}").replace("+-", "-"),
        }
    }

    /// The statement in words, for a function called `f`.
    pub fn statement(&self) -> String {
        let t = self.variable();
        let [z, w, y] = [["z", "u"], ["w", "v"], ["y", "q"]]
            .map(|[name, other]| if name == t { other } else { name });
        let moved = |u: &str| self.point_formula(u);
        let is_moved = self.map().has_theorem() && moved(z) != z;
        let mut definition = String::new();
        if let Some(ends) = self.ends() {
            let name = if is_moved { "r" } else { "g" };
            definition += &format!("Let {name}({t}) = f({t}) - ({}). ", ends.formula());
        }
        if is_moved {
            let name = if self.ends().is_some() { "r" } else { "f" };
            definition += &format!("Let g({z}) = {name}({}). ", moved(z));
        }
        let name = if definition.is_empty() { "f" } else { "g" };
        let (k, d) = (self.k(), self.d());
        if self.map().has_theorem() {
            return format!(
                "{definition}The function {name} extends analytically from (0, ∞) to the domain \
                 {{{z} = {} : |Im {w}| < {d}}}, and |{name}({z})| ≤ {k} * |{z}/(1+{z})|^{} * \
                 |exp(-{z})|^{} at every point of it.",
                self.map().formula(w),
                self.alpha().operand(),
                self.beta().operand(),
            );
        }
        format!(
            "{definition}Let {y} = {} and {z} = {}. The function F({w}) = {name}({}) extends \
             analytically from the real line to the strip |Im {w}| < {d}, and \
             |F({w})| ≤ {k} * |1+exp(-{y})|^{} * |1+exp({y})|^{} at every point of it.",
            self.map().inner_text(w),
            self.map().facts().text.replace('y', y),
            moved(z),
            (-self.alpha()).operand(),
            (-self.beta()).operand(),
        )
    }
}
