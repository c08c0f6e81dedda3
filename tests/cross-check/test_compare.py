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


def sampled(tmp_path, script, share, *names):
    second = tmp_path / "second"
    second.write_text(f'#!/bin/sh\n{script}\nexec bsd-check "$@"\n')
    second.chmod(0o755)
    files = [HERE.parents[1] / f"fixtures/golden/v1/archive/{name}.cbor" for name in names]
    command = [sys.executable, HERE / "main.py", "--second", second, "--share", share, *files]
    done = subprocess.run(command, capture_output=True, text=True)
    return done.returncode, done.stdout.splitlines()


def test_a_file_that_is_too_expensive_does_not_stand_for_its_kinds_of_step(tmp_path):
    once = '[ -e "$0.ran" ] || { touch "$0.ran"; set -- --budget 1 "$@"; }'
    status, lines = sampled(tmp_path, once, "0.1", *["37a1"] * 3)
    assert (status, lines[-1]) == (0, "1 agree, 0 differ, 1 too expensive, 0 undecided")


def test_the_budget_rises_until_a_kind_of_step_is_compared(tmp_path):
    dear = """[ "$2" = 2e9 ] && shift 2
[ "$2" = 1e10 ] || set -- --budget 1 "$@"
"""
    status, lines = sampled(tmp_path, dear, "0", "37a1")
    assert (status, lines) == (0, ["1 agree, 0 differ, 0 too expensive, 0 undecided"])


def test_a_kind_of_step_that_is_never_compared_fails_the_sample(tmp_path):
    never = """[ "$1" = --budget ] && shift 2
bsd-check "$@" | grep -q '"rank":1' && set -- --budget 1 "$@"
"""
    status, lines = sampled(tmp_path, never, "0", "11a1", "37a1")
    assert (status, lines[-1]) == (1, "1 agree, 0 differ, 0 too expensive, 0 undecided")
    assert lines[-2].startswith("no proof was compared that has: ")


@pytest.mark.parametrize("share", ["0", "1"])
def test_an_undecided_file_is_counted_once(tmp_path, share):
    undecided = """[ "$1" = --budget ] && shift 2
bsd-check "$@" | sed 's/"clause":null/"clause":"precision"/'
exit
"""
    status, lines = sampled(tmp_path, undecided, share, "37a1")
    assert (status, lines[-1]) == (1, "0 agree, 0 differ, 0 too expensive, 1 undecided")


@pytest.mark.parametrize("name", ["junk.cbor", "junk.txt", "absent"])
@pytest.mark.parametrize("mode", [["--share", "1"], ["--mutants", "5"]])
def test_a_file_that_is_no_certificate_is_named(tmp_path, name, mode):
    for junk in ("junk.cbor", "junk.txt"):
        (tmp_path / junk).write_text("hello")
    command = [sys.executable, HERE / "main.py", *mode, tmp_path / name]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert name[:4] in done.stderr
