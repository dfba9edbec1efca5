//! Fast oscillation on a finite span, which goes round a rectangle above it.
//! `docs/proofs/continuation.md` has the derivation.

use std::sync::Arc;

use super::planner::{Part, Planner, Rule, Turning};
use super::span::Span;
use super::waves::Waves;
use crate::arith::{Complex, Elementary, Enclosure, Interval, Mag, Real};
use crate::error::Result;
use crate::formula::{Expr, Node};
use crate::pieces::complex::{Frame, Program, Rect, Sheets};
use crate::pieces::rule::Path;

/// A wave is lifted off a span on which it turns by this many radians for each bit that is wanted.
const RADIANS_PER_BIT: f64 = 16.0;
/// About the most work of writing an integrand as a sum of waves.
const EXPANSION_WORK: usize = 50_000;

impl Planner<'_> {
    /// The span, if the integrand oscillates so fast there that its waves are cheaper along the two
    /// sides of a rectangle above it. `size` bounds the integral of |f|.
    pub(super) fn lifted(&mut self, f: &Expr, span: &Span, size: Mag) -> Result<Option<Part>> {
        let bits = (size.log2() - self.negligible().log2()).clamp(48.0, 1e6);
        let enough = RADIANS_PER_BIT * bits;
        let length = span.length().to_f64();
        let Some(t) = span
            .to_interval()
            .filter(|_| matches!(self.turning, Turning::Always | Turning::Spans))
        else {
            return Ok(None);
        };
        let frequency = |u: &Expr| {
            self.budget.spend(20 * u.size());
            let slope = Some(u)
                .filter(|u| u.size() < 500)
                .and_then(|u| u.derivative().at(&t).ok());
            slope.unwrap_or(Interval::INDETERMINATE)
        };
        let is_fast = |u: &Expr| frequency(u).mig() * length > enough;
        let f = &f.with_waves(&|u| {
            let values = u.at(&t).ok().filter(|x| !x.contains_zero() && is_fast(u))?;
            Some(values.is_positive())
        });
        let is_wave = |part: &Expr| matches!(part.node(), Node::Call(Elementary::Sin | Elementary::Cos, u) if is_fast(u));
        let expanded = |_| {
            self.budget.spend(EXPANSION_WORK);
            Waves::of(f, is_fast)
        };
        let Some(Waves { mut steady, terms }) = f.find(&is_wave).and_then(expanded) else {
            return Ok(None);
        };
        let mut part = Part::new(span.from.clone(), span.to.clone(), Rule::Turned);
        let mut sides = Vec::new();
        for term in terms {
            let rate = frequency(&term.phase.to_expr());
            if rate.mag() * length <= enough {
                steady = &steady + &term.real_part();
                continue;
            }
            let term = if rate.is_positive() {
                term
            } else {
                term.conjugate()
            };
            let program = Program::wave([&term.re, &term.im], [&0.into(), &term.phase.to_expr()]);
            let height = (0.8 * bits + 4.0) / rate.mig();
            let top = (height < length / 4.0).then(|| self.top_of(&program, span, height));
            match top
                .flatten()
                .filter(|(_, error)| *error <= self.negligible())
            {
                Some((height, error)) => sides.push((Arc::new(program), height, error)),
                None => return Ok(None),
            }
        }
        if sides.is_empty() {
            return Ok(None);
        }
        for (program, height, error) in sides {
            part.error += error;
            for (foot, is_reversed) in [(&span.from, false), (&span.to, true)] {
                let path = Path {
                    origin: [foot.clone(), 0.into()],
                    direction: [0.0, 1.0],
                    is_reversed,
                };
                self.follow(&mut part, &program, path, &height, Sheets::default())?;
            }
        }
        if !steady.is_zero() {
            part.absorb(self.interval(
                &steady,
                &span.from.clone().into(),
                &span.to.clone().into(),
            )?);
        }
        Ok(Some(part))
    }

    /// Proves the program analytic on a rectangle about this high above the span. Gives its exact
    /// height, and a bound on the integral along its top.
    fn top_of(&self, program: &Program, span: &Span, height: f64) -> Option<(Real, Mag)> {
        let y = height / span.radius.midpoint().to_f64();
        let line: [Complex<_>; 2] = span.line();
        let frame = Frame::new(program, &line, 53, self.budget);
        let rect = Rect {
            x: [-1.0, 1.0],
            y: [0.0, y],
        };
        let mut size = Mag::ZERO;
        for leaf in frame.cover(rect, (0.0, 0.0), &Sheets::default(), 8)? {
            if leaf.rect.y[1] == y {
                let top = Rect {
                    y: [y, y],
                    ..leaf.rect
                };
                size = size.max(frame.leaf(top, &leaf.sheets).ok()?.size);
            }
        }
        let exact = &(&span.to - &span.from) * &Real::from_f64(y / 2.0).filter(|_| y > 1e-300)?;
        Some((exact, size * span.length()))
    }
}
