//! The search for a cheap scale, α, β and d. Floats choose, and an [`Attempt`] proves.

use std::f64::consts::{FRAC_PI_2, LN_10, PI};

use super::attempt::{Attempt, Choice, Setback};
use super::edge::{Aim, Peak};
use super::estimate::Estimate;
use super::field::{Field, point};
use super::profile::DEPTH;
use super::request::Request;
use super::shape::Shape;
use crate::arith::{Enclosure, Interval, Real};
use crate::formula::Fault;
use crate::tail::Budget;
use crate::tail::Side;
use crate::theory::Map;

/// A proof is kept unless an untried choice promises less than this fraction of its cost.
const WORTH_TRYING: f64 = 0.8;
/// A scale other than 1 must save this much, since it lengthens the statement.
const PRICE_OF_SCALE: f64 = 1.12;
/// Choices that need more samples than this for 12 digits are of no use.
pub(super) const MOST_SAMPLES: f64 = 150_000.0;
/// The logarithm of the largest K that is written out.
const LARGEST_LN_K: f64 = 2e5;
/// The most attempts after the first proof.
const MOST_RETRIES: usize = 6;

/// A scale and a strip that have not been tried.
#[derive(Clone)]
struct Candidate {
    scale: Real,
    d: Real,
    /// How many of the largest rates are ruled out.
    skip: usize,
    cost: f64,
    /// How many notable points the cost has seen, or `None` if it is only the ideal.
    seen: Option<usize>,
}

/// The best exponents for a candidate.
struct Plan {
    choice: Choice,
    estimate: Estimate,
    rate_index: usize,
    ln_k: f64,
    cost: f64,
}

/// What the search came to.
#[derive(Default)]
pub(super) struct Outcome {
    /// Proved constants, and an upper bound on their log K.
    pub(super) proof: Option<(Choice, f64)>,
    /// The setback nearest the axis.
    pub(super) setback: Option<(Choice, Setback)>,
    /// The last proof of analyticity whose bound would not do.
    pub(super) too_large: Option<(Choice, Peak)>,
}

pub(super) struct Search<'a> {
    shape: &'a Shape<'a>,
    request: &'a Request,
    budget: &'a Budget,
    candidates: Vec<Candidate>,
    /// Values of t at which proofs found the quotient largest.
    notable: Vec<f64>,
}

/// The widths worth trying, as short decimals.
fn widths(request: &Request) -> Vec<Real> {
    let wide = [
        310, 300, 290, 275, 250, 225, 200, 180, 165, 155, 150, 140, 125, 110,
    ]
    .map(|d| Real::ratio(d, 100));
    let narrow = [100, 1000, 10_000, 100_000].into_iter().flat_map(|unit| {
        [100, 85, 75, 60, 50, 40, 30, 25, 20, 15, 12].map(|d| Real::ratio(d, unit))
    });
    let widest = if request.map == Map::Asinh || request.keeps_right {
        FRAC_PI_2
    } else {
        PI
    };
    request.d.clone().map_or_else(
        || {
            wide.into_iter()
                .chain(narrow)
                .filter(|d| d.to_f64() < widest)
                .collect()
        },
        |d| vec![d],
    )
}

/// The scales worth trying: 1, 2 and 5 times the powers of 10 about the function's own.
fn scales(shape: &Shape, request: &Request) -> Vec<Real> {
    if request.fixes_the_grid() || request.k.is_some() {
        return vec![1.into()];
    }
    let slowest = shape
        .rates
        .first()
        .map_or(1.0, Real::to_f64)
        .min(DEPTH / shape.profile.reach);
    let decade = (-slowest.log10()).round().clamp(-200.0, 200.0) as i32;
    let powers =
        (decade - 4..=decade + 1).filter_map(|exponent| Real::from(10).pow(&exponent.into()));
    powers
        .flat_map(|power| [1, 2, 5].map(|digit| &power * &digit.into()))
        .collect()
}

/// Roughly Im map⁻¹(z), for Im z ≥ 0. It is ∞ where no strip reaches z.
fn height(map: Map, x: f64, y: f64) -> f64 {
    let z = point(x.min(30.0), y);
    let angle = match map {
        Map::Log1p if y < PI => z.exp_m1().arg(),
        Map::Asinh if y < FRAC_PI_2 => z.sinh().arg(),
        _ => Interval::INDETERMINATE,
    };
    angle.bounds().1
}

