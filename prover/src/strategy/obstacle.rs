//! What keeps a proof from being whole, or from being in print.

use crate::Failure;
use crate::failure::Need;

#[derive(Debug, Clone)]
pub struct Obstacle {
    /// The prime that it leaves open. None stands for all.
    pub prime: Option<u64>,
    pub cause: String,
    /// The least that is expected to overcome it, if anything is.
    pub need: Option<Need>,
    pub timed_out: bool,
}

/// What is expected of a published proof, where the one that was found is conditional.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Outlook {
    /// No search was made.
    #[default]
    Untried,
    /// This effort should find one, and this budget cover it. Either is None if the run has enough.
    With {
        effort: Option<u32>,
        budget: Option<u64>,
    },
    /// The time ran out in the search for one.
    TimedOut,
    Hopeless,
}

impl Obstacle {
    /// From what is to be said of the curve, and the failures of the routes that were tried.
    pub fn new(prime: Option<u64>, traits: Vec<String>, failures: &[&Failure]) -> Self {
        let mut causes = traits;
        for text in failures.iter().map(ToString::to_string) {
            if !causes.contains(&text) {
                causes.push(text);
            }
        }
        let cause = if causes.is_empty() {
            "no permitted theorem applies".into()
        } else {
            causes.join("; ")
        };
        Self {
            prime,
            cause: prime.map_or(String::new(), |p| format!("at {p}: ")) + &cause,
            need: Need::least(failures.iter().copied()),
            timed_out: failures.iter().any(|failure| matches!(failure, Failure::Timeout)),
        }
    }

    /// One that leaves every prime open.
    pub fn of(failure: &Failure) -> Self {
        Self::new(None, Vec::new(), &[failure])
    }
}
