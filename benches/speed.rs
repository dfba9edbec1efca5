//! The work of `sinc_arb.c`, on one thread: f2 under `log1p`, the least n at which the theorem
//! meets 10^−DIGITS, and the same 1,000 points.
//!
//! Usage: `cargo bench --bench speed -- DIGITS`. It prints one line of JSON, with times in seconds.
//! `docs/speed.md` says what each field times.

mod support;

use std::hint::black_box;
use std::ops::Range;
use std::process::ExitCode;

use certsinc::rug::Float;
use certsinc::rug::ops::Pow;
use certsinc::{
    Approximant, Ball, Bound, Builder, Enclosure, Example, Interval, Map, Setup, Value,
};
use support::{Outcome, median, timed};

const POINTS: usize = 1000;
/// A round on the table has this many points, so that it lasts long enough to time.
const WARM_POINTS: usize = 10_000;

/// The baseline's points: log-uniform in [2^−10, 2^4], in a scrambled order.
fn points(indices: Range<usize>) -> Vec<f64> {
    let point =
        |i: usize| (-10.0 + 14.0 * (0.618_033_988_749_894_9 * (i + 1) as f64).fract()).exp2();
    indices.map(point).collect()
}

/// The least n at which the theorem's bound is at most `tolerance`.
fn least_n(tolerance: &Float) -> Outcome<u64> {
    let hypotheses = Example::F2.hypotheses(Map::Log1p);
    let (mut fails, mut meets) = (0, 1 << 26);
    while meets - fails > 1 {
        let n = u64::midpoint(fails, meets);
        if hypotheses.theorem_bound(n)?.upper() <= *tolerance {
            meets = n;
        } else {
            fails = n;
        }
    }
    Ok(meets)
}

struct Benchmark {
    digits: u32,
    n: u64,
    /// 2·10^−`digits`.
    limit: Float,
}

impl Benchmark {
    fn builder(&self) -> Builder<'static> {
        let builder = Approximant::builder(&Example::F2).n(self.n);
        builder.tolerance(format!("2e-{}", self.digits).as_str())
    }

    /// Fails unless each enclosure is narrow enough and holds f2, which MPFR gives directly.
    fn check(&self, points: &[f64], enclosures: impl IntoIterator<Item = Ball>) -> Outcome<()> {
        for (&t, enclosure) in points.iter().zip(enclosures) {
            let x = Float::with_val(4 * self.digits + 128, t);
            let exact = x.clone().exp_m1().sqrt() * (x * -1.5_f64).exp();
            if !enclosure.contains(&exact.into()) || enclosure.radius() >= self.limit {
                return Err(format!("at t = {t}, {enclosure} misses f2 or is too wide").into());
            }
        }
        Ok(())
    }

    /// The time for a point that `evaluate` takes on the `points`, whose values are then checked.
    fn per_point(
        &self,
        points: &[f64],
        evaluate: impl FnOnce() -> certsinc::Result<Vec<Value>>,
    ) -> Outcome<f64> {
        let (values, time) = timed(evaluate)?;
        self.check(points, values.iter().map(|y| y.enclosure().clone()))?;
        Ok(time / points.len() as f64)
    }

    fn run(&self) -> Outcome<String> {
        let build = median(|_| Ok(timed(|| self.builder().build())?.1))?;
        let (approximant, all) = (self.builder().build()?, points(0..POINTS));
        // Like the baseline, it takes fewer points where the sums would last over a second.
        let one = timed(|| approximant.eval(all[0]))?.1;
        let some = &all[..((1.0 / one) as usize).clamp(3, POINTS)];
        let sum_per_point = median(|_| {
            self.per_point(some, || some.iter().map(|t| approximant.eval(t)).collect())
        })?;
        let first_pass = median(|_| {
            let fresh = self.builder().build()?;
            Ok(self.per_point(&all, || fresh.eval_many(&all))? * POINTS as f64)
        })?;

        // The same function as a bare formula, under the cheapest map.
        let auto = || {
            let builder = Approximant::builder(Example::F2.to_formula());
            builder
                .setup(Setup::new().cheapest_map())
                .digits(self.digits)
                .build()
        };
        let (auto_build, cheapest) = (median(|_| Ok(timed(auto)?.1))?, auto()?);
        let auto_per_point =
            median(|_| self.per_point(some, || some.iter().map(|t| cheapest.eval(t)).collect()))?;

        // The table needs the sharp bound, so its time includes building an approximant with that.
        let sharp = || self.builder().bound(Bound::Sharp).room_for_table().build();
        let mut last = None;
        let table_time = median(|_| {
            let (table, time) = timed(|| sharp()?.table(1.0 / 1024.0..=16.0))?;
            last = Some(table);
            Ok(time)
        })?;
        let table = last.ok_or("no table was made")?;
        let unseen = |round: usize| points((round + 1) * WARM_POINTS..(round + 2) * WARM_POINTS);
        let warm_per_point = median(|round| {
            let points = unseen(round);
            if approximant.precision() > 53 {
                return self.per_point(&points, || points.iter().map(|t| table.eval(t)).collect());
            }
            let mut values = vec![Interval::from(1.0); WARM_POINTS];
            let time = timed(|| table.eval_slice(black_box(&points), &mut values))?.1;
            self.check(&points, values.iter().map(Enclosure::to_ball))?;
            Ok(time / WARM_POINTS as f64)
        })?;
        Ok(format!(
            "{{\"digits\": {}, \"n\": {}, \"samples\": {}, \"bits\": {}, \"build\": {build:.3e}, \
             \"sum_per_point\": {sum_per_point:.3e}, \"first_pass\": {first_pass:.3e}, \
             \"table\": {table_time:.3e}, \"warm_per_point\": {warm_per_point:.3e}, \
             \"auto_build\": {auto_build:.3e}, \"auto_per_point\": {auto_per_point:.3e}, \
             \"table_bytes\": {}}}",
            self.digits,
            self.n,
            approximant.grid().samples(),
            approximant.precision(),
            table.bytes(),
        ))
    }
}

fn main() -> ExitCode {
    support::run(|digits| {
        let tolerance = Float::with_val(128, 10).pow(-digits.cast_signed());
        let (n, limit) = (least_n(&tolerance)?, tolerance * 2);
        Benchmark { digits, n, limit }.run()
    })
}
