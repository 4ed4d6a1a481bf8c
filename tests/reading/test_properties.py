"""Seeded properties: what is written is read back, and any bytes give a result or a refusal."""

import csv
import io
import random
from itertools import zip_longest

import numpy as np
import pytest

from hfc_core.limits import Limits
from hfc_core.messages import InputError
from hfc_core.rows import group_table
from hfc_core.table import read_table, splitting
from hfc_core.table.delimited import TextGrid
from hfc_core.table.rows import Row

from .support import PLAIN, expected, left_out, observed, read
from .test_summaries import SAME_SUMMARIES
from .test_text import SAME_SCORES

NAMES = [
    "Control",
    "None",
    "low dose",
    "Zoë",
    "Café crème",
    "A",
    "B",
    "K - 2",
    "Art, Music",
    'The "best"',
    "a;b",
    "x|y",
]
MISSING = ["NA", "n/a", ".", "#N/A"]


def random_groups(rng):
    scale, places = 10 ** rng.randint(0, 5), rng.choice([1, 2, 4, 6])
    return {
        label: [round(rng.gauss(scale, scale), places) for _ in range(rng.randint(4, 15))]
        for label in rng.sample(NAMES, rng.randint(2, 6))
    }


def random_notation(rng):
    form = rng.choice(["{}", "{:,}", " {} ", "{}%", "{:.17e}"])
    marks = str.maketrans(".,", ",.") if rng.random() < 0.4 else {}
    minus = rng.choice("-−")
    # A last zero rules out the truly ambiguous 1,234.
    return lambda value: pad(form.format(value)).translate(marks).replace("-", minus)


def pad(text):
    whole, _, fraction = text.partition(".")
    return f"{whole}.{fraction[:3]}0{fraction[3:]}" if len(fraction.strip(" %")) == 3 else text


def long_rows(rng, groups, write):
    rows = [[label, write(value)] for label, values in groups.items() for value in values]
    rows += [[rng.choice(list(groups)), rng.choice([*MISSING, ""])] for _ in range(rng.randint(0, 3))]
    rng.shuffle(rows)
    order = list(dict.fromkeys(label for label, _ in rows))
    gaps = [row for row in rows if row[1] in [*MISSING, ""]]
    header = rng.choice([["group", "score"], ["Diet", "Weight gain"], ["x", "y"], None])
    if header and rng.random() < 0.5:
        header = ["ID", *header]
        for number, row in enumerate(rows):
            row.insert(0, str(101 + number))
    rows = [header, *rows] if header else rows
    if rng.random() < 0.3:
        for row in rows:
            row[-2:] = row[:-3:-1]
    return rows, {label: groups[label] for label in order}, gaps


def save(rng, rows):
    """The file, and its rows with the blank lines and notes that were added."""
    rows = list(rows)
    for _ in range(rng.randint(0, 2)):
        rows.insert(rng.randrange(len(rows)), [])
    rows = rng.choice([[], [["Results of the trial"]], [["Trial 7"], ["Spring, 2nd term"], []]]) + rows
    rows += rng.choice([[], [[], ["Note: synthetic data."]], [["* One pot was replaced"]]])
    width = max(map(len, rows)) + rng.randint(0, 2) if rng.random() < 0.5 else 0
    text = io.StringIO()
    csv.writer(
        text,
        delimiter=rng.choice(",;\t|"),
        lineterminator=rng.choice(["\n", "\r\n", "\r"]),
        quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ).writerows([*row, *[""] * (width - len(row))] for row in rows)
    encodings = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"] + ["cp1252"] * ("−" not in text.getvalue())
    return text.getvalue().encode(rng.choice(encodings)), rows


@pytest.mark.parametrize("seed", range(200))
def test_a_row_per_observation_is_read_back(seed):
    rng = random.Random(seed)
    rows, groups, gaps = long_rows(rng, random_groups(rng), random_notation(rng))
    data, saved = save(rng, rows)
    dataset = read(data)
    assert observed(dataset) == expected(groups)
    assert [row for row, _ in left_out(dataset)] == [at + 1 for at, row in enumerate(saved) if row in gaps]


