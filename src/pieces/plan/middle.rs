//! The walk along an interval: a rule where one fits, a cut at each kink, jump and singular point,
//! and halving everywhere else.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use super::branches::{self, Suspect, tame};
use super::fit::Stage;
use super::planner::{Part, Planner, Rule};
use super::span::{Span, bits_between};
use super::zeros::GUESSING_BITS;
use crate::arith::{Ball, Enclosure, Interval, Mag, Real};
use crate::error::{Error, Result};
use crate::formula::{Endpoint, Expr, Failure, Fault};
use crate::pieces::complex::{Program, Sheets};
use crate::pieces::rule::{Chart, Stretch};

/// A zero is looked for each time that boxes on the axis have failed this often in a row.
const PATIENCE: u32 = 3;
/// The most halvings of a span that keeps failing.
const MOST_FAILURES: u32 = 3000;

/// A formula, with its programs by the order of their mean-value forms.
struct Integrand {
    expr: Expr,
    programs: [OnceCell<Arc<Program>>; 3],
}

impl Integrand {
    fn new(expr: Expr) -> Rc<Self> {
        let programs = Default::default();
        Rc::new(Self { expr, programs })
    }

    fn program(&self, order: u8) -> &Arc<Program> {
        self.programs[usize::from(order)].get_or_init(|| Arc::new(Program::new(&self.expr, order)))
    }
}

/// A finite span whose ends need no rule of their own.
struct Task {
    span: Span,
    f: Rc<Integrand>,
    /// The order of mean-value forms that the boxes here need.
    order: u8,
    /// How many spans around this one failed on the axis, in a row.
    failures: u32,
}

enum Job {
    Task(Task),
    Done(Part),
}

impl Task {
    fn on(&self, span: Span, failures: u32) -> Job {
        let (f, order) = (self.f.clone(), self.order);
        Job::Task(Self {
            span,
            f,
            order,
            failures,
        })
    }

    fn bounded(from: &Real, to: &Real, error: Mag) -> Job {
        let part = Part::new(from.clone(), to.clone(), Rule::Bound);
        Job::Done(Part { error, ..part })
    }
}

/// Whether `f` is proved tame about `t`, on the scale of `length`.
fn is_regular(f: &Expr, t: &Real, length: Mag) -> bool {
    let reach = |bits: i64| (t.to_ball(64).mag() + length).scaled(8 - bits);
    let short = t.to_interval() + Interval::between(-1.0, 1.0) * reach(53).to_f64();
    let holds = |bits: u32| tame(f, &t.to_ball(bits).widened(reach(bits.into()))).is_some();
    tame(f, &short).is_some() || holds(128) || holds(640)
}

