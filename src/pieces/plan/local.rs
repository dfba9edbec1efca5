//! A formula in the local variable of an end, and the search for a sector on which it expands.

use crate::arith::{Elementary, Real};
use crate::formula::{Expr, Failure, Fault, Node};
use crate::tail::{Budget, Expansion, Sector, Side};

/// The lengths of series that are tried, for more and more cancellation.
pub(super) const LENGTHS: [usize; 3] = [2, 5, 12];

/// `f` at the inverse of its variable, which is positive.
pub(super) fn inverted(f: &Expr) -> Expr {
    at_power(f, &(-1).into())
}

/// `f` at the p-th power of its variable, which is positive.
pub(super) fn at_power(f: &Expr, p: &Real) -> Expr {
    let v = Expr::variable(f.variable_name());
    // The exponent y, if this is c·tʸ.
    fn monomial(part: &Expr) -> Option<(Real, Real)> {
        match part.node() {
            Node::Variable(_) => Some((1.into(), 1.into())),
            Node::Power(base, y) if matches!(base.node(), Node::Variable(_)) => {
                Some((1.into(), y.clone()))
            }
            Node::Call(Elementary::Sqrt, base) if matches!(base.node(), Node::Variable(_)) => {
                Some((1.into(), Real::ratio(1, 2)))
            }
            Node::Div(c, below) => {
                let (x, y) = monomial(below)?;
                Some((c.as_constant()?.over(&x)?, -&y))
            }
            _ => None,
        }
    }
    f.replaced(&|part| monomial(part).map(|(c, y)| &v.pow(&(&y * p)) * &c.into()))
}

/// `f` at log(v)/`rate`, where v is its new variable, which is positive.
pub(super) fn at_logarithm(f: &Expr, rate: &Real) -> Expr {
    let v = Expr::variable(f.variable_name());
    f.replaced(&|part| match part.node() {
        Node::Variable(_) => Some(&v.call(Elementary::Log) / &rate.clone().into()),
        Node::Call(Elementary::Exp, exponent) => {
            let (a, b, _) = exponent.as_affine()?;
            Some(&v.pow(&b.over(rate)?) * &a.call(Elementary::Exp)?.into())
        }
        _ => None,
    })
}

/// About the least x from `start` to `limit` that passes `test`, to within the factor `ratio`.
pub(super) fn least<T>(
    start: f64,
    limit: f64,
    ratio: f64,
    mut test: impl FnMut(f64) -> Option<T>,
) -> Option<T> {
    // Short numbers keep the cuts short.
    let short = |x: f64| f64::from_bits((x.to_bits() | ((1 << 46) - 1)) + 1).min(limit);
    let (mut low, mut factor) = (start, 2.0_f64);
    let (mut high, mut found) = loop {
        if low >= limit {
            return None;
        }
        let x = short((low * factor).min(limit));
        match test(x) {
            Some(found) => break (x, found),
            None => (low, factor) = (x, factor.powf(1.4)),
        }
    };
    while high > low * ratio {
        let x = short(low.sqrt() * high.sqrt());
        match test(x) {
            Some(nearer) => (high, found) = (x, nearer),
            None => low = x,
        }
    }
    Some(found)
}

/// Why no expansion serves.
pub(super) enum Miss {
    /// The integral of the formula over w is proved to diverge.
    Diverges,
    /// The formula has no expansion.
    Fails(Failure),
    /// It has one, which does not give what is wanted.
    Unfit,
}

/// A search for the widest sector of one shape.
pub(super) struct Search<'a> {
    pub(super) side: Side,
    /// The widest that is wanted.
    pub(super) sector: Sector,
    pub(super) lengths: &'a [usize],
    pub(super) budget: &'a Budget,
}

impl Search<'_> {
    /// An expansion of `f` that is `good`.
    pub(super) fn find(
        &self,
        f: &Expr,
        good: impl Fn(&Expansion) -> bool,
    ) -> Result<Expansion, Miss> {
        let found = self.nearest(f, &good)?;
        // A remainder may be finite, and yet huge, until further out.
        if found.is_loose() {
            let tighter = self.nearest(f, &|other| good(other) && !other.is_loose());
            return Ok(tighter.unwrap_or(found));
        }
        Ok(found)
    }

    fn nearest(&self, f: &Expr, good: &dyn Fn(&Expansion) -> bool) -> Result<Expansion, Miss> {
        let attempt = |start: f64, terms: usize| {
            let sector = Sector {
                start,
                ..self.sector
            };
            Expansion::new(f, self.side, sector, terms, self.budget)
        };
        let near = self.sector.start;
        let far = if self.side == Side::Left {
            3000.0
        } else {
            1e250_f64
        }
        .max(near);
        let (mut miss, mut diverges) = (Miss::Unfit, false);
        let trials = self.lengths.iter().map(|&terms| (far, terms));
        for (start, terms) in [(near, self.lengths[0])].into_iter().chain(trials) {
            let is_final = match attempt(start, terms) {
                Ok(found) if good(&found) && start == near => return Ok(found),
                Ok(found) if good(&found) => {
                    let test = |start| attempt(start, terms).ok().filter(good);
                    let again = (terms > self.lengths[0]).then(|| test(near)).flatten();
                    return Ok(again
                        .or_else(|| least(near, far, 1.5, test))
                        .unwrap_or(found));
                }
                Ok(found) => {
                    (miss, diverges) = (Miss::Unfit, diverges || found.diverges());
                    diverges || found.leading_term().is_some()
                }
                Err(failure) => {
                    // More terms only help where something cancels.
                    let may_cancel = matches!(failure.fault, Fault::Pole | Fault::Cut);
                    miss = Miss::Fails(failure);
                    !may_cancel
                }
            };
            if is_final && start == far {
                break;
            }
        }
        Err(if diverges { Miss::Diverges } else { miss })
    }
}