@pytest.mark.parametrize("seed", range(120))
def test_a_column_per_group_is_read_back(seed):
    rng = random.Random(seed)
    groups, write = random_groups(rng), random_notation(rng)
    cells = zip_longest(*([write(value) for value in values] for values in groups.values()), fillvalue="")
    dataset = read(save(rng, [list(groups), *map(list, cells)])[0])
    assert observed(dataset) == expected(groups)
    assert not dataset.exclusions


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_a_file_of_many_blocks_is_read_back(quoting):
    rng = random.Random(0)
    rows = [[rng.choice(NAMES), rng.gauss(0, 1), f"one {at},\ntwo"] for at in range(70_000)]
    for at, cell in {5: "NA", 66_000: "1-2", 69_999: ""}.items():
        rows[at][1] = cell
    text = io.StringIO()
    csv.writer(text, quoting=quoting).writerows([["group", "score", "remark"], *rows])
    groups = {}
    for label, value, _ in rows:
        groups.setdefault(label, []).extend([value] if isinstance(value, float) else [])
    dataset = read(text.getvalue())
    assert observed(dataset) == expected(groups)
    assert left_out(dataset) == [(7, "NA"), (66_002, "1-2"), (70_001, "")]


def arbitrary_bytes(rng):
    if rng.random() < 0.15:
        # SPSS files are drawn less often, since each is tried in a child process.
        starts = [b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"<stata_dta>", b"\xff\xfe", b"sep="] * 4 + [b"$FL2"]
        return rng.choice(starts) + rng.randbytes(rng.randint(0, 600))
    pieces = [*(bytes([byte]) for byte in b',,;\t \n\n\n"".-1123eA%(\xe9\0'), b"NA", b"1e308", b"Total", b"mean", b"n"]
    if rng.random() < 0.3:
        return b"".join(rng.choices(pieces, k=rng.randint(1, 60)))
    data = bytearray(rng.choice([PLAIN, *SAME_SCORES.values(), *SAME_SUMMARIES, "A,B\n1,2\n3,4\n5\n"]).encode())
    for _ in range(rng.randint(1, 8)):
        at = rng.randrange(len(data) + 1)
        data[at : at + rng.choice([0, 1, 1, 5, 40])] = rng.choice([b"", *pieces])
    return bytes(data)


@pytest.mark.parametrize("seed", range(12))
def test_any_bytes_give_a_result_or_a_refusal(seed):
    rng = random.Random(seed)
    results = 0
    for _ in range(75):
        try:
            table = read_table(arbitrary_bytes(rng), "file")
            overview = table.overview()
            dataset = group_table(table, pick=True)
        except InputError:
            continue
        results += 1
        if dataset.used.layout == "long":
            assert dataset.rows_used + len(dataset.exclusions) == overview.row_count
    assert 0 < results < 75


@pytest.mark.parametrize("name", SAME_SCORES)
def test_a_small_file_reads_the_same_by_the_route_of_a_large_one(name, monkeypatch):
    monkeypatch.setattr("hfc_core.table.delimited._FEW_BYTES", 0)
    monkeypatch.setattr("hfc_core.table.delimited._FEW_ROWS", 0)
    assert observed(read(SAME_SCORES[name])) == expected()


def test_awkward_cells_are_split_the_same_in_small_and_large_files(monkeypatch):
    rng = random.Random(5)
    pieces = [*",,,\n\n ", '"', '""', "  ", "\t", "a", "1.5", "e\u0301", "\u200b", "\xa0", "\x1b[0m", "\u2028"]
    for trial in range(400):
        allowed = rng.sample(pieces, 9)
        data = "".join(["x", *rng.choices(allowed, k=60), "x"]).encode()
        small = TextGrid(data, ",", Limits())
        with monkeypatch.context() as patch:
            patch.setattr("hfc_core.table.delimited._FEW_BYTES", 0)
            large = TextGrid(data, ",", Limits())
        rows = np.arange(len(large.lengths))
        assert list(map(small.row, rows)) == list(map(large.row, rows)), trial
        assert list(small.texts(1, rows).cells()) == list(large.texts(1, rows).cells()), trial


def test_skipping_lines_of_one_shape_finds_the_same_islands(monkeypatch):
    rng = random.Random(6)
    for trial in range(300):
        shapes = [rng.choices(["", "1"], k=9) for _ in range(5)]
        cells = [shape for shape in shapes for _ in range(rng.randint(1, 6))]
        sheet = [Row(index, row, {}, {}) for index, row in enumerate(cells)]
        with monkeypatch.context() as patch:
            patch.setattr(splitting, "_where_shapes_change", lambda rows: [(r, splitting._runs(r)) for r in rows])
            plain = splitting._islands(sheet)
        assert splitting._islands(sheet) == plain, trial