impl<'a> Search<'a> {
    pub(super) fn new(shape: &'a Shape<'a>, request: &'a Request, budget: &'a Budget) -> Self {
        let mut search = Self {
            shape,
            request,
            budget,
            candidates: Vec::new(),
            notable: Vec::new(),
        };
        let widths = widths(request);
        let [alpha, rate] = [&shape.alphas, &shape.rates]
            .map(|options| options.iter().map(Real::to_f64).fold(-1.0, f64::max));
        for scale in scales(shape, request) {
            for d in &widths {
                let ideal = search.ideal(&scale, d);
                let cost = ideal.cost(alpha, rate * scale.to_interval().mid(), ideal.floor());
                search.candidates.push(Candidate {
                    scale: scale.clone(),
                    d: d.clone(),
                    skip: 0,
                    cost,
                    seen: None,
                });
            }
        }
        search
    }

    fn ideal(&self, scale: &Real, d: &Real) -> Estimate {
        Estimate::ideal(
            &self.shape.profile,
            self.request,
            scale.to_interval().mid(),
            d.to_interval().lo(),
        )
    }

    fn estimate(&self, scale: &Real, d: &Real) -> Estimate {
        let field = Field::new(&self.shape.remainder, self.request.map, scale, self.budget);
        self.ideal(scale, d).read(
            &field,
            self.request.map,
            scale.to_interval().mid(),
            &self.shape.profile,
            &self.notable,
        )
    }

    /// The cost of constants, or `None` if they are of no use.
    fn price(
        &self,
        estimate: &Estimate,
        scale: &Real,
        alpha: f64,
        beta: f64,
        ln_k: f64,
    ) -> Option<f64> {
        let affordable = self.request.fixes_the_grid()
            || estimate.samples(alpha, beta, ln_k, -12.0 * LN_10) <= MOST_SAMPLES;
        let cost = estimate.cost(alpha, beta, ln_k)
            * if scale.to_interval().mid() == 1.0 {
                1.0
            } else {
                PRICE_OF_SCALE
            };
        (affordable && ln_k <= LARGEST_LN_K.max(self.request.ln_k().map_or(0.0, |ln_k| ln_k.hi())))
            .then_some(cost)
    }

    fn plan(&self, candidate: &Candidate) -> Option<Plan> {
        let Candidate { scale, d, skip, .. } = candidate;
        let estimate = self.estimate(scale, d);
        let mut best: Option<(&Real, usize, f64, f64)> = None;
        for alpha in &self.shape.alphas {
            for (index, rate) in self.shape.rates.iter().enumerate().skip(*skip) {
                let (a, b) = (
                    alpha.to_interval().mid(),
                    rate.to_interval().mid() * scale.to_interval().mid(),
                );
                let ln_k = match (estimate.ln_k(a, b), self.request.ln_k()) {
                    (needed, Some(given))
                        if needed > given.hi().max(estimate.floor())
                            && !self.request.is_complete() =>
                    {
                        continue;
                    }
                    (needed, given) => given.map_or(needed, |given| given.hi()),
                };
                let cost = self.price(&estimate, scale, a, b, ln_k);
                if let Some(cost) = cost.filter(|cost| best.is_none_or(|best| *cost < best.3)) {
                    best = Some((alpha, index, ln_k, cost));
                }
            }
        }
        let (alpha, rate_index, ln_k, cost) = best?;
        let choice = Choice {
            scale: scale.clone(),
            alpha: alpha.clone(),
            beta: &self.shape.rates[rate_index] * scale,
            d: d.clone(),
        };
        Some(Plan {
            choice,
            estimate,
            rate_index,
            ln_k,
            cost,
        })
    }

    /// The cheapest candidate below `limit`, once its cost is up to date.
    fn next(&mut self, limit: f64) -> Option<(Candidate, Plan)> {
        while !self.budget.is_spent() {
            let (index, _) = self
                .candidates
                .iter()
                .enumerate()
                .filter(|(_, c)| c.cost < limit)
                .min_by(|a, b| a.1.cost.total_cmp(&b.1.cost))?;
            let candidate = self.candidates.swap_remove(index);
            let Some(plan) = self.plan(&candidate) else {
                continue;
            };
            if candidate.seen == Some(self.notable.len()) {
                return Some((candidate, plan));
            }
            self.candidates.push(Candidate {
                cost: plan.cost,
                seen: Some(self.notable.len()),
                ..candidate
            });
        }
        None
    }

