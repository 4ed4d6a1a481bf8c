"""The `hfc` command. Expected values are R's, or Steiger's lecture's."""

import csv
import json
import socket
import zipfile

import pytest

from tests import reference
from ui.command import main

CHICKS = reference.FILES / "chick_weights.csv"
LECTURE = reference.FILES / "lecture_four_groups.csv"


@pytest.fixture
def hfc(capsys):
    def run(*arguments, status=0):
        assert main(list(map(str, arguments))) == status
        captured = capsys.readouterr()
        return captured.err if status else captured.out

    return run


def test_text_leads_with_the_finding(hfc):
    text = " ".join(hfc("analyze", CHICKS).split())
    assert text.index("136.78 higher for sunflower and casein") < 200
    assert "Of 301 tested, 162 have" in text


def test_options_reach_the_analysis(hfc):
    options = ["--alpha", ".01", "--top", 3, "--rank-by", "ssq", "--control", "casein", "--format", "json"]
    output = json.loads(hfc("analyze", CHICKS, *options))
    rows = output["barcikowski"]["comparisons"]
    assert [row["ssq"] for row in rows] == sorted((row["ssq"] for row in rows), reverse=True)
    assert len(rows) == 3
    assert {row["second"] for row in output["pairwise"]["dunnett"]} == {"casein"}
    assert (
        output["maximum"]["scheffe"]["ci_low"] < reference.expected("chick_weights")["maximum"]["scheffe"]["ci_low"] - 1
    )


def test_the_lectures_planned_contrasts(hfc):
    contrasts = ["--contrast", "1/3,1/3,1/3,-1", "--contrast", "-1/2,-1/2,1,0"]
    options = [*contrasts, "--contrast-method", "none", "--no-contrast-welch", "--format", "json"]
    rows = json.loads(hfc("analyze", LECTURE, *options))["contrasts"]["rows"]
    assert [row["statistic"] for row in rows] == pytest.approx([-5.25, 6.3639610307])
    assert [row["p"] for row in rows] == pytest.approx([0.0007738347, 0.0002173371], abs=1e-10)


def test_reading_options(hfc, tmp_path):
    path = tmp_path / "data.txt"
    path.write_text("g;y\nA;1,5\nA;2,5\nA;-99\nB;4\nB;6\nC;7\nC;9\n")
    options = ["--missing", "-99", "--rename", "A=One", "--leave-out", "C", "--separator", ";", "--format", "json"]
    output = json.loads(hfc("analyze", path, *options))
    assert [(group["label"], group["mean"]) for group in output["groups"]] == [("One", 2), ("B", 5)]
    assert [row["row"] for row in output["rows"]["left_out"]] == [4, 7, 8]


def test_the_ending_of_out_picks_the_format_and_the_whole_list_is_written(hfc, tmp_path):
    assert hfc("analyze", CHICKS, "--top", 5, "--out", tmp_path / "a.docx", "--list-out", tmp_path / "all.csv") == ""
    assert "word/document.xml" in zipfile.ZipFile(tmp_path / "a.docx").namelist()
    rows = list(csv.DictReader((tmp_path / "all.csv").read_text("utf-8-sig").splitlines()))
    expected = reference.expected("chick_weights")["barcikowski"]
    assert len(rows) == expected["listed_count"]
    for row, want in zip(rows, expected["comparisons"], strict=False):
        assert float(row["p"]) == pytest.approx(want["p"])
        assert row["higher"].split(", ") == [label for label, weight in want["coefficients"].items() if weight > 0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["analyze", "no-such-file.csv"], "no-such-file.csv"),
        (["analyze", reference.FILES], "Cannot read"),
        (["analyze", CHICKS, "--alpha", "five"], "--alpha"),
        (["analyze", CHICKS, "--alpha", "5"], "alpha"),
        (["analyze", CHICKS, "--contrast", "0,0,0,0,0,0"], "zero"),
        (["analyze", CHICKS, "--rename", "casein"], "OLD=NEW"),
        (["analyze", CHICKS, "--out", "report.pdf"], "no .pdf report"),
        (["analyze", CHICKS, "--format", "text", "--out", CHICKS], "is the data file"),
        (["analyze", CHICKS, "--out", reference.FILES / "no-folder" / "a.txt"], "Cannot write"),
        (["analyze", CHICKS, "--out", "same.txt", "--list-out", "same.txt"], "same file"),
        (["simulate", "--n", "10,x", "--sd", "1"], "group sizes"),
        (["simulate", "--n", "10,10", "--sd", "1,2,3"], "2 SDs"),
        (["simulate", "--n", "10,10", "--sd", "1", "--power-curve"], "not all equal"),
        (["simulate", "--n", "10," * 2000, "--sd", "1"], "longer than"),
        (["analyse"], "analyze"),
    ],
)
def test_bad_input_exits_2_with_one_line(hfc, arguments, cause):
    message = hfc(*arguments, status=2)
    assert cause in message
    assert message.count("\n") == 1


def test_out_sets_the_format_and_a_dash_is_standard_output(hfc, tmp_path):
    design = ("simulate", "--n", "5,5", "--sd", "1", "--replications", "100")
    hfc(*design, "--out", tmp_path / "rates.json")
    assert json.loads((tmp_path / "rates.json").read_bytes()) == json.loads(
        hfc(*design, "--format", "json", "--out", "-")
    )


def test_several_plausible_columns_are_listed(hfc, tmp_path):
    path = tmp_path / "data.csv"
    path.write_text(
        "class,sex,pre,post\n" + "".join(f"{'ABC'[i % 3]},{'FM'[i % 2]},{i * 1.7},{i * i / 7}\n" for i in range(24))
    )
    message = hfc("analyze", path, status=2)
    assert all(word in message for word in ("--group", "--outcome", "class", "sex", "pre", "post"))


def test_a_port_in_use_is_named(hfc):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "another --port" in hfc("--port", taken.getsockname()[1], "--no-browser", status=2)


def test_simulate_reproduces_a_cell_and_shows_progress(capsys):
    design = ["--n", "28,36,44,52", "--sd", "13,11,9,7", "--rank-by", "ssq", "--variance-test", "levene_median"]
    assert main(["simulate", *design, "--replications", "20000", "--format", "json"]) == 0
    captured = capsys.readouterr()
    output = json.loads(captured.out)
    # The paper's Table 3; four standard errors are .008.
    assert output["rejection"]["fisher"] == pytest.approx(0.08372, abs=0.008)
    assert output["bradley"]["rejection"]["fisher"] == "liberal"
    assert "100%" in captured.err


def test_simulate_as_text_and_as_a_curve(hfc):
    paper = ["--means", "50,50,50,54", "--rank-by", "ssq", "--variance-test", "levene_median", "--replications", 500]
    assert ".3174" in hfc("simulate", "--n", "30,30,30,30", "--sd", 10, *paper)
    text = hfc("simulate", "--n", "9,9", "--sd", 1, "--means", "-1,0", "--power-curve", "--format", "csv")
    power = [float(row["rate"]) for row in csv.DictReader(text.splitlines()) if row["measure"] == "rejection.fisher"]
    assert power == sorted(power)
    assert power[0] < 0.5 < 0.97 < power[-1]
