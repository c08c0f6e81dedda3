//! The untrusted prover: it searches for proofs, and the checker decides.
//!
//! The product's stable interfaces are the command line, the certificate format and the checker's
//! library. **This library is unstable**: it serves `bsd-prove` and the tests.

pub mod census;
pub mod cost;
pub mod failure;
pub mod forecast;
pub mod pari;
pub mod report;
pub mod run;
pub mod search;
pub mod strategy;
pub mod writing;

mod effort;
mod options;

pub use bsd_input as input;
pub use effort::Effort;
pub use failure::{Failure, Need};
pub use options::Options;
pub use strategy::{Attempt, Obstacle, Outlook, extend, prove};
