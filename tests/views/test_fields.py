import shiboken6

from quoteapp.views.widgets.fields import ChoiceBox


def test_choices_that_are_replaced_leave_no_python_object_on_freed_memory(qtbot):
    qtbot.addWidget(box := ChoiceBox({10: "Ten", 20: "Twenty"}, 20))
    box.allow([20])
    items = [box.model().item(row) for row in range(2)]
    assert [item.isEnabled() for item in items] == [False, True]
    box.set_choices({20: "Twenty", 30: "Thirty", 40: "Forty"})
    assert not any(map(shiboken6.isValid, items))
    assert (box.value(), box.count()) == (20, 3)
