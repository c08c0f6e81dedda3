"""One block of conductors, and the programs that are run on it."""

import json
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from reference import Row

ROOT = Path(__file__).resolve().parents[2]
WIDTH = 10_000
ELLDATA = "/usr/share/pari/elldata"
# A fourth level would take about as long again, for one class in several thousand.
FLAGS = "--max-effort 3 --structure"
# The share of a block that the second checker takes, from each of these conductors on.
SHARES = {10_000: 0.02, 130_000: 0.005}


class CensusError(Exception):
    """A step failed, so nothing is entered."""


def output_of(*command: str) -> str:
    """What a program prints."""
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout.strip()


def keep_programs(built: Path, folder: Path) -> str:
    """The commit of the programs. They are copied, so that the checkout is free to change."""
    head = output_of("git", "-C", str(ROOT), "rev-parse", "--short", "HEAD")
    kept = [path.name for path in sorted(folder.glob("programs/*/"))]
    for commit in (*kept, head):
        if not subprocess.run([ROOT / "tools/scripts/same-source", commit]).returncode:
            copies = folder / "programs" / commit
            copies.mkdir(parents=True, exist_ok=True)
            for name in ("bsd-prove", "bsd-check"):
                if not (copies / name).exists():
                    Path(shutil.copy(built / name, copies / "new")).rename(copies / name)
            return commit
    raise CensusError(
        "the source has changes that are not committed, so no commit would reproduce it"
    )


@dataclass(frozen=True)
class Block:
    """The conductors from `start` on, and the folder of the census."""

    start: int
    folder: Path

    @property
    def conductors(self) -> str:
        """Its name in the tables."""
        return f"{max(11, self.start)}..{self.start + WIDTH - 1}"

    @property
    def volume(self) -> Path:
        """Its zip file."""
        return self.folder / "archive" / f"bsd-{self.start:06}-{self.start + WIDTH - 1:06}.zip"

    def log(self, kind: str) -> Path:
        """A file that is kept of the work on this block."""
        return self.folder / "logs" / f"{self.conductors}.{kind}"

    def begin(self, commit: str) -> None:
        """Notes what will reproduce its digest. A block that was begun keeps its own programs."""
        elldata = output_of("dpkg-query", "-W", "-f", "${Version}", "pari-elldata")
        found = {"pari": output_of("gp", "--version-short"), "tables": f"pari-elldata-{elldata}"}
        if not self.log("made").exists():
            self.log("made").parent.mkdir(parents=True, exist_ok=True)
            self.log("made").write_text(json.dumps(found | {"commit": commit, "flags": FLAGS}))
        if not found.items() <= self.made().items():
            raise CensusError(f"{self.conductors} was begun with another PARI; use another --out")

    def made(self) -> dict[str, str]:
        """Its commit and flags, and the versions of PARI and the tables."""
        return dict(json.loads(self.log("made").read_text()))

    def program(self, name: str) -> str:
        """The path of one of the programs that it was begun with."""
        return str(self.folder / "programs" / self.made()["commit"] / name)

    def timed(self, work: str, command: list[str], output: str, messages: str) -> None:
        """Runs one of our programs. A run that is resumed adds to its logs, and so to its cost."""
        timer = ["/usr/bin/time", "-a", "-o", str(self.log(work)), "-f", "%U %S %M"]
        print(f"{work} {self.conductors}; see {self.log(messages)}", flush=True)
        with self.log(output).open("a") as out, self.log(messages).open("a") as errors:
            flags = ["--conductors", self.conductors, "--format", "jsonl", *command[1:]]
            whole = [*timer, self.program(command[0]), *flags]
            status = subprocess.run(whole, stdout=out, stderr=errors).returncode
        # Status 3 says that every certificate is valid, and some are not proved.
        if status not in (0, 3):
            raise CensusError(f"{command[0]} ended with status {status}; see {self.log(messages)}")

    def cost(self, work: str) -> tuple[int, int]:
        """The seconds of processor time, and the MiB of the largest process."""
        runs = re.findall(r"^([\d.]+) ([\d.]+) (\d+)$", self.log(work).read_text(), re.M)
        seconds = sum(float(user) + float(system) for user, system, _ in runs)
        return round(seconds), max(int(memory) for *_, memory in runs) // 1024

    def prove(self) -> None:
        """Writes its volume, unless an earlier run has done so with no failure."""
        if not (self.volume.exists() and self.log("proved").exists()):
            flags = [*self.made()["flags"].split(), "--volumes", "--out", str(self.volume.parent)]
            self.timed("proving", ["bsd-prove", *flags], "jsonl", "log")
            self.log("proved").touch()

    def audit(self) -> tuple[list[Row], str]:
        """A row for each curve, and the volume's digest."""
        for kind in ("auditing", "curves", "audit"):
            self.log(kind).unlink(missing_ok=True)
        command = ["bsd-check", "--per-curve", "--against", ELLDATA, str(self.volume)]
        self.timed("auditing", command, "curves", "audit")
        summary = self.log("audit").read_text()
        digest = re.search(r"digest ([0-9a-f]{64})", summary)
        if not digest or f"(conductors {self.conductors})" not in summary:
            raise CensusError(f"{self.volume} is not the whole of {self.conductors}")
        return list(map(json.loads, self.log("curves").read_text().splitlines())), digest[1]

    def check_twice(self, second: str) -> int:
        """The number of classes on which the checkers agree. They may differ on none."""
        shares = [str(share) for start, share in SHARES.items() if start <= self.start]
        flags = ["--first", self.program("bsd-check"), "--second", second]
        flags += ["--share", shares[-1]] if shares else []
        command = [sys.executable, str(ROOT / "tests/cross-check/main.py"), *flags]
        done = subprocess.run([*command, str(self.volume)], stdout=subprocess.PIPE, text=True)
        print(done.stdout, end="", flush=True)
        if done.returncode:
            raise CensusError("the two checkers were not shown to agree")
        return int(done.stdout.splitlines()[-1].split()[0])
