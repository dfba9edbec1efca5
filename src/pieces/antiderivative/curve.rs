//! An antiderivative as a chain of segments.

use rayon::prelude::*;

use super::fit;
use super::segment::{Body, Polynomials, Segment};
use crate::approx::{Point, TERMS};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Ball, Enclosure, Interval, Mag, Real};
use crate::error::{Error, Result};
use crate::pieces::plan::{Local, Part, Rule};
use crate::pieces::rule::{Stretch, price, sums};

/// The most memory that the short polynomials may take, in bytes.
const MOST_BYTES: usize = 1 << 28;
/// The most work, in operations on short balls: about two minutes.
const MOST_WORK: f64 = 2e9;

/// One step of the antiderivative, before it is known where that starts.
enum Step<'a> {
    /// It moves by at most this much.
    Flat(Mag),
    Curved(&'a Stretch, (usize, Mag)),
    Unknown(&'a Part),
}

struct Link<'a> {
    local: Option<&'a Local>,
    bounds: [Option<Real>; 2],
    step: Step<'a>,
}

/// The steps of one part, in the order of t.
fn links<'a>(part: &'a Part, share: Mag) -> Vec<Link<'a>> {
    let local = part.local.as_ref();
    let link = |bounds, step| Link {
        local,
        bounds,
        step,
    };
    let own = [&part.from, &part.to].map(|end| end.finite().cloned());
    let is_mirrored = local.is_some_and(Local::is_mirrored);
    let of_stretch = |stretch: &'a Stretch| {
        let Stretch {
            from,
            to,
            size,
            radius,
            ..
        } = stretch;
        let step = fit::degree(stretch, share)
            .map_or(Step::Flat((*size * *radius).scaled(1)), |d| {
                Step::Curved(stretch, d)
            });
        link(
            if is_mirrored {
                [-to, -from]
            } else {
                [from.clone(), to.clone()]
            }
            .map(Some),
            step,
        )
    };
    match (part.rule, part.stretches.last()) {
        (Rule::Turned, _) => vec![Link {
            local: None,
            bounds: own,
            step: Step::Unknown(part),
        }],
        (_, None) => vec![Link {
            local: None,
            bounds: own,
            step: Step::Flat(part.error),
        }],
        (Rule::End, Some(last)) => {
            let beyond = if is_mirrored {
                [None, Some(-&last.to)]
            } else {
                [Some(last.to.clone()), None]
            };
            let mut all: Vec<Link> = part.stretches.iter().map(of_stretch).collect();
            all.push(link(beyond, Step::Flat(part.error)));
            if is_mirrored {
                all.reverse();
            }
            all
        }
        _ => part.stretches.iter().map(of_stretch).collect(),
    }
}

/// The antiderivative on the interval of some parts.
#[derive(Clone, Debug)]
pub(super) struct Curve {
    segments: Vec<Segment>,
    /// About where each segment but the first starts.
    starts: Vec<f64>,
    /// The values in binary64 on the flat segments.
    flats: Vec<Interval>,
    /// Its value at the end.
    pub(super) total: Ball,
    pub(super) samples: usize,
    pub(super) bits: u32,
}

