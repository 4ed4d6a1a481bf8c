"""The public Python interface. Expected values are R's (see tests/reference)."""

import dataclasses
import json
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import hfc_core as hfc
from tests import reference
from tests.datasets import analysed, scores_csv


def frame(name="chick_weights"):
    return pd.read_csv(reference.FILES / f"{name}.csv")


def leaves(value, path=""):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(item, f"{path}/{key}")
    else:
        yield path, value


def test_the_public_names():
    classes = {"Analysis", "Condition", "InputError", "Outcomes", "Rules", "Undefined", "UserContrast"}
    assert set(hfc.__all__) == classes | {"__version__", "analyze", "power_curve", "read", "run_study", "simulate"}


@pytest.mark.parametrize("name", reference.NAMES)
def test_to_dict_holds_every_value_from_r(name):
    ours = dict(
        leaves(json.loads(json.dumps(hfc.analyze(frame(name), *reference.columns(name)).to_dict(), allow_nan=False)))
    )
    for path, value in leaves(reference.expected(name)):
        # R's own quadrature, and the sampling in the calibrated test, limit the agreement.
        limits = {"pairwise": (1e-3, 2e-4), "calibrated": (0.01, 0)}.get(path.split("/")[1], (1e-6, 1e-8))
        assert ours[path] == (pytest.approx(value, *limits) if isinstance(value, int | float) else value), path


def test_a_result_is_frozen_and_can_be_pickled():
    result = hfc.analyze(frame(), group="feed", outcome="weight")
    before = result.to_dict()
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.anova = None
    with pytest.raises(TypeError):
        result.maximum.barcikowski.coefficients["casein"] = 9
    result.pairwise.clear()
    result.variance_tests.clear()
    result.to_dict()["groups"].clear()
    assert pickle.loads(pickle.dumps(result)).to_dict() == before


def test_what_is_undefined_is_null_with_a_reason():
    output = analysed(b"g,y\nA,1\nA,2\nA,4\nB,3\nB,6\nC,9\n").to_dict()
    assert output["omnibus"]["welch"] is None
    assert any(note.startswith("omnibus.welch: ") and "“C”" in note for note in output["notes"])


def test_a_category_sets_the_order():
    data = frame("plant_growth").astype({"group": pd.CategoricalDtype(["trt2", "ctrl", "trt1"])})
    assert [group.label for group in hfc.analyze(data).groups] == ["trt2", "ctrl", "trt1"]


def test_read_takes_lists_dicts_and_lone_values():
    content = b"g,y\nA,1\nA,2\nA,-99\nB,3\nB,6\nC,9\nC,8\n"
    result = hfc.analyze(hfc.read(content, missing=-99, rename={"A": "First"}, leave_out="C", order=["B", "A"]))
    assert [(group.label, group.mean) for group in result.groups] == [("B", 4.5), ("First", 1.5)]


def test_merge_case_takes_the_words_of_the_flag():
    content = b"g,y\nAA,1\nAA,2\nAA,3\nAa,4\nAa,5\nAa,7\nC,1\nC,3\n"
    counts = {word: len(hfc.analyze(hfc.read(content, merge_case=word)).groups) for word in ("auto", "always", "never")}
    assert counts == {"auto": 3, "always": 2, "never": 3}
    with pytest.raises(hfc.InputError, match="merge_case"):
        hfc.read(content, merge_case="no")


def test_numbers_may_name_numbered_groups():
    data = pd.DataFrame({"g": [1.0, 1, 2, 2, 3, 3], "y": [1, 3, 6, 8, 4, 5]})
    grouped = hfc.read(data, group="g", outcome="y", leave_out=np.float64(3), missing=None)
    result = hfc.analyze(grouped, control=1.0, contrasts=hfc.UserContrast("gain", {2: 1, 1: -1}))
    assert [row.estimate for row in (*result.pairs.rows, *result.contrasts.rows)] == [5, 5]
    with pytest.raises(hfc.InputError, match="by group label"):
        hfc.UserContrast("gain", [1, -1])


def test_the_json_sets_cautions_apart_and_names_its_methods():
    content = b"g,y\nA,1\nA,2\nA,4\nB,3\nB,6\nB,999\nC,5\nC,4\nC,2\n"
    output = analysed(content, procedure="holm", contrasts="polynomial").to_dict()
    assert any("999" in text for text in output["cautions"])
    assert set(output["cautions"]) < set(output["notes"])
    assert any("equally spaced" in text for text in output["notes"])
    assert output["letters"]["procedure"] == "holm"
    assert hfc.analyze(frame()).to_dict()["cautions"] == []


