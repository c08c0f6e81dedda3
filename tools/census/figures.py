"""Writes the census's totals into the marked parts of the README and of docs/results.md."""

import csv
import gzip
import re
import textwrap
from itertools import takewhile
from pathlib import Path

from block import ROOT, WIDTH, Block
from records import VERDICTS

# The isogeny classes of Cremona's table, which ends at conductor 500000.
ALL_CLASSES = 2_164_260

TIMES = ("proving, s", "auditing, s", "the other two checks, s")

Table = list[dict[str, str]]


def read(path: Path) -> Table:
    """The rows of a table, which is compressed CSV or plain TSV."""
    if path.suffix == ".gz":
        return list(csv.DictReader(gzip.decompress(path.read_bytes()).decode().splitlines()))
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def total(rows: Table, *columns: str) -> int:
    """The sum of some columns."""
    return sum(int(row[column] or 0) for row in rows for column in columns)


def first_class(names: list[str]) -> str:
    """The least conductor of some classes, with the first class of it."""
    conductor, _, name = min((int(re.split("[a-z]", it)[0]), len(it), it) for it in names)
    return f"{conductor} ({name})"


class Census:
    """The blocks from conductor 11 on, as far as they have no gap."""

    def __init__(self, folder: Path) -> None:
        counts = {row["conductors"]: row for row in read(folder / "counts.tsv")}
        blocks = (Block(WIDTH * i, folder) for i in range(len(counts)))
        self.blocks = list(takewhile(lambda block: block.conductors in counts, blocks))
        self.counts = [counts[block.conductors] for block in self.blocks]
        self.folder, self.end = folder, WIDTH * len(self.blocks)
        self.classes = total(self.counts, *VERDICTS)
        self.proved, self.conditional, self.open, self.higher = (
            total(self.counts, verdict) for verdict in VERDICTS
        )
        self.low = self.classes - self.higher

    def table(self, name: str) -> Table:
        """The rows of a table that belong to these blocks."""
        names = {block.conductors for block in self.blocks}
        return [row for row in read(self.folder / f"{name}.tsv") if row["conductors"] in names]

    def listed(self, block: Block) -> list[str]:
        """The classes that a block lists as conditional."""
        rows = read(self.folder / "exceptions" / f"{block.volume.stem}.csv.gz")
        return [row["class"] for row in rows if row["verdict"] == "conditional"]

    def headline(self) -> list[str]:
        """The paragraph of the README."""
        return [
            f"**Of the {self.low:,} isogeny classes of rank at most 1 below conductor {self.end}, "
            f"{self.proved:,} are proved, {self.conditional:,} are conditional and {self.open:,} "
            "are open.**"
        ]

    def paragraphs(self) -> list[str]:
        """Those of the results."""
        exact = total(self.counts, "of which with both ranks exact")
        return [
            f"**The census covers all {self.classes:,} classes below conductor {self.end}.** "
            f"Of the {self.low:,} of rank at most 1, {self.proved:,} are proved "
            f"({self.proved / self.low:.2%}), {self.conditional:,} are conditional "
            f"({self.conditional / self.low:.2%}) and {self.open:,} are open "
            f"({self.open / self.low:.3%}). Of the {self.higher:,} of higher rank, {exact:,} have "
            "an exact rank that is shown to be the analytic rank. PARI agrees on all "
            f"{total(self.counts, 'curves compared with PARI'):,} curves with a certified rank, "
            f"and the second checker on the {total(self.counts, 'classes checked twice'):,} "
            "classes that it checked.",
            self.exceptions(),
            self.costs(),
        ]

    def exceptions(self) -> str:
        """Where the conditional and the open classes start, and how fully they are listed."""
        listed = [self.listed(block) for block in self.blocks]
        lacking = [
            int(row["conditional"]) - len(it) for row, it in zip(self.counts, listed, strict=True)
        ]
        least = first_class(listed[0]) if listed[0] and not lacking[0] else "not recorded"
        rows = self.table("open")
        closing = {row["class"] for row in rows if row["their quote, s"]}
        text = (
            f"The least conductor with a conditional class is {least}, and the least with an open "
            f"one is {first_class([row['class'] for row in rows])}. "
            f"For {len(closing):,} of the open classes, `open.tsv` gives a higher effort or budget "
            "that should close them."
        )
        if earlier := [block for block, lacks in zip(self.blocks, lacking, strict=True) if lacks]:
            first, last = max(11, earlier[0].start), earlier[-1].start + WIDTH - 1
            text += (
                f" The blocks from {first} to {last} are from an earlier release. They do not "
                "record that advice, nor which of their classes with a trivial Sha are conditional."
            )
        return text

    def costs(self) -> str:
        """The processor time so far, and that of the rest of the table."""
        costs = self.table("costs")
        proving, auditing = (total(costs, column) / 3600 for column in TIMES[:2])
        text = f"Proving took {proving:.1f} hours of processor time, and auditing {auditing:.1f}."
        if rest := ALL_CLASSES - self.classes:
            rate = total(costs[-3:], *TIMES) / total(self.counts[-3:], *VERDICTS)
            text += (
                f" Cremona's table has {rest:,} more classes. At the rate of the last three "
                f"blocks they would take {rest * rate / 3600:.0f} hours with their checks, and "
                "the rate rises with the conductor."
            )
        return text


def pages(root: Path) -> dict[Path, str]:
    """Each page as it should be."""
    census, texts = Census(root / "results"), {}
    for name, paragraphs in {
        "README.md": census.headline(),
        "docs/results.md": census.paragraphs(),
    }.items():
        before, start, _, end, after = re.split(
            r"(<!-- .*census-figures.* -->\n)", (root / name).read_text()
        )
        filled = (textwrap.fill(it, 120, break_on_hyphens=False) for it in paragraphs)
        texts[root / name] = before + start + "\n" + "\n\n".join(filled) + "\n\n" + end + after
    return texts


if __name__ == "__main__":
    for path, text in pages(ROOT).items():
        path.write_text(text)
