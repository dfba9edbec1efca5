//! Each term of the radius, on samples that make it nearly sharp. Where none do, the radius is
//! compared with its derivation, computed here in MPFR.

use proptest::collection::vec;
use proptest::prelude::*;
use rug::Float;
use rug::float::Constant;

use super::fast::{Block, cauchy_sums, expand};
use super::{Long, Position, Short, Sum, difference, steepest};
use crate::arith::tests::cases;
use crate::arith::{Ball, Enclosure, Interval, Mag};

const BITS: u32 = 1000;

fn exact(x: f64) -> Float {
    Float::with_val(BITS, x)
}

fn total(terms: impl Iterator<Item = Float>) -> Float {
    terms.fold(exact(0.0), |sum, term| sum + term)
}

fn sinc(x: Float) -> Float {
    if x.is_zero() {
        return exact(1.0);
    }
    x.clone().sin_pi() / x / Float::with_val(BITS, Constant::Pi)
}

fn sinc_sum(samples: &[f64], s: &Float) -> Float {
    total((0..).zip(samples).map(|(k, c)| sinc(s.clone() - k) * c))
}

/// The terms w_k/(s − k) with k ≠ j, for samples from k = `first` on.
fn cauchy_terms(samples: &[Ball], first: i64, s: &Position) -> Vec<Float> {
    let term = |(k, c): (i64, &Ball)| {
        let quotient = c.midpoint() / (Float::with_val(BITS, &s.r) + (s.j - k));
        if k % 2 == 0 { quotient } else { -quotient }
    };
    let others = (first..).zip(samples).filter(|(k, _)| *k != s.j);
    others.map(term).collect()
}

