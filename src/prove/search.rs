//! The search for a cheap map, scale, α, β and d. Floats choose, and an [`Attempt`] proves.

use std::f64::consts::LN_10;

use super::attempt::{Attempt, Choice, Setback};
use super::candidates::{height, scales, widths};
use super::edge::{Aim, Peak};
use super::estimate::Estimate;
use super::field::Field;
use super::request::Request;
use super::shape::Shape;
use crate::arith::Real;
use crate::formula::Fault;
use crate::tail::Budget;
use crate::theory::SIDES;

/// A proof is kept unless an untried choice promises less than this fraction of its cost.
const WORTH_TRYING: f64 = 0.8;
/// A scale other than 1 must save this much, since it lengthens the statement.
const PRICE_OF_SCALE: f64 = 1.12;
/// Choices that need more samples than this for 12 digits are of no use.
pub(super) const MOST_SAMPLES: f64 = 150_000.0;
/// The logarithm of the largest K that is written out.
const LARGEST_LN_K: f64 = 2e5;
/// The logarithm of the K that is given to a function that is 0.
const LN_K_OF_ZERO: f64 = -700.0;
/// The most attempts after the first proof.
const MOST_RETRIES: usize = 6;

/// A scale and a strip that have not been tried.
#[derive(Clone)]
struct Candidate {
    scale: Real,
    d: Real,
    /// How many of the largest exponents are ruled out on each side.
    skip: [usize; 2],
    cost: f64,
    /// How many notable points the cost has seen, or `None` if it is only the ideal.
    seen: Option<usize>,
}

/// The best exponents for a candidate.
struct Plan<'a> {
    indices: [usize; 2],
    estimate: Estimate<'a>,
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

/// The search under one map.
pub(super) struct Search<'a> {
    pub(super) shape: &'a Shape<'a>,
    pub(super) request: &'a Request,
    pub(super) budget: &'a Budget,
    pub(super) outcome: Outcome,
    candidates: Vec<Candidate>,
    /// Values of u, for scale 1, at which proofs found the quotient largest.
    notable: Vec<f64>,
    /// For strips whose tails were tried, the exponents that those rule out.
    cleared: Vec<([f64; 2], [usize; 2])>,
    /// How near the axis the setback of the outcome lies.
    nearest: f64,
}

/// Runs the searches side by side, always the one that promises most. Gives the index of the one
/// with the cheapest proof.
pub(super) fn race(searches: &mut [Search]) -> Option<usize> {
    let (mut limit, mut winner, mut retries) = (f64::INFINITY, None, 0);
    while retries <= MOST_RETRIES {
        let open = searches.iter().enumerate();
        let open = open.filter_map(|(index, search)| Some((index, search.cheapest()?)));
        let Some((index, (candidate, _))) = open
            .filter(|(_, (_, cost))| *cost < limit)
            .min_by(|a, b| a.1.1.total_cmp(&b.1.1))
        else {
            break;
        };
        let search = &mut searches[index];
        let Some((candidate, plan)) = search.ripen(candidate) else {
            continue;
        };
        if let Some(cost) = search.attempt(candidate, &plan, limit / WORTH_TRYING) {
            (limit, winner) = (cost * WORTH_TRYING, Some(index));
        }
        retries += usize::from(winner.is_some());
    }
    winner
}

fn rough(x: &Real) -> f64 {
    x.to_interval().mid()
}

impl<'a> Search<'a> {
    pub(super) fn new(shape: &'a Shape<'a>, request: &'a Request, budget: &'a Budget) -> Self {
        let mut search = Self {
            shape,
            request,
            budget,
            outcome: Outcome::default(),
            candidates: Vec::new(),
            notable: Vec::new(),
            cleared: Vec::new(),
            nearest: f64::INFINITY,
        };
        let widths = widths(request);
        for scale in scales(shape, request) {
            let c = rough(&scale);
            let best = SIDES.map(|side| shape.sides[side].rough(c).fold(-1.0, f64::max));
            for d in &widths {
                let ideal = Estimate::ideal(shape, request, c, d.to_interval().lo());
                search.candidates.push(Candidate {
                    scale: scale.clone(),
                    d: d.clone(),
                    skip: [0; 2],
                    cost: ideal.cost(best, ideal.floor()),
                    seen: None,
                });
            }
        }
        // Many formulas fit no sector at all, and the narrowest tells.
        let narrowest = search.candidates.last().cloned();
        if let Some(narrowest) = narrowest.filter(|_| request.map.is_double()) {
            search.clear(&narrowest);
        }
        search
    }

