import pytest

from ui.document.numbers import Scale, large_count, level, listed, p_text, percent, weight


@pytest.mark.parametrize(
    ("p", "alpha", "text"),
    [
        (0.0387, 0.05, ".039"),
        (0.0500798, 0.05, ".0501"),
        (0.049996, 0.05, ".049996"),
        (0.00099, 0.05, "< .001"),
        (0.0004, 0.0001, ".0004"),
        (0.00004, 0.0001, "< .0001"),
        (1.0, 0.05, "> .999"),
    ],
)
def test_a_rounded_p_stays_on_its_side_of_alpha(p, alpha, text):
    assert p_text(p, alpha) == text


def test_weights_read_as_fractions():
    assert [weight(w).text for w in (0.5, -1 / 3, 0, -1, 1 / 7, 0.6700943)] == ["½", "−⅓", "0", "−1", "1/7", "0.670"]
    assert weight(-0.425, as_fraction=False).text == "−0.425"


def test_rounding_follows_the_spread():
    assert Scale.for_spread(8.3).text(-1234.567) == "−1,234.57"
    assert Scale.for_spread(0.0021).text(0.012345) == "0.0123"
    assert Scale.for_spread(3e-14).text(1.23456e-13) == "1.235e−13"
    assert Scale(2).text(-0.001) == "0.00"
    assert Scale(2).bound_text(-0.0022) == "−0.002"


def test_a_share_is_not_rounded_to_all_or_nothing():
    assert [percent(share) for share in (0, 0.002, 0.916, 0.998, 1)] == ["0%", "< 1%", "92%", "> 99%", "100%"]


def test_words():
    assert [level(alpha) for alpha in (0.1, 0.05, 0.005, 1)] == [".10", ".05", ".005", "1.00"]
    assert large_count((3**30 - 2**31 + 1) // 2) == "about 1.0 × 10¹⁴"
    assert listed(["Art, Music", "B", "C"], 8) == "“Art, Music”, B and C"
    assert listed(list("ABCDEF"), 4) == "A, B and 4 others"
