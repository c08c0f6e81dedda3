//! `bsd-mutator COPY CASES [PATH]` mutates the kernel's arithmetic, at each `file:line:` that holds
//! a PATH. COPY is a copy of the repository, and CASES a folder of recorded certificates.
//!
//! It prints each line on which a mutant survives, and fails unless the list of harmless mutants
//! has each survivor. One that is listed may also be caught, as by a time limit in some runs.
//! `tools/scripts/mutants` runs it.

mod build;
mod sites;
mod trials;

use rayon::prelude::*;
use std::collections::BTreeMap;
use std::path::Path;

type Outcome<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

const HARMLESS: &str = "fixtures/harmless-formulas.tsv";

fn main() -> Outcome<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [copy, cases, filter @ ..] = &arguments[..] else {
        return Err("usage: bsd-mutator COPY CASES [PATH...]".into());
    };
    let mut files = build::kernel_files()?;
    for build::File { path, mutants, .. } in &mut files {
        mutants.retain(|mutant| {
            let place = format!("{path}:{}:", mutant.line + 1);
            filter.is_empty() || filter.iter().any(|part| place.contains(part))
        });
    }
    let programs = build::compile(Path::new(copy), &mut files)?;
    let trials = trials::list(&programs, Path::new(cases))?;
    let harmless = std::fs::read_to_string(HARMLESS)?;
    let (mut tried, mut survived, mut unlisted) = (0, 0, 0);
    for file in &files {
        let start_of_row = |line: usize| {
            format!("{}\t{}\t", file.path, file.source.lines().nth(line).unwrap_or("").trim())
        };
        let is_listed = |line: usize, change: &str| {
            let start = start_of_row(line);
            let rows =
                harmless.lines().filter_map(|row| row.strip_prefix(&start)?.split('\t').next());
            rows.map(|changes| format!(", {changes}, "))
                .any(|all| all.contains(&format!(", {change}, ")))
        };
        // A survivor that is not listed gets every chance to fail.
        let fates = file.mutants.par_iter().with_max_len(1).map(|mutant| {
            Ok(trials::survives(&trials, mutant.id, false)?
                && (is_listed(mutant.line, &mutant.change)
                    || trials::survives(&trials, mutant.id, true)?))
        });
        let fates: Vec<bool> = fates.collect::<Outcome<_>>()?;
        let mut lines: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
        for (mutant, _) in file.mutants.iter().zip(fates).filter(|fate| fate.1) {
            lines.entry(mutant.line).or_default().push(&mutant.change);
        }
        tried += file.mutants.len();
        for (line, changes) in lines {
            let new = changes.iter().filter(|change| !is_listed(line, change)).count();
            (survived, unlisted) = (survived + changes.len(), unlisted + new);
            if new > 0 {
                println!("{}{}\t", start_of_row(line), changes.join(", "));
            }
        }
    }
    eprintln!(
        "{tried} mutants; {survived} survive, of which {unlisted} are not listed in {HARMLESS}"
    );
    if unlisted == 0 { Ok(()) } else { Err("some mutants need a test or a reason".into()) }
}