    /// The index and the cost of the candidate that promises most.
    fn cheapest(&self) -> Option<(usize, f64)> {
        let costs = self.candidates.iter().map(|c| c.cost).enumerate();
        let cheapest = costs.min_by(|a, b| a.1.total_cmp(&b.1));
        cheapest.filter(|_| !self.budget.is_spent())
    }

    fn estimate(&self, scale: &Real, d: &Real) -> Estimate<'a> {
        let chart = self.shape.chart.scaled(scale);
        let field = Field::new(&self.shape.remainder, &chart, self.budget);
        Estimate::ideal(self.shape, self.request, rough(scale), d.to_interval().lo())
            .read(&field, &self.notable)
    }

    fn choice(&self, Candidate { scale, d, .. }: &Candidate, indices: [usize; 2]) -> Choice {
        Choice {
            chart: self.shape.chart.scaled(scale),
            exponents: SIDES.map(|side| self.shape.sides[side].exponent(indices[side], scale)),
            d: d.clone(),
        }
    }

    fn on<'c>(&'c self, choice: &'c Choice) -> Attempt<'c> {
        Attempt {
            shape: self.shape,
            choice,
            budget: self.budget,
        }
    }

    /// How wide the tail on one side is: a half-strip of height cd, or a sector that d fixes.
    fn breadth(&self, side: usize, scale: &Real, d: &Real) -> f64 {
        let is_half_strip = self.shape.sides[side].is_exponential && !self.request.map.is_double();
        rough(d) * if is_half_strip { rough(scale) } else { 1.0 }
    }

    /// How many exponents the candidate's tails rule out, unless that is all of them on one side.
    fn clear(&mut self, candidate: &Candidate) -> Option<[usize; 2]> {
        let key = SIDES.map(|side| self.breadth(side, &candidate.scale, &candidate.d));
        if let Some((_, skip)) = self.cleared.iter().find(|(own, _)| *own == key) {
            return Some(*skip);
        }
        let mut skip = [0; 2];
        for side in SIDES {
            let last = self.shape.sides[side].exponents.len().checked_sub(1)?;
            let trial = |index: usize| {
                let mut indices = [0; 2];
                indices[side] = index;
                let choice = self.choice(candidate, indices);
                let bound = self.on(&choice).farthest(side);
                bound.map_err(|setback| Box::new((choice, setback)))
            };
            if trial(0).is_ok() {
                continue;
            }
            if let Err(failed) = trial(last) {
                self.learn(failed.0, failed.1, false);
                return None;
            }
            skip[side] = (1..last)
                .find(|index| trial(*index).is_ok())
                .unwrap_or(last);
        }
        self.cleared.push((key, skip));
        Some(skip)
    }

    /// The cost of constants, or `None` if they are of no use.
    fn price(
        &self,
        estimate: &Estimate,
        scale: &Real,
        exponents: [f64; 2],
        ln_k: f64,
    ) -> Option<f64> {
        let affordable = self.request.fixes_the_grid()
            || estimate.samples(exponents, ln_k, -12.0 * LN_10) <= MOST_SAMPLES;
        let cost =
            estimate.cost(exponents, ln_k) * if scale.is_one() { 1.0 } else { PRICE_OF_SCALE };
        (affordable && ln_k <= LARGEST_LN_K.max(self.request.ln_k().map_or(0.0, |ln_k| ln_k.hi())))
            .then_some(cost)
    }

    fn plan(&self, Candidate { scale, d, skip, .. }: &Candidate) -> Option<Plan<'a>> {
        let (estimate, given) = (self.estimate(scale, d), self.request.ln_k());
        let options = |side: usize| {
            let all = self.shape.sides[side].rough(rough(scale));
            all.enumerate().skip(skip[side])
        };
        let mut best: Option<([usize; 2], f64, f64)> = None;
        for (i, alpha) in options(0) {
            for (j, beta) in options(1) {
                let needed = estimate.ln_k([alpha, beta]);
                let ln_k = given.map_or(needed, |given| given.hi());
                if needed > ln_k.max(estimate.floor()) && !self.request.is_complete() {
                    continue;
                }
                let cost = self.price(&estimate, scale, [alpha, beta], ln_k);
                if let Some(cost) = cost.filter(|cost| best.is_none_or(|best| *cost < best.2)) {
                    best = Some(([i, j], ln_k, cost));
                }
            }
        }
        best.map(|(indices, ln_k, cost)| Plan {
            indices,
            estimate,
            ln_k,
            cost,
        })
    }

    /// Takes a candidate out with its plan if its cost is up to date, and otherwise updates it.
    fn ripen(&mut self, index: usize) -> Option<(Candidate, Plan<'a>)> {
        let mut candidate = self.candidates.swap_remove(index);
        if !self.request.map.has_theorem() {
            let skip = self.clear(&candidate)?;
            candidate.skip = SIDES.map(|side| skip[side].max(candidate.skip[side]));
        }
        let plan = self.plan(&candidate)?;
        if candidate.seen == Some(self.notable.len()) {
            return Some((candidate, plan));
        }
        self.candidates.push(Candidate {
            cost: plan.cost,
            seen: Some(self.notable.len()),
            ..candidate
        });
        None
    }

    /// Drops the candidates that the setback rules out, and keeps it if it is the nearest the axis.
    fn learn(&mut self, choice: Choice, setback: Setback, at_limiting_rate: bool) {
        let (mut candidates, scale) = (std::mem::take(&mut self.candidates), choice.chart.scale());
        let mut distance = f64::INFINITY;
        match &setback {
            Setback::Tail(_, failure) if at_limiting_rate && failure.fault == Fault::NoRule => {}
            Setback::Tail(side, _) => {
                let failed = self.breadth(*side, scale, &choice.d);
                let margin = if self.request.usage.grid.is_some() {
                    0.99
                } else {
                    0.9
                };
                candidates.retain(|c| self.breadth(*side, &c.scale, &c.d) < margin * failed);
            }
            Setback::Middle(obstacle) => {
                let (map, cell) = (self.request.map, &obstacle.cell);
                let reach = |c: &Candidate| height(map, cell, rough(scale) / rough(&c.scale));
                candidates.retain(|c| c.d.to_interval().hi() < 0.98 * reach(c));
                if obstacle.is_crowded && self.shape.is_free {
                    // Only a much smaller rectangle takes much fewer boxes.
                    let is_half_strip = self.shape.sides[1].is_exponential && !map.is_double();
                    let most =
                        self.breadth(1, scale, &choice.d) * if is_half_strip { 0.25 } else { 0.85 };
                    candidates.retain(|c| self.breadth(1, &c.scale, &c.d) < most);
                }
                distance = cell.im.mid();
            }
        }
        self.candidates = candidates;
        if distance <= self.nearest {
            (self.nearest, self.outcome.setback) = (distance, Some((choice, setback)));
        }
    }

    /// Tries to prove a plan. Gives its cost, if it is proved and costs less than `best`.
    fn attempt(&mut self, candidate: Candidate, plan: &Plan, best: f64) -> Option<f64> {
        let (choice, given) = (self.choice(&candidate, plan.indices), self.request.ln_k());
        let slack = if self.request.has_shape() { 0.03 } else { 0.4 };
        let floor = plan.estimate.floor();
        let aim = given.map_or(Aim::Near { floor, slack }, Aim::Decide);
        let verdict = self.on(&choice).run(aim, plan.ln_k);
        let at_limiting_rate = plan.indices[1] == 0;
        if !matches!(verdict, Err(Setback::Middle(_))) && at_limiting_rate {
            // The limiting rate is the hardest to prove, so the others get their own turn.
            self.candidates.push(Candidate {
                skip: [candidate.skip[0], 1],
                seen: None,
                ..candidate
            });
        }
        let peak = match verdict {
            Ok(peak) => peak,
            // The budget ran out, which says nothing about the place.
            Err(_) if self.budget.is_spent() => return None,
            Err(setback) => {
                self.learn(choice, setback, at_limiting_rate);
                return None;
            }
        };
        let scale = choice.chart.scale();
        if peak.lower > plan.ln_k + 1.0 || given.is_some() {
            let u = self.request.map.apply(&peak.place.re).mid();
            self.notable.push(u * rough(scale));
        }
        let (estimate, exponents) = (
            self.estimate(scale, &choice.d),
            choice.exponents.each_ref().map(rough),
        );
        let cost = self.price(&estimate, scale, exponents, peak.upper);
        let Some(cost) = cost.filter(|_| given.is_none_or(|given| peak.upper <= given.lo())) else {
            self.outcome.too_large = Some((choice, peak));
            return None;
        };
        let (cost, floor) = match self.shape.vanishes {
            true => (0.0, LN_K_OF_ZERO),
            false => (cost, floor),
        };
        (cost < best).then(|| {
            self.outcome.proof = Some((choice, peak.upper.max(floor)));
            cost
        })
    }
}
