//! Enclosures of the Gauss–Legendre nodes and weights.

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use num_traits::Inv;
use rayon::prelude::*;
use rug::{Float, Integer};

use crate::arith::{Ball, Enclosure, Mag};

/// The cache is emptied when it would hold more bytes than this.
const CACHE_BYTES: usize = 1 << 26;

/// The rule with an even number of nodes.
#[derive(Debug)]
pub(super) struct Nodes {
    /// A point near each node, in rising order, with the node's weight.
    pub(super) points: Vec<(Ball, Ball)>,
    /// At least the distance of each point from its node.
    pub(super) drift: Mag,
    decays: Vec<OnceLock<Ball>>,
}

/// The exponentials that are kept with the nodes are those of −u/2^`DECAY_BITS`.
pub(crate) const DECAY_BITS: i32 = 6;

impl Nodes {
    /// Encloses that exponential for the point with index `k`. Its powers serve every end.
    pub(super) fn decay(&self, k: usize) -> &Ball {
        self.decays[k].get_or_init(|| {
            let u = &self.points[k].0;
            (-u.with_precision(u.precision() + 64))
                .scaled((-DECAY_BITS).into())
                .exp()
        })
    }
}

/// The least degree of at least `n` among the few that are used, so that the cache serves.
pub(super) fn degree(n: f64) -> usize {
    let n = (n.ceil() as usize).clamp(2, 1 << 30);
    let kept = if n <= 128 { 3 } else { 1 };
    n.next_multiple_of((1 << n.ilog2().saturating_sub(kept)).max(2))
}

/// The rule with `n` nodes, right to about `bits` bits. It depends on these two alone.
pub(super) fn get(n: usize, bits: u32) -> Option<Arc<Nodes>> {
    static CACHE: Mutex<BTreeMap<(usize, u32), Arc<Nodes>>> = Mutex::new(BTreeMap::new());
    let cache = || CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = cache().get(&(n, bits)) {
        return Some(known.clone());
    }
    let nodes = Arc::new(Legendre::new(n).nodes(bits)?);
    let mut cache = cache();
    let bytes = |(n, bits): &(usize, u32)| n * (*bits as usize * 3 / 8 + 192);
    if cache.keys().map(bytes).sum::<usize>() > CACHE_BYTES {
        cache.clear();
    }
    cache.insert((n, bits), nodes.clone());
    Some(nodes)
}

/// The first terms of Pₙ about a point of [−1, 1].
struct Taylor {
    terms: Vec<Ball>,
    /// n², whose m-th power bounds the m-th derivative on [−1, 1].
    growth: Mag,
}

impl Taylor {
    /// Encloses Pₙ and Pₙ′ to about 2^−`bits` at the distance `h`, if that point lies in [−1, 1].
    fn at(&self, h: &Float, bits: u32) -> (Ball, Ball) {
        let (h, ratio) = (Ball::from(h.clone()), Mag::of(h) * self.growth);
        let gain = (-ratio.log2()).clamp(1.0, bits.into()) as u32;
        let count = self.terms.len().min((bits / gain) as usize + 3);
        let [mut value, mut slope] = [0.0; 2].map(|x| Ball::from_f64(x, 53));
        for (j, term) in self.terms[..count].iter().enumerate().rev() {
            // A later term is multiplied by a higher power, and needs fewer bits.
            let own = (bits + gain).saturating_sub(gain * j.max(1) as u32);
            let step = |sum: &Ball, term: &Ball| {
                let [mut product, mut next] = [own; 2].map(Ball::indeterminate);
                product.set_product(sum, &h);
                next.set_sum(&product, term);
                next
            };
            (value, slope) = (step(&value, term), step(&slope, &value));
        }
        let rest = (1..count).fold(self.growth, |rest, _| rest * ratio);
        (value.widened(rest * h.mag()), slope.widened(rest))
    }
}

/// 2ⁿ·Pₙ(x) and 2ⁿ·Pₙ′(x)/x for an even n, as exact polynomials in x².
struct Legendre {
    n: usize,
    value: Vec<Ball>,
    slope: Vec<Ball>,
}

impl Legendre {
    fn new(n: usize) -> Self {
        let exact = |x: Integer| Ball::rounded(&x, x.significant_bits());
        let (half, whole) = (n as u32 / 2, n as u32);
        // The coefficient of x²ʲ is (−1)^(n/2 − j)·C(n, n/2 − j)·C(n + 2j, n).
        let coefficient = |j: u32| {
            let size = Integer::from(whole).binomial(half - j)
                * Integer::from(whole + 2 * j).binomial(whole);
            if (half - j).is_multiple_of(2) {
                size
            } else {
                -size
            }
        };
        let all: Vec<Integer> = (0..=half).map(coefficient).collect();
        let slope = (1..=half)
            .map(|j| exact(all[j as usize].clone() * (2 * j)))
            .collect();
        let value = all.into_iter().map(exact).collect();
        Self { n, value, slope }
    }

