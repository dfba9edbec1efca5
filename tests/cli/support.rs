//! Running the command, and judging what it prints.

use std::io::Write;
use std::process::{Command, Stdio};

use rug::Float;
use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_certsinc");
/// The precision of reference values.
pub const BITS: u32 = 600;

/// How a run ended.
#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

/// Runs the command with arguments that are separated by spaces.
pub fn run(line: &str) -> Run {
    run_with(line, "")
}

/// The same, with text on standard input.
pub fn run_with(line: &str, input: &str) -> Run {
    let mut child = Command::new(BINARY)
        .args(line.split_whitespace())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The command may rightly stop reading.
        scope.spawn(move || stdin.write_all(input.as_bytes()).ok());
        child.wait_with_output().unwrap()
    });
    Run {
        code: output.status.code().expect("no signal ends the command"),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

impl Run {
    /// The output of a run that succeeded.
    #[track_caller]
    pub fn text(self) -> String {
        assert_eq!(self.code, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.text()).unwrap()
    }

    /// Asserts the exit code, a phrase of the message, and that no result was written.
    #[track_caller]
    pub fn fails(self, code: i32, phrase: &str) {
        let right = self.code == code && self.err.contains(phrase) && self.out.is_empty();
        assert!(right, "expected {code} and `{phrase}`: {self:.2000?}");
    }
}

pub fn float(text: &str) -> Float {
    Float::with_val(BITS, Float::parse(text).unwrap())
}

/// A real number of the JSON output, which must be a string.
#[track_caller]
pub fn real(field: &Value) -> Float {
    float(field.as_str().expect("a decimal string"))
}

/// Asserts that `lo` and `hi` hold `truth` with a radius of at most `radius`.
#[track_caller]
pub fn assert_holds(object: &Value, truth: &Float, radius: f64) {
    let (lo, hi) = (real(&object["lo"]), real(&object["hi"]));
    assert!(lo <= *truth && *truth <= hi, "{object} misses {truth:.40}");
    assert!((hi - lo) / 2 <= radius, "{object} is wider than {radius:e}");
}

/// Asserts that each of the `points` holds `f` at its t.
#[track_caller]
pub fn assert_encloses(result: &Value, f: impl Fn(Float) -> Float, radius: f64) {
    let points = result["points"].as_array().unwrap();
    assert!(!points.is_empty());
    for point in points {
        assert_holds(point, &f(real(&point["t"])), radius);
    }
}

/// The paper's second example, by MPFR.
pub fn f2(t: Float) -> Float {
    t.clone().exp_m1().sqrt() * (t * -1.5_f64).exp()
}
