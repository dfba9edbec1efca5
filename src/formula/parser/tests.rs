use proptest::prelude::*;
use rug::Rational;

use super::*;
use crate::arith::tests::cases;

fn parse(text: &str) -> Result<Syntax, SyntaxError> {
    Ok(super::parse(text, &Parameters::new())?.0)
}

/// The tree with every bracket written.
fn spell(syntax: &Syntax) -> String {
    match syntax {
        Syntax::Number(value) => value.to_string(),
        Syntax::Pi => "pi".into(),
        Syntax::E => "e".into(),
        Syntax::Euler => "euler".into(),
        Syntax::Variable => "t".into(),
        Syntax::Neg(inner) => format!("(-{})", spell(inner)),
        Syntax::Parameter(value) => value.to_string(),
        Syntax::Call(function, arguments) => {
            let arguments: Vec<String> = arguments.iter().map(spell).collect();
            format!("{}[{}]", function.name(), arguments.join(","))
        }
        Syntax::Binary(operator, left, right) => {
            let sign = ["+", "-", "*", ":", "^"][*operator as usize];
            format!("({}{sign}{})", spell(left), spell(right))
        }
    }
}

fn value(syntax: &Syntax) -> Rational {
    match syntax {
        Syntax::Number(number) => number.clone(),
        Syntax::Neg(inner) => -value(inner),
        Syntax::Binary(Operator::Add, a, b) => value(a) + value(b),
        Syntax::Binary(Operator::Sub, a, b) => value(a) - value(b),
        Syntax::Binary(Operator::Mul, a, b) => value(a) * value(b),
        Syntax::Binary(Operator::Div, a, b) => value(a) / value(b),
        other => panic!("{other:?} is not rational"),
    }
}

fn refusal(text: &str) -> String {
    parse(text).expect_err(text).to_string()
}

#[test]
fn reads_what_is_unambiguous() {
    for (text, tree) in [
        ("-t^2", "(-(t^2))"),
        ("2^-3*t", "((2^(-3))*t)"),
        ("2^3**t", "(2^(3^t))"),
        ("1-t-2", "((1-t)-2)"),
        ("1/t/2*3", "(((1:t):2)*3)"),
        ("1+2*-t", "(1+(2*(-t)))"),
        ("e^-t^2/2", "((e^(-(t^2))):2)"),
        ("2t^2", "(2*(t^2))"),
        ("2e^-t", "(2*(e^(-t)))"),
        ("2exp(t)", "(2*exp[t])"),
        ("t(1+t)(2)", "((t*(1+t))*2)"),
        ("t^2 exp(-t)", "((t^2)*exp[(-t)])"),
        ("t^(1/2)e^{-t}", "((t^(1:2))*(e^(-t)))"),
        ("Exp[t]", "exp[t]"),
        ("ln(arctan(ArcSinh(Pi)))", "log[atan[asinh[pi]]]"),
        ("sin(t)^2", "(sin[t]^2)"),
        ("−2πt·3×√(t)", "(((((-2)*pi)*t)*3)*sqrt[t])"),
        ("t²t⁻¹⁰", "((t^2)*(t^-10))"),
        ("t.^2.*t", "((t^2)*t)"),
        ("np.exp(-x)*math.pi", "(exp[(-t)]*pi)"),
        ("np.arccos(theta)theta", "(acos[t]*t)"),
        ("2u_1*max(0,5,u_1)", "((2*t)*max[0,5,t])"),
        ("gamma^2", "(t^2)"),
        ("x*2d-1", "(t*1/5)"),
        ("0.1", "1/10"),
        (" .5\n", "1/2"),
        ("+5.", "5"),
        ("1e-3t", "(1/1000*t)"),
        ("1.0D-3", "1/1000"),
        ("0012.50E+2", "1250"),
    ] {
        assert_eq!(spell(&parse(text).expect(text)), tree, "{text}");
    }
}

