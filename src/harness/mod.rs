//! Checking another code's Sinc approximation.
//!
//! A [`Check`] asks two questions of each value. Is it within the theorem's bound of f(t)? Is it
//! the Sinc sum that it claims to be, up to rounding? On a failure it reads the code's own
//! coefficients, limits and step from the values, and names the mistake that gives the same values.
//! `docs/proofs/harness.md` derives the allowance for rounding.
//!
//! ```
//! use std::f64::consts::PI;
//!
//! use certsinc::Example;
//! use certsinc::harness::{Check, Diagnosis};
//!
//! // f2 under log1p with n = 20, where the theorem has M = 20 and N = 10.
//! let code = |last: i32, t: f64| -> f64 {
//!     let f = |t: f64| t.exp_m1().sqrt() * (-1.5 * t).exp();
//!     let sinc = |y: f64| if y == 0.0 { 1.0 } else { y.sin() / y };
//!     let h = (PI * 3.0 / (0.5 * 20.0)).sqrt();
//!     let s = (t + (-(-t).exp_m1()).ln()) / h;
//!     let term = |k: f64| f((k * h).exp().ln_1p()) * sinc(PI * (s - k));
//!     (-20..=last).map(f64::from).map(term).sum()
//! };
//! let check = Check::new(&Example::F2);
//!
//! let report = check.code(20, |t| code(10, t))?;
//! assert!(report.passed(), "{report}");
//!
//! let report = check.code(20, |t| code(9, t))?;
//! assert_eq!(report.diagnosis(), Some(Diagnosis::LimitOffByOne));
//! # Ok::<(), certsinc::Error>(())
//! ```

mod allowance;
mod case;
mod caveats;
mod check;
mod compare;
mod data;
mod diagnose;
mod diagnosis;
mod evidence;
mod mistake;
mod pattern;
mod points;
mod recipe;
mod report;
mod settings;
mod single;
mod step;
mod sum;
mod table;
mod text;
mod trial;
mod unseen;

pub use check::Check;
pub use report::{Coefficient, Diagnosis, Finding, Report, TableFinding, TableReport};
pub use trial::Trial;
