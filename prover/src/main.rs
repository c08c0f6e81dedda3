//! `bsd-prove`.

use bsd_archive::fault::{Fault, failure, usage};
use bsd_archive::say;
use bsd_archive::text::shown;
use bsd_audit::activity::time_text;
use bsd_audit::listing::Listing;
use bsd_audit::output::Format;
use bsd_audit::{Audit, Status};
use bsd_certificate_schema::{Digest, SigningKey};
use bsd_kernel::facts::CURVE_PRICE;
use bsd_prover::pari::Pari;
use bsd_prover::run::certifier::Certifier;
use bsd_prover::run::dry_run;
use bsd_prover::run::flags::{ProveAction, ProveCommand};
use bsd_prover::run::gather::Gathered;
use bsd_prover::run::keys;
use bsd_prover::run::plan::Plan;
use bsd_prover::run::pool::Pool;
use bsd_prover::run::results::{Results, run_unkept};
use bsd_prover::writing::{Merge, Sealing, pack, seal};
use bsd_prover::{Effort, Options, census, pari, report};
use bsd_tables::Catalogue;
use bsd_verify::check;
use clap::Parser;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

/// It serves GMP too, whose small integers make allocation a tenth of all the work.
#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let command = ProveCommand::parse();
    bsd_audit::activity::show_progress();
    let result = match &command.action {
        Some(action) => act(&command, action),
        None => certify(&command),
    };
    let status = result.unwrap_or_else(|fault| {
        say!("bsd-prove: {fault}");
        Status::from(&fault)
    });
    status.into()
}

fn act(command: &ProveCommand, action: &ProveAction) -> Result<Status, Fault> {
    let (policy, source) = (&command.shared.policy(), command.source.as_deref());
    let identify = &|bytes: &[u8]| check(bytes, policy).identity();
    let key = || keys::load(command.key.as_deref()).map_err(usage);
    let tell = |path: &Path, (count, digest): (u64, Option<Digest>)| {
        say!("{count} certificates in {}", shown(path));
        digest.iter().for_each(|digest| say!("digest {digest}"));
        if count == 0 {
            Err(failure(format!("{}: {}", shown(path), bsd_archive::fault::Fault::Empty)))
        } else {
            Ok(())
        }
    };
    match action {
        ProveAction::Keygen { file } => {
            let public = keys::generate(file).map_err(usage)?;
            writeln!(std::io::stdout(), "{public}").map_err(usage)?;
        }
        ProveAction::Merge { archives, out, against } => {
            let tables = &Catalogue::for_audit(against.as_deref()).map_err(usage)?;
            let sealing = Sealing { key: &key()?, identify, tables, as_it_is: false };
            let merge = Merge { sealing, volumes: command.volumes, source };
            tell(out, merge.run(archives, out)?)?;
        }
        ProveAction::Seal { archive } => {
            let tables = &Catalogue::open(None).map_err(usage)?;
            let sealing = Sealing { key: &key()?, identify, tables, as_it_is: true };
            tell(archive, seal(archive, sealing, source)?)?
        }
        ProveAction::Pack { archive, out, against } => {
            let tables = &Catalogue::for_audit(against.as_deref()).map_err(usage)?;
            let digest = pack(archive, out, source, tables)?;
            say!("wrote {}\ndigest {digest}", shown(out));
        }
        ProveAction::Report { archive, out, audit } => {
            let (policy, tables) =
                (audit.policy(&command.shared), audit.catalogue().map_err(usage)?);
            let settings = Audit::new(&policy, &tables, command.shared.jobs());
            let summary =
                report::write(archive, out, settings, !audit.trust.is_empty()).map_err(usage)?;
            if let Some(message) = summary.unreadable.lines().next() {
                return Err(usage(message));
            }
            summary.findings.lines("bsd-prove").for_each(|line| say!("{line}"));
            say!("{}", summary.counts);
            summary.counts.advice().for_each(|line| say!("{line}"));
            say!("wrote {}", shown(out));
            return Ok(summary.status());
        }
        ProveAction::Census(flags) => {
            let catalogue = &catalogue(flags.table.as_deref())?;
            census::list(flags, catalogue, command.shared.jobs()).map_err(usage)?
        }
    }
    Ok(Status::Success)
}

/// The tables of labels. Unless one is named, `gp` is asked where it keeps elldata.
fn catalogue(table: Option<&Path>) -> Result<Catalogue, Fault> {
    let mut catalogue = Catalogue::open(table).map_err(usage)?;
    catalogue.data_folder = || pari::installation().map(|gp| gp.data.clone());
    Ok(catalogue)
}

