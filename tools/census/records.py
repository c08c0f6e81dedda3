"""The tables of a census: what is counted of a block, and how it is entered."""

import csv
import gzip
import io
import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby, zip_longest
from pathlib import Path

from reference import DisagreementError, Row

VERDICTS = ("proved", "conditional", "partial", "higher-rank")
HEADERS = {
    "counts": (
        *("conductors", *VERDICTS),
        *("of which with both ranks exact", "curves compared with PARI", "classes checked twice"),
    ),
    "arguments": ("conductors", "argument", "conditional results that assume it"),
    "theorems": ("conductors", "theorem", *VERDICTS),
    "costs": (
        *("conductors", "proving, s", "proving, MiB", "auditing, s", "auditing, MiB"),
        *("classes over 100 times the mean, s", "the other two checks, s"),
    ),
    "digests": ("conductors", "pari", "tables", "digest", "commit", "flags"),
    "open": ("conductors", "class", "cause", "flags that should close it", "their quote, s"),
}
COLUMNS = (
    *("label", "lmfdb_label", "rank", "sha", "sha_structure", "verdict", "standing", "digest"),
    *("sha_an", "conditional_structure"),
)
EXCEPTIONS = ("class", "verdict", "assumes", "open_primes", "sha_an", "rank_exact", "analytic_rank")
UNITS = {"s": 1, "min": 60, "h": 3600}


def enter(folder: Path, table: str, block: str, rows: Iterable[Sequence[object]]) -> None:
    """Replaces the rows of a block in one table."""
    path = folder / f"{table}.tsv"
    old = path.read_text().splitlines()[1:] if path.exists() else []
    lines = [line for line in old if line.split("\t")[0] != block]
    lines += ["\t".join(map(str, (block, *row))) for row in rows]
    lines.sort(key=lambda line: [int(end) for end in line.split("\t")[0].split("..")])
    path.write_text("".join(f"{line}\n" for line in ["\t".join(HEADERS[table]), *lines]))


def classes_of(rows: list[Row]) -> list[Row]:
    """One curve for each certificate."""
    return list({row["digest"]: row for row in rows}.values())


def class_of(row: Row) -> str:
    """The label of a curve's class."""
    return str(row["label"]).rstrip("0123456789")


def place(row: Row) -> tuple[int, int, str, int]:
    """A key that puts curves in the order of Cremona's labels."""
    name = class_of(row)
    return row["conductor"], len(name), name, int(row["label"].removeprefix(name))


def has_exact_ranks(row: Row) -> bool:
    """Whether both ranks are known, and equal."""
    return bool(row["rank_exact"] and row["analytic_rank"] == row["rank"])


def has_nontrivial_sha(row: Row) -> bool:
    """Whether the curve is proved or conditional, with a Sha that is not trivial."""
    return bool(row["verdict"] != "partial" and (row["sha_an"] or 1) > 1)


def counts(classes: list[Row]) -> list[int]:
    """The classes by verdict, with those of an exact higher rank."""
    proved, conditional, partial, higher = (
        [row for row in classes if row["verdict"] == verdict] for verdict in VERDICTS
    )
    exact = sum(map(has_exact_ranks, higher))
    return [len(proved), len(conditional), len(partial), len(higher), exact]


def arguments(classes: list[Row]) -> list[tuple[str, int]]:
    """How many conditional results assume each argument."""
    conditional = (row for row in classes if row["verdict"] == "conditional")
    return sorted(Counter(name for row in conditional for name in row["assumes"]).items())


def theorems(classes: list[Row]) -> list[tuple[object, ...]]:
    """How many certificates of each verdict cite each theorem."""
    cited = Counter((name, row["verdict"]) for row in classes for name in row["theorems"])
    names = sorted({name for name, _ in cited})
    return [(name, *(cited[name, verdict] for verdict in VERDICTS)) for name in names]


