import pytest

from quoteapp.common.errors import InputError
from quoteapp.sheets.yield_curve import read_rates


def read(tmp_path, text):
    (path := tmp_path / "curve.csv").write_text(text, encoding="utf-8")
    return read_rates(path)


@pytest.mark.parametrize(
    "text",
    [
        "Year,Spot\n1,2.5\n2,3\n3,-0.25\n",
        "Year;Spot\n1;2,500\n2;3,000\n3;-0,250\n",
        "Spot,Year\n2.5,1\n3,2\n-0.25,3\n",
        "Laufzeit;Zins\n1;2,5%\n2;3,0%\n3;-0,25%\n",
        "Laufzeit;Zins\n1 Jahr;2,5\n2 Jahre;3\n3 Jahre;-0,25\n",
        "Durée;Taux\n1 an;2,5\n2 ans;3\n3 ans;-0,25\n",
        "Yields of 1 May\n\nTerm,1Y,2Y,3Y\nSpot,2.5,3,-0.25\n",
        "Year,Spot\n0,0\n1,2.5\n2,3\n3,-0.25\nSource: a bank\n",
    ],
)
def test_rates_are_read_beside_their_years(tmp_path, text):
    assert [one.figures for one in read(tmp_path, text)] == [(2.5, 3, -0.25)]


def test_each_column_is_offered_under_its_heading(tmp_path):
    found = read(tmp_path, "Year,Euro,Dollar\n1,0.02,4%\n2,0.03,5%\n")
    assert [(one.title, one.marked) for one in found] == [
        ("Euro, from cell B2", False),
        ("Dollar, from cell C2", True),
    ]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Year,Spot\n1,2\n2,3\n5,4\n", "year 3 is missing"),
        ("Year,Spot\n1,2.1\n2,#N/A\n3,4\n", "cell B3 has no rate"),
        ("Year,Spot\n1,2\n2,\n3,4\n", "cell B3 has no rate"),
        ("Months,Spot\n1,2.1\n2,2.2\n3,2.3\n", "months"),
        ("0.02\n0.03\n", "needs the years"),
    ],
)
def test_gaps_are_not_guessed(tmp_path, text, said):
    with pytest.raises(InputError, match=said):
        read(tmp_path, text)


@pytest.mark.parametrize("cell", ["", "n/a", "#N/A", "about 3"])
def test_a_column_with_a_gap_is_listed_with_its_fault(tmp_path, cell):
    spot, forward = read(tmp_path, f"Year,Spot,Forward\n1,2.5,2.5\n2,{cell},3.5\n3,3.2,3.6\n")
    assert (spot.title, spot.figures, spot.fault) == ("Spot, from cell B2", (), "cell B3 has no rate")
    assert (forward.figures, forward.fault) == ((2.5, 3.5, 3.6), "")


def test_rates_that_happen_to_be_1_and_2_are_not_taken_for_the_years(tmp_path):
    found = read(tmp_path, "Spot,Year\n1.00,1\n1.50,2\n2.00,3\n2.25,4\n")
    assert [one.figures for one in found] == [(1, 1.5, 2, 2.25)]
