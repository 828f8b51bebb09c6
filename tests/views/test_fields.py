import pytest
import shiboken6

from quoteapp.common.catalogs import catalog_of
from quoteapp.common.language import translating
from quoteapp.views.widgets.fields import ChoiceBox, DateField


def test_choices_that_are_replaced_leave_no_python_object_on_freed_memory(qtbot):
    qtbot.addWidget(box := ChoiceBox({10: "Ten", 20: "Twenty"}, 20))
    box.allow([20])
    items = [box.model().item(row) for row in range(2)]
    assert [item.isEnabled() for item in items] == [False, True]
    box.set_choices({20: "Twenty", 30: "Thirty", 40: "Forty"})
    assert not any(map(shiboken6.isValid, items))
    assert (box.value(), box.count()) == (20, 3)


@pytest.mark.parametrize(
    ("locale", "language", "hint"),
    [
        ("de_DE", "de", "TT.MM.JJJJ"),
        ("es_ES", "es", "DD/MM/AAAA"),
        ("fr_FR", "fr", "JJ/MM/AAAA"),
        ("en_US", "de", "MM/TT/JJJJ"),
    ],
    indirect=["locale"],
)
def test_a_date_hint_has_the_systems_order_and_the_windows_letters(qtbot, locale, language, hint):
    with translating(catalog_of(language)):
        qtbot.addWidget(field := DateField())
    assert field.placeholderText() == hint
