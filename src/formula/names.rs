//! The names that a formula may use, and advice on those that it may not.

use super::Parameters;
use crate::arith::{Elementary, Real};
use crate::special::{HELPERS, Kind, PUBLIC};

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Name {
    Variable,
    Pi,
    E,
    Euler,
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
    Special(Kind),
    Beta,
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

/// The same for special functions, under SciPy's names where mpmath has none.
const DEFINED_SPECIAL: [(&str, &str); 20] = [
    ("factorial", "gamma(x+1)"),
    ("trigamma", "polygamma(1,x)"),
    ("erfcx", "exp(x^2)*erfc(x)"),
    ("dawsn", "sqrt(pi)/2*exp(-x^2)*erfi(x)"),
    ("ndtr", "erfc(-x/sqrt(2))/2"),
    ("exp1", "expint(1,x)"),
    ("li", "ei(log(x))"),
    ("j0", "besselj(0,x)"),
    ("j1", "besselj(1,x)"),
    ("y0", "bessely(0,x)"),
    ("y1", "bessely(1,x)"),
    ("i0", "besseli(0,x)"),
    ("i1", "besseli(1,x)"),
    ("k0", "besselk(0,x)"),
    ("k1", "besselk(1,x)"),
    ("i0e", "exp(-abs(x))*besseli(0,x)"),
    ("i1e", "exp(-abs(x))*besseli(1,x)"),
    ("k0e", "exp(x)*besselk(0,x)"),
    ("k1e", "exp(x)*besselk(1,x)"),
    ("ellipkm1", "ellipk(1-x)"),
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
        let others = [Self::Pow, Self::Min, Self::Max, Self::Beta];
        (Elementary::ALL.map(Self::Elementary).into_iter())
            .chain(DEFINED.map(Self::defined))
            .chain(others)
            .chain(PUBLIC.map(Self::Special))
    }

    fn defined((name, definition): (&'static str, &'static str)) -> Self {
        Self::Defined { name, definition }
    }

    /// Looks a word up, in any letter case.
    pub(super) fn find(word: &str) -> Option<Self> {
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
            ("tgamma", _) => "gamma",
            ("gammaln", _) => "lgamma",
            ("fac", _) => "factorial",
            ("ncdf", _) => "ndtr",
            ("expi" | "expintegralei", _) => "ei",
            ("expn" | "expintegrale", _) => "expint",
            ("e1", _) => "exp1",
            ("sinintegral", _) => "si",
            ("cosintegral", _) => "ci",
            ("jv", _) => "besselj",
            ("yv", _) => "bessely",
            ("iv", _) => "besseli",
            ("kv" | "kn", _) => "besselk",
            ("ai", _) => "airyai",
            ("bi", _) => "airybi",
            ("productlog", _) => "lambertw",
            (other, _) => other,
        };
        (Self::all().chain(DEFINED_SPECIAL.map(Self::defined))).find(|known| known.name() == name)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Elementary(function) => function.name(),
            Self::Defined { name, .. } => name,
            Self::Special(kind) => kind.name(),
            Self::Beta => "beta",
            Self::Pow => "pow",
            Self::Min => "min",
            Self::Max => "max",
        }
    }

    /// The least and the most arguments that it takes.
    pub(super) fn arity(self) -> (usize, usize) {
        match self {
            Self::Elementary(_) | Self::Defined { .. } => (1, 1),
            Self::Special(kind) => (kind.orders() + 1, kind.orders() + 1),
            Self::Pow | Self::Beta => (2, 2),
            Self::Min | Self::Max => (2, usize::MAX),
        }
    }
}

impl Name {
    /// Looks a word up. Letter case matters only for variables and parameters.
    pub(super) fn find(word: &str, before_bracket: bool, parameters: &Parameters) -> Option<Self> {
        let is_helper = |kind: &Kind| parameters.is_internal && kind.name() == word;
        let helper = HELPERS.into_iter().find(is_helper).map(Function::Special);
        let function = helper.or_else(|| Function::find(word)).map(Self::Function);
        let is_euler = ["euler", "euler_gamma", "EulerGamma"].contains(&word);
        match word.to_ascii_lowercase().as_str() {
            "pi" | "π" => Some(Self::Pi),
            "e" => Some(Self::E),
            _ if before_bracket && function.is_some() => function,
            _ => (parameters.get(word).cloned().map(Self::Parameter))
                .or(is_variable(word).then_some(Self::Variable))
                .or(is_euler.then_some(Self::Euler))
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
        "gammainc" | "gammaincc" | "uppergamma" | "lowergamma" | "igamma" => {
            "libraries differ on this name; the upper incomplete gamma function is \
             `t^a*expint(1-a,t)`, and the lower one is `gamma(a)` less that"
        }
        "elliptick" | "elliptice" | "ellipticpi" => {
            "systems differ on its argument; write `ellipk(m)` or `ellipe(m)`, where m = k^2"
        }
        "jn" | "yn" | "spherical_jn" | "spherical_yn" => {
            "write `besselj(n,t)` or `bessely(n,t)`; a spherical one is \
             `sqrt(pi/(2*t))*besselj(n+1/2,t)`"
        }
        "ive" | "kve" => "write `exp(-t)*besseli(n,t)` or `exp(t)*besselk(n,t)`",
        "airy" => "write `airyai(t)`, `airybi(t)`, `airyaiprime(t)` or `airybiprime(t)`",
        "sici" => "write `si(t)` or `ci(t)`",
        "betaln" => "write `lgamma(a)+lgamma(b)-lgamma(a+b)`",
        "binomial" | "binom" | "comb" => "write `gamma(n+1)/(gamma(k+1)*gamma(n-k+1))`",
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
            // Short names such as `si` and `ai` turn up in many words by chance.
            (Name::Function(Function::Special(_)), _) if first.len() < 3 => None,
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
