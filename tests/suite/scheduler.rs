//! The scheduler takes what is published first, and its quotes drive the advice and the forecast.

use bsd_tests::programs::Sandbox;

#[test]
fn a_greater_effort_turns_a_conditional_proof_into_a_published_one() {
    let (sandbox, curve) = (Sandbox::default(), "'[1,0,0,-128,3072]' --effort 0");
    sandbox.run(3, &format!("bsd-prove {curve}")).says("conditional").says("--max-effort 1");
    sandbox.run(0, &format!("bsd-prove {curve} --max-effort 1")).says("1 proved");
}

#[test]
fn the_advice_on_a_conditional_proof_names_the_budget_that_a_published_one_needs() {
    let (sandbox, command) = (Sandbox::default(), "bsd-prove '[1,-1,1,34099,2043253]'");
    sandbox.run(3, command).says("expected with --max-effort 3 --budget 1e13");
    sandbox.run(3, &format!("{command} --max-effort 3")).says("expected with --budget 1e13");
}

#[test]
fn the_forecast_counts_the_search_for_a_generator() {
    let sandbox = Sandbox::default();
    let lines =
        sandbox.run(0, "bsd-prove 37a1 --twists 10028,10012 --dry-run --format jsonl").json_lines();
    let tall = lines.iter().find(|line| line["twist"] == 10028).unwrap();
    assert!(tall["seconds"].as_f64().unwrap() > 1e-6 * tall["terms"].as_f64().unwrap(), "{tall}");
}

#[test]
fn sha_on_the_twists_of_the_named_curve_does_not_stall_the_search() {
    let curve = "'[1,0,0,-3548640074840486080,-2573007444343298815350037540]'";
    Sandbox::default().run(0, &format!("bsd-prove {curve} --timeout 300")).says("#Sha = 1024");
}

#[test]
fn the_time_limit_holds_in_a_search_on_coverings() {
    let run = Sandbox::default().run(3, "bsd-prove 37a1 --twists 10028 --timeout 0.5");
    run.says("partial").says("the time ran out");
}
