"""Runs both checkers on the same files, and compares what they report."""

import json
import subprocess
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

Result = dict[str, Any]

FIELDS = (
    *("verdict", "rejection", "clause", "label", "ainvs", "conductor", "signer", "digest"),
    *("rank", "analytic_rank", "rank_exact", "sha_an", "sha_structure", "open_primes"),
    *("heegner", "standing", "foundations", "theorems", "assumes", "sha_trivial"),
)
SETS = ("foundations", "theorems", "assumes")


class CheckerError(Exception):
    """A checker could not be run, or gave no results."""


@dataclass(frozen=True)
class Run:
    """The exit status of one checker, and its result for each file."""

    status: int
    results: dict[str, Result]


def run(command: Sequence[str], paths: Sequence[str]) -> Run:
    """Runs a checker. A file is known by its archive and its path there."""
    try:
        done = subprocess.run(
            [*command, "--format", "jsonl", "--", *paths], capture_output=True, text=True
        )
    except OSError as error:
        raise CheckerError(f"cannot run {command[0]}: {error}") from error
    if done.returncode not in (0, 1, 3):
        raise CheckerError(f"{command[0]} ended with status {done.returncode}: {done.stderr}")
    results = map(json.loads, done.stdout.splitlines())
    return Run(
        done.returncode, {"/".join(filter(None, (r["archive"], r["file"]))): r for r in results}
    )


def differences(first: Result, second: Result) -> dict[str, tuple[Any, Any]]:
    """The fields of the specification in which two results differ."""

    def value(result: Result, name: str) -> Any:
        return sorted(result[name]) if name in SETS else result[name]

    pairs = {name: (value(first, name), value(second, name)) for name in FIELDS}
    return {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}


def outcome(first: Result | None, second: Result | None) -> str:
    """Whether two results agree or differ, unless a checker abstained by its own methods."""
    if first is None or second is None:
        return "differ"
    kinds = {first["rejection"], second["rejection"]}
    if "internal" in kinds:
        return "differ"
    if "over-budget" in kinds:
        return "too expensive"
    if not differences(first, second):
        return "agree"
    # How many p-adic digits show a height on Tate's curve depends on the method too.
    reason = first.get("reason") or ""
    by_digits = "(perrin-riou)" not in reason and "p-adic height" in reason
    is_open = by_digits or "precision" in (first["clause"], second["clause"])
    return "undecided" if is_open else "differ"


@dataclass
class Tally:
    """The outcomes so far, and the kinds of step that a sample has yet to compare."""

    outcomes: Counter[str] = field(default_factory=Counter)
    uncompared: set[str] = field(default_factory=set)

    def add(self, name: str, first: Result | None, second: Result | None) -> str:
        """Counts one file, and prints it unless the checkers agree."""
        found = outcome(first, second)
        self.outcomes[found] += 1
        if first is None or second is None:
            print(f"{found}: {name}: only one checker reports it", flush=True)
        elif found != "agree":
            reasons = [first["reason"], second["reason"]]
            print(f"{found}: {name}: {differences(first, second)!a} {reasons!a}", flush=True)
        return found

    def __str__(self) -> str:
        kinds = ("agree", "differ", "too expensive", "undecided")
        return ", ".join(f"{self.outcomes[kind]} {kind}" for kind in kinds)
