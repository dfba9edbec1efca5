//! What can go wrong.

mod syntax;

pub use syntax::SyntaxError;

/// The result of this crate's fallible calls.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The cause of a failure in a user's function.
pub(crate) type Cause = Box<dyn std::error::Error + Send + Sync>;

/// Why a call gave no result. Each message names the cause and the way out.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A formula cannot be read.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// A table cannot be read.
    #[error(transparent)]
    Rows(#[from] crate::rows::Error),
    /// A constant is undefined or too large, or is no constant.
    #[error("{0}")]
    Constant(String),
    /// A point is negative or not a number.
    #[error("{0}")]
    Point(String),
    /// A constant of the theorem, or a setting, lies outside its range.
    #[error("{name} is {value}, but it must be {range}")]
    #[non_exhaustive]
    OutOfRange {
        /// What was given.
        name: &'static str,
        /// Its value.
        value: String,
        /// What is allowed.
        range: String,
    },
    /// Inputs are missing or do not fit together.
    #[error("{0}")]
    Invalid(String),
    /// The function has no finite value at a node.
    #[error(
        "the sample at node {k} ({variable} = {t}) is not finite; the function must be analytic on the interval"
    )]
    #[non_exhaustive]
    NonFiniteSample {
        /// The node's index.
        k: i64,
        /// The name of the function's variable.
        variable: String,
        /// Roughly where it lies.
        t: String,
    },
    /// The function reported a failure at a node.
    #[error("the function failed at node {k} ({variable} = {t}): {source}")]
    #[non_exhaustive]
    Function {
        /// The node's index.
        k: i64,
        /// The name of the function's variable.
        variable: String,
        /// Roughly where it lies.
        t: String,
        /// What the function reported.
        source: Cause,
    },
    /// A sample is larger than the constants allow, so they are wrong.
    #[error(
        "the sample at node {k} ({variable} = {t}) contradicts the constants: |f| is at least {size}, and \
         they allow {allowed}; raise K, or lower alpha or beta"
    )]
    #[non_exhaustive]
    Contradiction {
        /// The node's index.
        k: i64,
        /// The name of the function's variable.
        variable: String,
        /// Roughly where it lies.
        t: String,
        /// A lower bound on the sample's size.
        size: String,
        /// What the constants allow there.
        allowed: String,
    },
    /// The constants that were given are false.
    #[error("the constants are refuted: {0}")]
    Refuted(String),
    /// The prover found no proof.
    #[error("cannot prove the hypotheses: {0}")]
    Unproved(String),
    /// The integral is proved to diverge at the place that is named.
    #[error("the integral diverges at {0}")]
    Diverges(String),
    /// An integral or a transform could be neither enclosed nor proved to diverge.
    #[error("no enclosure was found: {0}")]
    NoEnclosure(String),
    /// The precision, the grid or the samples cannot meet the tolerance.
    #[error("{0}")]
    Tolerance(String),
    /// A request lies beyond a stated limit.
    #[error("{0}")]
    Limit(String),
}

/// The three kinds of failure, which the command reports as exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The answer is no: the constants are false.
    Refuted,
    /// The input is wrong.
    BadInput,
    /// Nothing could be proved, or a limit was reached.
    Undecided,
}

impl Error {
    /// Which kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Contradiction { .. } | Self::Refuted(_) => ErrorKind::Refuted,
            Self::Unproved(_)
            | Self::Diverges(_)
            | Self::NoEnclosure(_)
            | Self::Tolerance(_)
            | Self::Limit(_) => ErrorKind::Undecided,
            _ => ErrorKind::BadInput,
        }
    }

    /// The same error, for one of several points.
    pub(crate) fn at(mut self, name: &str, point: impl ToString) -> Self {
        if let Self::Diverges(text)
        | Self::NoEnclosure(text)
        | Self::Tolerance(text)
        | Self::Limit(text) = &mut self
        {
            *text = format!("{text} (for {name} = {})", excerpt(&point.to_string()));
        }
        self
    }

    /// The same, with another name for the variable of a sample.
    pub(crate) fn in_variable(mut self, name: &str) -> Self {
        if let Self::NonFiniteSample { variable, .. } | Self::Contradiction { variable, .. } =
            &mut self
        {
            name.clone_into(variable);
        }
        self
    }

    pub(crate) fn out_of_range(
        name: &'static str,
        value: impl ToString,
        range: impl Into<String>,
    ) -> Self {
        Self::OutOfRange {
            name,
            value: excerpt(&value.to_string()),
            range: range.into(),
        }
    }
}

/// The text, with its middle left out if it is too long for a message.
pub(crate) fn excerpt(text: &str) -> String {
    let count = text.chars().count();
    if count <= 80 {
        return text.to_owned();
    }
    let (head, tail): (String, String) = (
        text.chars().take(50).collect(),
        text.chars().skip(count - 25).collect(),
    );
    format!("{head}...{tail}")
}
