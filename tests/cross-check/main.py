"""Compares bsd-check with bsd-recheck, on archives or on mutants. It fails if they ever differ."""

import argparse
import hashlib
import json
import math
import sys
import tarfile
import tempfile
import zipfile
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from random import Random

from certificates import UnreadableError, files_in, kinds_of, payload_of, signed, steps_of
from compare import CheckerError, Result, Tally, outcome, run
from mutants import Mutator

CONFORMANCE = Path(__file__).resolve().parents[2] / "spec" / "conformance"
BATCH = 1000
# A mutant can ask for any amount of work. These allow each checker a few seconds.
MUTANT_BUDGETS = (["--budget", "3e10"], ["--budget", "3000000"])
# For a kind of step that the share has left out. They rise so that a cheap proof of it is taken.
RISING_BUDGETS = ([], *(["--budget", units] for units in ("2e9", "1e10", "5e10")))
POLICIES = (
    ["--accept", "argued"],
    ["--accept", "refereed"],
    ["--accept", "unconfirmed"],
    ["--accept", "unconfirmed", "--without", "kato,manin-semistable"],
    ["--accept", "argued", "--without", "manin-table,class-group-bound"],
)

Commands = tuple[list[str], list[str]]


def results_of(command: list[str], files: Sequence[bytes]) -> list[Result | None]:
    """The result of one checker for each file."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [f"{folder}/{i}.cbor" for i in range(len(files))]
        for path, data in zip(paths, files, strict=True):
            Path(path).write_bytes(data)
        return list(map(run(command, paths).results.get, paths))


def on_files(
    commands: Commands, files: Sequence[tuple[str, bytes]]
) -> Iterator[tuple[str, bytes, Result | None, Result | None]]:
    """Each file, with the results of both checkers."""
    results = (results_of(command, [data for _, data in files]) for command in commands)
    for (name, data), first, second in zip(files, *results, strict=True):
        yield name, data, first, second


def whole(commands: Commands, paths: list[Path]) -> Tally:
    """Both audit the archives, with their manifests."""
    first, second = (run(command, [str(path) for path in paths]) for command in commands)
    tally = Tally()
    for name in first.results | second.results:
        tally.add(name, first.results.get(name), second.results.get(name))
    if first.status != second.status and tally.outcomes.keys() <= {"agree"}:
        print(f"differ: the exit statuses are {first.status} and {second.status}")
        tally.outcomes["differ"] += 1
    return tally


def sample(commands: Commands, paths: list[Path], share: float, rng: Random) -> Tally:
    """Both check a share of the certificates, and then more until each kind of step is compared."""
    files = [file for path in paths for file in files_in(path)]
    rng.shuffle(files)
    kinds = {data: kinds_of(payload_of(name, data)) for name, data in files}
    tally = Tally(uncompared=set[str]().union(*kinds.values()))
    settled: set[bytes] = set()

    def add(name: str, data: bytes, first: Result | None, second: Result | None) -> None:
        found = tally.add(name, first, second)
        if found != "too expensive":
            settled.add(data)
        if found in ("agree", "differ"):
            tally.uncompared -= kinds[data]

    count = math.ceil(share * len(files))
    for start in range(0, count, BATCH):
        for found in on_files(commands, files[start : min(start + BATCH, count)]):
            add(*found)
    first_of = cache(lambda data: results_of(commands[0], [data])[0])
    for budget in RISING_BUDGETS:
        for name, data in files:
            if data not in settled and kinds[data] & tally.uncompared:
                [second] = results_of(commands[1] + budget, [data])
                if outcome(first_of(data), second) != "too expensive":
                    add(name, data, first_of(data), second)
    if tally.uncompared:
        print(f"no proof was compared that has: {', '.join(sorted(tally.uncompared))}")
    return tally


def valid_cases() -> list[Path]:
    """The valid certificates among the conformance cases."""
    cases = map(json.loads, (CONFORMANCE / "cases.jsonl").read_text().splitlines())
    valid = (case["file"] for case in cases if case["expect"]["verdict"] != "rejected")
    return [CONFORMANCE / file for file in sorted(set(valid)) if "-as-v" not in file]


def mutants(commands: Commands, paths: list[Path], count: int, keep: Path, rng: Random) -> Tally:
    """Both check so many distinct mutants. Those on which they differ are kept."""
    payloads = [payload_of(*file) for path in paths for file in files_in(path)]
    if not any(map(steps_of, payloads)):
        raise UnreadableError("no certificate there has a step to mutate")
    mutator, known = Mutator(payloads, rng), {signed(payload) for payload in payloads}
    made: list[tuple[str, str, bytes]] = []
    for name in sorted(mutator.parts) * (10 * count // len(mutator.parts) + 1):
        if len(made) < count:
            curve, payload = mutator.mutant(name)
            if (data := signed(payload)) not in known:
                known.add(data)
                made.append((curve, name, data))
    # The second checker remembers what it has computed of the last few curves.
    made.sort(key=lambda mutant: mutant[0])
    tally = Tally()
    by_part: dict[str, Counter[str]] = defaultdict(Counter)
    clauses: set[str] = set()
    size = min(BATCH // 4, count // len(POLICIES) + 1)
    for number, start in enumerate(range(0, len(made), size)):
        policy = POLICIES[number % len(POLICIES)]
        first_flags, second_flags = (policy + budget for budget in MUTANT_BUDGETS)
        flagged = (commands[0] + first_flags, commands[1] + second_flags)
        for name, data, first, second in on_files(
            flagged, [m[1:] for m in made[start : start + size]]
        ):
            path = keep / f"{hashlib.sha256(data).hexdigest()[:16]}.cbor"
            found = tally.add(f"{path.name}, of {name}, under {' '.join(policy)}", first, second)
            if found == "differ":
                keep.mkdir(parents=True, exist_ok=True)
                path.write_bytes(data)
            elif found == "agree" and first and first["rejection"] != "malformed":
                by_part[name]["rejected" if first["rejection"] else "valid"] += 1
                clauses.add(first["clause"])
    for name, counts in sorted(by_part.items()):
        print(f"{name}: agree on {counts['rejected']} rejected and {counts['valid']} valid")
    decoded = sum(sum(counts.values()) for counts in by_part.values())
    print(
        f"they agree on {decoded} mutants that decode, which break {len(clauses - {None})} clauses"
    )
    return tally


def main() -> int:
    """The command."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="archives or certificates")
    parser.add_argument("--first", default="bsd-check", help="the first checker's program")
    parser.add_argument("--second", default="bsd-recheck", help="the second checker's program")
    parser.add_argument("--accept", help="the weakest standing that counts")
    parser.add_argument("--jobs", help="certificates to check at a time")
    parser.add_argument("--seed", type=int, default=1965)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--share", type=float, help="take a seeded share, such as 0.02")
    mode.add_argument("--mutants", type=int, help="mutate the paths, or the conformance cases")
    parser.add_argument("--keep", type=Path, default=Path("target/disagreements"))
    flags = parser.parse_args()
    if not flags.paths and flags.mutants is None:
        parser.error("name an archive, or ask for --mutants")
    jobs = ["--jobs", flags.jobs] if flags.jobs else []
    policy = ["--accept", flags.accept] if flags.accept and flags.mutants is None else []
    commands, rng = (
        ([flags.first, *jobs, *policy], [flags.second, *jobs, *policy]),
        Random(flags.seed),
    )
    try:
        if flags.mutants is not None:
            tally = mutants(commands, flags.paths or valid_cases(), flags.mutants, flags.keep, rng)
        elif flags.share is not None:
            tally = sample(commands, flags.paths, flags.share, rng)
        else:
            tally = whole(commands, flags.paths)
    except (CheckerError, UnreadableError, OSError, tarfile.TarError, zipfile.BadZipFile) as error:
        print(f"cross-check: {error}", file=sys.stderr)
        return 2
    print(tally)
    return 1 if tally.outcomes["differ"] or tally.uncompared or not tally.outcomes["agree"] else 0


if __name__ == "__main__":
    sys.exit(main())
