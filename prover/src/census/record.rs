//! The files of a census. They list each class's rank, and otherwise only what is not usual.

use bsd_archive::text::shown;
use bsd_certificate_schema::Label;
use bsd_certificate_schema::index::Block;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::io::Read;
use std::path::{Path, PathBuf};

pub struct Census {
    folder: PathBuf,
    blocks: BTreeMap<Block, (Counts, Run)>,
}

/// A row of `counts.tsv`.
#[derive(Deserialize)]
struct Counts {
    conductors: String,
    proved: usize,
    conditional: usize,
    partial: usize,
    #[serde(rename = "higher-rank")]
    higher_rank: usize,
}

/// A row of `digests.tsv`.
#[derive(Clone, Deserialize)]
struct Run {
    conductors: String,
    commit: String,
    flags: String,
}

/// All that is recorded of one block.
pub struct Record {
    pub commit: String,
    /// Whether it lists every conditional class. If not, a class that it omits may be one.
    is_whole: bool,
    /// For each conductor, a digit for each of its classes.
    ranks: HashMap<u64, String>,
    exceptions: HashMap<String, Exception>,
    /// By the label of the curve.
    nontrivial: HashMap<String, Sha>,
    /// The classes that those show to be proved.
    proved: HashSet<String>,
}

/// A class that is conditional or open, or whose two ranks are not shown to be equal.
#[derive(Deserialize)]
pub struct Exception {
    class: String,
    pub verdict: String,
    pub assumes: String,
    pub open_primes: String,
    /// Of an open class: the analytic order on each curve in turn, with spaces between.
    pub sha_an: String,
    pub rank_exact: Option<bool>,
    pub analytic_rank: Option<u32>,
}

/// A proved or conditional curve whose Sha is not trivial.
#[derive(Deserialize)]
pub struct Sha {
    label: String,
    verdict: String,
    pub sha_an: u64,
    pub sha_structure: Option<String>,
    pub conditional_structure: Option<String>,
}

impl Census {
    pub fn open(folder: &Path) -> Result<Self, String> {
        if !folder.join("counts.tsv").exists() {
            return Err(format!(
                "{} holds no census; name the folder `results` of a checkout with --results",
                shown(folder)
            ));
        }
        let runs: Vec<Run> = rows(&folder.join("digests.tsv"))?;
        let block = |counts: Counts| {
            let first = counts.conductors.split("..").next().and_then(|first| first.parse().ok());
            let run = runs.iter().find(|run| run.conductors == counts.conductors);
            let (first, run) = first.zip(run).ok_or_else(|| {
                format!("the census has no digest for the block {:?}", counts.conductors)
            })?;
            Ok((Block::of(first), (counts, run.clone())))
        };
        let blocks = rows(&folder.join("counts.tsv"))?.into_iter().map(block);
        Ok(Self { folder: folder.into(), blocks: blocks.collect::<Result<_, String>>()? })
    }

    /// The conductors that it covers, in as few ranges as may be.
    pub fn ranges(&self) -> Vec<(u64, u64)> {
        let ends = Vec::from_iter(self.blocks.keys().map(|block| block.ends()));
        let runs = ends.chunk_by(|a, b| b.0 - a.1 == 1);
        runs.map(|run| (run[0].0.max(11), run[run.len() - 1].1)).collect()
    }

    pub fn last_conductor(&self) -> u64 {
        self.blocks.keys().next_back().map_or(11, |block| block.ends().1)
    }

    /// The prover's flags in the block of a conductor.
    pub fn flags(&self, conductor: u64) -> &str {
        self.blocks.get(&Block::of(conductor)).map_or("", |(_, run)| &run.flags)
    }

    pub fn record(&self, block: Block) -> Result<Option<Record>, String> {
        let Some((counts, run)) = self.blocks.get(&block) else { return Ok(None) };
        let file = |kind: &str| self.folder.join(kind).join(format!("{}.csv.gz", block.name()));
        let ranks: Vec<(u64, String)> = rows(&file("ranks"))?;
        let exceptions: Vec<Exception> = rows(&file("exceptions"))?;
        let nontrivial: Vec<Sha> = rows(&file("sha"))?;

        let listed = |verdict| exceptions.iter().filter(|it| it.verdict == verdict).count();
        let classes: usize = ranks.iter().map(|(_, digits)| digits.len()).sum();
        let counted = [counts.proved, counts.conditional, counts.partial, counts.higher_rank];
        if counted.into_iter().try_fold(0, usize::checked_add) != Some(classes)
            || listed("partial") != counts.partial
            || listed("conditional") > counts.conditional
        {
            return Err(format!("the files of {} do not fit counts.tsv", block.name()));
        }
        let proved = nontrivial.iter().filter(|sha| sha.verdict == "proved");
        let class_of = |sha: &Sha| sha.label.trim_end_matches(char::is_numeric).to_string();
        Ok(Some(Record {
            commit: run.commit.clone(),
            is_whole: listed("conditional") == counts.conditional,
            proved: proved.map(class_of).collect(),
            ranks: ranks.into_iter().collect(),
            exceptions: exceptions.into_iter().map(|it| (it.class.clone(), it)).collect(),
            nontrivial: nontrivial.into_iter().map(|it| (it.label.clone(), it)).collect(),
        }))
    }
}

impl Record {
    pub fn classes(&self, conductor: u64) -> usize {
        self.ranks.get(&conductor).map_or(0, String::len)
    }

    pub fn rank(&self, label: Label) -> Option<u32> {
        self.ranks.get(&label.conductor)?.chars().nth(label.class as usize)?.to_digit(10)
    }

    pub fn exception(&self, label: Label) -> Option<&Exception> {
        self.exceptions.get(&label.class_label())
    }

    pub fn nontrivial(&self, label: Label) -> Option<&Sha> {
        self.nontrivial.get(&label.to_string())
    }

    /// Whether it shows a class of rank at most 1, which is no exception, to be proved.
    pub fn proves(&self, label: Label) -> bool {
        self.is_whole || self.proved.contains(&label.class_label())
    }
}

/// The rows of a table, which is compressed CSV or plain TSV.
fn rows<T: DeserializeOwned>(path: &Path) -> Result<Vec<T>, String> {
    let read = || -> csv::Result<Vec<T>> {
        let file = std::fs::File::open(path)?;
        let (text, delimiter): (Box<dyn Read>, u8) = match path.extension() == Some("gz".as_ref()) {
            true => (Box::new(flate2::read::GzDecoder::new(file)), b','),
            false => (Box::new(file), b'\t'),
        };
        csv::ReaderBuilder::new().delimiter(delimiter).from_reader(text).deserialize().collect()
    };
    read().map_err(|error| format!("cannot read {}: {error}", shown(path)))
}
