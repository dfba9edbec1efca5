//! Fitting the step h that a code really used.
//!
//! At position s the sum oscillates with h like sin(πs), so a local method alone would get lost.
//! A scan on a few rows near s = 0 finds the candidates. The secant method refines each, and takes
//! in rows further out as h becomes known well enough to tell their phase.

use std::f64::consts::{LOG10_2, PI};

use rayon::prelude::*;
use rug::Float;

use super::allowance::Rounding;
use super::case::Case;
use super::evidence::{Clue, Evidence};
use super::recipe::{Recipe, other_charts};
use super::report::{Diagnosis, Explanation};
use super::sum::Sum;
use crate::arith::{Ball, Enclosure, Interval, Mag, decimal};

/// The scan covers factors from the inverse of this up to this.
const WIDEST: f64 = 1024.0;
const PIVOTS: usize = 6;
const CANDIDATES: usize = 12;
/// The samples that one direction of a scan may take.
const BUDGET: usize = 1_000_000;
/// A least-squares fit does not minimise the largest gap, so it gets twice the slack. Hence it is
/// tried only if some rows miss the right sum by 2 to this power times the slack.
const CLEAR_EXCESS: f64 = 2.0;

/// Where the wrong step is used.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Everywhere,
    Nodes,
    Points,
    /// Everywhere, and under the other map.
    WithOtherMap,
}

/// A sum with one free parameter, h.
#[derive(Clone, Copy)]
struct Family<'a> {
    case: &'a Case<'a>,
    usage: Use,
}

/// Rows, each with the size against which its gap is measured.
type Weighted<'a> = [(Clue<'a>, Mag)];

pub(super) fn fit(case: &Case, evidence: &Evidence) -> Option<Explanation> {
    // A step that is absurd enough gives 0 everywhere, so zeros are no evidence for one.
    let is_clear = |clue: &&Clue| clue.datum.value.mig() > clue.measures.slack.total().scaled(4);
    evidence.0.iter().filter(is_clear).nth(2)?;
    let pivots = pivots(case, evidence)?;
    let uses = [Use::Everywhere, Use::Nodes, Use::Points, Use::WithOtherMap];
    uses.into_iter().find_map(|usage| {
        let family = Family { case, usage };
        // Binary64 is enough for the scan where the deviations stand clear of its rounding.
        let coarse = case.settings.bits <= 53 || pivots[0].1 > case.size.scaled(-36);
        let starts = match coarse && case.size.log2().abs() < 800.0 {
            true => family.starts::<Interval>(&pivots),
            false => family.starts::<Ball>(&pivots),
        };
        let refined = |h| family.refine(h, &pivots, evidence);
        let (h, doubt) = starts.into_iter().find_map(refined)?;
        Some(family.explain(&h, doubt))
    })
}

/// A few distinct rows near s = 0 that fail clearly. One parameter needs three to be put to a test.
fn pivots<'a>(case: &Case, evidence: &Evidence<'a>) -> Option<Vec<(Clue<'a>, Mag)>> {
    let choose = |least_excess: f64, spacing: f64| {
        let clear = evidence.failing().iter();
        let clear: Vec<_> = clear
            .filter(|c| c.measures.excess() > least_excess)
            .collect();
        let clear = clear.iter().step_by(clear.len().div_ceil(4000).max(1));
        let mut placed: Vec<_> = clear
            .map(|c| (case.recipe.place(&c.datum.t), **c))
            .collect();
        placed.sort_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
        let mut chosen: Vec<(f64, Clue)> = Vec::new();
        for (s, clue) in placed {
            if chosen.len() < PIVOTS && chosen.iter().all(|(r, _)| (r - s).abs() > spacing) {
                chosen.push((s, clue));
            }
        }
        // A far row would force a fine scan.
        let reach = 4.0 * chosen.get(2)?.0.abs() + 4.0;
        chosen.retain(|(s, _)| s.abs() <= reach);
        let deviations = chosen.iter().map(|(_, clue)| clue.measures.deviation);
        let size = deviations.fold(Mag::ZERO, Mag::max);
        Some(chosen.into_iter().map(|(_, clue)| (clue, size)).collect())
    };
    choose(5.0, 0.3)
        .or_else(|| choose(CLEAR_EXCESS, 0.3))
        .or_else(|| choose(CLEAR_EXCESS, 1e-3))
}

