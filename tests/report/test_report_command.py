import csv
import json
import re
import shutil
from collections import Counter
from fractions import Fraction
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest
from helpers import CERTIFICATES, ROOT, nashcore_json, read_records, rewrite_shard

from nashcore_cli.check.census import Line
from nashcore_cli.check.certificate import Record
from nashcore_cli.commands.main import run
from nashcore_cli.explain.records import matching, records_at, region_order, stored_shards
from nashcore_cli.explain.verdict import explain_record
from nashcore_cli.jobs.pool import Pool
from nashcore_cli.report import drawing
from nashcore_cli.report.page import coverage, left_out
from nashcore_cli.report.survey import Sampling, survey
from nashcore_cli.store.manifest import read_manifest

SEVEN = CERTIFICATES / "rows-7"
RECORDS = [Record(*fields) for index in range(8) for fields in read_records(SEVEN, index)]


class Page(HTMLParser):
    def __init__(self, file):
        super().__init__()
        self.tags, self.attributes, self.text = Counter(), set(), ""
        self.feed(file.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags[tag] += 1
        self.attributes |= {name for name, _ in attributes}

    def handle_data(self, data):
        self.text += data


@pytest.fixture(autouse=True)
def in_scratch_folder(in_process, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def report(capsys):
    def call(*arguments):
        code = run(["report", *map(str, arguments), "--json"])
        return code, json.loads(capsys.readouterr().out)

    return call


def test_every_output_of_one_replay(tmp_path):
    outputs = [word for suffix in ("html", "md", "csv", "tex", "svg") for word in ("-o", f"r.{suffix}")]
    document = nashcore_json("report", SEVEN, *outputs)
    counted = Counter((len(record.supports), record.kappa, record.kind) for record in RECORDS)
    assert {(r["columns"], r["kappa"], r["kind"]): r["count"] for r in document["regions"]} == counted
    lines = list(csv.DictReader((tmp_path / "r.csv").read_text().splitlines()))
    assert {int(line["columns"]): int(line["feasible"]) for line in lines} == Counter(
        len(record.supports) for record in RECORDS
    )
    assert {line["matrices"] for line in lines} == {""} and document["census"][0]["cases"] is None
    assert "| 7 | total | – | – | 537 | 298 | 297 | 1 |" in (tmp_path / "r.md").read_text(encoding="utf-8")
    assert r"7 & 7 & -- & -- & 342 & 294 & 293 & 1 & reference \\" in (tmp_path / "r.tex").read_text()
    assert len(ElementTree.parse(tmp_path / "r.svg").findall("{*}g")) == 1
    page = Page(tmp_path / "r.html")
    for words in ("Certificates verified", "Not established", "All 298 fixed", "python-flint", "1 region"):
        assert words in page.text
    assert document["digests"]["rows-7"] in page.text and page.tags["svg"] == 3
    assert not page.attributes & {"src", "href", "srcset"} and not re.search(r"url\(|@import", page.text)


def test_a_path_stays_text_on_both_kinds_of_page(report, tmp_path):
    folder = shutil.copytree(SEVEN, tmp_path / "<script>&amp;<img src=x>\n")
    for code in (0, 3):
        assert report(folder)[0] == code
        page = Page(tmp_path / "nashcore-report.html")
        assert "<script>&amp;<img src=x>\\n" in page.text and not page.tags["script"] + page.tags["img"]
        (folder / "shard-00003.parquet").unlink(missing_ok=True)


def falsify(folder):
    records = [Record(*fields) for fields in read_records(folder, 2)]
    rewrite_shard(folder, 2, [*records[:-1], records[-1]._replace(committees=(1,))])


def drop(folder):
    rewrite_shard(folder, 2, read_records(folder, 2)[1:])


def truncate(folder):
    file = folder / "shard-00002.parquet"
    file.write_bytes(file.read_bytes()[:-9])


def remove(folder):
    (folder / "shard-00002.parquet").unlink()


@pytest.mark.parametrize(("damage", "code"), [(falsify, 1), (drop, 1), (truncate, 2), (remove, 3)])
def test_after_a_failed_replay_no_page_says_verified(report, seven, tmp_path, damage, code):
    assert report(seven, "-o", "r.html", "--sample", 1)[0] == 0
    damage(seven)
    found, document = report(seven, "-o", "r.html", "-o", "r.csv")
    text = Page(tmp_path / "r.html").text
    assert found == code and document["error"] in text and not (tmp_path / "r.csv").exists()
    assert "verified" not in text.replace(str(seven), "").lower()


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["absent"], 3),
        ([SEVEN, "--rows", 8], 3),
        ([SEVEN, "--columns", 8], 2),
        ([SEVEN / "shard-00000.parquet"], 2),
        ([SEVEN, "-o", "r.pdf"], 2),
        ([SEVEN, "-o", "absent/r.md"], 2),
    ],
)
def test_a_mistyped_command_leaves_the_earlier_page(report, tmp_path, arguments, code):
    (tmp_path / "r.html").write_text("earlier")
    assert report(*arguments, "-o", "r.html")[0] == code
    assert (tmp_path / "r.html").read_text() == "earlier"