#[test]
fn refuses_the_rest_with_advice() {
    for (text, position, advice) in [
        ("1/2t", 3, "`/(2*t)` or `/2*t`"),
        ("t^2t", 3, "`t^(2*t)` or `t^2*t`"),
        ("e^-2 t", 5, "`e^(-2*t)` or `e^-2*t`"),
        ("e(-t)", 1, "`exp(-t)`"),
        ("2e-t", 1, "`2*e^(-t)`"),
        ("sin t", 4, "`sin(t)`"),
        ("sin^2(t)", 3, "`sin(t)^2`"),
        ("a*exp(-x)", 7, "--let a=2"),
        ("exp(i*t)", 6, "imaginary"),
        ("exp(-at)", 5, "`a*t`"),
        ("x_0t", 0, "`x_0*t`"),
        ("d*2d-1", 3, "`2*d-1`"),
        ("max(t)", 0, "two or more"),
        ("log(t, 2)", 5, "one argument"),
        ("np.x", 3, "unknown name `np.x`"),
        ("0,5*t", 1, "`0.5`"),
        ("lg(t)", 0, "log10(t)"),
        ("texp(-t)", 0, "`t*exp`"),
        ("sint", 0, "`sin(t)`"),
        ("t2", 0, "`t^2`"),
        ("(t)2", 3, "`(t)*2`"),
        ("sqtr(t)", 0, "`sqrt`?"),
        ("struve(t)", 0, "expm1, log"),
        ("torch.exp(t)", 0, "prefix"),
        ("1.2.3", 3, "two numbers"),
        ("|t|", 0, "abs"),
        ("π*(t", 2, "never closed"),
        ("(t]", 2, "expected `)`"),
        ("t)", 1, "closes no bracket"),
        ("t²^3", 2, "brackets"),
        ("t+", 2, "ends too early"),
        ("t*/2", 2, "expected a number"),
        ("  ", 2, "empty"),
        ("1e100001", 1, "100000"),
        ("1e-99999999999999999999", 1, "100000"),
    ] {
        let error = parse(text).expect_err(text);
        assert_eq!(error.position(), position, "{error}");
        assert!(error.to_string().contains(advice), "{error}");
    }
}

#[test]
fn the_caret_marks_the_place() {
    assert_eq!(
        refusal("π*exp(-at)"),
        "unknown name `at`: did you mean `a*t`?\n  π*exp(-at)\n         ^"
    );
    let long = refusal(&format!("{0}x+{0}t", "t+\n".repeat(500)));
    let lines: Vec<_> = long.lines().collect();
    assert!(lines.len() == 3 && lines[1].len() <= 80, "{long}");
    assert_eq!(lines[1].find('x'), lines[2].find('^'));
    assert!(!refusal("t\u{1b}[2J").contains('\u{1b}'));
}

#[test]
fn limits_hold_on_a_small_stack() {
    let check = || {
        let nest = |open: &str, close: &str, n| format!("{}t{}", open.repeat(n), close.repeat(n));
        for (open, close) in [("(", ")"), ("sin(", ")"), ("-", ""), ("2^", "")] {
            assert!(parse(&nest(open, close, MAX_DEPTH - 1)).is_ok());
            assert!(refusal(&nest(open, close, MAX_DEPTH)).contains("200 levels"));
        }
        assert!(refusal(&nest("(", "+1+1+1)", 100)).contains("200 levels"));
        assert!(refusal(&nest("(", ")", 50_000)).contains("10000 characters"));
        assert!(parse(&nest("t+", "", 4_999)).is_ok());
    };
    let thread = std::thread::Builder::new().stack_size(1 << 20);
    thread.spawn(check).unwrap().join().unwrap();
}

#[test]
fn long_chains_keep_their_value() {
    let (mut sum, mut product) = (String::from("1"), String::from("1"));
    let (mut total, mut ratio) = (Rational::from(1), Rational::from(1));
    for k in 2..700 {
        let inverts = k % 3 == 0 || k % 7 == 0;
        sum += &format!("{}{k}", if inverts { '-' } else { '+' });
        product += &format!("{}{k}", if inverts { '/' } else { '*' });
        total += if inverts { -k } else { k };
        ratio *= Rational::from(if inverts { (1, k) } else { (k, 1) });
    }
    assert_eq!(value(&parse(&sum).unwrap()), total);
    assert_eq!(value(&parse(&product).unwrap()), ratio);
}

proptest! {
    #![proptest_config(cases(3000))]

    #[test]
    fn any_text_is_read_or_refused_at_a_place_in_it(
        text in r"(t|e|pi|sin|2|\.|[-+*/^() ]|[²⁻π√é,D\[}]){0,10}"
    ) {
        if let Err(error) = parse(&text) {
            prop_assert!(error.position() <= text.chars().count());
            prop_assert_eq!(error.to_string().lines().count(), 3);
        }
    }
}
