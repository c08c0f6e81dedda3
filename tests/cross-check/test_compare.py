import subprocess
import sys
from pathlib import Path

import pytest

from compare import FIELDS, outcome

HERE = Path(__file__).parent
LISTS = {"theorems": ["a", "b"], "foundations": [], "assumes": []}
PROVED = dict.fromkeys(FIELDS) | LISTS | {"verdict": "proved"}


def rejected(rejection, clause, reason=""):
    return PROVED | {
        "verdict": "rejected",
        "rejection": rejection,
        "clause": clause,
        "reason": reason,
    }


@pytest.mark.parametrize("name", FIELDS)
def test_each_field_counts(name):
    assert outcome(PROVED, PROVED | {"theorems": ["b", "a"]}) == "agree"
    assert outcome(PROVED, PROVED | {name: "other"}) == "differ"


def test_only_an_abstention_by_a_checker_s_own_methods_is_excused():
    height = "the p-adic height is not shown to be non-zero"
    for other, expected in [
        (None, "differ"),
        (rejected("over-budget", "budget"), "too expensive"),
        (rejected("undecided", "precision"), "undecided"),
        (rejected("undecided", "padic-nonzero", f"step 1 (jones): {height}"), "undecided"),
        (rejected("undecided", "padic-nonzero", f"step 1 (perrin-riou): {height}"), "differ"),
        (rejected("over-limit", "limit"), "differ"),
    ]:
        assert outcome(other, PROVED) == expected
    assert outcome(rejected("internal", None), rejected("internal", None)) == "differ"


@pytest.mark.parametrize("mode", [[], ["--share", "0.1"], ["--mutants", "40"]])
def test_a_checker_that_lies_is_found_out(tmp_path, mode):
    liar = tmp_path / "liar"
    liar.write_text("""#!/bin/sh\nbsd-check "$@" | sed 's/"rank_exact":/"rank_exact":7,"x":/'\n""")
    liar.chmod(0o755)
    archive = HERE.parents[1] / "spec/conformance/archives/volumes"
    for second, status in [("bsd-check", 0), (liar, 1), (tmp_path / "absent", 2)]:
        flags = ["--second", second, "--keep", tmp_path, *mode]
        done = subprocess.run(
            [sys.executable, HERE / "main.py", *flags, archive], capture_output=True
        )
        assert done.returncode == status, done.stdout + done.stderr


def test_a_file_that_is_too_expensive_does_not_stand_for_its_kinds_of_step(tmp_path):
    mean = tmp_path / "mean"
    mean.write_text("""#!/bin/sh
[ -e "$0.ran" ] || { touch "$0.ran"; set -- --budget 1 "$@"; }
exec bsd-check "$@"
""")
    mean.chmod(0o755)
    file = HERE.parents[1] / "fixtures/golden/v1/archive/37a1.cbor"
    command = [sys.executable, HERE / "main.py", "--second", mean, "--share", "0", *[file] * 3]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.stdout.splitlines()[-1] == "1 agree, 0 differ, 1 too expensive, 0 undecided"


@pytest.mark.parametrize("name", ["junk.cbor", "junk.txt", "absent"])
@pytest.mark.parametrize("mode", [["--share", "1"], ["--mutants", "5"]])
def test_a_file_that_is_no_certificate_is_named(tmp_path, name, mode):
    for junk in ("junk.cbor", "junk.txt"):
        (tmp_path / junk).write_text("hello")
    command = [sys.executable, HERE / "main.py", *mode, tmp_path / name]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert name[:4] in done.stderr
