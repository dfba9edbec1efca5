//! What an [`Integrator`](super::Integrator) returns.

use std::fmt;

use super::plan::Rule;
use crate::arith::Ball;
use crate::formula::Endpoint;
use crate::theory::Status;

/// One piece of an integral.
#[derive(Clone, Debug)]
pub struct Piece {
    ends: [Endpoint; 2],
    rule: Rule,
    samples: usize,
    enclosure: Ball,
}

impl Piece {
    pub(super) fn new(ends: [Endpoint; 2], rule: Rule, samples: usize, enclosure: Ball) -> Self {
        Self {
            ends,
            rule,
            samples,
            enclosure,
        }
    }

    /// Where it starts.
    pub fn from(&self) -> &Endpoint {
        &self.ends[0]
    }

    /// Where it stops.
    pub fn to(&self) -> &Endpoint {
        &self.ends[1]
    }

    /// How it was enclosed.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// The values of the integrand that it took.
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// Holds the integral from its start to its stop.
    pub fn enclosure(&self) -> &Ball {
        &self.enclosure
    }
}

/// An enclosure of an integral, with its pieces. It prints as its enclosure.
#[derive(Clone, Debug)]
pub struct PiecewiseIntegral {
    enclosure: Ball,
    pieces: Vec<Piece>,
}

impl PiecewiseIntegral {
    pub(super) fn new(enclosure: Ball, pieces: Vec<Piece>) -> Self {
        Self { enclosure, pieces }
    }

    /// The integral the other way.
    pub(super) fn reversed(self) -> Self {
        let reversed =
            |Piece {
                 ends: [from, to],
                 enclosure,
                 rule,
                 samples,
             }| { Piece::new([to, from], rule, samples, -enclosure) };
        Self::new(
            -self.enclosure,
            self.pieces.into_iter().rev().map(reversed).collect(),
        )
    }

    /// Holds the integral.
    pub fn enclosure(&self) -> &Ball {
        &self.enclosure
    }

    /// The pieces, from the first limit to the second.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// The values of the integrand that all pieces took.
    pub fn samples(&self) -> usize {
        self.pieces.iter().map(Piece::samples).sum()
    }

    /// What it rests on. Pieces take nothing on trust.
    pub fn status(&self) -> Status {
        Status::Proved
    }
}

impl fmt::Display for PiecewiseIntegral {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.enclosure.fmt(f)
    }
}

/// An enclosure of a transform, or of its inverse, at one point.
#[derive(Clone, Debug)]
pub struct Transformed {
    re: Ball,
    im: Option<Ball>,
    samples: usize,
}

impl Transformed {
    /// From the real part, and the imaginary one if there is a second.
    pub(super) fn new(parts: &[PiecewiseIntegral]) -> Self {
        Self {
            re: parts[0].enclosure.clone(),
            im: parts.get(1).map(|part| part.enclosure.clone()),
            samples: parts.iter().map(PiecewiseIntegral::samples).sum(),
        }
    }

    /// Holds the value, or its real part.
    pub fn enclosure(&self) -> &Ball {
        &self.re
    }

    /// Holds the imaginary part. It is `None` at a real point, where that is 0.
    pub fn imaginary(&self) -> Option<&Ball> {
        self.im.as_ref()
    }

    /// The values of the integrand that it took.
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// What it rests on. Pieces take nothing on trust.
    pub fn status(&self) -> Status {
        Status::Proved
    }
}

impl fmt::Display for Transformed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.im {
            Some(im) => f.pad(&format!("{} + {im}i", self.re)),
            None => self.re.fmt(f),
        }
    }
}
