//! How a run went, and its closing summary.

use crate::run::certify::Certified;
use crate::run::mentions::{Known, Mentions, known};
use crate::run::tasks::Task;
use crate::run::whole::Whole;
use crate::{Failure, Outlook};
use bsd_archive::remarks::Remarks;
use bsd_archive::say;
use bsd_archive::text::{joined, printable};
use bsd_audit::Counts;
use bsd_audit::Hindrance;
use bsd_audit::Status;
use bsd_certificate_schema::Digest;
use bsd_verify::{Verdict, in_words};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// How many classes the summary names for one cause.
const NAMED: usize = 12;

/// Classes, grouped by what is to be said of them.
#[derive(Debug, Default, Serialize, Deserialize)]
struct Grouped(BTreeMap<String, (usize, Vec<String>)>);

/// The results for one class, for a volume or for a run.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Tally {
    pub counts: Counts,
    /// How many of the certificates an earlier run wrote.
    pub kept: usize,
    /// How many this run made or checked.
    #[serde(skip)]
    pub checked: usize,
    open: Grouped,
    /// The commands that are expected to close them, for the first few, each with its class.
    advice: Vec<(String, String)>,
    conditional: Grouped,
    /// What is proved of each curve, for the claims.
    pub known: Known,
    /// Whether a class ran out of time. That is not remembered, so the next run tries again.
    pub timed_out: bool,
    failed: Grouped,
    /// The earlier certificates that stand in the way of what the run wants.
    conflicts: Grouped,
    /// The Heegner indices that were asked for and not had.
    lacking: Grouped,
    /// Whether one of those does not suit its curve.
    unsuited: bool,
    /// A class that the archive lacks, whichever run asked for it.
    pub missing: Option<String>,
}

impl Tally {
    pub fn of(task: &Task, certified: &Certified) -> Self {
        let Certified { report, kept, obstacles, lacking, outlook, .. } = certified;
        let mut tally = Self {
            counts: Counts::of(report),
            kept: usize::from(*kept),
            checked: 1,
            known: known(report),
            ..Self::default()
        };
        for obstacle in obstacles {
            tally.open.add(obstacle.cause.clone(), 1, vec![task.title()]);
            tally.timed_out |= obstacle.timeout;
        }
        tally
            .advice
            .extend(obstacles.first().and_then(Hindrance::advice).map(|line| (line, task.title())));
        if report.verdict == Verdict::Conditional {
            let outlook = match outlook {
                Outlook::Untried => String::new(),
                Outlook::With { effort, budget } => format!(
                    "; a published proof is expected with{}{}",
                    effort.map(|effort| format!(" --max-effort {effort}")).unwrap_or_default(),
                    budget.map(|budget| format!(" --budget {budget:e}")).unwrap_or_default(),
                ),
                Outlook::TimedOut => {
                    "; the time ran out in the search for a published proof, so try a longer --timeout".into()
                }
                Outlook::Hopeless => "; no effort is expected to find a published proof".into(),
            };
            let cause = format!("assuming {}{outlook}", in_words(&report.assumes));
            tally.conditional.add(cause, 1, vec![task.title()]);
        }
        tally.timed_out |= *outlook == Outlook::TimedOut && report.verdict == Verdict::Conditional;
        if let Some(why) = &certified.conflict {
            let advice = "one file cannot hold both proofs, so use another --out";
            tally.conflicts.add(format!("{why}; {advice}"), 1, vec![task.title()]);
        }
        for (d, failure) in lacking {
            tally.unsuited |= matches!(failure, Failure::Refused(_));
            tally.lacking.add(format!("for D = {d}: {failure}"), 1, vec![task.title()]);
        }
        tally
    }

    pub fn of_kept(counts: Counts) -> Self {
        Self { counts, kept: 1, ..Self::default() }
    }

    pub fn of_failure(task: &Task, why: String) -> Self {
        let mut tally = Self::default();
        tally.failed.add(why, 1, vec![task.title()]);
        tally
    }

    pub fn add(&mut self, other: Self) {
        self.counts += other.counts;
        self.kept += other.kept;
        self.checked += other.checked;
        self.unsuited |= other.unsuited;
        self.timed_out |= other.timed_out;
        self.advice.extend(other.advice);
        self.advice.truncate(NAMED);
        self.known.extend(other.known);
        self.missing = self.missing.take().or(other.missing);
        let pairs = [
            (&mut self.open, other.open),
            (&mut self.conditional, other.conditional),
            (&mut self.failed, other.failed),
            (&mut self.conflicts, other.conflicts),
            (&mut self.lacking, other.lacking),
        ];
        for (ours, theirs) in pairs {
            theirs.0.into_iter().for_each(|(cause, (count, names))| ours.add(cause, count, names));
        }
    }

    pub fn is_complete(&self) -> bool {
        self.failed.0.is_empty() && self.missing.is_none()
    }

    /// Says on standard error how it went, and what an audit would find wrong with an archive's files.
    pub fn conclude(
        &self,
        mentions: &Mentions,
        archive: Option<(&Whole, Option<Digest>, &Remarks)>,
    ) -> Status {
        let kept = (self.kept > 0).then(|| format!(" ({} kept from an earlier run)", self.kept));
        say!("{}{}", self.counts, kept.unwrap_or_default());
        let (mut earlier, mut faults) = (Status::Success, &Remarks::default());
        match archive {
            Some((whole, digest, found)) => {
                (earlier, faults) = (whole.conclude(self.counts), found);
                digest.iter().for_each(|digest| say!("digest {digest}"));
            }
            None => say!("no certificate is kept without --out DIR"),
        }
        self.conditional.print("conditional", mentions);
        self.open.print("open", mentions);
        for (line, title) in &self.advice {
            let name = Some(mentions.name(title)).filter(|name| name != title);
            say!("try: {line}{}", name.map_or(String::new(), |name| format!(", for {name}")));
        }
        self.conflicts.print("the earlier certificate is kept", mentions);
        self.lacking.print("no Heegner index", mentions);
        self.failed.print("FAILED, with no certificate", mentions);
        if let (true, Some(name)) = (self.failed.0.is_empty(), &self.missing) {
            say!(
                "the archive is incomplete: an earlier run asked for {}, which has no certificate; \
                 ask for it again, or give it up with `bsd-prove seal`",
                printable(name)
            );
        }
        // A class with no certificate has been named above.
        faults.lines().filter(|_| self.is_complete()).for_each(|line| say!("bsd-prove: {line}"));
        let is_whole = self.is_complete() && faults.is_empty();
        let status = if is_whole { self.counts.status().and(earlier) } else { Status::Rejected };
        match (self.unsuited, self.lacking.0.is_empty()) {
            (true, _) => status.and(Status::Usage),
            (false, false) => status.and(Status::Partial),
            (false, true) => status,
        }
    }
}

impl Grouped {
    fn add(&mut self, cause: String, more: usize, others: Vec<String>) {
        let (count, names) = self.0.entry(cause).or_default();
        *count += more;
        names.extend(others);
        names.truncate(NAMED);
    }

    fn print(&self, heading: &str, mentions: &Mentions) {
        for (cause, (count, names)) in &self.0 {
            let more = (*count > names.len()).then(|| format!(" and {} more", count - names.len()));
            let names = joined(names.iter().map(|title| mentions.name(title)));
            say!("{heading}: {names}{}\n    {cause}", more.unwrap_or_default());
        }
    }
}
