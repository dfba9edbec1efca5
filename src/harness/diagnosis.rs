//! The names of mistakes.

use std::fmt;

/// The likely cause of a failure. It displays as the command's code for it, such as `wrong-map`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Diagnosis {
    /// Some rows hold NaN, an infinity or nothing.
    NonFinite,
    /// Another map, or none, stands in place of the right one or of its inverse.
    WrongMap,
    /// The sum runs from −N to M.
    SwappedLimits,
    /// M or N is one too large or too small.
    LimitOffByOne,
    /// h is off by a constant factor.
    WrongStep,
    /// A factor π is missing from sinc, or is there twice.
    UnnormalisedSinc,
    /// The code, or a part of it, works in binary32.
    SinglePrecision,
    /// No known mistake explains the data, or several do.
    Unknown,
    /// The sum runs between other limits.
    WrongLimits,
    /// The grid is that of n − 1 or n + 1.
    WrongN,
    /// Terms inside the limits are left out.
    MissingTerms,
    /// Some terms are halved, doubled, of the wrong sign, or otherwise weighted.
    ScaledTerms,
    /// The whole sum has a factor.
    ScaledSum,
    /// The samples and their sincs are out of step, or the grid is shifted.
    ShiftedTerms,
    /// The samples stand in mirrored or reverse order.
    MirroredTerms,
    /// The grid is right, and the coefficients are not f's samples.
    WrongSamples,
    /// Another function or argument stands in the place of sinc.
    WrongSinc,
    /// The values are wrong only on or near the nodes.
    SincAtZero,
    /// The map, its inverse or f is written in a form that loses digits.
    Cancellation,
    /// Samples, points or values were rounded to a few decimals.
    Rounded,
    /// Towards an end, the code gives a constant or f in place of the sum.
    CutOff,
    /// The values are f itself.
    ReturnsF,
    /// The values are a constant, the error, or the sum with an offset or out of order.
    WrongOutput,
    /// t is moved or scaled before it is used.
    WrongPoint,
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::NonFinite => "non-finite",
            Self::WrongMap => "wrong-map",
            Self::SwappedLimits => "swapped-limits",
            Self::LimitOffByOne => "limit-off-by-one",
            Self::WrongStep => "wrong-step",
            Self::UnnormalisedSinc => "unnormalised-sinc",
            Self::SinglePrecision => "single-precision",
            Self::Unknown => "unknown",
            Self::WrongLimits => "wrong-limits",
            Self::WrongN => "wrong-n",
            Self::MissingTerms => "missing-terms",
            Self::ScaledTerms => "scaled-terms",
            Self::ScaledSum => "scaled-sum",
            Self::ShiftedTerms => "shifted-terms",
            Self::MirroredTerms => "mirrored-terms",
            Self::WrongSamples => "wrong-samples",
            Self::WrongSinc => "wrong-sinc",
            Self::SincAtZero => "sinc-at-zero",
            Self::Cancellation => "cancellation",
            Self::Rounded => "rounded",
            Self::CutOff => "cut-off",
            Self::ReturnsF => "returns-f",
            Self::WrongOutput => "wrong-output",
            Self::WrongPoint => "wrong-point",
        })
    }
}

/// A coefficient of the code's sum that is not f's sample.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Coefficient {
    /// The index of its node.
    pub k: i64,
    /// About what the code has.
    pub found: f64,
    /// What it should have: f at the node, or 0 beyond the limits.
    pub expected: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Explanation {
    pub(super) diagnosis: Diagnosis,
    pub(super) text: String,
    pub(super) fitted_step: Option<f64>,
    pub(super) limits: Option<(i64, i64)>,
    pub(super) coefficients: Vec<Coefficient>,
}

impl Explanation {
    pub(super) fn new(diagnosis: Diagnosis, text: impl Into<String>) -> Self {
        Self {
            diagnosis,
            text: text.into(),
            fitted_step: None,
            limits: None,
            coefficients: Vec::new(),
        }
    }
}
