//! Stretches along a segment or a ray in the complex plane.

use std::sync::Arc;

use super::planner::{Part, Planner};
use super::span::{Span, bits_between};
use crate::arith::{Interval, Mag, Real};
use crate::error::{Error, Result};
use crate::pieces::complex::{Program, Sheets};
use crate::pieces::rule::{Chart, Path, Stretch};

fn exhausted() -> Error {
    let text = "the limit on the work was reached on a path in the complex plane, which is too long or \
                passes too near a singularity; ask for fewer digits, or scale the variable";
    Error::Limit(text.to_owned())
}

impl Planner<'_> {
    /// Adds to `part` the integral along `path` over x from 0 to `length`, where the program has
    /// these sheets at x = 0. Gives its sheets at the end.
    pub(super) fn follow(
        &mut self,
        part: &mut Part,
        program: &Arc<Program>,
        path: Path,
        length: &Real,
        mut sheets: Sheets,
    ) -> Result<Sheets> {
        let (path, mut spans) = (Arc::new(path), vec![Span::new(0.into(), length.clone())]);
        let offset = path.origin.iter().map(|x| x.to_ball(64).mag()).sum::<Mag>();
        while let Some(span) = spans.pop() {
            self.budget.spend(150);
            let depth = span.depth().max(bits_between(offset, span.radius.mag()));
            let line = [
                path.at(&span.centre.with_precision(2 * depth + 128)),
                path.along(&span.radius),
            ];
            if let Ok(stage) = self.stage(program, &line, depth, &sheets) {
                let (radius, speed) = (span.radius.mag(), path.speed());
                let size = stage.flat.size * speed;
                let found = match size * span.length() <= self.negligible() {
                    true => Some(Vec::new()),
                    false => stage.ellipses(self.share().over(radius * speed), false),
                };
                if let Some(mut ellipses) = found {
                    ellipses
                        .iter_mut()
                        .for_each(|ellipse| ellipse.size = ellipse.size * speed);
                    self.size += stage.typical * radius;
                    sheets = stage.flat.sheets;
                    part.stretches.push(Stretch {
                        program: program.clone(),
                        chart: Chart::Path(path.clone(), sheets.clone()),
                        from: span.from,
                        to: span.to,
                        radius,
                        size,
                        ellipses,
                    });
                    continue;
                }
            }
            let middle = span.middle().filter(|_| !self.budget.is_spent());
            let middle = middle.ok_or_else(exhausted)?;
            spans.extend(span.split(&middle).into_iter().rev());
        }
        Ok(sheets)
    }

    /// Adds the integral along a whole ray, on which the program is at most `size`·e^(−`rate`·x).
    pub(super) fn follow_ray(
        &mut self,
        part: &mut Part,
        program: &Arc<Program>,
        path: Path,
        (size, rate): (Mag, Interval),
        sheets: Sheets,
    ) -> Result<()> {
        let whole = (size * path.speed()).over(Mag::from_f64(rate.lo().max(0.0)));
        let decays = (whole.log2() - self.negligible().log2()).max(1.0) * std::f64::consts::LN_2;
        let reach = Real::short_below(decays / rate.lo() * 1.02, 3);
        let reach = reach.ok_or_else(exhausted)?;
        part.error += whole * Mag::exp(-rate * reach.to_interval());
        self.follow(part, program, path, &reach, sheets).map(drop)
    }
}