    /// The series about `centre`, to about 2^−`bits` within 2⁻⁴⁸ of that. Products with a short
    /// centre are cheap, and Legendre's equation gives all terms from the first two.
    fn about(&self, centre: f64, bits: u32) -> Taylor {
        crate::Interrupt::checkpoint();
        let (x, n) = (Ball::from_f64(centre, 53), self.n as f64);
        let square = x.with_precision(106) * &x;
        let sum = |coefficients: &[Ball]| {
            // The terms are below (1 + √2)ⁿ.
            let zero = Ball::from_f64(0.0, bits + (self.n * 13 / 10) as u32 + 24);
            let total = (coefficients.iter().rev()).fold(zero, |total, c| total * &square + c);
            total.scaled(-(self.n as i64)).with_precision(bits)
        };
        let mut terms = vec![sum(&self.value), sum(&self.slope) * &x];
        let below = -square.with_precision(128) + 1.0;
        for j in 0..(f64::from(bits) / (48.0 - 2.0 * n.log2()).max(4.0)) as usize + 1 {
            let (first, second, j) = (&terms[j], &terms[j + 1], j as f64);
            let above = second * &x * (2.0 * (j + 1.0) * (j + 1.0))
                + first * (j * (j + 1.0) - n * (n + 1.0));
            terms.push(above / &below / ((j + 1.0) * (j + 2.0)));
        }
        let growth = Mag::units(self.n * self.n, 0);
        Taylor { terms, growth }
    }

    /// The k-th largest zero to about 45 bits, by Newton's method in plain floats.
    fn guess(&self, k: usize) -> f64 {
        let n = self.n as f64;
        let mut x =
            (1.0 - (n - 1.0) / (8.0 * n.powi(3))) * (PI * (k as f64 + 0.75) / (n + 0.5)).cos();
        for _ in 0..4 {
            let next =
                |(p, q): (f64, f64), j: f64| (((2.0 * j + 1.0) * x * p - j * q) / (j + 1.0), p);
            let (p, q) = (1..self.n).map(|j| j as f64).fold((x, 1.0), next);
            x -= p * (1.0 - x * x) / (n * (q - x * p));
        }
        x
    }

    /// Encloses the k-th largest zero and its weight, by one step of the interval Newton method.
    fn zero(&self, k: usize, bits: u32) -> Option<(Ball, Ball)> {
        let loss = 2 * self.n.ilog2() + 4;
        let mut ladder = vec![bits + 3 * loss];
        while let Some(&last) = ladder.last().filter(|&&last| last > 100 - loss) {
            ladder.push((last + loss) / 2);
        }
        let centre = Some(self.guess(k)).filter(|x| x.abs() < 1.0)?;
        let (series, mut h) = (self.about(centre, ladder[0]), Float::new(53));
        for &bits in ladder.iter().rev() {
            let (value, slope) = series.at(&h, bits);
            h = Float::with_val(bits, &h - (value / slope).midpoint());
        }
        let (value, slope) = series.at(&h, ladder[0]);
        let x = Ball::from(h) + centre;
        // Within `reach` of x, and inside [−1, 1], |Pₙ″| ≤ n⁴.
        let reach = value.mag().over(slope.mig()).scaled(1);
        let slope = slope.widened(reach * Mag::from_f64((self.n as f64).powi(4)));
        let step = value / &slope;
        let around = x.clone().widened(reach);
        if step.mag() > reach || !(around.abs() - 1.0).is_negative() {
            return None;
        }
        let zero = x - step;
        let weight = ((-zero.sqr() + 1.0) * slope.sqr()).inv().scaled(1);
        Some((zero.with_precision(bits), weight.with_precision(bits)))
    }

    fn nodes(&self, bits: u32) -> Option<Nodes> {
        let (indices, zero) = (0..self.n / 2, |k| self.zero(k, bits));
        let falling: Vec<(Ball, Ball)> = if self.n * self.n * bits as usize > 1 << 21 {
            indices.into_par_iter().map(zero).collect::<Option<_>>()?
        } else {
            indices.map(zero).collect::<Option<_>>()?
        };
        // With their mirror images they are n different zeros, and so all of them.
        let are_apart = falling
            .windows(2)
            .all(|pair| (&pair[0].0 - &pair[1].0).is_positive());
        if !are_apart || !falling.last()?.0.is_positive() {
            return None;
        }
        let point = |(x, weight): &(Ball, Ball)| (Ball::from(x.midpoint().clone()), weight.clone());
        let mirrored = falling.iter().map(point).map(|(x, weight)| (-x, weight));
        Some(Nodes {
            decays: vec![OnceLock::new(); self.n],
            points: mirrored.chain(falling.iter().rev().map(point)).collect(),
            drift: falling
                .iter()
                .map(|(x, _)| x.rad())
                .fold(Mag::ZERO, Mag::max),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Far from the centre the terms run out, and the remainders must cover the rest.
    #[test]
    fn the_series_holds_the_polynomial_and_its_slope() {
        for (n, centre, h) in [(8, 0.9, 1e-3), (40, 0.3, -1e-5), (200, 0.999, 1e-15)] {
            let (value, slope) = Legendre::new(n)
                .about(centre, 200)
                .at(&Float::with_val(53, h), 200);
            let x: Float = Float::with_val(900, centre) + h;
            let next = |(p, q): (Float, Float), j: usize| {
                ((p.clone() * &x * (2 * j + 1) - q * j) / (j + 1), p)
            };
            let (p, q) = (1..n).fold((x.clone(), Float::with_val(900, 1)), next);
            let exact = (q - p.clone() * &x) * n / (1_u32 - x.square());
            assert!(value.contains(&p.into()) && slope.contains(&exact.into()));
            assert!(slope.radius() < 1e-3);
        }
    }
}
