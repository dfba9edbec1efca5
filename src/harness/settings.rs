//! The settings of a check.

use crate::arith::Mag;
use crate::error::{Error, Result};
use crate::theory::{Bound, Function, Hypotheses, Map};

pub(super) struct Settings<'a> {
    pub(super) function: &'a dyn Function,
    pub(super) map: Option<Map>,
    pub(super) hypotheses: Option<Hypotheses>,
    pub(super) bound: Option<Bound>,
    pub(super) bits: u32,
    pub(super) allowance: Option<Mag>,
    pub(super) exact_points: bool,
    pub(super) unknown_k: bool,
}

impl Settings<'_> {
    pub(super) fn check_bits(&self) -> Result<()> {
        match self.bits {
            8..=16_384 => Ok(()),
            bits => Err(Error::out_of_range("bits", bits, "from 8 to 16384")),
        }
    }

    /// The hypotheses that fix the grid for `n`, once the settings are known to be in range.
    pub(super) fn constants(&self, n: u64) -> Result<Hypotheses> {
        self.check_bits()?;
        if !(1..=100_000).contains(&n) {
            return Err(Error::out_of_range("n", n, "from 1 to 100000 in a check"));
        }
        let known = || self.function.known_hypotheses(self.map.unwrap_or_default());
        let hypotheses = self.hypotheses.clone().or_else(known).ok_or_else(|| {
            Error::Invalid("give the hypotheses: their α, β and d fix the code's grid".to_owned())
        })?;
        if self.map.is_some_and(|map| map != hypotheses.map()) {
            let message = format!(
                "the hypotheses are for the map {}; give those for the code's map",
                hypotheses.map()
            );
            return Err(Error::Invalid(message));
        }
        require_plain(&hypotheses)?;
        Ok(hypotheses)
    }
}

/// Refuses hypotheses that are not about f itself.
pub(super) fn require_plain(hypotheses: &Hypotheses) -> Result<()> {
    if *hypotheses.scale() != 1.into() || hypotheses.ends().is_some() {
        return Err(Error::Invalid(
            "these hypotheses describe a scaled remainder, and the code samples f itself; \
             give those for the code's own α, β and d"
                .to_owned(),
        ));
    }
    Ok(())
}
