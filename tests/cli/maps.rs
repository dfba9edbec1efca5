//! Intervals, maps and given grids on the command line.

use rug::Float;

use crate::support::{assert_encloses, assert_holds, float, real, run, run_with};

#[test]
fn an_interval_brings_the_cheapest_map_and_the_variable_keeps_its_name() {
    let call = "eval sqrt(1-x^2) --from -1 --to 1 --at 1-1e-18 -1 0.5 --digits 30";
    let result = run(&format!("{call} --format json")).json();
    assert_eq!(
        [&result["map"], &result["from"], &result["to"]],
        ["de-tanh", "-1", "1"]
    );
    assert_encloses(&result, |x| (1_u32 - x.square()).sqrt(), 1e-30);
    assert!(run(call).text().contains("for g(u) = f(x) at x = -1+2*u"));
    run("eval sqrt(1-x^2) --from -1 --to 1 --at 2").fails(2, "x ≤ 1");
    let statement = run("prove 1/(1+y^2) --from -oo --map sinh").text();
    assert!(
        statement.contains("Let q = w and z = sinh(q)"),
        "{statement}"
    );
}

#[test]
fn a_given_grid_is_used_as_it_stands() {
    let grid = "--from -inf --map de-sinh --h 1/8 --M 20 --N 21 --format json";
    let result = run(&format!("eval 1/(1+t^2) --at 3 {grid}")).json();
    assert_eq!([&result["M"], &result["N"]], [20, 21]);
    assert_eq!(
        [&result["h"], &result["hypotheses"]["scale"]],
        ["0.125", "1"]
    );
    assert_holds(&result["points"][0], &float("0.1"), 1e-7);
    let nodes = run(&format!("nodes {grid}")).json();
    let node = (float("0.125").sinh() * float("1").asin()).sinh();
    assert!((real(&nodes["nodes"][21]["t"]) - node).abs() < 1e-24);
    run(&format!("eval atan(t) --at 3 {grid}")).fails(3, "nothing is taken out");
    run(&format!("eval 1/(1+t^2) --at 3 --digits 30 {grid}")).fails(3, "on this grid");
}

#[test]
fn flags_that_do_not_fit_together_are_named() {
    for (flags, phrase) in [
        ("--from 1 --to 1", "must start below"),
        ("--map tanh", "finite interval"),
        ("--map de-log1p -n 9", "log1p and asinh"),
        ("--to 2 --bound theorem", "log1p and asinh"),
        ("--to 2 --d 1", "tanh or de-tanh"),
        ("--h 1 --M 3", "--N"),
        ("--h 1 --M 3 --N 3 -n 3", "--n"),
        ("--h 0 --M 3 --N 3", "h is 0"),
        ("--rtol 0", "above 0"),
    ] {
        run(&format!("eval t*exp(-t) --at 1 {flags}")).fails(2, phrase);
    }
}

#[test]
fn a_call_without_flags_goes_on_to_other_maps() {
    let result = run("eval t^(1/4)/(1+t) --at 16 --format json").json();
    assert_holds(&result["points"][0], &(float("2") / 17), 1e-12);
    assert_eq!(
        run("prove t^(1/4)/(1+t) --format json").json()["map"],
        "de-exp"
    );
    run("eval t^(1/4)/(1+t) --at 16 -n 30").fails(3, "no faster than a power");
    let rows = run("converge t^(1/4)/(1+t) --ns 10:40:30 --format json").json()["rows"].clone();
    let [coarse, fine] = [0, 1].map(|i| real(&rows[i]["bound"]));
    assert!(real(&rows[1]["observed"]) < fine && fine < coarse * 1e-5);
}

#[test]
fn a_relative_tolerance_serves_every_point_of_a_file() {
    let call = "eval 1/(1+t^2) --from -inf --points - --rtol 1e-9 --format json";
    let result = run_with(call, "-1e20\n0\n3\n").json();
    for point in result["points"].as_array().unwrap() {
        let truth = (real(&point["t"]).square() + 1_u32).recip();
        assert_holds(point, &truth, 1e-9 * truth.to_f64());
    }
    run("eval (t-1)*exp(-t) --at 1 --rtol 1e-3").fails(3, "best enclosure is [0 ±");
}