def test_an_empty_list_keeps_its_columns():
    assert hfc.analyze(frame("plant_growth"), list_alpha=1e-5).to_frame()["p"].tolist() == []


def test_tables_as_data_frames():
    result, expected = hfc.analyze(frame(), contrasts="helmert"), reference.expected("chick_weights")
    first = result.to_frame("barcikowski").iloc[0]
    assert first["estimate"] == pytest.approx(expected["maximum"]["barcikowski"]["estimate"])
    assert first["coefficients.casein"] == 0.5
    sizes = {name: len(result.to_frame(name)) for name in ("groups", "maximum", "simplest", "pairs", "contrasts")}
    assert sizes == {"groups": 6, "maximum": 5, "simplest": 5, "pairs": 15, "contrasts": 5}


def test_printing_shows_the_maxima_and_escapes_labels():
    result = analysed(scores_csv([1, 2, 9], 1, 5, labels=["<b>PE</b>", "B", "C"]))
    assert "barcikowski" in repr(result)
    assert "<b>" not in result._repr_html_()
    assert "&lt;b&gt;PE" in result._repr_html_()
    assert "F(1, 2) = 0.00" in repr(analysed(b"g,y\nA,1\nA,3\nB,0\nB,4\n"))


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"alpha": 5}, "alpha"),
        ({"alpha": float("nan")}, "alpha"),
        ({"list_alpha": 0}, "listing level"),
        ({"top": 0}, "top"),
        ({"rank_by": "best"}, "best"),
        ({"lead": "tukey"}, "tukey"),
        ({"control": "corn"}, "corn"),
        ({"procedure": "tukey", "control": "casein"}, "control"),
        ({"contrasts": ["1, 1, -1, 0, 0, 0"]}, "sum to zero"),
        ({"resamples": 3}, "resamples"),
        ({"group": "food"}, "food"),
        ({"contrast_welch": "no"}, "True or False"),
        ({"null_value": "3"}, "null value"),
        ({"contrasts": [[1, -1, 0, 0, 0, 0]]}, "as text"),
        ({"contrasts": {"casein": 1, "soybean": -1}}, "as text"),
    ],
)
def test_bad_settings_are_refused_at_once(settings, cause):
    with pytest.raises(hfc.InputError, match=cause):
        hfc.analyze(frame(), **settings)


@pytest.mark.parametrize("seed", range(8))
def test_shuffling_renaming_shifting_and_scaling_change_no_conclusion(seed):
    random = np.random.default_rng(seed)
    k = int(random.integers(3, 7))
    codes = np.repeat(np.arange(k), random.integers(4, 15, k))
    values = random.normal(random.normal(0, 1, k)[codes], random.uniform(0.5, 3, k)[codes])
    names = np.array([f"group {number}" for number in random.permutation(k)])
    plain = hfc.analyze(pd.DataFrame({"g": codes, "y": values}), "g", "y")
    changed = pd.DataFrame({"g": names[codes], "y": 1e4 + 37.5 * values}).sample(frac=1, random_state=seed)
    other = hfc.analyze(changed, "g", "y")
    assert other.lead.test == plain.lead.test
    assert other.barcikowski.listed_count == plain.barcikowski.listed_count
    for ours, theirs in zip(plain.barcikowski.best, other.barcikowski.best, strict=True):
        assert {names[int(label)] for label in ours.high} == set(theirs.high)
        assert (theirs.p, theirs.brown_forsythe.p) == pytest.approx((ours.p, ours.brown_forsythe.p))
        assert theirs.estimate == pytest.approx(37.5 * ours.estimate)


def test_the_core_loads_nothing_of_the_page_and_no_slow_library():
    unwanted = {"shiny", "plotly", "matplotlib", "ui", "pandas", "statsmodels"}
    probe = f"import sys, hfc_core; print(sorted({unwanted} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True, check=True).stdout == "[]\n"


def test_every_public_name_can_be_found_before_it_is_loaded():
    probe = (
        "import hfc_core; assert set(hfc_core.__all__) <= set(dir(hfc_core)) and not hasattr(hfc_core, 'simulated');"
        "from hfc_core import *; print(simulate.__name__, Condition.__name__)"
    )
    assert subprocess.check_output([sys.executable, "-c", probe], text=True) == "simulate Condition\n"
