"""Lists of percentages by year, as they are typed."""

import pytest

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.views.widgets.fields import read_shares
from quoteapp.views.widgets.interest import InterestField


@pytest.mark.parametrize("locale", ["en_US", "de_DE"], indirect=True)
@pytest.mark.parametrize("text", ["50; 2.5", "50, 2.5", "50, 2,5", "50%, 2.5%, ", "50;2,5"])
def test_a_comma_and_a_space_set_figures_apart_as_a_semicolon_does(locale, text):
    assert read_shares(text) == (0.5, 0.025)


@pytest.mark.parametrize("text", ["50,2.5", "8,6,4", "50; 2, 5"])
def test_commas_that_may_be_decimal_marks_are_refused(text):
    with pytest.raises(InputError):
        read_shares(text)


def test_a_yield_curve_takes_commas_too(qtbot):
    qtbot.addWidget(field := InterestField(Field("interest", "Interest", "percent", curve=True)))
    field.setText("4, 4.5")
    assert field.value().rates == (0.04, 0.045) and field.accessibleDescription() == "% forward"
    field.setText("4,5")
    assert field.value() == 0.045
