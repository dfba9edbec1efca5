//! The names that a formula may use, and advice on those that it may not.

use super::Parameters;
use crate::arith::{Elementary, Real};

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Name {
    Variable,
    Pi,
    E,
    Parameter(Real),
    Function(Function),
}

/// A function that a formula may call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Elementary(Elementary),
    /// One that is written with the others.
    Defined {
        name: &'static str,
        definition: &'static str,
    },
    Pow,
    Min,
    Max,
}

/// Each definition has the real domain of its function, ends included.
const DEFINED: [(&str, &str); 17] = [
    ("asin", "2*atan(x/(1+sqrt(1-x^2)))"),
    ("acos", "pi/2-asin(x)"),
    ("acosh", "log(x+sqrt(x-1)*sqrt(x+1))"),
    ("atanh", "(log1p(x)-log1p(-x))/2"),
    ("sec", "1/cos(x)"),
    ("csc", "1/sin(x)"),
    ("cot", "cos(x)/sin(x)"),
    ("sech", "1/cosh(x)"),
    ("csch", "1/sinh(x)"),
    ("coth", "1/tanh(x)"),
    ("log2", "log(x)/log(2)"),
    ("log10", "log(x)/log(10)"),
    ("exp2", "2^x"),
    ("square", "x^2"),
    ("cbrt", "sign(x)*abs(x)^(1/3)"),
    ("ceil", "-floor(-x)"),
    ("heaviside", "(1+sign(x))/2"),
];

const GREEK: [&str; 23] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi",
    "omega",
];

/// Libraries' prefixes, which are dropped.
pub(super) const PREFIXES: [&str; 7] = [
    "np.",
    "numpy.",
    "math.",
    "mp.",
    "mpmath.",
    "scipy.special.",
    "special.",
];

impl Function {
    fn all() -> impl Iterator<Item = Self> {
        let defined = DEFINED.map(|(name, definition)| Self::Defined { name, definition });
        let elementary = Elementary::ALL.map(Self::Elementary);
        (elementary.into_iter().chain(defined)).chain([Self::Pow, Self::Min, Self::Max])
    }

    /// Looks a word up, in any letter case.
    fn find(word: &str) -> Option<Self> {
        let lower = word.to_ascii_lowercase();
        let inverse = lower.strip_prefix("arc").or(lower.strip_prefix("ar"));
        let name = match (lower.as_str(), inverse) {
            (_, Some(f @ ("sin" | "cos" | "tan" | "sinh" | "cosh" | "tanh"))) => &format!("a{f}"),
            ("ln", _) => "log",
            ("√", _) => "sqrt",
            ("fabs" | "absolute", _) => "abs",
            ("sgn", _) => "sign",
            ("ceiling", _) => "ceil",
            ("power", _) => "pow",
            ("minimum", _) => "min",
            ("maximum", _) => "max",
            (other, _) => other,
        };
        Self::all().find(|known| known.name() == name)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Elementary(function) => function.name(),
            Self::Defined { name, .. } => name,
            Self::Pow => "pow",
            Self::Min => "min",
            Self::Max => "max",
        }
    }

    /// The least and the most arguments that it takes.
    pub(super) fn arity(self) -> (usize, usize) {
        match self {
            Self::Elementary(_) | Self::Defined { .. } => (1, 1),
            Self::Pow => (2, 2),
            Self::Min | Self::Max => (2, usize::MAX),
        }
    }
}

impl Name {
    /// Looks a word up. Letter case matters only for variables and parameters.
    pub(super) fn find(word: &str, before_bracket: bool, parameters: &Parameters) -> Option<Self> {
        let function = Function::find(word).map(Self::Function);
        match word.to_ascii_lowercase().as_str() {
            "pi" | "π" => Some(Self::Pi),
            "e" => Some(Self::E),
            _ if before_bracket && function.is_some() => function,
            _ => (parameters.get(word).cloned().map(Self::Parameter))
                .or(is_variable(word).then_some(Self::Variable))
                .or(function),
        }
    }
}