impl Family<'_> {
    fn recipe(self, h: &Float) -> Recipe {
        let mut recipe = self.case.recipe.clone();
        if self.usage != Use::Points {
            recipe.nodes.step = h.clone();
        }
        if self.usage != Use::Nodes {
            recipe.points.step = h.clone();
        }
        if self.usage == Use::WithOtherMap {
            recipe.nodes.chart = other_charts(&recipe.nodes.chart).swap_remove(0);
            recipe.points.chart = recipe.nodes.chart.clone();
        }
        recipe
    }

    fn gaps<E: Enclosure>(self, h: &Float, rows: &Weighted) -> Gaps {
        let sum = Sum::<E>::new(self.case, &self.recipe(h));
        let gap = |(clue, unit): &(Clue, Mag)| {
            let gap = sum.at(&clue.datum.t) - &clue.datum.value;
            Float::with_val(53, gap.midpoint()) / unit.to_float()
        };
        Gaps(rows.iter().map(gap).collect())
    }

    /// The factors to scan, from 1 upward or downward. Between neighbours neither the pivots'
    /// phases nor the size of the error change much.
    fn ladder(self, pivots: &Weighted, sign: f64) -> Vec<f64> {
        let Case { recipe, .. } = self.case;
        let places = pivots.iter().map(|(clue, _)| recipe.place(&clue.datum.t));
        let reach = places.fold(1.0, |most: f64, s| most.max(s.abs()));
        let d = self
            .case
            .hypotheses
            .as_ref()
            .map_or(1.5, |given| given.d().to_f64());
        let rate = PI * d / recipe.nodes.step.to_f64();
        let stride = |factor: f64| match self.usage {
            // The sum is then near F(factor·x) or F(x/factor), and hardly oscillates.
            Use::Nodes | Use::Points => 0.04,
            _ => {
                let size = 0.4 / (rate * factor.min(1.0 / factor));
                (0.15 * factor / reach).min(size).min(0.04)
            }
        };
        let next = |factor: &f64| Some(factor * (sign * stride(*factor)).exp());
        std::iter::successors(Some(1.0), next)
            .take((BUDGET / self.case.samples.len()).clamp(50, 2000))
            .take_while(|factor| (1.0 / WIDEST..=WIDEST).contains(factor))
            .collect()
    }

    /// The steps of a ladder with their gaps, until these are far too large and still growing.
    fn climb<E: Enclosure>(self, pivots: &Weighted, sign: f64) -> Vec<(Float, Gaps)> {
        let rung = |factor: &f64| {
            let h = self.case.recipe.nodes.step.clone() * factor;
            let gaps = self.gaps::<E>(&h, pivots);
            (h, gaps)
        };
        let (mut rungs, mut before) = (Vec::new(), Mag::INFINITY);
        for factors in self.ladder(pivots, sign).chunks(16) {
            let stretch: Vec<_> = factors.par_iter().map(rung).collect();
            let norms = stretch.iter().map(|(_, gaps)| Mag::of(&gaps.norm()));
            let least = norms.fold(Mag::INFINITY, Mag::min);
            rungs.extend(stretch);
            if least > before.max(Mag::pow2(7)) {
                break;
            }
            before = least;
        }
        rungs
    }

    /// The steps that reproduce the pivots roughly, the likeliest first.
    fn starts<E: Enclosure>(self, pivots: &Weighted) -> Vec<Float> {
        let [down, up] = [-1.0, 1.0].map(|sign| self.climb::<E>(pivots, sign));
        let (ladder, gaps): (Vec<Float>, Vec<Gaps>) =
            down.into_iter().skip(1).rev().chain(up).unzip();
        let share = |(clue, unit): &(Clue, Mag)| clue.measures.slack.total().over(*unit).to_f64();
        let noise: f64 = pivots.iter().map(share).sum();
        // How near to 0 the chord between two rungs passes, against its length.
        let miss = |i: usize| {
            let chord = gaps[i + 1].plus(&Float::with_val(53, -1), &gaps[i]);
            let along = gaps[i].nearest(&chord).clamp(&0, &1);
            (gaps[i].plus(&along, &chord).norm() / (chord.norm() + noise)).to_f64()
        };
        let misses = (0..ladder.len() - 1).map(|i| (miss(i), i));
        let mut near: Vec<_> = misses.filter(|(miss, _)| *miss < 0.5).collect();
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        near.truncate(CANDIDATES);
        let settle = |&(_, i): &(f64, usize)| {
            let enough = (noise / 64.0).max(1e-4);
            let fit = self.secant::<E>([&ladder[i], &ladder[i + 1]], pivots, enough)?;
            (fit.gaps.norm() < 0.01 + 2.0 * noise).then_some(fit.h)
        };
        near.par_iter().filter_map(settle).collect()
    }

    /// Least squares by secants, until a step changes the gaps by less than `enough`.
    fn secant<E: Enclosure>(self, start: [&Float; 2], rows: &Weighted, enough: f64) -> Option<Fit> {
        let [mut old, mut new] = start.map(|h| (h.clone(), self.gaps::<E>(h, rows)));
        for _ in 0..30 {
            let chord = new.1.plus(&Float::with_val(53, -1), &old.1);
            let (along, width) = (new.1.nearest(&chord), new.0.clone() - &old.0);
            let h = width.clone() * &along + &new.0;
            if !(h > new.0.clone() / 2 && h < new.0.clone() * 2) {
                return None;
            }
            if along.clone().abs() * chord.norm() < enough {
                let doubt = Mag::of(&(width / &h / chord.norm()));
                let gaps = new.1.plus(&along, &chord);
                return Some(Fit { h, gaps, doubt });
            }
            let gaps = self.gaps::<E>(&h, rows);
            old = std::mem::replace(&mut new, (h, gaps));
        }
        None
    }

    /// The step near `h` that reproduces every row, with its relative uncertainty.
    fn refine(self, mut h: Float, pivots: &Weighted, evidence: &Evidence) -> Option<(Float, Mag)> {
        let pool = evidence.thinned(400).0;
        let mut clues: Vec<Clue> = pivots.iter().map(|(clue, _)| *clue).collect();
        let mut doubt = Mag::pow2(-20);
        for _ in 0..12 {
            let sum = Sum::new(self.case, &self.recipe(&h));
            let rounding = Rounding::new(self.case, &sum);
            let least = self.case.size.scaled(-i64::from(self.case.precision) + 24);
            let unit = |clue: &Clue| rounding.slack(clue.datum).total().max(least);
            let rows: Vec<_> = clues.iter().map(|clue| (*clue, unit(clue))).collect();
            let beside = h.clone() * doubt.min(Mag::pow2(-10)).to_float() + &h;
            let fit = self.secant::<Ball>([&beside, &h], &rows, 0.01)?;
            if fit.gaps.norm() > 4.0 * (rows.len() as f64).sqrt() {
                return None;
            }
            (h, doubt) = (fit.h, fit.doubt);
            let recipe = self.recipe(&h);
            let in_phase = |clue: &&Clue| recipe.place(&clue.datum.t).abs() * doubt.to_f64() < 0.05;
            let more: Vec<&Clue> = pool.iter().filter(in_phase).collect();
            if pivots.len() + more.len() <= clues.len() {
                break;
            }
            clues.truncate(pivots.len());
            clues.extend(more);
        }
        let follows = evidence.follows(self.case, &self.recipe(&h), Mag::pow2(1));
        follows.then_some((h, doubt))
    }

    fn explain(self, h: &Float, doubt: Mag) -> Explanation {
        let right = &self.case.recipe.nodes.step;
        let digits = (-doubt.log2() * LOG10_2).clamp(3.0, 40.0) as usize;
        let factor = h.clone() / right;
        let difference = -Mag::of(&(factor.clone() - 1)).log2() * LOG10_2;
        let digits = digits.min(10).max(difference.clamp(0.0, 40.0) as usize + 2);
        let [fitted, right, factor] =
            [h, right, &factor].map(|x| decimal(x, digits, rug::float::Round::Nearest));
        let map = self.case.grid.map();
        let (diagnosis, place) = match self.usage {
            Use::Everywhere => (Diagnosis::WrongStep, String::new()),
            Use::Nodes => (Diagnosis::WrongStep, " in the nodes alone".to_owned()),
            Use::Points => (Diagnosis::WrongStep, " in sinc alone".to_owned()),
            Use::WithOtherMap => (
                Diagnosis::WrongMap,
                format!(
                    " and the map {} in place of {map}",
                    other_charts(self.case.grid.chart())[0].map()
                ),
            ),
        };
        let whose = self
            .case
            .grid
            .n()
            .map_or("the given h", |_| "the theorem's sqrt(πd/(μn))");
        let text = format!(
            "The values are those of the sum with the fitted h = {fitted}{place}. That is \
             {factor} times {whose} = {right}."
        );
        Explanation {
            fitted_step: Some(h.to_f64()),
            ..Explanation::new(diagnosis, text)
        }
    }
}

struct Fit {
    h: Float,
    gaps: Gaps,
    /// The relative change in h that changes the gaps by 1.
    doubt: Mag,
}

/// Sum minus value in each row. At a high precision these pass the range of binary64.
struct Gaps(Vec<Float>);

impl Gaps {
    fn dot(&self, other: &Self) -> Float {
        Float::with_val(53, Float::dot(self.0.iter().zip(&other.0)))
    }

    fn norm(&self) -> Float {
        self.dot(self).sqrt()
    }

    /// This plus `factor`·`other`.
    fn plus(&self, factor: &Float, other: &Self) -> Self {
        let pairs = self.0.iter().zip(&other.0);
        Self(pairs.map(|(a, b)| b.clone() * factor + a).collect())
    }

    /// The factor for which [`plus`](Self::plus) is shortest.
    fn nearest(&self, direction: &Self) -> Float {
        let factor = -self.dot(direction) / direction.dot(direction);
        if factor.is_finite() {
            factor
        } else {
            Float::new(53)
        }
    }
}