def open_classes(classes: list[Row], listing: str) -> list[tuple[object, ...]]:
    """Why each open class is open, and what should close it, from what the prover listed."""
    listed = (json.loads(line) for line in listing.splitlines() if line.endswith("}"))
    causes = {row["digest"]: row["obstacles"] for row in listed if row.get("obstacles")}
    return [
        (class_of(row), obstacle["cause"], *advice(obstacle))
        for row in classes
        if row["verdict"] == "partial"
        for obstacle in causes.get(row["digest"], [{"cause": row["reason"]}])
    ]


def advice(obstacle: Row) -> tuple[object, object]:
    """The effort and the budget in the prover's advice, and the seconds that it quotes."""
    flags = re.search(r"--max-effort \d+( --budget \S+)?", obstacle.get("command") or "")
    return (flags[0], round(obstacle["seconds"])) if flags else ("", "")


def dear_classes(progress: str, mean: float) -> str:
    """The classes that the prover's progress shows to have taken 100 times the mean."""
    seconds: Counter[str] = Counter()
    for name, time, unit in re.findall(r"^(\w+): .*?, after ([\d.]+) (s|min|h)", progress, re.M):
        seconds[name] = max(seconds[name], round(float(time) * UNITS[unit]))
    return " ".join(f"{name}:{time}" for name, time in seconds.most_common() if time > 100 * mean)


def cell(value: object) -> str:
    """A value as the checker writes it in CSV."""
    text = value if isinstance(value, str) else json.dumps(value, separators=(",", ":"))
    return "" if value is None else text


def spaced(items: list[object] | str) -> str:
    """A list of names or primes as the checker writes it in CSV."""
    return items if isinstance(items, str) else " ".join(map(str, items))


def compressed(header: Sequence[str], rows: Iterable[Iterable[object]]) -> bytes:
    """A table as compressed CSV, whose bytes depend on the rows alone."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *rows])
    return gzip.compress(text.getvalue().encode(), mtime=0)


def table_of_curves(rows: Iterable[Row]) -> bytes:
    """A row for each curve."""
    return compressed(COLUMNS, ([cell(row[column]) for column in COLUMNS] for row in rows))


def table_of_ranks(classes: list[Row]) -> bytes:
    """A row for each conductor, with a digit for each class, or ? where its rank is unknown."""
    rows = [
        (conductor, "".join("?" if row["rank"] is None else str(row["rank"]) for row in part))
        for conductor, part in groupby(sorted(classes, key=place), lambda row: row["conductor"])
    ]
    return compressed(("conductor", "ranks"), rows)


def table_of_exceptions(rows: list[Row]) -> bytes:
    """A row for each class that is not `proved` or `higher-rank` with both ranks exact."""
    exceptions = []
    for name, curves in groupby(sorted(rows, key=place), class_of):
        row, *others = curves
        verdict, assumes, primes = (
            row["verdict"],
            spaced(row["assumes"]),
            spaced(row["open_primes"]),
        )
        if verdict in ("conditional", "partial") or assumes or not has_exact_ranks(row):
            orders = [
                it["sha_an"] for it in (row, *others) if verdict == "partial" and it["sha_an"]
            ]
            ranks = cell(row["rank_exact"]), row["analytic_rank"]
            exceptions.append((name, verdict, assumes, primes, spaced(orders), *ranks))
    return compressed(EXCEPTIONS, exceptions)


def require_same(rows: list[Row], listing: str) -> None:
    """Fails unless what `bsd-prove census` lists of a block is what its audit found."""
    listed = csv.DictReader(io.StringIO(listing))
    for row, found in zip_longest(sorted(rows, key=place), listed):
        if not row or not found:
            raise DisagreementError("the tables and the audit have different numbers of curves")
        expected = {column: cell(row.get(column)) for column in found}
        expected |= {column: spaced(row[column]) for column in ("assumes", "open_primes")}
        for column in found.keys() - {"recorded_at"}:
            # A group that the certificate leaves open is not recorded.
            is_lacking = column.endswith("structure") and found[column] == "not recorded"
            if expected[column] != ("" if is_lacking else found[column]):
                raise DisagreementError(
                    f"{row['label']}: the tables give {found[column]!r} as its {column}, "
                    f"and the audit {expected[column]!r}"
                )
