import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hfc_core.analysis.weights import each_against_rest, from_sides, helmert, parse_contrast, polynomial_trend
from hfc_core.messages import InputError

ABC = ("A", "B", "C")


def weights(text, labels=ABC):
    return list(parse_contrast(text, labels).weights.values())


def rows(preset):
    return [list(contrast.weights.values()) for contrast in preset.contrasts]


@pytest.mark.parametrize(
    "text",
    [
        "1/2, 1/2, -1",
        "½ ½ −1",
        ".5 +0.50 -1.",
        " 1 / 2 , 5e-1 , - 1 ",
        "0,5; 0,5; -1",
        "c(0.5, 0.5, -1)",
        "A=1/2, B=1/2, C=-1",
        "C = −1; b = ½; a = 1 / 2",
        "A, B vs C",
        "A,B vs C,",
        "A and B versus C",
        '"A" + “B” VS. C',
    ],
)
def test_ways_to_type_one_contrast(text):
    assert weights(text) == [0.5, 0.5, -1]
    named = parse_contrast(f"Time 1:30, old vs new: {text}", ABC)
    assert (named.name, list(named.weights.values())) == ("Time 1:30, old vs new", [0.5, 0.5, -1])


def test_decimals_and_mixed_numbers_are_exact():
    assert weights("0.1, 0.2, −0.3") == [0.1, 0.2, -0.3]
    assert weights("1⅓ ⅔ -2") == [4 / 3, 2 / 3, -2]
    assert weights("C=1, A=-1") == [-1, 0, 1]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("1, 1, −1", "sum to 1"),
        ("name: 1, 1, −1", "sum to 1"),
        ("0, 0, 0", "Every weight is zero"),
        ("0.33, 0.66, -1", "fractions such as 1/3"),
        ("1, -1", "needs 3 weights, not 2"),
        ("", "empty"),
        ("1/0, 1, -1", "“1/0” cannot be read"),
        ("nan, inf, -inf", "“nan” cannot be read"),
        ("1e999999999, -1e999999999, 0", "cannot be read"),
        ("1e99, -1e99, 0", "between 1e-15 and 1e"),
        ("2**3, -8, 0", "cannot be read"),
        ("len('ab'), -2, 0", "cannot be read"),
        pytest.param("9" * 9000 + " 1 1", "cannot be read", id="many digits"),
        pytest.param("1 " * 6000, "at most 10,000 characters", id="long text"),
        ("A, D vs C", "from “D vs C” on"),
        ("A vs A", "“A” appears 2 times"),
        ("A=1, A=-1", "“A” appears 2 times"),
        ("A=one, B=-1", "“one” cannot be read"),
        ("A vs B vs C", "“vs” once"),
        ("A, B vs", "cannot be read"),
    ],
)
def test_refusals_name_the_cause(text, reason):
    with pytest.raises(InputError, match=reason):
        parse_contrast(text, ABC)


def test_labels_may_hold_punctuation():
    labels = ("Smith, J.", "x=1", 'the "best"', "us vs them", "10:30")
    assert weights('Smith, J., x=1 vs the "best"', labels) == [0.5, 0.5, -1, 0, 0]
    assert weights("x=1=2, us vs them=-1, 10:30=-1", labels) == [0, 2, 0, -1, -1]
    assert weights("late: 10:30 vs us vs them", labels) == [0, 0, 0, -1, 1]
    assert weights("Smith, J. vs x=1", labels) == [1, -1, 0, 0, 0]


def test_an_ambiguous_text_is_refused_until_quoted():
    labels = ("A", "B", "A, B", "C")
    with pytest.raises(InputError, match="double quotes"):
        parse_contrast("A, B vs C", labels)
    assert weights('"A, B" vs C', labels) == [0, 0, 1, -1]
    assert weights('"A", "B" vs C', labels) == [0.5, 0.5, 0, -1]
    with pytest.raises(InputError, match="double quotes"):
        parse_contrast("a, " * 3000 + "a vs b", [", ".join("a" * count) for count in range(1, 101)])
    assert weights("a vs A", ("A", "a")) == [-1, 1]


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(
    st.lists(
        st.lists(st.sampled_from([*"ab1,=:;'+", " vs ", "a b"]), min_size=1).map("".join),
        min_size=3,
        max_size=3,
        unique=True,
    )
)
def test_quoted_labels_always_read_back(labels):
    a, b, c = (f'"{label}"' for label in labels)
    assert weights(f"{a}, {c} vs {b}", labels) == weights(f"{a}=½, {b}=-1, {c}=.5", labels) == [0.5, -1, 0.5]


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.lists(st.sampled_from([*'ABC01-−/.,;:=½()"e²٣\n ', " vs "])).map("".join))
def test_any_text_is_a_contrast_or_a_refusal(text):
    try:
        values = weights(text)
    except InputError:
        return
    assert any(values)
    assert sum(values) == pytest.approx(0, abs=1e-9 * max(values))


def test_sides():
    contrast = from_sides(["C"], ["A", "B"], ABC)
    assert (contrast.name, contrast.weights) == ("C vs A, B", {"A": -0.5, "B": -0.5, "C": 1})
    for first, second, reason in [([], ["A"], "each side"), (["A"], ["A"], "only once"), (["Z"], ["A"], "not a group")]:
        with pytest.raises(InputError, match=reason):
            from_sides(first, second, ABC)


def test_helmert_and_each_against_the_rest():
    assert rows(helmert(ABC)) == [[1, -0.5, -0.5], [0, 1, -1]]
    assert rows(each_against_rest(ABC)) == [[1, -0.5, -0.5], [-0.5, 1, -0.5], [-0.5, -0.5, 1]]
    assert rows(each_against_rest("AB")) == [[1, -1]]


def test_equally_spaced_trends_are_the_textbook_table():
    preset = polynomial_trend(["low", "2", "mid", "4", "high"])
    assert rows(preset) == [[-2, -1, 0, 1, 2], [2, -1, -2, -1, 2], [-1, 2, 0, -2, 1], [1, -4, 6, -4, 1]]
    assert "equally spaced" in preset.note


def test_numeric_labels_set_the_spacing_as_in_rs_contr_poly():
    preset = polynomial_trend(["0", "1", "10", "100"])
    from_r = [
        [-0.331185438186, -0.319250827801, -0.211839334335, 0.862275600322],
        [0.4480313494358, 0.3071864810748, -0.8357177396666, 0.0804999091559],
        [-0.663011399190316, 0.744120537811802, -0.081853259159298, 0.000744120537812],
    ]
    np.testing.assert_allclose(rows(preset) / np.linalg.norm(rows(preset), axis=1, keepdims=True), from_r, rtol=1e-9)
    assert "set the spacing" in preset.note
    assert "degree 5" in polynomial_trend([str(level) for level in range(100)]).note


@pytest.mark.parametrize(
    ("labels", "linear"),
    [
        (["0", "1 mg", "5 mg"], [-2, -1, 3]),
        (["0 weeks", "1 week", "5 weeks"], [-2, -1, 3]),
        (["0 hrs", "1 hr", "5 hrs"], [-2, -1, 3]),
        (["$10", "$11", "$15"], [-2, -1, 3]),
        (["0 mg", "500 mg", "1 g"], [-1, 0, 1]),
        (["1 ms", "2 m", "6 m"], [-1, 0, 1]),
    ],
)
def test_doses_in_one_unit_set_the_spacing(labels, linear):
    assert rows(polynomial_trend(labels))[0] == linear
