"""Proves blocks of conductors, checks each in three ways, and enters it in results/."""

import argparse
import os
import re
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import records
from block import ROOT, WIDTH, Block, CensusError, keep_programs, output_of
from reference import DisagreementError, compare


def time_of_children() -> float:
    """The processor time of all the programs that have ended."""
    return os.times().children_user + os.times().children_system


def census(block: Block, second: str, tables: Path) -> None:
    """The whole work on one block."""
    block.prove()
    rows, digest = block.audit()
    start = time_of_children()
    compared, twice = compare(rows), block.check_twice(second)
    comparing = round(time_of_children() - start)

    name, classes, made = block.conductors, records.classes_of(rows), block.made()
    proving, counts = block.cost("proving"), records.counts(classes)
    dear = records.dear_classes(block.log("log").read_text(), proving[0] / len(classes))
    files = {
        block.folder / "curves": records.table_of_curves(rows),
        tables / "sha": records.table_of_curves(filter(records.has_nontrivial_sha, rows)),
        tables / "ranks": records.table_of_ranks(classes),
        tables / "exceptions": records.table_of_exceptions(rows),
    }
    entries: dict[str, Sequence[Sequence[object]]] = {
        "arguments": records.arguments(classes),
        "theorems": records.theorems(classes),
        "open": records.open_classes(classes, block.log("jsonl").read_text()),
        "costs": [(*proving, *block.cost("auditing"), dear, comparing)],
        "digests": [(made["pari"], made["tables"], digest, made["commit"], made["flags"])],
        "counts": [(*counts, compared, twice)],
    }
    for folder, content in files.items():
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"{block.volume.stem}.csv.gz").write_bytes(content)
    for table, lines in entries.items():
        records.enter(tables, table, name, lines)
    read_back = ["census", "--results", str(tables), "--conductors", name]
    records.require_same(rows, output_of(block.program("bsd-prove"), *read_back))
    print(f"conductors {name}: {counts[0]} proved, {counts[1]} conditional and {counts[2]} open")


def whole_blocks(text: str) -> range:
    """The start of each block of a range that is made of whole volumes."""
    ends = re.fullmatch(r"(11|[1-9]\d*0000)\.\.(\d*9999)", text)
    if not ends or int(ends[1]) > int(ends[2]):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not made of whole blocks, as 11..9999 and 10000..49999 are"
        )
    return range(int(ends[1]) // WIDTH * WIDTH, int(ends[2]), WIDTH)


def main() -> int:
    """The command."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("blocks", nargs="+", type=whole_blocks, help="such as 10000..49999")
    parser.add_argument("--programs", type=Path, default=ROOT / "target/release")
    parser.add_argument("--second", default="bsd-recheck", help="the second checker's program")
    parser.add_argument("--out", type=Path, default=ROOT / "certificates/census")
    parser.add_argument("--tables", type=Path, default=ROOT / "results")
    flags = parser.parse_args()
    try:
        commit = keep_programs(flags.programs, flags.out)
        for block in (Block(start, flags.out) for starts in flags.blocks for start in starts):
            if block.log("entered").exists():
                print(f"conductors {block.conductors} were entered by an earlier run")
                continue
            block.begin(commit)
            census(block, flags.second, flags.tables)
            block.log("entered").touch()
    except (CensusError, DisagreementError, OSError, subprocess.CalledProcessError) as error:
        print(f"census: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
