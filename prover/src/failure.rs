//! Why the prover could not do something.

use crate::cost::{ALLOWANCE, Cost, OPERATION};
use crate::effort::Effort;
use bsd_kernel::{Rejection, Unmet};

#[derive(Debug, Clone, thiserror::Error)]
pub enum Failure {
    /// `gp` is missing or died, or memory ran out. Another machine could do better, so the
    /// curve gets no certificate.
    #[error("{0}")]
    Gp(String),
    /// A verified bound contradicts the analytic order of Sha.
    #[error("{0}")]
    Contradiction(String),
    /// PARI raised an error, as it would on any machine.
    #[error("PARI failed with {0}")]
    Pari(String),
    /// A search ended without a result.
    #[error("{0}")]
    GaveUp(String),
    /// A search would be past the effort or the budget.
    #[error("{0}")]
    Expensive(String, Need),
    #[error("the time ran out")]
    Timeout,
    /// The checker's library refused a witness.
    #[error("{0}")]
    Refused(String),
}

/// What a search that was not made, or not finished, is expected to take.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Need {
    /// The least effort that allows it.
    pub effort: u32,
    /// The operations for checking what it finds, where they may matter.
    pub operations: u64,
    pub seconds: f64,
}

impl Need {
    /// The least that would overcome one of these failures.
    pub fn least<'a>(failures: impl Iterator<Item = &'a Failure>) -> Option<Self> {
        failures.filter_map(Failure::need).min_by_key(|need| (need.effort, need.operations))
    }
}

/// A power of ten that covers so many operations, with room for the error of an estimate.
pub fn budget_for(operations: f64) -> u64 {
    10_u64.pow(((4.0 * operations).log10().ceil() as u32).min(19))
}

impl Failure {
    /// Work that is `ratio` times what the default effort allows. `what` is the start of a sentence.
    pub fn needs_effort(what: &str, ratio: f64, seconds: f64) -> Self {
        let effort = Effort::needed_for(ratio);
        Self::Expensive(
            format!("{what} needs --effort {effort}"),
            Need { effort, operations: 0, seconds },
        )
    }

    pub fn need(&self) -> Option<Need> {
        let Self::Expensive(_, need) = self else { return None };
        Some(*need)
    }

    /// Whether the failure must end the work on a curve. Any other only closes one route.
    pub fn is_fatal(&self) -> bool {
        matches!(self, Self::Gp(_) | Self::Contradiction(_))
    }
}

impl From<Unmet> for Failure {
    fn from(unmet: Unmet) -> Self {
        match unmet {
            Unmet::Counterexample(_) => Self::Contradiction(unmet.to_string()),
            Unmet::Budget { needed, .. } => {
                let need = Need {
                    effort: 0,
                    operations: needed,
                    seconds: needed as f64 * OPERATION / 1e6,
                };
                Self::Expensive(format!("{unmet}; --budget raises it"), need)
            }
            Unmet::Stopped => Self::Timeout,
            Unmet::Memory => Self::Gp(unmet.to_string()),
            _ => Self::Refused(unmet.to_string()),
        }
    }
}

impl From<Rejection> for Failure {
    fn from(rejection: Rejection) -> Self {
        match rejection.cause {
            Unmet::Counterexample(_) => Self::Contradiction(rejection.to_string()),
            Unmet::Budget { .. } | Unmet::Stopped | Unmet::Memory => rejection.cause.into(),
            _ => Self::Refused(rejection.to_string()),
        }
    }
}

/// Parts a result into a fatal failure, and the outcome of one route.
pub fn survive<T>(result: Result<T, Failure>) -> Result<Result<T, Failure>, Failure> {
    match result {
        Err(failure) if failure.is_fatal() => Err(failure),
        other => Ok(other),
    }
}

impl Cost {
    /// Succeeds if an effort allows it, or else names one that does. `what` is the start of a sentence.
    pub fn afford(self, what: &str, effort: Effort) -> Result<(), Failure> {
        if self.total() <= ALLOWANCE * effort.scale() {
            return Ok(());
        }
        let effort = Effort::needed_for(self.total() / ALLOWANCE);
        let need =
            Need { effort, operations: (self.check / OPERATION) as u64, seconds: self.find / 1e6 };
        Err(Failure::Expensive(format!("{what} needs --effort {effort}"), need))
    }
}
