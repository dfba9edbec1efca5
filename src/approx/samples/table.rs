//! From the rows of a file to enclosures of f at the exact nodes.

use rayon::prelude::*;
use rug::Float;

use super::drift::Drift;
use super::entries::Entry;
use super::identify::Position;
use super::printing;
use super::resolution::Resolution;
use crate::arith::{Ball, Enclosure, Mag};
use crate::error::{Error, Result};
use crate::theory::{Grid, Hypotheses, Map};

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

    pub(super) fn positions(&self, map: Map) -> Vec<Position<'a>> {
        let position = |entry: &'a Entry| {
            let t = printing::enclose(&entry.t).with_precision(64);
            let mut unit =
                self.nodes.printing.node_unit(&entry.t) + self.nodes.hidden_unit(&entry.t);
            if self.nodes.printing.is_binary64 {
                unit += printing::spacing(t.mag());
            }
            Position {
                line: entry.line,
                t: &entry.t,
                x: map.inverse(&t).midpoint().to_f64(),
                bits: self.nodes.shown().map_or(53, |narrow| narrow.bits),
                // Under both maps, dx/dt ≤ 1 + 1/t.
                blur: (unit + unit.over(t.mig())).to_f64(),
            }
        };
        self.entries.par_iter().map(position).collect()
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
        let mut shift = (t - node).mag() + self.nodes.printing.node_unit(&entry.t).scaled(-1);
        if self.nodes.printing.is_binary64 || self.values.printing.is_binary64 {
            shift += printing::spacing(t.mag()).scaled(-1);
        }
        // A program whose values are binary32 numbers may have read t as one. Narrower formats
        // serve for storage only.
        if self.values.shown().is_some() {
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
            let node = grid.node(grid.indices().start() + i as i64, t.precision());
            let moved = drift.bound(&node, self.shift(entry, &t, &node));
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