impl Planner<'_> {
    /// Plans the integral of `f` from `from` to `to`, which lies above it. The parts are in order.
    pub(crate) fn interval(
        &mut self,
        f: &Expr,
        from: &Endpoint,
        to: &Endpoint,
    ) -> Result<Vec<Part>> {
        // The whole line counts as two half-lines, as far as the room for each end goes.
        let (mut ends, zero) = (
            [from.finite().cloned(), to.finite().cloned()],
            Real::from(0),
        );
        let mut outer = [None, None];
        for (side, inward, end) in [(1, -1, to), (0, 1, from)] {
            if end.finite().is_none() {
                let other = [to, from][side].finite().unwrap_or(&zero);
                let (cut, part) = self.infinite_end(f, inward, other)?;
                (ends[side], outer[side]) = (Some(cut), Some(Job::Done(part)));
            }
        }
        let [a, b] = ends.map(|end| end.unwrap_or_else(|| zero.clone()));
        let span = Span::new(a, b);
        let singular = [from, to].map(|end| {
            end.finite()
                .filter(|t| !is_regular(f, t, span.length()))
                .map(|_| f)
        });
        let [left, right] = outer;
        let middle = self.with_ends(&Integrand::new(f.clone()), &span, singular)?;
        let mut jobs: Vec<Job> = left.into_iter().chain(middle).chain(right).rev().collect();
        let mut parts = Vec::new();
        while let Some(job) = jobs.pop() {
            match job {
                Job::Done(part) => parts.push(part),
                Job::Task(task) => jobs.extend(self.advance(task)?.into_iter().rev()),
            }
        }
        Ok(parts)
    }

    /// The span, with a part of its own at each end for which a formula is given.
    fn with_ends(
        &mut self,
        f: &Rc<Integrand>,
        span: &Span,
        singular: [Option<&Expr>; 2],
    ) -> Result<Vec<Job>> {
        let room = span.radius.mig().scaled(-1);
        let mut end = |near: Option<&Expr>, t: &Real, inward: i32| -> Result<_> {
            let found = near
                .map(|near| self.finite_end(near, t, inward, room))
                .transpose()?;
            Ok(found.map_or((t.clone(), None), |(cut, part)| {
                (cut, Some(Job::Done(part)))
            }))
        };
        let (from, left) = end(singular[0], &span.from, 1)?;
        let (to, right) = end(singular[1], &span.to, -1)?;
        let task = Job::Task(Task {
            span: Span::new(from, to),
            f: f.clone(),
            order: 0,
            failures: 0,
        });
        Ok(left.into_iter().chain([task]).chain(right).collect())
    }

    /// Settles a task, or cuts it into smaller ones.
    fn advance(&mut self, mut task: Task) -> Result<Vec<Job>> {
        self.budget.spend(150);
        if self.budget.is_spent() {
            return Err(self.exhausted(&task.span.from));
        }
        if task.f.expr.has_branches() {
            let (resolved, open) = branches::resolve(&task.f.expr, &task.span, self.budget);
            task.f = Integrand::new(resolved);
            if let Some(switch) = open {
                return self.at_switch(&task, &switch);
            }
        }
        let (f, line) = (task.f.clone(), task.span.line());
        let highest = if task.failures + 1 < PATIENCE {
            task.order
        } else {
            2
        };
        let mut order = task.order;
        let failure = loop {
            match self.stage(
                f.program(order),
                &line,
                task.span.depth(),
                &Sheets::default(),
            ) {
                Ok(stage) => return self.on_stage(&Task { order, ..task }, &stage),
                Err(failure) if order == highest => break failure,
                Err(_) => order += 1,
            }
        };
        self.at_failure(&task, &failure)
    }

    /// Goes on from a span on which the integrand is analytic.
    fn on_stage(&mut self, task: &Task, stage: &Stage) -> Result<Vec<Job>> {
        let (span, radius) = (&task.span, task.span.radius.mag());
        let (typical, bound) = (
            stage.typical * span.length(),
            stage.flat.size * span.length(),
        );
        self.see(typical);
        if bound <= self.negligible() {
            self.size += typical;
            return Ok(vec![Task::bounded(&span.from, &span.to, bound)]);
        }
        if let Some(ellipses) = stage.ellipses(self.share().over(radius), true) {
            self.size += typical;
            let mut part = Part::new(span.from.clone(), span.to.clone(), Rule::Gauss);
            part.stretches.push(Stretch {
                program: task.f.program(0).clone(),
                chart: Chart::Line,
                from: span.from.clone(),
                to: span.to.clone(),
                radius,
                size: stage.flat.size,
                ellipses,
            });
            return Ok(vec![Job::Done(part)]);
        }
        match self.lifted(&task.f.expr, span, bound)? {
            Some(part) => Ok(vec![Job::Done(part)]),
            None => self.halved(task, 0),
        }
    }

    fn halved(&self, task: &Task, failures: u32) -> Result<Vec<Job>> {
        let middle = task
            .span
            .middle()
            .ok_or_else(|| self.exhausted(&task.span.from))?;
        Ok(task
            .span
            .split(&middle)
            .map(|half| task.on(half, failures))
            .into())
    }

    /// Goes on from a span on which a piecewise function may change its branch.
    fn at_switch(&mut self, task: &Task, switch: &Suspect) -> Result<Vec<Job>> {
        let is_due = (task.failures + 1).is_multiple_of(PATIENCE);
        if (is_due || switch.crosses(&task.span))
            && let Some(jobs) = self.at_zero(task, switch)?
        {
            return Ok(jobs);
        }
        // A singularity of the argument leaves the choice open too.
        let program = Program::new(&switch.u, 0);
        match self.stage(
            &program,
            &task.span.line(),
            task.span.depth(),
            &Sheets::default(),
        ) {
            Err(failure) => self.at_failure(task, &failure),
            Ok(_) => self.narrowed(
                task,
                &format!(
                    "{} may change its sign or its whole part",
                    switch.u.excerpt()
                ),
            ),
        }
    }

    /// Goes on from a span on which a box on the axis failed.
    fn at_failure(&mut self, task: &Task, failure: &Failure) -> Result<Vec<Job>> {
        if let Some(centre) = task.span.middle()
            && let Err(failure) = task
                .f
                .expr
                .at(&centre.to_ball(task.span.centre.precision()))
            && failure.fault == Fault::NotReal
            && !task.f.expr.has_branches()
        {
            return Err(Error::NoEnclosure(format!(
                "{failure} near {}",
                self.place(&centre)
            )));
        }
        if (task.failures + 1).is_multiple_of(PATIENCE) {
            for suspect in Suspect::behind(&failure.at) {
                if let Some(jobs) = self.at_zero(task, &suspect)? {
                    return Ok(jobs);
                }
            }
        }
        self.narrowed(task, failure)
    }

    /// Drops a span that failed if it is negligible, and halves it otherwise.
    fn narrowed(&self, task: &Task, cause: &dyn std::fmt::Display) -> Result<Vec<Job>> {
        let span = &task.span;
        self.budget.spend(task.f.expr.size() * 20);
        let bound = task
            .f
            .expr
            .at(&span.to_ball())
            .map_or(Mag::INFINITY, |f| f.mag())
            * span.length();
        if bound <= self.negligible() {
            return Ok(vec![Task::bounded(&span.from, &span.to, bound)]);
        }
        let is_hopeless = self.budget.left() < 1 << 16 && task.failures > 8;
        if task.failures >= MOST_FAILURES || is_hopeless {
            return Err(Error::NoEnclosure(format!(
                "{cause} near {}",
                self.place(&span.from)
            )));
        }
        self.halved(task, task.failures + 1)
    }

    /// Cuts the span at the suspect's zero, if one is found.
    fn at_zero(&mut self, task: &Task, suspect: &Suspect) -> Result<Option<Vec<Job>>> {
        let (span, f) = (&task.span, &task.f.expr);
        let reach = span.length().scaled(-i64::from(GUESSING_BITS));
        let mut near = None;
        let exact = suspect.solve().or_else(|| {
            near = suspect.locate(span, reach, self.budget);
            suspect.closed_form(near.as_ref()?, span)
        });
        let Some(zero) = exact.clone().or_else(|| Real::from_float(near.as_ref()?)) else {
            return Ok(None);
        };
        let around = zero
            .to_ball(span.depth() + GUESSING_BITS + 64)
            .widened(reach.scaled(8));
        if !around.overlaps(&span.to_ball()) {
            return Ok(None);
        }
        self.budget.spend(f.size() * 60);
        if let Some(values) = tame(f, &around) {
            return Ok(match exact.filter(|t| span.holds(t)) {
                Some(t) => Some(span.split(&t).map(|part| task.on(part, 0)).into()),
                None => self.without_sliver(task, suspect, &around, values.mag()),
            });
        }
        let (zero, near_end) = match (exact, near) {
            (Some(zero), _) => (zero, f.clone()),
            (_, near) => match near.and_then(|x| suspect.implicit(&x, reach)) {
                Some(zero) => (zero.clone(), suspect.pinned(f, &zero)),
                None => return Ok(None),
            },
        };
        let end = Some(&near_end);
        Ok(Some(if span.holds(&zero) {
            let [left, right] = span.split(&zero);
            let mut jobs = self.with_ends(&task.f, &left, [None, end])?;
            jobs.extend(self.with_ends(&task.f, &right, [end, None])?);
            jobs
        } else if zero == span.from || zero == span.to {
            let sides = [&span.from, &span.to].map(|t| end.filter(|_| *t == zero));
            self.with_ends(&task.f, span, sides)?
        } else {
            return Ok(None);
        }))
    }

    /// Cuts a negligible sliver about the suspect's zero out of the span. The zero lies near the
    /// middle of `around`, where the integrand is about `size`.
    fn without_sliver(
        &self,
        task: &Task,
        suspect: &Suspect,
        around: &Ball,
        size: Mag,
    ) -> Option<Vec<Job>> {
        let span = &task.span;
        let width = self
            .negligible()
            .scaled(-16)
            .over(size)
            .min(span.length().scaled(-30));
        let centre = if width > around.rad() {
            around.midpoint().clone()
        } else {
            suspect.locate(span, width.scaled(-4), self.budget)?
        };
        let bits = bits_between(span.to_ball().mag(), width) + 16;
        let sliver = Ball::rounded(&centre, bits).widened(width);
        let error = task
            .f
            .expr
            .at(&sliver.with_precision(bits + 64).widened(width))
            .ok()?
            .mag()
            * width.scaled(2);
        let [lo, hi] = [sliver.lower(), sliver.upper()]
            .map(|x| Real::from_float(&x).filter(|t| span.holds(t)));
        if error > self.negligible() || (lo.is_none() && hi.is_none()) {
            return None;
        }
        let (from, to) = (
            lo.as_ref().unwrap_or(&span.from),
            hi.as_ref().unwrap_or(&span.to),
        );
        // The gap is the sliver, or lies in it; the bound is for a ball that holds it with room.
        let gap = Span::new(from.clone(), to.clone());
        if !sliver.clone().widened(width).contains(&gap.to_ball()) {
            return None;
        }
        let below = lo
            .clone()
            .map(|t| task.on(Span::new(span.from.clone(), t), 0));
        let above = hi
            .clone()
            .map(|t| task.on(Span::new(t, span.to.clone()), 0));
        let gap = Task::bounded(from, to, error.scaled(1));
        Some(below.into_iter().chain([gap]).chain(above).collect())
    }
}
