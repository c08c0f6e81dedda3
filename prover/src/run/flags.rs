//! The command line of `bsd-prove`.

use super::advice::quoted;
use crate::census::CensusFlags;
use crate::input::{Columns, Point, Twists};
use bsd_archive::text::shown;
use bsd_audit::flags::{AuditFlags, EXIT_STATUSES, SharedFlags, prime, range, shard};
use bsd_audit::listing::Rows;
use bsd_audit::output::Format;
use bsd_kernel::numbers::Prime;
use std::path::PathBuf;
use std::time::Duration;

/// A run into an archive lists its results unasked if it names at most so many curves.
const FEW_CURVES: usize = 20;

/// Proves the Birch and Swinnerton-Dyer formula for elliptic curves over Q of analytic rank 0 or 1
#[derive(Debug, clap::Parser)]
#[command(name = "bsd-prove", version, after_help = EXIT_STATUSES)]
#[command(subcommand_negates_reqs = true, arg_required_else_help = true)]
#[command(group(clap::ArgGroup::new("input").required(true).multiple(true)))]
pub struct ProveCommand {
    #[command(subcommand)]
    pub action: Option<ProveAction>,
    /// Curves, as labels (37a1, 37a, 37.a1) or coefficients ('[0,0,1,-7,6]')
    #[arg(value_name = "CURVE", group = "input")]
    pub curve: Vec<String>,
    /// Every isogeny class in a range of conductors, such as 11..4999, ends included
    #[arg(long, value_name = "FIRST..LAST", value_parser = range, group = "input")]
    pub conductors: Option<(u64, u64)>,
    /// A file of curves, or - for standard input. May be repeated
    #[arg(long, value_name = "FILE", group = "input")]
    pub curves: Vec<PathBuf>,
    /// The columns of a file that has no header, such as c4,c6 or label,twist. Any other name, such as -, is ignored
    #[arg(long, value_name = "NAMES", value_parser = Columns::of_flag)]
    #[arg(allow_hyphen_values = true, requires = "curves")]
    pub columns: Option<Columns>,
    /// Replace each curve by its quadratic twists, such as 5,-7,8 or -100..100. May be repeated
    #[arg(long, value_name = "LIST", value_parser = Twists::parse, value_delimiter = ',')]
    #[arg(allow_hyphen_values = true, conflicts_with = "conductors")]
    pub twists: Vec<Twists>,
    /// A known point of the one curve, on its model as given, such as 1/4,-5/8. May be repeated
    #[arg(long, value_name = "X,Y", value_parser = Point::parse)]
    #[arg(allow_hyphen_values = true, conflicts_with_all = ["conductors", "twists"])]
    pub point: Vec<Point>,
    /// The archive directory. A run resumes from what is in it [default: print the results, and keep nothing]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// An Ed25519 key in PKCS#8 PEM [default: ~/.config/bsd-prove/key.pem, made on first use]
    #[arg(long, value_name = "FILE", global = true)]
    pub key: Option<PathBuf>,
    /// Also certify the Heegner index for this discriminant. May be repeated
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    pub heegner: Vec<i64>,
    /// How hard to search. Each level allows four times the work of the one below
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(0..=20))]
    pub effort: u8,
    /// Try a class that stays open again, at the effort that its obstacle names, up to N
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(0..=20))]
    pub max_effort: Option<u8>,
    /// Where p⁴ divides an order of Sha, add the descents that decide the group
    #[arg(long)]
    pub structure: bool,
    /// In rank 2 or more, also prove that Sha is trivial at these primes
    #[arg(long, value_name = "P", value_delimiter = ',', value_parser = prime)]
    pub trivial_at: Vec<Prime>,
    /// Stop the search on a class after so long. It keeps what it has proved
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Take only part I of N, counted from 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<(u32, u32)>,
    /// ecdata files, or a folder of them, for conductors from 5000 [default: PARI's elldata]
    #[arg(long, value_name = "PATH")]
    pub table: Option<PathBuf>,
    /// Write sealed volumes of 10000 conductors under one index, as is done for any wide range
    #[arg(long, global = true)]
    pub volumes: bool,
    /// Where readers can get the checker, for the README of a packed archive or of volumes
    #[arg(long, value_name = "URL", global = true)]
    pub source: Option<String>,
    /// List the results on standard output, as the checker does
    #[arg(long, value_enum)]
    pub format: Option<Format>,
    /// List every curve of each class, with its order of Sha and whether that is proved
    #[arg(long)]
    pub per_curve: bool,
    /// Prove nothing, and list each class with the expected time, memory and budget of its series
    #[arg(long)]
    pub dry_run: bool,
    /// With --dry-run, only read the input and count the classes
    #[arg(long, requires = "dry_run", conflicts_with = "format")]
    pub quiet: bool,
    #[command(flatten)]
    pub shared: SharedFlags,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("a timeout is a number of seconds above 0, as in 60")
}

