//! The two error terms against independent computations of the same formulas, in plain floats.

use std::f64::consts::PI;

use super::truncation::Truncation;
use super::{Grid, Hypotheses, Map, Probe, Purpose, Sampler, Strip, plan_reach, plan_step};
use crate::arith::{Complex, Enclosure, Interval, Mag, Real};
use crate::formula::Formula;

const PURPOSES: [Purpose; 2] = [Purpose::Values, Purpose::Integral];

/// z = map(x + iy) and |map′| there.
fn image(map: Map, x: f64, y: f64) -> (f64, f64, f64) {
    let (a, b) = (x.exp() * y.cos(), x.exp() * y.sin());
    if x < -30.0 {
        return (a, b, x.exp());
    }
    let (size, angle) = (
        (1.0 + a * a - b * b).hypot(2.0 * a * b).sqrt(),
        (2.0 * a * b).atan2(1.0 + a * a - b * b) / 2.0,
    );
    let (re, im, below) = match map {
        Map::Asinh => (a + size * angle.cos(), b + size * angle.sin(), size),
        _ => (1.0 + a, b, (1.0 + a).hypot(b)),
    };
    (re.hypot(im).ln(), im.atan2(re), x.exp() / below)
}

/// What the hypothesis allows the integrand at x + iy.
fn allowed(hypotheses: &Hypotheses, purpose: Purpose, x: f64, y: f64) -> f64 {
    let (re, im, slope) = image(hypotheses.map(), x, y);
    let [k, alpha, beta] =
        [hypotheses.k(), hypotheses.alpha(), hypotheses.beta()].map(Real::to_f64);
    let weight = (re.hypot(im) / (1.0 + re).hypot(im)).powf(alpha) * (-beta * re).exp();
    k * weight
        * if purpose == Purpose::Integral {
            slope
        } else {
            1.0
        }
}

fn samples() -> impl Iterator<Item = (Hypotheses, Purpose)> {
    let constants = [
        (Map::Log1p, 0.5, 1.0, 3.0),
        (Map::Log1p, 3.0, 0.2, 1.0),
        (Map::Asinh, 0.1, 4.0, 1.5),
        (Map::Asinh, -0.7, 1.0, 0.5),
    ];
    let all = constants.into_iter().flat_map(|(map, alpha, beta, d)| {
        PURPOSES.map(|purpose| (Hypotheses::assert(map, 3, alpha, beta, d).unwrap(), purpose))
    });
    all.filter(|(hypotheses, purpose)| {
        hypotheses.alpha().is_positive() || *purpose == Purpose::Integral
    })
}

/// The discretization error for the step 2, with the integrand scaled by `share`.
fn discretization(hypotheses: &Hypotheses, purpose: Purpose, share: f64) -> f64 {
    let d = hypotheses.d().to_f64() * 511.0 / 512.0;
    let norm = 2.0
        * share
        * (-30_000..15_000)
            .map(|i| 0.01 * allowed(hypotheses, purpose, f64::from(i) * 0.01, d))
            .sum::<f64>();
    match purpose {
        Purpose::Values => norm / (2.0 * PI * d * (PI * d / 2.0).sinh()),
        Purpose::Integral => norm / (PI * d).exp_m1(),
    }
}

#[test]
fn the_discretization_error_is_just_above_its_formula() {
    for (hypotheses, purpose) in samples() {
        let bound = Strip::measure(&hypotheses, purpose, None)
            .error(&2.into())
            .to_f64();
        let ratio = bound / discretization(&hypotheses, purpose, 1.0);
        assert!(
            (1.0..1.15).contains(&ratio),
            "{hypotheses:?} {purpose:?}: {ratio}"
        );
    }
}

#[test]
fn the_ends_of_the_line_are_bounded_tightly() {
    for (hypotheses, purpose) in samples() {
        let d = hypotheses.d().to_f64();
        for (start, slack) in [(1.0, 150.0), (6.0, 1.5)] {
            for (sign, bound) in
                [-1.0, 1.0]
                    .into_iter()
                    .zip(Strip::tails(&hypotheses, purpose, start))
            {
                let along = |y: f64| {
                    (0..20_000)
                        .map(|i| {
                            0.01 * allowed(
                                &hypotheses,
                                purpose,
                                sign * (start + (f64::from(i) + 0.5) * 0.01),
                                y,
                            )
                        })
                        .sum::<f64>()
                };
                let ratio = bound.to_f64() / along(0.0).max(along(d));
                let slack = if hypotheses.map() == Map::Asinh && sign > 0.0 {
                    20.0 * slack
                } else {
                    slack
                };
                assert!(
                    (1.0..slack).contains(&ratio),
                    "{hypotheses:?} {purpose:?} from {}: {ratio}",
                    sign * start
                );
            }
        }
    }
}