    /// Drops the candidates that the setback rules out. Gives how near the axis it lies.
    fn learn(&mut self, attempt: &Attempt, setback: &Setback, at_limiting_rate: bool) -> f64 {
        let obstacle = match setback {
            Setback::Middle(obstacle) => obstacle,
            Setback::Tail(_, failure) if at_limiting_rate && failure.fault == Fault::NoRule => {
                return f64::INFINITY;
            }
            Setback::Tail(side, _) => {
                // The left tail is a sector of angle d, and the right a half-strip of height cd.
                let width = |scale: &Real, d: &Real| {
                    d.to_interval().mid()
                        * if *side == Side::Right {
                            scale.to_interval().mid()
                        } else {
                            1.0
                        }
                };
                let failed = width(&attempt.choice.scale, &attempt.choice.d);
                self.candidates
                    .retain(|candidate| width(&candidate.scale, &candidate.d) < 0.9 * failed);
                return f64::INFINITY;
            }
        };
        let ((x, y), map) = (attempt.field().place(&obstacle.cell), self.request.map);
        if obstacle.failure.fault != Fault::Overflow || obstacle.cell.im.hi() == 0.0 {
            self.candidates.retain(|candidate| {
                let scale = candidate.scale.to_interval().mid();
                candidate.d.to_interval().hi() < 0.98 * height(map, x / scale, y.abs() / scale)
            });
        }
        y.abs() / x.hypot(y)
    }

    pub(super) fn run(mut self) -> Outcome {
        let mut outcome = Outcome::default();
        let (mut limit, mut nearest, mut retries) = (f64::INFINITY, f64::INFINITY, 0);
        while let Some((
            candidate,
            Plan {
                choice,
                estimate,
                rate_index,
                ln_k,
                ..
            },
        )) = self.next(limit)
        {
            let slack = if self.request.fixes_the_grid() {
                0.03
            } else {
                0.4
            };
            let aim = self.request.ln_k().map_or(
                Aim::Near {
                    floor: estimate.floor(),
                    slack,
                },
                Aim::Decide,
            );
            let attempt = Attempt {
                shape: self.shape,
                map: self.request.map,
                choice: &choice,
                budget: self.budget,
            };
            let verdict = attempt.run(aim, ln_k);
            if !matches!(verdict, Err(Setback::Middle(_))) && rate_index == 0 {
                // The limiting rate is the hardest to prove, so the others get their own turn.
                self.candidates.push(Candidate {
                    skip: 1,
                    seen: None,
                    ..candidate
                });
            }
            match verdict {
                Ok(peak) => {
                    let place = self.request.map.apply(&peak.place.re).mid()
                        * choice.scale.to_interval().mid();
                    if peak.lower > ln_k + 1.0 || self.request.k.is_some() {
                        self.notable.push(place);
                    }
                    let (alpha, beta) = (choice.alpha.to_f64(), choice.beta.to_f64());
                    let proved = self
                        .request
                        .ln_k()
                        .is_none_or(|given| peak.upper <= given.lo());
                    let cost = self.price(
                        &self.estimate(&choice.scale, &choice.d),
                        &choice.scale,
                        alpha,
                        beta,
                        peak.upper,
                    );
                    match cost.filter(|_| proved) {
                        Some(cost) if cost * WORTH_TRYING < limit => {
                            (limit, outcome.proof) = (
                                cost * WORTH_TRYING,
                                Some((choice, peak.upper.max(estimate.floor()))),
                            );
                        }
                        Some(_) => {}
                        None => outcome.too_large = Some((choice, peak)),
                    }
                }
                // The budget ran out, which says nothing about the place.
                Err(Setback::Middle(obstacle)) if obstacle.failure.fault == Fault::NoRule => break,
                Err(setback) => {
                    let distance = self.learn(&attempt, &setback, rate_index == 0);
                    if distance <= nearest {
                        (nearest, outcome.setback) = (distance, Some((choice, setback)));
                    }
                }
            }
            retries += usize::from(outcome.proof.is_some());
            if retries > MOST_RETRIES {
                break;
            }
        }
        outcome
    }
}
