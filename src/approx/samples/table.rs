//! From the rows of a file to enclosures of f at the exact nodes.

use rayon::prelude::*;
use rug::Float;

use super::drift::Drift;
use super::entries::Entry;
use super::identify::Position;
use super::printing;
use super::resolution::Resolution;
use crate::arith::{Ball, Enclosure, Mag};
use crate::error::{Error, Result, excerpt};
use crate::theory::{Chart, Grid, Hypotheses, Locus};

/// The largest radii that went into the samples of a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SampleRadii {
    /// Of a value: as given, or as assumed from its printing.
    pub values: Float,
    /// Added to a value because its node may have been rounded.
    pub nodes: Float,
    /// Where the radii of the values come from, in words.
    pub reason: String,
}

/// The rows, with what their columns show.
pub(super) struct Table<'a> {
    entries: &'a [Entry],
    nodes: Resolution,
    values: Resolution,
    radius: Option<Mag>,
}

impl<'a> Table<'a> {
    pub(super) fn new(entries: &'a [Entry], radius: Option<Mag>) -> Self {
        Self {
            entries,
            nodes: Resolution::of(entries.iter().map(|entry| &entry.t)),
            values: Resolution::of(entries.iter().map(|entry| &entry.value)),
            radius,
        }
    }

    /// Where each row lies in the strip.
    pub(super) fn positions(&self, chart: &Chart) -> Result<Vec<Position<'a>>> {
        let x_of = |t: Ball| {
            let Locus { t, u, rest, y } = chart.locate(t);
            let (u, rest) = (
                u.with_precision(64),
                rest.map(|rest| rest.with_precision(64)),
            );
            let x: Ball = chart.x_of(&Locus { t, u, rest, y });
            x.is_finite().then(|| x.midpoint().to_f64())
        };
        let position = |entry: &'a Entry| {
            let t = printing::enclose(&entry.t);
            let mut unit = self.nodes.node_unit(&entry.t);
            if self.nodes.printing.is_binary64 {
                unit += printing::spacing(t.mag());
            }
            let [below, at, above] =
                [-1.0, 0.0, 1.0].map(|side| x_of(Ball::from(unit) * side + &t));
            // An end other than 0 draws the nodes near it onto itself.
            let crowded = chart
                .gaps(&chart.locate(t.clone()))
                .zip([-1, 1])
                .find(|&(gap, side)| {
                    let end = chart.end(usize::from(side > 0)).finite();
                    let distance = (gap * chart.unit().to_ball(64)).mig();
                    end.is_some_and(|end| !end.is_zero())
                        && distance <= unit.scaled(if gap.is_negative() { 0 } else { 8 })
                })
                .map(|(_, side)| side);
            let x = at.or(crowded.map(|side| f64::INFINITY * f64::from(side))).ok_or_else(|| {
                Error::Invalid(format!(
                    "line {}: t is {}; a node lies inside the interval {}, so keep its exponent and its digits",
                    entry.line, excerpt(&entry.t.to_string()), chart.domain()
                ))
            })?;
            let blur = |other: Option<f64>| other.map_or(f64::INFINITY, |other| (other - x).abs());
            Ok(Position {
                line: entry.line,
                t: &entry.t,
                x,
                blur: blur(below).max(blur(above)),
                bits: self.nodes.shown().map_or(53, |narrow| narrow.bits),
                crowded,
            })
        };
        let positions: Vec<_> = self.entries.par_iter().map(position).collect();
        positions.into_iter().collect()
    }

    pub(super) fn value_radius(&self, entry: &Entry) -> Mag {
        let given = entry.radius.into_iter().chain(self.radius).reduce(Mag::max);
        given.unwrap_or_else(|| {
            self.values
                .units(&entry.value)
                .into_iter()
                .fold(Mag::ZERO, Mag::max)
        })
    }

    /// Whether the radii of the values rest on their digits alone.
    pub(super) fn infers_radii(&self) -> bool {
        self.radius.is_none() && self.entries[0].radius.is_none()
    }

    fn reason(&self) -> String {
        match (self.entries[0].radius, self.radius) {
            (Some(_), None) => "from the radius column".into(),
            (Some(_), Some(_)) => "the larger of the radius column and --sample-error".into(),
            (None, Some(_)) => "from --sample-error".into(),
            (None, None) => self
                .values
                .reason(self.entries.iter().map(|entry| &entry.value)),
        }
    }

    /// At least the distance from `node` to the point at which the entry's value was computed.
    pub(super) fn shift(&self, entry: &Entry, t: &Ball, node: &Ball) -> Mag {
        let (distance, rounding) = ((t - node).mag(), printing::spacing(t.mag()).scaled(1));
        let half_unit = self.nodes.node_unit(&entry.t).scaled(-1);
        // A short t that is the node itself was not rounded to those few digits.
        let mut shift = distance
            + if distance <= rounding {
                half_unit.min(rounding)
            } else {
                half_unit
            };
        if self.nodes.printing.is_binary64 || self.values.printing.is_binary64 {
            shift += printing::spacing(t.mag()).scaled(-1);
        }
        // A program whose values may be binary32 numbers may have read t as one. Narrower formats
        // serve for storage only.
        if self.values.narrow.is_some() {
            shift += t.mag().scaled(-24);
        }
        shift
    }

    /// Enclosures of f at the exact nodes, from the entries in this order.
    pub(super) fn enclose(
        &self,
        hypotheses: &Hypotheses,
        grid: &Grid,
        order: &[usize],
    ) -> Result<(Vec<Ball>, SampleRadii)> {
        let drift = Drift::new(hypotheses);
        let radii = |(i, &at): (usize, &usize)| {
            let entry = &self.entries[at];
            let t = printing::enclose(&entry.t);
            let k = grid.indices().start() + i as i64;
            let node = grid.locus(k, t.precision());
            let moved = drift.at(
                &grid.x(k, t.precision()),
                &node,
                self.shift(entry, &t, &node.t),
            );
            (entry, self.value_radius(entry), moved)
        };
        let radii: Vec<_> = order.par_iter().enumerate().map(radii).collect();
        let (mut samples, mut values, mut nodes) = (Vec::new(), Mag::ZERO, Mag::ZERO);
        for (entry, radius, moved) in radii {
            if !moved.is_finite() {
                return Err(Error::Invalid(format!(
                    "line {}: t is too coarsely rounded to stand for its node; keep its digits",
                    entry.line
                )));
            }
            samples.push(printing::enclose(&entry.value).widened(radius + moved));
            (values, nodes) = (values.max(radius), nodes.max(moved));
        }
        let (values, nodes) = (values.to_float(), nodes.to_float());
        let reason = self.reason();
        Ok((
            samples,
            SampleRadii {
                values,
                nodes,
                reason,
            },
        ))
    }
}
