//! The facts of each function, a family to a file.

mod airy;
mod asymptotic;
mod bessel;
mod convergent;
mod digamma;
mod elliptic;
mod erf;
mod expint;
mod gamma;
mod lambert;
mod numbers;
mod sici;
mod zeta;

use super::facts::{Kind, Special};

/// The function that is 1/`function`, and has no pole, if there is one.
pub(crate) fn reciprocal(function: &Special) -> Option<Special> {
    (*function == Kind(&gamma::GAMMA).with(&[])).then(|| Kind(&gamma::RGAMMA).with(&[]))
}

/// The functions that a user's formula may name.
pub(crate) static PUBLIC: [Kind; 25] = [
    Kind(&gamma::GAMMA),
    Kind(&gamma::RGAMMA),
    Kind(&gamma::LGAMMA),
    Kind(&gamma::LOGGAMMA),
    Kind(&digamma::DIGAMMA),
    Kind(&digamma::POLYGAMMA),
    Kind(&erf::ERF),
    Kind(&erf::ERFC),
    Kind(&erf::ERFI),
    Kind(&expint::EI),
    Kind(&expint::EXPINT),
    Kind(&sici::SI),
    Kind(&sici::CI),
    Kind(&bessel::J),
    Kind(&bessel::Y),
    Kind(&bessel::I),
    Kind(&bessel::K),
    Kind(&airy::AI),
    Kind(&airy::BI),
    Kind(&airy::AI_PRIME),
    Kind(&airy::BI_PRIME),
    Kind(&elliptic::K),
    Kind(&elliptic::E),
    Kind(&lambert::W),
    Kind(&zeta::ZETA),
];

/// The functions that only the formulas in these files name.
pub(crate) static HELPERS: [Kind; 17] = [
    Kind(&convergent::HYP_0F1),
    Kind(&convergent::HYP_1F1),
    Kind(&convergent::HYP_1F2),
    Kind(&convergent::HYP_2F1),
    Kind(&convergent::HYP_2F2),
    Kind(&convergent::HYP_2F3),
    Kind(&convergent::SHIFTED_0F1),
    Kind(&convergent::SHIFTED_2F1),
    Kind(&asymptotic::PLAIN),
    Kind(&asymptotic::MEAN),
    Kind(&asymptotic::EVEN),
    Kind(&asymptotic::ODD),
    Kind(&digamma::STIRLING),
    Kind(&lambert::BRANCH),
    Kind(&lambert::REST),
    Kind(&zeta::REST),
    Kind(&zeta::TAIL),
];
