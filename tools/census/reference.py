"""Compares ranks and orders of Sha with PARI's floating point, on the generators of elldata."""

import os
import subprocess
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby
from typing import Any

# A line of `bsd-check --per-curve --format jsonl`.
Row = dict[str, Any]

# Each function prints whether the model is the table's, and the number of its generators. Then
# comes the order of Sha, or in higher rank the analytic rank. The series need only a few digits.
FUNCTIONS = r"""
row(N, label) = {
  if(N \ 1000 != LOADED, LOADED = N \ 1000; ROWS = Map();
    forell(c, max(1, 1000 * LOADED), 1000 * LOADED + 999, mapput(ROWS, c[1], c[2..3])));
  mapget(ROWS, label) };
leading(N, label) = { my([b, G] = row(N, label)); localbitprec(28); ellL1(ellinit(b), #G) };
order(N, label, a, L) = {
  my([b, G] = row(N, label), E = ellinit(b), R = if(#G, matdet(ellheightmatrix(E, G)), 1));
  print([a == b, #G, round(100 * L / ellbsd(E) / R) / 100]) };
vanishing(N, label) = { localbitprec(28); ellanalyticrank(ellinit(row(N, label)[1]), 1e-4)[1] };
higher(N, label, a, r) = { my([b, G] = row(N, label)); print([a == b, #G, r]) };
"""


class DisagreementError(Exception):
    """PARI or the written tables give another value than the audit, or none."""


def requests(rows: list[Row]) -> Iterator[tuple[str, str, str]]:
    """For each curve with a certified rank: its label, the request, and the expected answer."""
    last = None
    for row in rows:
        curve, is_higher = f'{row["conductor"]}, "{row["label"]}"', row["verdict"] == "higher-rank"
        value = row["analytic_rank"] if is_higher else row["sha_an"]
        if value is not None:
            of_class, of_curve = ("vanishing", "higher") if is_higher else ("leading", "order")
            shared = f"L = {of_class}({curve}); " if row["digest"] != last else ""
            last = row["digest"]
            request = f"{shared}{of_curve}({curve}, {row['ainvs']}, L);\n"
            yield row["label"], request, f"[1, {row['rank']}, {value}]"
        elif row["rank"] is not None:
            yield row["label"], f"higher({curve}, {row['ainvs']}, 0);\n", f"[1, {row['rank']}, 0]"


def compare(rows: list[Row]) -> int:
    """The number of curves compared, all of which agree. Each file of elldata is one job."""
    ordered = sorted(rows, key=lambda row: row["conductor"])
    parts = [list(part) for _, part in groupby(ordered, lambda row: row["conductor"] // 1000)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return sum(pool.map(compare_part, parts))


def compare_part(rows: list[Row]) -> int:
    """The same, with one process."""
    asked = list(requests(rows))
    script = FUNCTIONS + "".join(request for _, request, _ in asked)
    command = ["gp", "--quiet", "--fast", "--default", "parisizemax=512M"]
    command += ["--default", "nbthreads=1", "--default", "parisize=64M"]
    answers = subprocess.run(command, input=script, capture_output=True, text=True).stdout
    if len(answers.splitlines()) != len(asked):
        raise DisagreementError("PARI failed; is pari-elldata installed?")
    for (label, _, expected), found in zip(asked, answers.splitlines(), strict=True):
        if found != expected:
            raise DisagreementError(f"{label}: PARI gives {found}, and the audit {expected}")
    return len(asked)