#[test]
fn pictures_are_drawn_on_every_kind_of_interval() {
    for (call, label) in [
        (
            "plot atan(x) --from -inf --digits 3",
            "f(x) from the formula",
        ),
        (
            "plot sqrt(cos(x)) --from -pi/2 --to pi/2 --range -1:pi/2 --digits 3",
            "de-tanh",
        ),
        ("plot exp(x) --from -inf --to 1 --digits 3", "nodes"),
        ("domain --map de-tanh --d 0.5", "(0, 1)"),
        ("domain --from -inf", "The map linear"),
    ] {
        let picture = run(&format!("{call} -o -")).text();
        assert!(
            picture.contains(label) && !picture.contains("NaN"),
            "{call}"
        );
    }
    run("plot t --to 1 --range 0:2 -o -").fails(2, "0 ≤ A < B ≤ 1");
}

#[test]
fn a_transform_claims_only_what_holds_as_printed() {
    assert!(!run("laplace exp(-t) --at 1").text().contains("serve every"));
    assert!(
        run("laplace exp(-t) --at 1 2")
            .text()
            .contains("serve every")
    );
    // The product is exp(−s₀·c·z), so β may not exceed s₀·c.
    let result = run("laplace 1 --at 4/3 --format json").json();
    let [beta, scale, d] = ["beta", "scale", "d"].map(|name| real(&result["hypotheses"][name]));
    let rate: Float = real(&result["s0"]) * scale;
    assert!(beta <= rate && d < std::f64::consts::FRAC_PI_2, "{result}");
}

#[test]
fn messages_and_statements_are_true_on_any_interval() {
    let constants = "--K 0.5 --alpha 1 --beta 0.5 --d 1";
    run(&format!("eval (t-5)*exp(5-t) --from 5 --at 6 {constants}")).fails(1, "at t = 5");
    run("eval 1/(x-1e10-0.5) --at 1e10 --from 1e10 --to 1e10+1").fails(3, "10000000000.5");
    run("eval sqrt(x)/(sqrt(x)+20)^2 --at 1 --map de-exp --d 0.85").fails(3, "on another sheet");
    run("prove x*exp(-x) --map de-log1p --d pi/2-1e-20").fails(2, "at most 1.57079632679489");
    run("laplace exp(t/3)/(1+t^2) --at 1/3 --map de-exp").fails(2, "as a decimal");
    for map in ["de-sinh --from -inf", "de-exp"] {
        run(&format!("nodes --map {map} --h 1 --M 30 --N 3")).fails(3, "outermost nodes");
    }
    let wound = "t^(3/4)*(1-t)/(0.1+t^(3/4)) --to 1 --map de-tanh --alpha 3/4 --beta 1";
    run(&format!("eval {wound} --K 20 --d 0.82 --at 0.5")).fails(1, "on another sheet");
    run("eval t*(1-t) --to 1 --map tanh --K 0.999999999 --alpha 1 --beta 1 --d 3 --at 0.5")
        .fails(1, "at least 0.9999999999");
    run("eval t*(1-t) --to 1 --map de-tanh --h 1e9 --M 2 --N 2 --at 0.3").fails(3, "lower h");
    run("laplace sin(t) --at 1 --map tanh").fails(2, "tanh");
    run("eval sqrt(1-x) --to 1 --at sin(1)^2+cos(1)^2").fails(2, "cannot be told from an end");
}

#[test]
fn a_limit_is_not_given_for_a_value_that_jumps() {
    run("eval floor(x) --to 1 --at 1").fails(2, "may jump");
    run("eval floor(x/pi) --to pi --at pi").fails(2, "may jump");
    run("eval 1e-9*floor(x/pi) --to pi --at pi").fails(2, "may jump");
    let asserted = "--map tanh --K 2 --alpha 1 --beta 1 --d pi-1e-20";
    run(&format!("eval x*(1-x)+1-sign(x) --to 1 --at 0 {asserted}")).fails(2, "may jump");
    run("eval heaviside(x) --to 1 --at 0").fails(2, "may jump");
    run("eval sqrt(sin(x))+floor(x/pi) --to pi --at pi").fails(2, "may jump");
    run("eval sqrt(x-0.1)+sign(x-0.1) --from 0.1 --to 1 --at 0.1").fails(2, "may jump");
    let result = run("eval x*sign(x) --to pi --at 0 pi --format json").json();
    assert_encloses(&result, |x| x, 1e-12);
    run("plot sign(t)*exp(-t) -o - --range 0:2").text();
    let result = run("eval abs(x) --to 1 --at 0 1 --format json").json();
    assert_encloses(&result, |x| x, 1e-12);
}
