import pytest

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.controllers.quote.custom_fields import custom_sections
from quoteapp.controllers.quote.product_fields import product_sections
from quoteapp.views.widgets.forms import Form


@pytest.fixture
def form(qtbot):
    qtbot.addWidget(made := Form(scrolls=True))
    made.section("Client")
    made.add(Field("age", "Age", "whole", usual=40).under("insured[0]"))
    made.add(Field("sex", "Sex", "choice", choices={"male": "Male", "female": "Female"}, usual="female"))
    made.section("Options", folded=True)
    made.heading("Loan")
    made.add(Field("rate", "Rate", "percent", blank="None"))
    made.add(Field("lapses", "Lapses", "shares", usual=(0.1, 0.05)))
    made.show()
    return made


def test_editors_follow_the_fields(form):
    assert form.entries() == {"insured[0].age": 40, "sex": "female", "rate": None, "lapses": (0.1, 0.05)}


def test_an_edit_names_its_row_and_is_counted_but_filling_is_silent(form, qtbot):
    edits = []
    form.edited.connect(edits.append)
    form.fill({"insured[0].age": 50})
    qtbot.keyClicks(form.editor("rate"), "6")
    assert (edits, form.value("rate"), form.sections[1].badge.text()) == (["rate"], 0.06, "1 set")


def test_unused_rows_take_their_headings_and_section_with_them(form):
    form.use({"rate": False})
    assert form.rows["rate"].headings[0].isHidden()
    assert not form.sections[1].isHidden()
    form.use({"lapses": False})
    assert form.sections[1].isHidden()
    assert [*form.entries()] == ["insured[0].age", "sex"]


def test_an_error_marks_and_unfolds_the_nearest_row(form):
    row = form.mark(InputError("this is too high", "lapses[1]"))
    assert row is form.rows["lapses"]
    assert row.message.text() == "This is too high."
    assert form.sections[1].fold.isChecked()
    assert form.mark(InputError("this is unknown", "other")) is None
    assert not row.wrong


def test_unreadable_text_is_saved_and_restored(form):
    form.editor("insured[0].age").setText("forty")
    state = form.state()
    form.fill({"insured[0].age": 1, "sex": "male"})
    form.restore(*state)
    assert (form.editor("insured[0].age").text(), form.value("sex")) == ("forty", "female")


@pytest.mark.parametrize("sections", [custom_sections, product_sections])
def test_a_row_holds_the_same_value_before_and_after_it_is_built(qtbot, sections):
    qtbot.addWidget(form := Form(lazy=True))
    for title, _, fields in sections():
        form.section(title, folded=True)
        for field in fields:
            if field.type != "table" and field.key != "benefit.amounts":  # These have editors of their own.
                form.add(field)
    waiting = {key: row.value() for key, row in form.rows.items() if not row.is_built}
    assert len(waiting) > 30
    assert {key: form.editor(key).value() for key in waiting} == waiting


def test_a_lazy_form_builds_a_row_when_it_is_filled_or_unfolded(qtbot):
    qtbot.addWidget(form := Form(lazy=True))
    form.section("Client")
    form.add(Field("age", "Age", "whole", usual=40))
    options = form.section("Options", folded=True)
    for key in ("first", "second", "third"):
        form.add(Field(key, key, "percent", usual=0.05))
    form.use({"third": False})
    form.show()
    form.fill({"first": 0.05, "second": 0.06})
    assert [key for key, row in form.rows.items() if row.is_built] == ["age", "second"]
    assert (form.entries(), options.badge.text()) == ({"age": 40, "first": 0.05, "second": 0.06}, "1 set")

    options.fold.click()
    assert [key for key, row in form.rows.items() if row.is_built] == ["age", "first", "second"]
    options.fold.setFocus()
    for key in ("first", "second"):
        form.focusNextChild()
        assert form.focusWidget() is form.editor(key)
