//! What to run next, for a class that is left open.

use crate::failure::{Need, budget_for};
use crate::forecast::Forecast;
use crate::{Obstacle, Options};
use bsd_audit::Hindrance;
use std::borrow::Cow;

/// The highest effort that a command takes.
const MOST_EFFORT: u32 = 20;

/// A word that a shell reads as this very text.
pub fn quoted(text: &str) -> Cow<'_, str> {
    shlex::try_quote(text).unwrap_or_default()
}

/// The obstacles of a class as the results give them. `flags` are those of the run that must stay,
/// and `series` is the cost of the class's own series.
pub fn hindrances(
    obstacles: &[Obstacle],
    title: &str,
    flags: &str,
    options: &Options,
    series: Forecast,
) -> Vec<Hindrance> {
    let timed_out = obstacles.iter().any(|obstacle| obstacle.timed_out);
    let needs: Option<Vec<Need>> =
        obstacles.iter().map(|obstacle| obstacle.need.or(timed_out.then(Need::default))).collect();
    // One command closes them all, or none is given.
    let needs = needs.filter(|needs| needs.iter().all(|need| need.effort <= MOST_EFFORT));
    let advice = needs.map(|needs| {
        let searches = || needs.iter().filter(|need| need.effort > 0);
        let named = needs.iter().map(|need| need.effort).max().unwrap_or(0);
        // A search may need a second try, and one that was not reached may need more than was allowed.
        let effort = (named + 1)
            .clamp(3, MOST_EFFORT)
            .max(options.max_effort.unwrap_or(options.effort).0.into());
        let refused = needs.iter().map(|need| need.operations).max().unwrap_or(0);
        let operations = series.operations as f64 + refused as f64;
        let budget = budget_for(operations).max(options.policy.operations());
        let budget = if budget == bsd_kernel::Budget::DEFAULT {
            String::new()
        } else {
            format!(" --budget {budget:e}")
        };
        let start = if options.effort == Default::default() {
            String::new()
        } else {
            format!(" --effort {}", options.effort.0)
        };
        let command =
            format!("bsd-prove {}{start} --max-effort {effort}{budget}{flags}", quoted(title));
        let spent = options.timeout.filter(|_| timed_out).map_or(0.0, |time| time.as_secs_f64());
        let searching: f64 = searches().map(|need| need.seconds).sum();
        // Work that the budget refused may be the class's own series, so it is not added to that.
        let longest = needs.iter().map(|need| need.seconds).fold(spent, f64::max);
        (command, (series.seconds + searching).max(longest).ceil())
    });
    let describe = |obstacle: &Obstacle| Hindrance {
        prime: obstacle.prime,
        cause: obstacle.cause.clone(),
        effort: obstacle.need.map(|need| need.effort).filter(|&effort| effort > 0),
        timeout: obstacle.timed_out,
        command: advice.as_ref().map(|advice| advice.0.clone()),
        seconds: advice.as_ref().map(|advice| advice.1),
    };
    obstacles.iter().map(describe).collect()
}

#[test]
fn a_path_stays_one_word() {
    assert_eq!(
        ["a/b", "a b", "it's; $x", ""].map(quoted),
        ["a/b", "'a b'", r#""it's; "'$x'"#, "''"]
    );
}

#[test]
fn the_time_counts_work_that_the_budget_refused() {
    let refused = bsd_kernel::Unmet::Budget { allowed: 10_u64.pow(12), needed: 2 * 10_u64.pow(12) };
    let obstacles = [Obstacle::of(&refused.into())];
    let seconds = |series| hindrances(&obstacles, "", "", &Options::default(), series)[0].seconds;
    let curve =
        &crate::input::minimal::from_coefficients(&[0, 0, 1, -1, 0].map(Into::into)).unwrap();
    let [short, long] = [1_000, 2_000_000_000].map(|terms| Forecast::of_terms(curve, terms, 1.0));
    assert_eq!(seconds(short), Some(60.0));
    assert_eq!(seconds(long), Some(long.seconds.ceil()));
}