/// The text without a library's prefix.
pub(super) fn without_prefix(text: &str) -> &str {
    let stripped = PREFIXES.iter().find_map(|prefix| text.strip_prefix(prefix));
    stripped.unwrap_or(text)
}

/// Whether a name may go on with this character.
pub(super) fn continues_word(c: char) -> bool {
    (c.is_alphabetic() || matches!(c, '0'..='9' | '₀'..='₉' | '_')) && c != 'π'
}

pub(super) fn is_word(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(continues_word)
}

/// Whether no parameter may have this name.
pub(super) fn is_reserved(word: &str) -> bool {
    let lower = word.to_ascii_lowercase();
    let is_basic = |f| f != Elementary::Sign && f != Elementary::Floor;
    ["e", "pi"].contains(&lower.as_str())
        || matches!(Function::find(word), Some(Function::Elementary(f)) if is_basic(f))
}

/// One letter or a Greek letter's name, perhaps with a subscript.
fn is_variable(word: &str) -> bool {
    let word = word.trim_end_matches(|c| ('₀'..='₉').contains(&c));
    let (stem, subscript) = word.split_once('_').unwrap_or((word, "0"));
    let is_letter = stem.chars().count() == 1 && is_word(stem);
    // `x_0t` may be x₀·t.
    let is_index = subscript.bytes().all(|byte| byte.is_ascii_digit())
        || subscript.chars().all(char::is_alphabetic);
    (is_letter || GREEK.contains(&stem.to_ascii_lowercase().as_str()))
        && is_index
        && !subscript.is_empty()
}

/// What the writer of an unknown word probably meant.
pub(super) fn advice(word: &str, parameters: &Parameters) -> String {
    let lower = word.to_ascii_lowercase();
    let known = match lower.as_str() {
        "lg" => "write `log10(t)` or `log2(t)`",
        "sqr" => "write `t^2` for a square, or `sqrt(t)` for a root",
        "sinc" => "write `sin(t)/t` or `sin(pi*t)/(pi*t)`",
        "atan2" | "arctan2" => "write `atan(y/x)`, where x is positive",
        "std" | "sp" | "sympy" | "scipy" | "torch" | "jnp" | "cmath" => {
            "leave the prefix out, as in `exp(t)`"
        }
        "inf" | "infinity" | "oo" | "nan" => "numbers must be finite",
        "f1" | "f2" | "f3" => "an example cannot be part of a formula",
        _ => "",
    };
    if !known.is_empty() {
        return known.to_owned();
    }
    if let Some(meaning) = run_together(word, parameters) {
        return format!("did you mean {meaning}?");
    }
    let names: Vec<_> = Function::all().map(Function::name).collect();
    let known = format!(
        "a formula may use one variable such as t, parameters from --let, pi, e and the functions {}",
        names.join(", ")
    );
    match names.iter().find(|name| one_slip_apart(&lower, name)) {
        Some(name) => format!("did you mean `{name}`? ({known})"),
        None => known,
    }
}

/// Reads a word such as `texp`, `sint` or `t2` as two.
fn run_together(word: &str, parameters: &Parameters) -> Option<String> {
    let find = |part| Name::find(part, false, parameters);
    word.char_indices().rev().take(30).find_map(|(index, _)| {
        let (first, second) = word.split_at(index);
        let is_number = second.bytes().all(|byte| byte.is_ascii_digit());
        match (find(first)?, find(second)) {
            (Name::Function(_), Some(Name::Variable)) => Some(format!("`{first}({second})`")),
            (Name::Function(_), _) => None,
            (_, Some(_)) => Some(format!("`{first}*{second}`")),
            _ if is_number => Some(format!(
                "`{first}^{second}`, `{first}*{second}` or `{first}_{second}`"
            )),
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
