//! Ways in which a command ends early, and their exit codes.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use certsinc::ErrorKind;

/// The result of a subcommand or of one of its steps.
pub type Outcome<T = ()> = Result<T, Failure>;

/// Why the exit code is not 0.
#[derive(Debug)]
pub struct Failure {
    code: u8,
    /// For standard error. It is empty where the report has said it all.
    message: String,
}

impl Failure {
    fn new(code: u8, message: impl Display) -> Self {
        let message = message.to_string();
        Self { code, message }
    }

    /// The answer is no: a check failed, or constants were refuted.
    pub fn no(message: impl Display) -> Self {
        Self::new(1, message)
    }

    /// The arguments or a file are at fault.
    pub fn bad_input(message: impl Display) -> Self {
        Self::new(2, message)
    }

    /// Nothing could be proved, or a limit was reached.
    pub fn undecided(message: impl Display) -> Self {
        Self::new(3, message)
    }

    /// Names the argument or file that the failure concerns.
    pub fn within(self, place: impl Display) -> Self {
        Self::new(self.code, format!("{place}: {}", self.message))
    }

    /// Prints the message, and gives the exit code.
    pub fn report(self) -> ExitCode {
        if !self.message.is_empty() {
            note(format_args!("error: {}", self.message));
        }
        ExitCode::from(self.code)
    }
}

impl From<io::Error> for Failure {
    /// For errors of standard output. A reader that has closed the pipe has all that it wants.
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::new(0, ""),
            _ => Self::bad_input(format!("cannot write the output: {error}")),
        }
    }
}

impl From<certsinc::Error> for Failure {
    fn from(error: certsinc::Error) -> Self {
        match error.kind() {
            ErrorKind::Refuted => Self::no(error),
            ErrorKind::BadInput => Self::bad_input(error),
            _ => Self::undecided(error),
        }
    }
}

impl From<certsinc::rows::Error> for Failure {
    fn from(error: certsinc::rows::Error) -> Self {
        Self::bad_input(error)
    }
}

/// Writes a line to standard error, if that is still open.
pub fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}
