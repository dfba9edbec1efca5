//! Verified numerics on (0, ∞).
