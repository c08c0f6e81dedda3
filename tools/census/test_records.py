import argparse
import gzip
import json
import re

import pytest

import records
from main import whole_blocks
from reference import DisagreementError, requests


def row(label, verdict="proved", **fields):
    usual = {"lmfdb_label": None, "rank": 0, "sha": 1, "sha_structure": [], "standing": "refereed"}
    more = {
        "assumes": [],
        "sha_an": 1,
        "conditional_structure": None,
        "rank_exact": True,
        "analytic_rank": 0,
        "reason": "open",
        "open_primes": [],
        "theorems": ["two-descent"],
        "conductor": int(re.match(r"\d+", label)[0]),
    }
    return usual | more | {"label": label, "verdict": verdict, "digest": label[:-1]} | fields


ROWS = [
    row("11a1"),
    row("11a2"),
    row("571a1", sha=4, sha_an=4, sha_structure=[2, 2], theorems=["two-descent", "cassels-tate"]),
    row("1309a1", "conditional", sha=None, sha_an=16, sha_structure=None, assumes=["jones"]),
    row("6516b1", "partial", sha=None, sha_an=25, assumes=["jones"], open_primes=[5]),
    row("389a1", "higher-rank", rank=2, analytic_rank=2),
    row("433a1", "higher-rank", rank=2, analytic_rank=None),
]


def test_classes_are_counted_once():
    classes = records.classes_of(ROWS)
    assert records.counts(classes) == [2, 1, 1, 2, 1]
    assert records.arguments(classes) == [("jones", 1)]
    assert records.theorems(classes) == [("cassels-tate", 1, 0, 0, 0), ("two-descent", 2, 1, 1, 2)]


def test_an_open_class_has_its_cause_even_after_a_run_that_was_killed():
    listing = json.dumps({"digest": "6516b", "obstacles": [{"cause": "at 5"}]}) + '\n{"dig'
    assert records.open_classes(ROWS, listing) == [("6516b", "at 5", "", "")]
    assert records.open_classes(ROWS, "") == [("6516b", "open", "", "")]


def test_an_open_class_has_the_flags_that_should_close_it_and_no_path():
    command = "bsd-prove 6516b1 --max-effort 4 --budget 1e13 --structure --out /home/me"
    obstacle = {"cause": "at 5", "command": command, "seconds": 44.0}
    found = records.open_classes(ROWS, json.dumps({"digest": "6516b", "obstacles": [obstacle]}))
    assert found == [("6516b", "at 5", "--max-effort 4 --budget 1e13", 44)]


def lines(table):
    return gzip.decompress(table).decode().splitlines()[1:]


def test_ranks_are_in_the_order_of_the_classes():
    classes = [row("900ba1", rank=2), row("900z1", rank=None), row("900c1", rank=1), row("99a1")]
    assert lines(records.table_of_ranks(classes)) == ["99,0", "900,1?2"]


def test_only_the_exceptions_are_listed():
    second = row("6516b2", "partial", sha_an=225, assumes=["jones"], open_primes=[5])
    assert lines(records.table_of_exceptions([second, *ROWS])) == [
        "433a,higher-rank,,,,true,",
        "1309a,conditional,jones,,,true,0",
        "6516b,partial,jones,5,25 225,true,0",
    ]


def test_the_tables_must_give_back_what_the_audit_found():
    header = "label,verdict,assumes,sha_structure,open_primes,recorded_at\n"
    listing = header + '571a1,proved,,"[2,2]",,abc\n1309a1,conditional,jones,not recorded,,abc\n'
    records.require_same(ROWS[2:4], listing)
    for wrong, cause in [
        (listing.replace("conditional", "proved"), "1309a1: the tables give 'proved'"),
        (listing.replace("jones", ""), "as its assumes"),
        (listing.replace('"[2,2]"', "not recorded"), "as its sha_structure"),
        (header, "different numbers"),
    ]:
        with pytest.raises(DisagreementError, match=cause):
            records.require_same(ROWS[2:4], wrong)


def test_a_rank_is_compared_even_where_nothing_else_is_certified():
    rows = [
        it | {"ainvs": []} for it in (*ROWS[-2:], row("11a1", "partial", rank=None, sha_an=None))
    ]
    assert [expected for *_, expected in requests(rows)] == ["[1, 2, 2]", "[1, 2, 0]"]


def test_a_block_replaces_its_own_rows(tmp_path):
    for block, cause in [("100000..109999", "a"), ("20000..29999", "b"), ("100000..109999", "c")]:
        records.enter(tmp_path, "open", block, [["x", cause]])
    entered = (tmp_path / "open.tsv").read_text().splitlines()
    assert entered[1:] == ["20000..29999\tx\tb", "100000..109999\tx\tc"]


def test_dear_classes():
    progress = (
        "1a1: a twist, after 5 s\n1a1: checking, after 3 min\n2a1: a twist, after 5 s; 1e7 terms\n"
    )
    assert records.dear_classes(progress, 0.04) == "1a1:180 2a1:5"
    assert records.dear_classes(progress, 0.06) == "1a1:180"


def test_the_table_of_curves():
    assert lines(records.table_of_curves(ROWS[2:4])) == [
        '571a1,,0,4,"[2,2]",proved,refereed,571a,4,',
        "1309a1,,0,,,conditional,refereed,1309a,16,",
    ]


@pytest.mark.parametrize("text", ["11..999", "0..9999", "20000..19999", "10001..19999", "x"])
def test_only_whole_blocks(text):
    assert list(whole_blocks("120000..129999")) == [120000]
    assert list(whole_blocks("11..29999")) == [0, 10000, 20000]
    with pytest.raises(argparse.ArgumentTypeError):
        whole_blocks(text)
