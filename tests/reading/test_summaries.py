"""Tables of n, mean and SD."""

import numpy as np
import pytest

from hfc_core.messages import InputError

from .support import PLAIN, SCORES, cautions, read

ROWS = "A,4,10.5,2\nB,9,12,3\nC,16,15.25,6\n"
SAME_SUMMARIES = [
    "group,n,mean,sd\n" + ROWS,
    ",N,M,SD\n" + ROWS,
    "Table 1\n\nDiet,Sample size,Average,Std. Deviation\n" + ROWS + "Note. Made-up values.\n",
    "diet,count,mean_weight,stdDev\n" + ROWS,
    "Condition,n,x̄,s\n" + ROWS,
    "Group,n,Mean (cm),S.D. (cm)\n" + ROWS + "Total,29,13.6,5\n",
    "Group,n,Mean,Standard deviation\n" + ROWS + "All pupils,29,13.6,5\n",
    "Gruppe;Anzahl;Mittelwert;Standardabweichung\n" + ROWS.replace(",", ";").replace(".", ","),
    "SD,Mean,Group,n\n2,10.5,A,4\n3,12,B,9\n6,15.25,C,16\n",
    '"","group","n","mean","sd"\n"1",A,4,10.5,2\n"2",B,9,12,3\n"3",C,16,15.25,6\n',
    "group,n,mean,SE\nA,4,10.5,1\nB,9,12,1\nC,16,15.25,1.5\n",
    "group,n,mean,Std. Error of Mean\nA,4,10.5,1\nB,9,12,1\nC,16,15.25,1.5\n",
    "Groups,Count,Sum,Average,Variance\nA,4,42,10.5,4\nB,9,108,12,9\nC,16,244,15.25,36\n",
    ",N,Mean,Std. Deviation,Std. Error,Minimum\nA,4,10.5,2,1,8\nB,9,12,3,1,7\nC,16,15.25,6,1.5,5\n",
    "group,n,M (SD)\nA,4,10.5 (2)\nB,9,12 (3)\nC,16,15.25 (6)\n",
    "group,n,Mean ± SEM\nA,4,10.5 ± 1\nB,9,12±1\nC,16,15.25 +/- 1.5\n",
    "group,n,M,(SD)\nA,4,10.5,(2)\nB,9,12,(3)\nC,16,15.25,(6)\n",
    ",A,B,C\nn,4,9,16\nMean,10.5,12,15.25\nSD,2,3,6\n",
    ",A,B,C\nValid,4,9,16\nMissing,0,1,0\nMean,10.5,12,15.25\nStd. Deviation,2,3,6\n",
    ",A,B,C\nMin,8,7,5\nMax,13,17,25\nMean,10.5,12,15.25\nSD,2,3,6\nN,4,9,16\n",
    "Statistic,A,B,C,Total\nMean,10.5,12,15.25,13.6\nSD,2,3,6,5\nN,4,9,16,29\n",
    "group,n,mean,sd\n" + ROWS + "D,,,\n",
]


@pytest.mark.parametrize("text", SAME_SUMMARIES)
def test_the_same_summaries_however_they_are_headed(text):
    groups = read(text).groups
    assert groups.labels == ("A", "B", "C")
    assert groups.centred is None
    assert groups.moments.sizes.tolist() == [4, 9, 16]
    assert groups.means.tolist() == [10.5, 12, 15.25]
    assert groups.moments.variances.tolist() == [4, 9, 36]


def test_percentiles_in_the_header_raise_no_doubt():
    assert not cautions(read("group,count,mean,std,25%,75%\n" + ROWS.replace("\n", ",9,16\n")))


def test_summaries_are_not_taken_for_observations():
    with pytest.raises(InputError, match="no row holds the SD"):
        read(",A,B,C\nn,4,9,16\nMean,10.5,12,15.25\nMedian,10,12,15\n")
    with pytest.raises(InputError, match="summary layout"):
        read("Grupa,Liczba,Średnia,Odchylenie\nA,4,10.5,2.5\nB,9,12,3\nC,16,15.25,6\n")


def test_columns_can_be_named_or_taken_in_order():
    assert read(ROWS, layout="summary").groups.means.tolist() == [10.5, 12, 15.25]
    named = read("p,q,r,t\n" + ROWS, layout="summary", columns=("p", "q", "t", "r"))
    assert named.groups.means.tolist() == [2, 3, 6]


def test_a_summary_without_known_headings_is_not_taken_for_observations_unseen():
    with pytest.raises(InputError, match="summary"):
        read(ROWS)


def test_a_first_row_without_numbers_is_flagged():
    assert "row 2" in cautions(read("group,n,mean,sd\nZ,five,x,y\n" + ROWS))


def test_a_standard_error_is_pointed_out():
    assert "standard errors" in cautions(read("group,n,mean,sem\n" + ROWS))


def test_a_group_of_one_needs_no_sd():
    assert read("group,n,mean,sd\n" + ROWS + "D,1,7,\n").groups.moments.sizes.tolist() == [4, 9, 16, 1]


def test_joined_summaries_match_joined_observations():
    rows = "".join(f"{label},4,{np.mean(values)},{np.std(values, ddof=1)}\n" for label, values in SCORES.items())
    rename = (("Low", "High"),)
    summary, raw = read("group,n,mean,sd\n" + rows, rename=rename).groups, read(PLAIN, rename=rename).groups
    assert summary.means == pytest.approx(raw.means, rel=1e-14)
    assert summary.moments.variances == pytest.approx(raw.moments.variances, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("group,mean,sd\nA,1,2\nB,3,4\n", "no column holds n"),
        ("group,n,mean\nA,5,2\nB,6,4\n", "no column holds the SD"),
        (",A,B\nmean,1,2\nsd,3,4\n", "no row holds n"),
        ("group,n,pre mean,pre sd,post mean,post sd\nA,5,1,2,3,4\nB,5,2,3,4,5\n", "Several columns"),
        ("group,n,mean,sd\n" + ROWS + "A,5,1,1\n", "“A” appears 2 times"),
        ("group,n,mean,sd\n" + ROWS + "D,2.5,1,1\n", "n of “D” is “2.5”"),
        ("group,n,mean,sd\n" + ROWS + "D,0,1,1\n", "n of “D”"),
        ("group,n,mean,sd\n" + ROWS + "D,5,x,1\n", "mean of “D” is “x”"),
        ("group,n,mean,sd\n" + ROWS + "D,5,1,-1\n", "SD of “D” is “-1”"),
        ("group,n,mean,sd\n" + ROWS + "D,5,1,\n", "SD of “D” is blank"),
        ("group,n,mean,sd\n" + ROWS + ",5,1,1\n", "Row 5.*no group name"),
        ("group,n,mean,sd\nA,5,1,0\nB,5,2,0\n", "no variation"),
    ],
)
def test_refusals(text, reason):
    with pytest.raises(InputError, match=reason):
        read(text)
