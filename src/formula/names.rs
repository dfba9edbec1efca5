//! The names that a formula may use, and advice on those that it may not.

use crate::arith::Elementary;

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Name {
    Variable,
    Pi,
    E,
    Function(Elementary),
}

impl Name {
    /// Looks a word up. Letter case matters only for `t`, since `T` is often a parameter.
    pub(super) fn find(word: &str) -> Option<Self> {
        let lower = word.to_ascii_lowercase();
        let function = match lower.as_str() {
            "t" => return (word == "t").then_some(Self::Variable),
            "pi" | "π" => return Some(Self::Pi),
            "e" => return Some(Self::E),
            "ln" => "log",
            "arctan" => "atan",
            "arcsinh" | "arsinh" => "asinh",
            "√" => "sqrt",
            other => other,
        };
        Elementary::ALL
            .into_iter()
            .find(|known| known.name() == function)
            .map(Self::Function)
    }
}

/// What the writer of an unknown word probably meant.
pub(super) fn advice(word: &str) -> String {
    let lower = word.to_ascii_lowercase();
    if let Some(formula) = equivalent(&lower) {
        return format!("write {formula}");
    }
    match lower.as_str() {
        "np" | "numpy" | "math" | "mp" | "mpmath" | "std" => {
            return "leave the prefix out, as in `exp(t)`".into();
        }
        "inf" | "infinity" | "nan" => return "numbers must be finite".into(),
        "i" | "j" => return "formulas are real, and the variable is `t`".into(),
        "f1" | "f2" | "f3" => return "an example cannot be part of a formula".into(),
        _ if word.chars().count() == 1 => return "the variable is `t`".into(),
        _ => {}
    }
    if let Some(meaning) = run_together(word) {
        return format!("did you mean {meaning}?");
    }
    let names = Elementary::ALL.map(Elementary::name);
    let known = format!(
        "a formula may use t, pi, e and the functions {}",
        names.join(", ")
    );
    // acos is not a slip for cos.
    let is_inverse = ["asin", "acos", "acosh", "atanh", "atan2"].contains(&lower.as_str());
    match names.iter().find(|name| one_slip_apart(&lower, name)) {
        Some(name) if !is_inverse => format!("did you mean `{name}`? ({known})"),
        _ => known,
    }
}

/// How to write a common function that has no name here.
fn equivalent(word: &str) -> Option<&'static str> {
    Some(match word {
        "log10" | "lg" => "`log(t)/log(10)`",
        "log2" => "`log(t)/log(2)`",
        "exp2" => "`2^t`",
        "pow" | "power" => "a power as `a^b`",
        "sqr" | "square" => "`t^2` for a square, or `sqrt(t)` for a root",
        "cbrt" => "`t^(1/3)`",
        "sec" => "`1/cos(t)`",
        "csc" => "`1/sin(t)`",
        "cot" => "`cos(t)/sin(t)`",
        "sech" => "`1/cosh(t)`",
        "csch" => "`1/sinh(t)`",
        "coth" => "`1/tanh(t)`",
        "sinc" => "`sin(t)/t` or `sin(pi*t)/(pi*t)`",
        _ => return None,
    })
}

/// Reads a word such as `texp`, `sint` or `t2` as two.
fn run_together(word: &str) -> Option<String> {
    word.char_indices().rev().find_map(|(index, _)| {
        let (first, second) = word.split_at(index);
        let is_number = second.bytes().all(|byte| byte.is_ascii_digit());
        match (Name::find(first)?, Name::find(second)) {
            (Name::Function(_), Some(Name::Variable)) => Some(format!("`{first}(t)`")),
            (Name::Function(_), _) => None,
            (_, Some(_)) => Some(format!("`{first}*{second}`")),
            _ if is_number => Some(format!("`{first}^{second}` or `{first}*{second}`")),
            _ => None,
        }
    })
}

/// Whether one letter added, dropped, changed or swapped with the next turns `a` into `b`.
fn one_slip_apart(a: &str, b: &str) -> bool {
    let common = a.bytes().zip(b.bytes()).take_while(|(x, y)| x == y).count();
    match (&a.as_bytes()[common..], &b.as_bytes()[common..]) {
        ([_, rest @ ..], other) if rest == other => true,
        (other, [_, rest @ ..]) if rest == other => true,
        ([_, a @ ..], [_, b @ ..]) if a == b => true,
        ([p, q, a @ ..], [r, s, b @ ..]) => (p, q, a) == (s, r, b),
        _ => false,
    }
}