/// Claims that F is 0, and that this can be trusted or not.
struct Nothing(bool);

impl Probe for Nothing {
    fn joins_axis(&self, _: Interval, _: f64) -> bool {
        self.0
    }

    fn size(&self, _: &Complex<Interval>) -> Mag {
        Mag::ZERO
    }
}

#[test]
fn a_probe_counts_only_where_it_is_joined_to_the_axis() {
    let (hypotheses, purpose) = samples().next().unwrap();
    let error = |joined: bool| {
        Strip::measure(&hypotheses, purpose, Some(&Nothing(joined)))
            .error(&2.into())
            .to_f64()
    };
    assert!(error(false) >= discretization(&hypotheses, purpose, 1.0));
    assert!(0.0 < error(true) && error(true) < discretization(&hypotheses, purpose, 1e-9));
}

#[test]
fn the_truncation_error_is_just_above_the_omitted_terms() {
    for (hypotheses, purpose) in samples() {
        let step = Real::ratio(1, 4);
        for (share, (left, right)) in [1.0, 1e-3]
            .into_iter()
            .flat_map(|share| [(share, (30, 400)), (share, (900, 25)), (share, (0, 0))])
        {
            let size = |k: i64| share * allowed(&hypotheses, purpose, k as f64 / 4.0, 0.0);
            let omitted = (-1300..=1300)
                .filter(|k| *k < -left || *k > right)
                .map(size);
            let exact = match purpose {
                Purpose::Values => omitted.map(|x| x * x).sum::<f64>().sqrt(),
                Purpose::Integral => omitted.sum::<f64>() / 4.0,
            };
            let probe = |k: i64| Ok(Mag::from_f64(size(k)));
            let error = |sizes| {
                Truncation::new(&hypotheses, purpose, &step, sizes)
                    .error(left as u64, right as u64)
                    .unwrap()
                    .to_f64()
            };
            let probed = error(Some(&probe)) / exact;
            assert!(
                (1.0..1.04).contains(&probed),
                "{hypotheses:?} {purpose:?}: {probed}"
            );
            let ratio = error(None) / exact * share;
            assert!(
                ratio >= 1.0 && (left == 0 || ratio < 20.0),
                "{hypotheses:?} {purpose:?}: {ratio}"
            );
        }
    }
}

#[test]
fn a_plan_reports_at_least_what_it_omits() {
    for (hypotheses, purpose) in samples() {
        let (step, target) = (Real::ratio(1, 4), Mag::from_f64(1e-6));
        let probe = |k: i64| {
            Ok(Mag::from_f64(
                allowed(&hypotheses, purpose, k as f64 / 4.0, 0.0) / 50.0,
            ))
        };
        let truncation = Truncation::new(&hypotheses, purpose, &step, Some(&probe));
        let (left, right, error) = truncation.plan(target).unwrap();
        let omitted = truncation.error(left, right).unwrap();
        assert!(omitted.to_f64() / 1.04 <= error.to_f64() && error <= target);
        assert!(
            truncation
                .error(left.saturating_sub(8), right.saturating_sub(8))
                .unwrap()
                > target
        );
    }
}

#[test]
fn the_sharp_bound_adds_both_terms() {
    let (hypotheses, purpose) = samples().next().unwrap();
    let strip = Strip::measure(&hypotheses, purpose, None);
    let grid = Grid::with_step(&hypotheses, 2.into(), 3, 1).unwrap();
    let omitted = 3.0
        * ((-8.0_f64).exp() / (1.0 - (-2.0_f64).exp())
            + (-8.0_f64).exp() / (1.0 - (-4.0_f64).exp()))
        .sqrt();
    let expected = strip.error(grid.step()).to_f64() + omitted;
    assert!(
        (grid
            .sharp_error(&hypotheses, &strip, None)
            .unwrap()
            .to_f64()
            / expected
            - 1.0)
            .abs()
            < 1e-12
    );
}

#[test]
fn each_end_of_the_line_counts_where_a_probe_removes_the_middle() {
    // So slow an end keeps most of its integral K/rate beyond the last segment.
    for (alpha, beta) in [(1e-3, 1.0), (1.0, 1e-13_f64)] {
        let hypotheses = Hypotheses::assert(Map::Log1p, 3, alpha, beta, 1).unwrap();
        let strip = Strip::measure(&hypotheses, Purpose::Values, Some(&Nothing(true)));
        let whole = 3.0 / beta.min(alpha) / (PI * (PI / 2.0).sinh());
        assert!(strip.error(&2.into()).to_f64() >= 0.75 * whole);
    }
}