def test_matrices_are_counted_from_the_files_of_a_run(report, run_copy):
    folder = run_copy / "matrices" / "rows-6"
    matrices = read_records(folder, 0, "matrices")
    widths = Counter(len(supports) for (supports,) in matrices)
    _, document = report(run_copy, "--rows", 6)
    assert [(line["matrices"], line["cases"]) for line in document["census"]] == [
        (widths[d], widths[d] * (d - 3)) for d in (4, 5, 6)
    ]
    for repair in (False, True):
        rewrite_shard(folder, 0, matrices[1:], "matrices", repair)
        assert report(run_copy, "--rows", 6)[0] == 1
    (folder / "shard-00000.parquet").unlink()
    code, document = report(run_copy, "--rows", 6)
    assert code == 0 and {line["matrices"] for line in document["census"]} == {None}


def test_rows_without_regions_still_get_a_page(report, tmp_path):
    assert report(CERTIFICATES, "--rows", 5, "-o", "r.html", "-o", "r.svg")[0] == 0
    text = Page(tmp_path / "r.html").text
    assert "no fixed or adaptive certificate" in text and "verified" not in text


def test_a_page_names_the_part_of_the_theorem_that_it_leaves_out(report, tmp_path):
    assert report(CERTIFICATES, "--rows", 7, "--columns", "4-5", "-o", "r.html")[0] == 0
    text = Page(tmp_path / "r.html").text
    assert "for part of the theorem" in text and "leaves out rows 4, 5, 6, 7 (columns 6, 7), 8." in text
    whole = [Line(rows, columns) for rows in range(4, 9) for columns in range(4, rows + 1)]
    assert (left_out(whole), left_out(whole[:-1])) == ([], ["8 (columns 8)"])


@pytest.mark.parametrize("options", [["--shard", "1/2"], ["--columns", "4-5"], ["--discard"]])
def test_a_run_that_keeps_less_than_all_certificates_gets_no_verdict(report, capsys, tmp_path, options):
    assert run(["prove", "--rows", "7", "--dir", "part", "--jobs", "1", *options]) == 0
    capsys.readouterr()
    assert report("part", "-o", "r.html", "-o", "r.md")[0] == 3
    for file in (tmp_path / "r.html", tmp_path / "r.md"):
        assert not file.exists() or "Nothing is established" in Page(file).text


def test_the_margins_are_those_of_explain_and_a_sample_says_what_it_is():
    with Pool(1) as pool:
        whole, first, again, other = (
            survey(SEVEN, pool, sampling=Sampling(*options)).findings[7]
            for options in ((298, 0), (60, 0), (60, 0), (60, 1))
        )
    workings = [explain_record(record).working for record in RECORDS if record.kind != "tight"]
    assert whole.singleton == Counter(min(c.margin for c in working.singleton) for working in workings)
    assert first == again != other and first.singleton < whole.singleton
    assert f"A sample: {first.singleton.total()} of the 298" in coverage(first, Sampling(60, 0))


def test_a_zero_margin_has_a_bin_of_its_own():
    margins = Counter({Fraction(0): 3, Fraction(1, 1000): 1, Fraction(1, 20): 2, Fraction(1, 2): 4})
    assert drawing.binned(margins) == (Fraction(1, 20), [3, 3, *[0] * 8, 4])


def test_a_drawing_shows_the_matrix_and_its_voters():
    record = next(record for record in RECORDS if record.kind == "adaptive")
    cells = {
        path.get("fill"): {
            (int(x) // drawing.CELL, int(y) // drawing.CELL)
            for x, y in re.findall(r"M(\d+) (\d+)", path.get("d"))
        }
        for path in ElementTree.fromstring(drawing.region_svg(record)).findall("{*}path")
    }
    ones = {(j, i) for j, support in enumerate(record.supports) for i in range(7) if support >> i & 1}
    assert cells[drawing.BLUE] | cells[drawing.ORANGE] == ones
    assert {voter for _, voter in cells[drawing.ORANGE]} == set(record.voters)


def test_the_figure_in_the_docs_is_the_drawing_of_the_committed_certificates():
    folder, found = CERTIFICATES / "rows-8", []
    for shard in stored_shards(folder, read_manifest(folder, "certificates")):
        table = shard.table()
        found += records_at(table, shard.name, np.flatnonzero(matching(table, kind="adaptive")))
    drawn = drawing.regions_svg([stored.record for stored in sorted(found, key=region_order)])
    remedy = "nashcore report certificates --rows 8 -o docs/images/adaptive-regions.svg"
    assert (ROOT / "docs" / "images" / "adaptive-regions.svg").read_text(encoding="utf-8") == drawn, remedy