/// Samples below 1, of all sizes, whose bits do not end.
fn samples(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<Ball>> {
    let sample = (-2.9..2.9_f64, prop_oneof![Just(0), 0..300_u32]);
    let ball = |(x, shift): (f64, u32)| Ball::from((Float::with_val(400, x) / 3_u32) >> shift);
    vec(sample.prop_map(ball), count)
}

fn offsets() -> impl Strategy<Value = f64> {
    prop_oneof![-0.5..0.5, Just(0.5), Just(-0.5), Just(0.0), Just(-1e-200)]
}

fn position(j: i64, r: f64) -> Position {
    let r = Float::with_val(400, r) * (1.0 - Float::with_val(400, 1e-30_f64) / 3_u32);
    Position { j, r }
}

/// The sum of `samples` with the radii `radii`, by both kernels, on s = `middle` ± `shift`.
fn both(samples: &[f64], radii: &[f64], negligible: Mag, middle: f64, shift: f64) -> [Ball; 2] {
    let ball = |(&c, &r): (&f64, &f64)| Ball::from_f64(c, 128).widened(Mag::from_f64(r));
    let sum = Sum::new(
        samples.iter().zip(radii).map(ball).collect(),
        0,
        128,
        negligible,
    );
    let s = Interval::between(middle - shift, middle + shift);
    [sum.at_short(s), sum.at(&s.to_ball().with_precision(128))]
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn binary64_lanes_match_scalar_code_and_their_bound(
        weights in vec(-1.0..1.0_f64, 1..200),
        scale in prop_oneof![Just(1.0), Just(1e-320)],
        j in -5..205_i64,
        r in offsets(),
    ) {
        let weights: Vec<f64> = weights.iter().map(|w| w * scale).collect();
        let rounded = Short::new(&weights).at(j, r);
        let others = || (0..).zip(&weights).filter(|(k, _)| *k != j);
        let mut lanes = [0.0; 16];
        others().for_each(|(k, w)| lanes[k as usize % 16] += w / ((j - k) as f64 + r));
        for width in [8, 4, 2, 1] {
            (0..width).for_each(|i| lanes[i] += lanes[i + width]);
        }
        prop_assert_eq!(rounded.value, lanes[0]);

        let terms = || others().map(|(k, &w)| w / (exact(r) + (j - k)));
        let (error, size) = (rounded.error.to_float(), total(terms().map(Float::abs)));
        prop_assert!((total(terms()) - rounded.value).abs() <= error);
        prop_assert!(rounded.size.to_float() >= size);
        let gamma = exact(1.0) / ((exact(1.0) << 53_u32) / (weights.len().div_ceil(16) + 8) - 1_u32);
        prop_assert!(error >= size * gamma);
        prop_assert!(error >= exact(weights.len() as f64 * 5.0) >> 1075_u32);
    }

    #[test]
    fn the_fixed_point_sum_holds_the_exact_one(
        samples in samples(1..40),
        bits in 60..330_u32,
        j in prop_oneof![-12..40_i64, Just(1 << 57)],
        r in offsets(),
    ) {
        let (long, s) = (Long::new(&samples, -7, 0, bits), position(j, r));
        let sum = long.at(&s, long.nodes.clone(), BITS);
        prop_assert!(sum.contains(&total(cauchy_terms(&samples, -7, &s).into_iter()).into()));
        prop_assert!(sum.radius() << bits >= 2 * samples.len() + 8);
    }

    #[test]
    fn an_expansion_holds_its_node_on_the_whole_block(
        samples in samples(1..2),
        log_radius in 0..20_u32,
        beyond in prop_oneof![Just(0), 0..100_i64],
        side in prop_oneof![Just(-1), Just(1)],
    ) {
        let radius = 1 << log_radius;
        let centre = side * (3 * radius + beyond);
        let far = expand(&Long::new(&samples, 0, 0, 200), Block { centre, radius }, 0..1);
        // The whole Taylor series, in units. Its distance in ℓ¹ bounds that on the block.
        let first = (samples[0].midpoint() / exact(centre as f64)) << 200_u32;
        let series = std::iter::successors(Some(first), |a| Some(a.clone() * -radius / centre));
        let kept = |n: usize| far.coefficients.get(n).cloned().unwrap_or_default();
        let distance = total(series.take(300).enumerate().map(|(n, a)| (a - kept(n)).abs()));
        let error = far.error.to_float() << 200_u32;
        prop_assert!(distance <= error);
        prop_assert!(error >= 1.5 * far.coefficients.len() as f64 + 2.25);
    }
}

proptest! {
    #![proptest_config(cases(6))]

    #[test]
    fn fast_summation_holds_the_exact_sum_at_the_ends_of_blocks(
        samples in samples(500..600),
        centre in prop_oneof![-400..400_i64, Just(1 << 40)],
        reach in prop_oneof![Just(1), Just(30), Just(700_i64)],
        r in offsets(),
    ) {
        // Blocks end at integers, so take each, and points just beside it.
        let place = |i: i64| position(centre + i / 3 % reach, [0.0, -1e-40, r][i as usize % 3]);
        let positions: Vec<_> = (0..2100).map(|i| Some(place(i))).collect();
        let long = Long::new(&samples, -250, 0, 100);
        let sums = cauchy_sums(&long, &positions, BITS);
        let mut expanded = 0;
        for (s, sum) in positions.iter().flatten().zip(sums.iter().flatten()) {
            let direct = long.at(s, long.nodes.clone(), BITS);
            prop_assert!(sum.overlaps(&direct) && sum.rad() < Mag::pow2(-82));
            expanded += usize::from(sum.rad() != direct.rad());
        }
        prop_assert!(expanded > 2000);
        for (s, sum) in positions.iter().flatten().zip(sums.iter().flatten()).step_by(101) {
            prop_assert!(sum.contains(&total(cauchy_terms(&samples, -250, s).into_iter()).into()));
        }
    }
}

#[test]
fn the_worst_samples_within_the_radii_are_enclosed() {
    let spike = |k: usize| (0..60).map(|i| if i == k { 1e-3 } else { 0.0 }).collect();
    let patterns: [Vec<f64>; 4] = [vec![1e-3; 60], spike(29), spike(31), spike(59)];
    for radii in patterns {
        for s in [30.49, 29.0, 29.2, 59.6, 300.5] {
            let terms = (0..).zip(&radii).map(|(k, r)| sinc(exact(s) - k).abs() * r);
            let worst = total(terms);
            // The large sample keeps the bound on the whole sum out of the way.
            let mut samples = [0.0; 60];
            samples[0] = 1.0;
            let middle = sinc_sum(&samples, &exact(s));
            for negligible in [Mag::ZERO, Mag::INFINITY] {
                for sum in both(&samples, &radii, negligible, s, 0.0) {
                    assert!(
                        sum.contains(&(middle.clone() + &worst).into()),
                        "{s}: {sum}"
                    );
                    let is_sharp = sum.radius() <= worst.clone() * 1.001 + 1e-14;
                    assert!(is_sharp || negligible == Mag::INFINITY, "{s}: {sum}");
                }
            }
        }
    }
}

#[test]
fn a_shift_of_the_point_is_enclosed() {
    let wave: Vec<f64> = (0..40).map(|k| f64::from(k % 2 * 2 - 1)).collect();
    for samples in [&[1.0][..], &[0.0, 1.0, 0.0], &[1.0, -1.0], &wave] {
        let radii = vec![0.0; samples.len()];
        for middle in [0.4375, 0.625, 1.0, 2.0, 20.5, 1000.0, -1000.0] {
            for shift in [1.0 / 1024.0, 0.125, 0.1875, 0.625, 50.0] {
                for sum in both(samples, &radii, Mag::ZERO, middle, shift) {
                    for step in -4..=4 {
                        let s = exact(middle + shift * f64::from(step) / 4.0);
                        let value = sinc_sum(samples, &s);
                        assert!(sum.contains(&value.into()), "{middle} ± {shift}: {sum}");
                    }
                }
            }
        }
    }
}

#[test]
fn points_beyond_the_kernels_are_enclosed() {
    let sum = Sum::new(vec![Ball::from_f64(1.0, 128)], 0, 128, Mag::ZERO);
    for power in [51_u32, 57, 70, 100, 200] {
        let s = (exact(1.0) << power) + 0.5_f64;
        let (value, ball) = (Ball::from(sinc(s.clone())), Ball::rounded(&s, 300));
        assert!(sum.at_short(Interval::from_ball(&ball)).contains(&value));
        assert!(sum.at(&ball).contains(&value));
        assert!(sum.at(&ball).rad() < Mag::pow2(-135));
    }
}

#[test]
fn binary64_takes_samples_of_any_size_and_counts_their_rounding() {
    let third = Float::with_val(200, 1) / 3_u32;
    for power in [0_i32, 5000, -5000] {
        // The second sample is too small for binary64 beside the first.
        let samples = [third.clone() << power, third.clone() << (power - 1020)];
        let sum = Sum::new(samples.clone().map(Ball::from).into(), 0, 53, Mag::ZERO);
        for s in [0.0, 1.0, 0.3, 1e-200, 7.5] {
            let value = total((0..).zip(&samples).map(|(k, c)| sinc(exact(s) - k) * c));
            let enclosure = sum.at_short(Interval::point(s));
            assert!(enclosure.contains(&value.into()), "{s}: {enclosure}");
            assert!(enclosure.rad() < Mag::pow2(i64::from(power) - 48));
        }
    }
}

#[test]
fn the_kernel_s_rounding_reaches_the_result() {
    // The terms cancel in pairs, so the rounding of the sum is all of the radius.
    let samples: Vec<f64> = (0..400).map(|k| f64::from(k % 2 * 2 - 1)).collect();
    let [sum, _] = both(&samples, &[0.0; 400], Mag::ZERO, 199.5, 0.0);
    let sizes = (0..400)
        .filter(|&k| k != 200)
        .map(|k| sinc(exact(199.5) - k).abs());
    assert!(sum.radius() >= (total(sizes) * (400 / 16 + 8)) >> 53_u32);
}

#[test]
fn samples_too_small_for_binary64_widen_the_sum() {
    let [sum, _] = both(&[0.75, 0.0, 1e-308], &[0.0; 3], Mag::ZERO, 2.0, 0.0);
    assert!(sum.contains(&exact(1e-308).into()));
    assert!(sum.rad() >= Mag::units(3, -1019));
}

#[test]
fn the_slope_counts_the_radii_and_the_rounding_of_the_samples() {
    let of_a_spike = std::f64::consts::FRAC_PI_2 * 2_f64.sqrt();
    let slope = steepest(&[Ball::around_zero(Mag::ONE, 53)], &[0.0], 0);
    assert!(slope.to_f64() >= of_a_spike);
    // Both round to 1, so their difference is all doubt.
    let step = difference((1.0, Mag::ZERO), (1.0, Mag::ZERO), 10);
    assert!(step >= Mag::pow2(10 - 52));
}

/// The errors of an expansion are derived for such nodes only.
#[test]
fn a_far_node_is_three_radii_from_the_centre() {
    let near = Block {
        centre: 5,
        radius: 4,
    }
    .near(&(-100..100));
    assert!(near.contains(&(5 - 11)) && near.contains(&(5 + 11)));
}
