//! `bsd-prove census`: the recorded results on Cremona's table. It proves and checks nothing.
//!
//! `tools/census` writes the files that it reads, and `docs/census.md` describes them.

mod answer;
mod record;

use crate::input::resolve::resolve;
use crate::input::{self, Request};
use answer::{Answer, Form};
use bsd_archive::say;
use bsd_archive::text::{joined, printable};
use bsd_audit::flags::range;
use bsd_audit::pool;
use bsd_certificate_schema::Label;
use bsd_certificate_schema::index::Block;
use bsd_tables::{Catalogue, lmfdb};
use record::{Census, Record};
use std::collections::btree_map::{BTreeMap, Entry};
use std::io::{self, Write};
use std::path::PathBuf;

#[derive(Debug, clap::Args)]
pub struct CensusFlags {
    /// Curves or classes to look up, such as 571a1, 571.b1 or 571a [default: every curve of the census]
    #[arg(value_name = "CURVE")]
    curves: Vec<String>,
    /// List the curves of a range of conductors, such as 11..4999
    #[arg(long, value_name = "FIRST..LAST", value_parser = range, conflicts_with = "curves")]
    conductors: Option<(u64, u64)>,
    /// The folder of the census, which is `results` in a checkout of the source
    #[arg(long, value_name = "DIR", default_value = "results")]
    results: PathBuf,
    /// The form of the rows [default: text for curves that are named, and otherwise csv]
    #[arg(long, value_enum)]
    format: Option<Form>,
    /// ecdata files, or a folder of them, for conductors from 5000 [default: PARI's elldata]
    #[arg(long, value_name = "PATH")]
    pub table: Option<PathBuf>,
}

/// Lists what is asked for on standard output, and says how to prove it again.
pub fn list(flags: &CensusFlags, catalogue: &Catalogue, jobs: usize) -> Result<(), String> {
    let census = &Census::open(&flags.results)?;
    let out = &mut io::stdout().lock();
    let example = if flags.curves.is_empty() {
        let (first, last) = flags.conductors.unwrap_or((11, census.last_conductor()));
        // A table that is too short is named before any row is written.
        catalogue.for_each_class(last, last, drop)?;
        let form = flags.format.unwrap_or(Form::Csv);
        expand(out, census, catalogue, (first.max(11), last), form, jobs)
            .map_err(|error| error.to_string())?;
        format!("LABEL {}", census.flags(first))
    } else {
        let answers = look_up(census, catalogue, &flags.curves)?;
        let form = flags.format.unwrap_or(Form::Text);
        let written = answer::header(out, form).and_then(|()| answer::write(out, &answers, form));
        written.map_err(|error| error.to_string())?;
        let label = answers.first().ok_or("no curve is named")?.label;
        format!("{label} {}", census.flags(label.conductor))
    };
    say!(
        "These are recorded results, and nothing was proved or checked just now. They cover the conductors {}.\n\
         To prove one again: bsd-prove {}",
        joined(census.ranges().iter().map(|(first, last)| format!("{first}..{last}"))),
        example.trim_end()
    );
    Ok(())
}

/// Each job takes a block, so that it reads each file once.
fn expand(
    out: &mut impl Write,
    census: &Census,
    catalogue: &Catalogue,
    range: (u64, u64),
    form: Form,
    jobs: usize,
) -> io::Result<()> {
    let work = |block: Block| -> io::Result<Vec<u8>> {
        let (catalogue, mut rows) = (catalogue.clone(), Vec::new());
        let record = census.record(block).map_err(io::Error::other)?;
        for conductor in block.clip(range).into_iter().flat_map(|(first, last)| first..=last) {
            let answers = answers(record.as_ref(), &catalogue, conductor);
            answer::write(&mut rows, &answers.map_err(io::Error::other)?, form)?;
        }
        Ok(rows)
    };
    let produce = |emit: &mut dyn FnMut(Block) -> bool| {
        Block::across(range).all(emit);
    };
    answer::header(out, form)?;
    pool::ordered(jobs, produce, work, |rows| out.write_all(&rows?))
}

fn look_up(
    census: &Census,
    catalogue: &Catalogue,
    curves: &[String],
) -> Result<Vec<Answer>, String> {
    let (mut records, mut found) = (BTreeMap::new(), Vec::new());
    for text in curves {
        let named = |why: String| printable(&format!("{}: {why}", input::excerpt(text)));
        for request in input::parse_argument(text).map_err(named)? {
            let label = resolve(catalogue, &request).map_err(named)?.label.ok_or_else(|| {
                named("it is not recorded, or no table at hand has its label".into())
            })?;
            let block = Block::of(label.conductor);
            if let Entry::Vacant(place) = records.entry(block) {
                place.insert(census.record(block)?);
            }
            let all = answers(records[&block].as_ref(), catalogue, label.conductor)?;
            found.extend(all.into_iter().filter(|answer| asks_for(&request, label, answer.label)));
        }
    }
    Ok(found)
}

/// The label of a class asks for all its curves.
fn asks_for(request: &Request, resolved: Label, curve: Label) -> bool {
    let is_class = !request.names.is_empty() && request.names.iter().all(|it| it.number.is_none());
    curve == resolved || (is_class && curve.same_class(&resolved))
}

/// What is recorded of each curve of a conductor, in the order of Cremona's labels.
fn answers(
    record: Option<&Record>,
    catalogue: &Catalogue,
    conductor: u64,
) -> Result<Vec<Answer>, String> {
    let mut classes = 0;
    catalogue.for_each_class(conductor, conductor, |_| classes += 1)?;
    let recorded = record.map_or(classes, |record| record.classes(conductor));
    if recorded != classes {
        return Err(format!(
            "the table has {classes} classes of conductor {conductor}, and the census {recorded}"
        ));
    }
    let mut curves = lmfdb::labels(&catalogue.rows(conductor)?);
    curves.sort_by_key(|(row, _)| row.label);
    Ok(curves.into_iter().map(|(row, lmfdb_label)| Answer::of(record, row, lmfdb_label)).collect())
}