#[test]
fn the_ends_of_an_integral_carry_the_slope_of_the_map() {
    let hypotheses = Hypotheses::assert(Map::Log1p, 3, 1, 1, 1).unwrap();
    let [values, integral] = PURPOSES.map(|purpose| Strip::tails(&hypotheses, purpose, 1.0));
    // |map′| ≤ min(1, eˣ)/(1 − e^(−|x|)), and on the left the rate rises from 1 to 2.
    let q = (-1.0_f64).exp();
    for (side, factor) in [q / 2.0, 1.0].into_iter().enumerate() {
        let ratio = integral[side].to_f64() / values[side].to_f64();
        assert!((ratio * (1.0 - q) / factor - 1.0).abs() < 1e-12);
    }
}

#[test]
fn a_planned_grid_reports_both_terms() {
    for (hypotheses, purpose) in samples() {
        let (strip, target) = (Strip::measure(&hypotheses, purpose, None), Mag::pow2(-20));
        let bare = plan_step(&hypotheses, &strip, target).unwrap();
        let (grid, error) = plan_reach(&hypotheses, &strip, &bare, target, None).unwrap();
        let truncation = Truncation::new(&hypotheses, purpose, grid.step(), None);
        let omitted = truncation.error(grid.left(), grid.right()).unwrap();
        let both = strip.error(grid.step()) + omitted;
        assert!((error.to_f64() / both.to_f64() - 1.0).abs() < 1e-12);
    }
}

#[test]
fn the_theorem_s_bound_needs_the_theorem_s_grid() {
    let [own, other] = [1, 2].map(|d| Hypotheses::assert(Map::Log1p, 3, 1, 1, d).unwrap());
    let grid = Grid::theorem(&own, 10).unwrap();
    assert!(grid.theorem_error(&own).is_ok() && grid.theorem_error(&other).is_err());
}

#[test]
fn the_envelope_covers_a_whole_ball() {
    for (alpha, beta) in [(2.0, 0.01), (-0.7, 0.01), (0.01, 2.0)] {
        let hypotheses = Hypotheses::assert(Map::Log1p, 3, alpha, beta, 1).unwrap();
        let envelope = hypotheses.allowed_at(&Interval::between(0.5, 2.0).to_ball());
        let at = |u: f64| 3.0 * (u / (1.0 + u)).powf(alpha) * (-beta * u).exp();
        let ratio = envelope.to_f64() / at(0.5).max(at(2.0));
        assert!((1.0..1.05).contains(&ratio), "{alpha}: {ratio}");
    }
}

#[test]
fn the_weight_is_enclosed_in_both_tails() {
    for (alpha, beta) in [(0.01, 1.0), (2.0, 0.01), (-0.7, 0.01)] {
        let hypotheses = Hypotheses::assert(Map::Log1p, 1, alpha, beta, 3.1).unwrap();
        let holds = |range: Interval, x: f64| range.lo() - 1e-12 <= x && x <= range.hi() + 1e-12;
        for y in [0.0, 1.5, 3.1] {
            let ln_weight = |x: f64| allowed(&hypotheses, Purpose::Values, x, y).ln();
            let (weight, r) = (hypotheses.weight(), image(Map::Log1p, 1.0, y).0);
            assert!(holds(weight.ln_in_left_tail(-1.0), ln_weight(-1.0) + alpha));
            assert!(holds(
                weight.ln_in_right_tail(r.into()),
                ln_weight(1.0) + beta * r
            ));
        }
    }
}

#[test]
fn a_sample_and_its_size_hold_the_function_where_its_formula_overflows() {
    let f = Formula::parse("t/(1+t)*exp(-t)*exp(exp(t))/exp(exp(t))").unwrap();
    let hypotheses = Hypotheses::assert(Map::Log1p, "1.001", 1, 1, 1).unwrap();
    let grid = Grid::with_step(&hypotheses, 1.into(), 0, 0).unwrap();
    let sampler = Sampler::new(&f, &hypotheses, &grid);
    let exact = |k: i64| {
        let t = grid.node(k, 300);
        (-&t).exp() * &t / (t + 1.0)
    };
    assert!(
        sampler
            .sample(40, Mag::pow2(-30))
            .unwrap()
            .value
            .contains(&exact(40))
    );
    assert!(sampler.size(1).unwrap() >= exact(1).mig());
}
