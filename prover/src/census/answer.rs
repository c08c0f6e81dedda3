//! What the census says of one curve, as a line of text or a row of CSV.

use super::record::Record;
use bsd_archive::text::{defused, group_text, printable};
use bsd_certificate_schema::Label;
use bsd_tables::Row;
use std::io::{self, Write};

const NOT_RECORDED: &str = "not recorded";
const COLUMNS: &str = "label,lmfdb_label,ainvs,conductor,rank,verdict,assumes,sha,sha_structure,\
    sha_an,conditional_structure,open_primes,rank_exact,analytic_rank,recorded_at";

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Form {
    /// A line for each curve
    Text,
    /// A header, and a row for each curve
    Csv,
}

pub struct Answer {
    pub label: Label,
    lmfdb_label: String,
    model: String,
    values: Values,
}

/// They mean what they do in the checker's table of curves. A text that the block lacks says so, and
/// a number that it lacks is absent.
#[derive(Default)]
struct Values {
    rank: Option<u32>,
    verdict: String,
    assumes: String,
    sha: Option<u64>,
    sha_structure: String,
    sha_an: Option<u64>,
    conditional_structure: String,
    open_primes: String,
    rank_exact: Option<bool>,
    analytic_rank: Option<u32>,
    commit: String,
}

impl Values {
    fn unknown() -> Self {
        let [verdict, assumes, sha_structure] = [NOT_RECORDED; 3].map(String::from);
        Self { verdict, assumes, sha_structure, ..Self::default() }
    }

    fn of(record: &Record, label: Label) -> Self {
        let rank = record.rank(label);
        let of_verdict = |verdict: &str| Self { verdict: verdict.into(), ..Self::default() };
        let usual = |values| Self { rank_exact: Some(true), analytic_rank: rank, ..values };
        let mut values = match record.exception(label) {
            Some(class) => Self {
                assumes: class.assumes.clone(),
                open_primes: class.open_primes.clone(),
                sha_an: (1..).zip(class.sha_an.split(' ')).find_map(|(number, order)| {
                    order.parse().ok().filter(|_| number == label.number)
                }),
                rank_exact: class.rank_exact,
                analytic_rank: class.analytic_rank,
                ..of_verdict(&class.verdict)
            },
            None if rank > Some(1) => usual(of_verdict("higher-rank")),
            None if record.proves(label) => usual(of_verdict("proved")),
            None => usual(Self::unknown()),
        };
        let listed = record.nontrivial(label);
        let (order, [group, assumed]) = match listed {
            Some(sha) => {
                (sha.sha_an, [&sha.sha_structure, &sha.conditional_structure].map(Option::as_deref))
            }
            None => (1, [Some("[]"); 2]),
        };
        match values.verdict.as_str() {
            "proved" => {
                (values.sha, values.sha_an) = (Some(order), Some(order));
                values.sha_structure = group.unwrap_or(NOT_RECORDED).into();
                values.conditional_structure =
                    assumed.filter(|_| group.is_none()).unwrap_or("").into();
            }
            "conditional" => {
                values.sha_an = Some(order);
                values.conditional_structure = assumed.unwrap_or(NOT_RECORDED).into();
            }
            NOT_RECORDED => values.sha_an = Some(order),
            _ => {}
        }
        Self { rank, commit: record.commit.clone(), ..values }
    }
}

impl Answer {
    pub fn of(record: Option<&Record>, Row { label, model }: Row, lmfdb_label: String) -> Self {
        let values = record.map_or_else(Values::unknown, |record| Values::of(record, label));
        Self { label, lmfdb_label, model, values }
    }

    fn cells(&self) -> [String; 15] {
        fn cell(value: Option<impl ToString>) -> String {
            value.map_or(String::new(), |value| value.to_string())
        }
        let Self { label, lmfdb_label, model, values } = self;
        [
            label.to_string(),
            lmfdb_label.clone(),
            model.clone(),
            label.conductor.to_string(),
            cell(values.rank),
            values.verdict.clone(),
            values.assumes.clone(),
            cell(values.sha),
            values.sha_structure.clone(),
            cell(values.sha_an),
            values.conditional_structure.clone(),
            values.open_primes.clone(),
            cell(values.rank_exact),
            cell(values.analytic_rank),
            values.commit.clone(),
        ]
        .map(defused)
    }

    fn line(&self) -> String {
        let Values { rank, verdict, sha, sha_an, analytic_rank, commit, .. } = &self.values;
        let values = &self.values;
        let is_higher = verdict == "higher-rank";
        let at_least = if is_higher && values.rank_exact != Some(true) { "at least " } else { "" };
        let order = if sha.is_some() { "#Sha" } else { "Sha_an" };
        let details = [
            rank.map(|rank| format!("rank {at_least}{rank}")),
            analytic_rank.filter(|_| is_higher).map(|rank| format!("analytic rank {rank}")),
            sha_an.map(|number| format!("{order} = {number}")),
            told(&values.open_primes, "open at", "the open primes are"),
            group(&values.sha_structure, "").filter(|_| sha.is_some()),
            match verdict.as_str() {
                NOT_RECORDED => rank.map(|_| "it is proved or conditional".into()),
                _ => told(&values.assumes, "assuming", "its assumptions are"),
            },
            group(&values.conditional_structure, "conditionally "),
            (!commit.is_empty()).then(|| format!("recorded at commit {commit}")),
        ];
        let details = Vec::from_iter(details.into_iter().flatten()).join("; ");
        let line = format!("{:<12} {:<13} {verdict:<12} {details}", self.label, self.lmfdb_label);
        printable(line.trim_end())
    }
}

/// A list with spaces between its items, in words.
fn told(list: &str, before: &str, if_lacking: &str) -> Option<String> {
    match list {
        "" => None,
        NOT_RECORDED => Some(format!("{if_lacking} {NOT_RECORDED}")),
        "all" => Some(format!("{before} all primes")),
        _ => Some(format!("{before} {}", list.replace(' ', ", "))),
    }
}

/// Invariant factors, such as `[2,2]`, in words.
fn group(factors: &str, before: &str) -> Option<String> {
    match serde_json::from_str::<Vec<u64>>(factors) {
        Ok(factors) => {
            (!factors.is_empty()).then(|| format!("{before}Sha ≅ {}", group_text(&factors)))
        }
        Err(_) => (!factors.is_empty()).then(|| format!("the group is {NOT_RECORDED}")),
    }
}

pub fn header(out: &mut impl Write, form: Form) -> io::Result<()> {
    if form == Form::Csv { writeln!(out, "{COLUMNS}") } else { Ok(()) }
}

pub fn write(out: &mut impl Write, answers: &[Answer], form: Form) -> io::Result<()> {
    if form == Form::Text {
        return answers.iter().try_for_each(|answer| writeln!(out, "{}", answer.line()));
    }
    let mut writer = csv::Writer::from_writer(out);
    answers.iter().try_for_each(|answer| writer.write_record(answer.cells()))?;
    writer.flush()
}
