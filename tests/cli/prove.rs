//! `prove`, and the prover behind the other subcommands.

use rug::Float;

use crate::support::{assert_encloses, real, run};

#[test]
fn a_bare_formula_is_proved_and_evaluated() {
    let fermi = |t: Float| t.clone().sqrt() / ((t - 2_i32).exp() + 1_i32);
    let result = run("eval sqrt(t)/(exp(t-2)+1) --at 0.001 1.5 --digits 30 --format json").json();
    assert_eq!(result["hypotheses"]["status"], "proved");
    assert_encloses(&result, fermi, 1e-30);
}

#[test]
fn the_scaled_remainder_is_written_out() {
    let result = run("eval tanh(t/100) --at 0 50 1e9 --format json").json();
    assert_encloses(&result, |t| (t / 100_i32).tanh(), 1e-12);
    let (scale, ends) = (
        &result["hypotheses"]["scale"],
        &result["hypotheses"]["ends"],
    );
    assert!(real(scale) > 1 && real(&ends["at_zero"]) == 0 && real(&ends["at_infinity"]) == 1);
    let [scale, part] = [scale, &ends["formula"]].map(|field| field.as_str().unwrap());
    let text = run("eval tanh(t/100) --at 1").text();
    assert!(
        text.contains(&format!("g(u) = f(t) - ({part}) at t = {scale}*u")),
        "{text}"
    );
}

#[test]
fn the_three_answers_have_their_exit_codes() {
    let paper = "f2 --alpha 1/2 --beta 1 --d 3";
    let proof = run(&format!("prove {paper} --format json")).json();
    assert!(proof["status"] == "proved" && proof["reason"].is_null() && proof["scale"] == "1");
    assert!((2.304..2.88).contains(&real(&proof["K"]).to_f64()));
    for (arguments, code, status, reason) in [
        (&format!("{paper} --K 2.2")[..], 1, "refuted", "at z = "),
        ("t*exp(-t)/(t-3)", 3, "unknown", "near t = 3"),
    ] {
        let outcome = run(&format!("prove {arguments} --format json"));
        let result: serde_json::Value = serde_json::from_str(&outcome.out).unwrap();
        assert!(outcome.code == code && result["status"] == status);
        assert!(result["reason"].as_str().unwrap().contains(reason));
        run(&format!("eval {arguments} --at 1")).fails(code, reason);
    }
    run("prove f2 --d 4").fails(2, "below pi");
}

#[test]
fn constants_that_cannot_be_decided_stay_asserted() {
    // This is t·e^(−t), but the formula has a 0/0 at t = 1 that no enclosure sees through.
    let line = "eval t*exp(-t)*sin(t-1)/(sin(t)*cos(1)-cos(t)*sin(1)) \
                --K 3 --alpha 1 --beta 1/2 --d 1 --digits 6 --at 2";
    let result = run(&format!("{line} --format json")).json();
    assert_eq!(result["hypotheses"]["status"], "asserted");
    assert_encloses(&result, |t| t.clone() * (-t).exp(), 1e-6);
    assert!(run(line).text().contains("conditional"));
}

#[test]
fn an_asserted_value_that_the_formula_contradicts_is_not_printed() {
    run("eval t*exp(-t)*abs(t-1) --K 10 --alpha 1 --beta 1/2 --d 1 --at 1.001").fails(1, "refuted");
}

#[test]
fn an_integral_takes_the_sharp_bound_and_no_n() {
    assert!(
        run("integrate f2 --bound sharp")
            .text()
            .contains("0.66666666666")
    );
    run("integrate f2 -n 30").fails(2, "--digits");
    run("laplace f2 --at 1 --bound theorem").fails(2, "--digits");
}

#[test]
fn a_formula_stays_text_in_csv() {
    let csv = run("prove -t*exp(-t) --format csv").text();
    assert!(csv.starts_with("function,map,status,K,alpha,beta,d,scale,ends,reason,"));
    assert!(
        csv.lines()
            .nth(1)
            .unwrap()
            .starts_with("'-t*exp(-t),log1p,proved,")
    );
}

#[test]
fn the_printed_constants_can_be_given_back() {
    let f = "t^(pi/4)*exp(-2*t/3)/(1+t)";
    let proof = run(&format!(
        "prove {f} --alpha pi/4 --beta 2/3 --d 1 --format json"
    ))
    .json();
    let flags = ["K", "alpha", "beta", "d"]
        .map(|name| format!("--{name} {}", proof[name].as_str().unwrap()))
        .join(" ");
    let again = run(&format!("prove {f} {flags} --format json")).json();
    assert_eq!(again["status"], "proved");
}
