"""How numbers are written, and that they are read to the last bit."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import scipy

from hfc_core.messages import InputError

from .support import PLAIN, SCORES, cautions, expected, left_out, observed, read

NIST = Path(scipy.__file__).parent / "stats/tests/data/nist_anova"


def column(cells, separator="\t", **options):
    """The cells as group A, and again as group B."""
    rows = [f'{label}{separator}"{cell}"' for label in "AB" for cell in cells]
    return read("\n".join([f"group{separator}score", *rows]), **options)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,200.5", "950", "1,300"], [950, 1200.5, 1300]),
        (["1.200,5", "950", "1.300", "2.000"], [950, 1200.5, 1300, 2000]),
        (["1 200,5", "1\u00a0300", "1\u202f400"], [1200.5, 1300, 1400]),
        (["1'200.5", "1’300", "12,34,567"], [1200.5, 1300, 1234567]),
        (["1.200.000", "1.300"], [1300, 1200000]),
        (["0,125", "1,250"], [0.125, 1.25]),
        (["−1.5", "–2", "+3", ".5", "4."], [-2, -1.5, 0.5, 3, 4]),
        (["1e3", "2.5E-1", "1E+02"], [0.25, 100, 1000]),
        (["1,500E+03", "2,500E+03"], [1500, 2500]),
        (["12%", "13.5 %"], [12, 13.5]),
        (["$1,200.50", "-$3", "$-4"], [-4, -3, 1200.5]),
        (["12,5 €", "13\u00a0€"], [12.5, 13]),
        (["12 kg", "13.5kg"], [12, 13.5]),
        (["1 day", "2 days"], [1, 2]),
        (["1 inch", "2.5 inches"], [1, 2.5]),
        (["12 KG", "13 KG"], [12, 13]),
        (["8.00 / 10", "9.50 / 10"], [8, 9.5]),
        (["1.5 mg/dL", "2 mg/dL"], [1.5, 2]),
        (["１２.５", "\u00a013\u200b", "'14"], [12.5, 13, 14]),
        (["1.234", "2.345"], [1.234, 2.345]),
    ],
)
def test_notations(cells, values):
    dataset = column(cells)
    assert observed(dataset) == [("A", values), ("B", values)]
    assert not cautions(dataset)


@pytest.mark.parametrize(
    ("cells", "separator", "guess", "mark", "other"),
    [
        (["1,200", "2,500"], ",", [1200, 2500], ",", [1.2, 2.5]),
        (["1,200", "2,500"], ";", [1.2, 2.5], ".", [1200, 2500]),
        (["1.200", "2.500"], ";", [1.2, 2.5], ",", [1200, 2500]),
        (["950", "1.200"], ";", [950, 1200], ".", [1.2, 950]),
        (["950", "1.000"], "\t", [950, 1000], ".", [1, 950]),
        (["950", "1,200"], "\t", [950, 1200], ",", [1.2, 950]),
    ],
)
def test_an_ambiguous_mark_is_flagged_and_can_be_set(cells, separator, guess, mark, other):
    guessed, given = column(cells, separator), column(cells, separator, decimal=mark)
    assert observed(guessed)[0][1] == guess
    assert "could mean" in cautions(guessed)
    assert observed(given)[0][1] == other
    assert not cautions(given)


def test_a_rare_thousands_point_in_a_long_file_is_not_a_fraction():
    rows = [f"{'AB'[at % 2]}\t{500 + at % 400}" for at in range(5000)]
    rows[2501] = "B\t1.000"
    dataset = read("group\tscore\n" + "\n".join(rows))
    assert observed(dataset)[1][1][-1] == 1000
    assert "could mean" in cautions(dataset)


@pytest.mark.parametrize(
    "cell",
    [
        "1o.5",
        "<0.5",
        "inf",
        "-Infinity",
        "1e999",
        "1_000",
        "0x10",
        "10²",
        "1/2",
        "3-4",
        "1.2.3",
        "12 5",
        "TRUE",
        '"1,5"',
    ],
)
def test_what_is_not_a_number_is_listed_and_flagged(cell):
    dataset = read(f"{PLAIN}Low,{cell}\n")
    assert observed(dataset) == expected()
    assert left_out(dataset) == [(14, cell.strip('"'))]
    assert cell.strip('"') in cautions(dataset)


def test_missing_cells_do_not_count_against_a_column():
    marks = ["", "NA", "n/a", ".", "NaN", "null", "#N/A", "#DIV/0!", "-", "?", "missing", ".a"]
    dataset = read(PLAIN + "".join(f"Low,{mark}\n" for mark in marks))
    assert observed(dataset) == expected()
    assert [cell for _, cell in left_out(dataset)] == marks


def test_four_fifths_must_be_numbers():
    assert observed(read(PLAIN + "Low,x\n" * 3)) == expected()
    with pytest.raises(InputError, match="12 of its 16"):
        read(PLAIN + "Low,x\n" * 4)


def test_a_failing_column_is_not_passed_over_for_another():
    text = "group,age,score\n" + "".join(
        f"{'AB'[at % 2]},{20 + at * at},{'x' if at < 3 else at + 0.5}\n" for at in range(8)
    )
    with pytest.raises(InputError, match="score"):
        read(text)


def test_units_are_never_mixed():
    assert left_out(column(["1 kg", "2 kg", "3 kg", "4 kg", "500 g"])) == [(6, "500 g"), (11, "500 g")]
    assert "unit" in cautions(column(["12%", "0.13"]))
    with pytest.raises(InputError, match="mixes units"):
        column(["1 kg", "500 g"])


def test_brackets_mean_negative():
    dataset = column(["($12.50)", "$3.00"])
    assert observed(dataset)[0][1] == [-12.5, 3]
    assert "negative" in cautions(dataset)


def test_a_missing_code_matches_by_value_or_by_text():
    dataset = read(PLAIN + "Low,-99.0\nLow,−99\nHigh,Absent\n-99,3\n", missing=("-99", "absent"))
    assert observed(dataset) == expected()
    assert len(dataset.exclusions) == 4


@pytest.mark.parametrize(
    ("cells", "suspect"),
    [
        ([1, 2, 3, 4, 5, 999], True),
        ([1, 2, 3, 4, 5, 99, 98], True),
        ([1, 2, 3, 4, 5, 3, 9], True),
        ([10, 250, 400, -99], True),
        ([3, 5, 8, -1], True),
        ([70, 85, 92, 99], False),
        ([2, 5, 7, 9], False),
        ([-3, -1, 0, 2], False),
    ],
)
def test_undeclared_codes_are_used_but_flagged(cells, suspect):
    dataset = column(cells)
    assert dataset.rows_used == 2 * len(cells)
    assert ("code for missing" in cautions(dataset)) == suspect


def test_numbers_are_rounded_as_float_rounds_them():
    random = np.random.default_rng(1)
    cells = [f"{random.integers(10**17)}{random.integers(10**9)}e{random.integers(-60, 20)}" for _ in range(3000)]
    cells += [repr(value) for value in random.normal(size=3000).tolist()]
    cells += ["9007199254740993", "9007199254740993.0000000001", "0.000000000000000000000012345678901234567"]
    assert observed(column(cells))[0][1] == sorted(map(float, cells))


def exact_f(groups):
    groups = [[Fraction(value) for value in values] for values in groups]
    total, means = sum(map(len, groups)), [sum(values) / len(values) for values in groups]
    grand = sum(map(sum, groups)) / total
    between = sum(len(values) * (mean - grand) ** 2 for values, mean in zip(groups, means, strict=True))
    within = sum((value - mean) ** 2 for values, mean in zip(groups, means, strict=True) for value in values)
    return float(between / (len(groups) - 1) / (within / (total - len(groups))))


@pytest.mark.parametrize("name", ["AtmWtAg", "SiRstv", *(f"SmLs0{number}" for number in range(1, 10))])
def test_nist_certified_f(name):
    """NIST's Statistical Reference Datasets. Doubles allow no better than exact arithmetic on the nearest doubles."""
    content = (NIST / f"{name}.dat").read_text().splitlines()
    certified = float(next(line for line in content if line.startswith("Between")).split()[-1])
    groups = {}
    for label, value in (line.split() for line in content[60:] if line.strip()):
        groups.setdefault(label, []).append(float(value))
    best = exact_f(groups.values())

    dataset = read("\n".join(content[59:]).removeprefix("Data:"))
    moments = dataset.groups.moments
    found = moments.ss_between / (moments.k - 1) / moments.ms_within
    assert observed(dataset) == expected(groups)
    assert found == pytest.approx(best, rel=1e-13)
    assert abs(found - certified) <= abs(best - certified) + 1e-13 * certified


def test_the_standard_scores_raise_no_doubt():
    dataset = read(PLAIN)
    assert dict(observed(dataset)) == SCORES
    assert not cautions(dataset)


@pytest.mark.parametrize(("form", "other"), [("{} m", "5 mm"), ("${}", "R$5"), ("{}%", "5‰"), ("{} €", "$5")])
@pytest.mark.parametrize("mark", ".,")
def test_a_long_column_with_a_unit(form, other, mark):
    values = [at / 4 - 20 for at in range(300)]
    cells = [form.format(value).replace(".", mark) for value in values]
    dataset = column([*cells, other, form.format(""), "7"])
    assert observed(dataset)[0] == ("A", sorted([*values, 7]))
    assert dataset.exclusions.counts() == {"The outcome is in another unit": 2, "The outcome is not a number": 2}
    assert "Only some numbers" in cautions(dataset)


def test_a_stray_letter_is_a_typing_error_and_not_a_unit():
    dataset = read(PLAIN + "Low,2l\n")
    assert (observed(dataset), left_out(dataset)) == (expected(), [(14, "2l")])
    assert observed(read(PLAIN.replace("11.25", "11.25 l"))) == expected()