impl Curve {
    /// The curve that has the value `start` at its start. It adds less than `tolerance`/2 to the
    /// errors of the parts.
    pub(super) fn new(parts: &[Part], start: &Ball, tolerance: Mag) -> Result<Self> {
        let count = parts
            .iter()
            .map(|part| part.stretches.len())
            .sum::<usize>()
            .max(1);
        let share = tolerance.over(Mag::units(4 * count, 0));
        let links: Vec<Link> = parts.iter().flat_map(|part| links(part, share)).collect();
        let stretches = || parts.iter().flat_map(|part| &part.stretches);
        let size = stretches().map(|s| s.size * s.radius).sum::<Mag>() + start.mag();
        let bits = (size.log2() - share.log2()).clamp(48.0, 1e8) as u32 + 12;
        let degree = |link: &Link| {
            if let Step::Curved(_, (m, _)) = link.step {
                m
            } else {
                0
            }
        };
        let work =
            |link| (degree(link) as f64).powi(2) * price(bits) * 4.0 + degree(link) as f64 * 400.0;
        if links.iter().map(work).sum::<f64>() > MOST_WORK {
            let advice = "the antiderivative would take minutes to make; ask for fewer digits or points, or a shorter interval";
            return Err(Error::Limit(advice.to_owned()));
        }

        let unit = share.log2().floor() as i64 - 24;
        let rise = |link: &Link| -> Result<(Ball, Option<Polynomial>, usize)> {
            Ok(match link.step {
                Step::Flat(error) => (Ball::around_zero(error, 53), None, 0),
                Step::Curved(stretch, degree) => {
                    let is_mirrored = link.local.is_some_and(Local::is_mirrored);
                    let polynomial = fit::integral(stretch, degree, is_mirrored, share, unit);
                    (fit::at_end(&polynomial), Some(polynomial), degree.0 + 1)
                }
                Step::Unknown(part) => {
                    let found = sums(&part.stretches.iter().collect::<Vec<_>>(), share, None)?;
                    let zero = Ball::around_zero(part.error, bits);
                    (
                        found.iter().fold(zero, |sum, (x, _)| sum + x),
                        None,
                        found.iter().map(|x| x.1).sum(),
                    )
                }
            })
        };
        let rises = links.par_iter().map(rise).collect::<Result<Vec<_>>>()?;
        let mut offsets = vec![start.with_precision(bits)];
        for (rise, ..) in &rises {
            offsets.push(&offsets[offsets.len() - 1] + rise);
        }
        let samples = rises.iter().map(|rise| rise.2).sum();

        let wanted = (size.log2() - tolerance.log2()).max(0.0) as usize;
        let terms = if wanted <= 60 { TERMS } else { wanted / 8 + 1 };
        let bytes = links.len() * (200 + terms * (bits as usize / 8 + 40));
        let deepest = (MOST_BYTES / bytes.max(1)).max(1).ilog2().min(10);
        let segment = |((link, (rise, polynomial, _)), offset): (
            (&Link, (Ball, Option<Polynomial>, _)),
            &Ball,
        )| {
            let body = match (polynomial, &link.bounds, &link.step) {
                (Some(polynomial), [Some(from), Some(to)], Step::Curved(stretch, _)) => {
                    let parts =
                        fit::shortened(polynomial, offset, (terms, deepest), tolerance.scaled(-3));
                    Body::Curved(Box::new(Polynomials::new(
                        [from, to],
                        parts,
                        stretch.size,
                        bits,
                    )))
                }
                (_, _, Step::Flat(_)) => Body::Flat(offset + &rise),
                _ => Body::Unknown,
            };
            Segment::new(
                link.local,
                link.bounds.each_ref().map(Option::as_ref),
                body,
                bits + 64,
            )
        };
        let segments: Vec<Segment> = links
            .par_iter()
            .zip(rises)
            .zip(&offsets)
            .map(segment)
            .collect();
        let flat = |segment: &Segment| match &segment.body {
            Body::Flat(value) => Interval::from_ball(value),
            _ => Interval::INDETERMINATE,
        };
        Ok(Self {
            starts: segments
                .iter()
                .skip(1)
                .map(|segment| segment.inner[0])
                .collect(),
            flats: segments.iter().map(flat).collect(),
            segments,
            total: offsets.swap_remove(offsets.len() - 1),
            samples,
            bits,
        })
    }

    #[inline]
    fn index(&self, t: f64) -> usize {
        self.starts.partition_point(|start| *start <= t)
    }

    /// The value at `t`, if one polynomial or bound certainly covers it.
    pub(super) fn inside(&self, t: &Ball) -> Option<Ball> {
        let near = t.midpoint().to_f64();
        self.segments
            .get(self.index(near))?
            .inside(t, near, self.bits)
    }

    /// Encloses the values at a point of the curve's interval. It is indeterminate where nothing is
    /// known.
    pub(super) fn over(&self, point: &dyn Point) -> Result<Ball> {
        let t = point.enclose(2 * self.bits + 128)?;
        let all = Interval::from_ball(&t);
        let near = self
            .segments
            .iter()
            .filter(|segment| segment.outer.intersect(&all).is_some());
        let values = near.filter_map(|segment| segment.over(point, &t, self.bits));
        Ok(values
            .reduce(|a, b| a.hull(&b))
            .unwrap_or_else(|| Ball::indeterminate(53)))
    }

    /// Encloses the value at `t` in binary64, or is indeterminate.
    #[inline]
    pub(super) fn short(&self, t: f64) -> Interval {
        let i = self.index(t);
        match self.segments.get(i) {
            Some(segment) if segment.inner[0] <= t && t <= segment.inner[1] && t.is_finite() => {
                match segment.body {
                    Body::Curved(_) => segment.short(t),
                    _ => self.flats[i],
                }
            }
            _ => Interval::INDETERMINATE,
        }
    }
}