impl ProveCommand {
    /// The flags that a further run on one class must repeat, each after a space.
    pub fn lasting_flags(&self) -> String {
        let paths = [("table", &self.table), ("key", &self.key), ("out", &self.out)];
        let paths = paths.into_iter().filter_map(|(flag, path)| {
            let path = shown(path.as_ref()?);
            Some(format!(
                " --{flag}{}{}",
                if path.starts_with('-') { '=' } else { ' ' },
                quoted(&path)
            ))
        });
        let indices = self.heegner.iter().map(|d| format!(" --heegner {d}"));
        [self.shared.policy_flags()]
            .into_iter()
            .chain(self.structure.then(|| " --structure".into()))
            .chain(indices)
            .chain(self.trivial_at.iter().map(|p| format!(" --trivial-at {p}")))
            .chain(paths)
            .collect()
    }

    /// The form of the results on standard output, if any go there, for a run that names so many curves.
    pub fn listing(&self, curves: usize) -> Option<(Format, Rows)> {
        let is_wanted = self.format.is_some() || self.per_curve;
        let is_few = self.conductors.is_none() && curves <= FEW_CURVES;
        match (is_wanted, is_few || self.out.is_none()) {
            (true, _) => Some((self.format.unwrap_or(Format::Text), Rows::of(self.per_curve))),
            (false, true) => Some((Format::Text, Rows::Asked)),
            (false, false) => None,
        }
    }
}

#[derive(Debug, clap::Subcommand)]
pub enum ProveAction {
    /// Make a signing key in a new file, and print its public key
    Keygen { file: PathBuf },
    /// Join archives, such as the shards of a range, into one
    Merge {
        #[arg(required = true, value_name = "DIR")]
        archives: Vec<PathBuf>,
        /// The joined archive
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
        /// Verify labels and ranges against this table [default: the built-in one, and PARI's elldata]
        #[arg(long, value_name = "TABLE")]
        against: Option<PathBuf>,
    },
    /// Sign an archive as it now is, and give up what has been deleted or has failed
    Seal {
        #[arg(value_name = "DIR")]
        archive: PathBuf,
    },
    /// Write an archive as a reproducible file: tar.gz, or zip or tar if it is so named
    Pack {
        #[arg(value_name = "DIR")]
        archive: PathBuf,
        /// The packed archive
        #[arg(long, value_name = "FILE.tar.gz")]
        out: PathBuf,
        /// Verify labels and ranges against this table [default: the built-in one, and PARI's elldata]
        #[arg(long, value_name = "TABLE")]
        against: Option<PathBuf>,
    },
    /// Audit an archive, and write the results as one HTML page
    Report {
        /// An archive directory, or a packed archive
        #[arg(value_name = "DIR")]
        archive: PathBuf,
        /// The page
        #[arg(long, value_name = "FILE.html")]
        out: PathBuf,
        #[command(flatten)]
        audit: AuditFlags,
    },
    /// Look up curves in the recorded census of Cremona's table, or list it all as CSV. It proves nothing
    Census(CensusFlags),
}
