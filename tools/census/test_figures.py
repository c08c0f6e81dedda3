import figures
import records
from block import ROOT


def test_the_pages_have_the_figures_of_the_tables():
    for path, text in figures.pages(ROOT).items():
        assert path.read_text() == text, "run make census-figures"


def test_the_totals_stop_at_a_gap_and_say_what_is_not_recorded(tmp_path):
    (tmp_path / "exceptions").mkdir()
    for start, block, listed in [
        (0, "11..9999", ["1309a", "990ba", "990c"]),
        (10000, "10000..19999", ["10001a"]),
        (30000, "30000..39999", []),
    ]:
        records.enter(tmp_path, "counts", block, [[95, 3, 2, 10, 9, 200, 5]])
        records.enter(tmp_path, "costs", block, [[3600, 1, 1800, 1, "", ""]])
        rows = [[f"{start + 11}a", "why", "--max-effort 4", 9], [f"{start + 14}a", "why", "", ""]]
        records.enter(tmp_path, "open", block, rows)
        table = records.compressed(("class", "verdict"), [(it, "conditional") for it in listed])
        (tmp_path / f"exceptions/bsd-{start:06}-{start + 9999:06}.csv.gz").write_bytes(table)
    totals, exceptions, costs = figures.Census(tmp_path).paragraphs()
    assert "all 220 classes below conductor 20000" in totals
    assert "190 are proved (95.00%), 6 are conditional (3.00%) and 4 are open (2.000%)" in totals
    assert "class is 990 (990c), and the least with an open one is 11 (11a). For 2 of" in exceptions
    assert "The blocks from 10000 to 19999 are from an earlier release" in exceptions
    assert "2.0 hours of processor time, and auditing 1.0" in costs
    assert "2,164,040 more classes" in costs and "would take 29510 hours" in costs