fn certify(command: &ProveCommand) -> Result<Status, Fault> {
    if command.out.is_none() && !command.dry_run && (command.volumes || command.source.is_some()) {
        return Err(usage("--volumes and --source are for an archive, which --out DIR names"));
    }
    pari::memory().map_err(usage)?;
    if command.shared.policy().operations() < CURVE_PRICE {
        return Err(usage(format!(
            "the least budget for a certificate is {:e}, for the curve's own data",
            CURVE_PRICE as f64
        )));
    }
    let catalogue = &catalogue(command.table.as_deref())?;
    let gathered = Gathered::of(command, catalogue)?;
    let (tasks, bad_rows) = (&gathered.tasks, gathered.bad_rows);
    if tasks.is_empty() && (bad_rows > 0 || command.shard.is_none()) {
        return Err(usage("the input holds no curve that can be proved"));
    }
    let (shard, volumes, source) = (command.shard, command.volumes, command.source.as_deref());
    let (mentions, out) = (&gathered.mentions, command.out.as_deref().unwrap_or("".as_ref()));
    let plan = &Plan { tasks, mentions, catalogue, shard, out, volumes, source };
    command.key.iter().try_for_each(|path| keys::load(Some(path)).map(drop)).map_err(usage)?;
    let status = if command.dry_run { forecast(plan, command)? } else { prove(plan, command)? };
    if bad_rows == 0 {
        return Ok(status);
    }
    say!("bsd-prove: inputs that were refused, as said above: {bad_rows}");
    Ok(status.and(Status::Usage))
}

/// Counts the classes and, unless they are a whole range and no format is asked for, lists their costs.
fn forecast(plan: &Plan, command: &ProveCommand) -> Result<Status, Fault> {
    let format =
        command.format.or((command.conductors.is_none() && !command.quiet).then_some(Format::Text));
    let (out, mut pari, mut seconds) = (&mut std::io::stdout(), Pari::default(), 0.0);
    format.iter().try_for_each(|&format| dry_run::header(out, format)).map_err(usage)?;
    let count = plan.count(|task| {
        format.iter().try_for_each(|&format| {
            dry_run::write(out, format, &mut pari, task, plan.mentions).map(|more| seconds += more)
        })
    })?;
    say!("isogeny classes to certify: {count}");
    format
        .iter()
        .for_each(|_| say!("they should take about {} of processor time", time_text(seconds)));
    Ok(Status::Success)
}

/// Proves the classes, into the archive if there is one, and lists the results where they are wanted.
fn prove(plan: &Plan, command: &ProveCommand) -> Result<Status, Fault> {
    let (catalogue, jobs) = (plan.catalogue, command.shared.jobs());
    let key = &match command.out {
        Some(_) => keys::load(command.key.as_deref()).map_err(usage)?,
        // The checker takes only signed files, but these are shown to nobody.
        None => SigningKey::from_bytes(&[0; 32]),
    };
    let options = &Options {
        effort: Effort(command.effort),
        max_effort: command.max_effort.map(Effort),
        timeout: command.timeout,
        hints: plan.tasks.hints().into(),
        structure: command.structure,
        policy: command.shared.policy(),
        heegner: command.heegner.clone(),
        trivial_at: command.trivial_at.clone(),
        catalogue: Some(catalogue.clone().into()),
        partner_reach: None,
    };
    let (flags, idle) = (command.lasting_flags(), Default::default());
    let certifier = &Certifier { catalogue, key, options, flags, idle };
    let mut results = command.listing(plan.mentions.count()).map(|(format, rows)| {
        let listing = Listing::new(format, rows, catalogue);
        Results::begin(listing, plan.mentions, command.out.as_deref().map(shown))
    });
    let is_listed = results.is_some();
    let listener = &mut |done: &_| results.iter_mut().for_each(|results| results.add(done));
    let status = if command.out.is_some() {
        let policy = &options.policy;
        let identify = &|bytes: &[u8]| check(bytes, policy).identity();
        let sealing = Sealing { key, identify, tables: catalogue, as_it_is: false };
        let listener = is_listed.then_some(listener as _);
        plan.run(&mut Pool { certifier, sealing, policy, jobs, listener })?
    } else {
        let tasks = plan.tasks.list(catalogue, None, plan.shard).map_err(usage)?;
        run_unkept(certifier, &tasks, jobs, listener).map_err(usage)?.conclude(plan.mentions, None)
    };
    Ok(results.map_or(status, |results| status.and(results.finish())))
}
