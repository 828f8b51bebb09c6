"""Nothing typed is dropped unasked, or carried to the wrong person."""

from itertools import permutations

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from quoteapp import InputError
from quoteapp.controllers.quote.draft import Draft, keep_draft
from quoteapp.controllers.quote.names import perhaps_same
from quoteapp.quoting.application import CUSTOM, Health, Person
from quoteapp.views.self_test import enter
from quoteapp.views.widgets.fields import NumberField

NAME, TERM = "insured[0].name", "sample-level-term"
ANN = {
    NAME: "Ann Lee",
    "insured[0].born": "3/4/1992",
    "insured[0].sex": "female",
    "insured[0].tobacco": True,
    "insured[0].health": Health(height=170, weight=60),
    "insured[0].risk_class": "Preferred Tobacco",
    "insured[0].table_rating": "D",
    "beneficiary": "Tom Lee",
}
COVER = {"amount": "3m", "term": 30, "frequency": 4, "riders.waiver": True, "riders.return_of_premium": True}


@pytest.fixture
def quote(start):
    return start().quote


def field(quote, key):
    return quote.form.rows[key].editor


def asked(quote):
    assert quote.controller.quotation, quote.controller.error
    return quote.controller.quotation.offer.application


def rename(quote, name, key=NAME):
    enter(quote, {key: name})
    QTest.keyClick(field(quote, key), Qt.Key.Key_Return)


def press_new(quote):
    window = quote.window()
    window.activateWindow()
    QApplication.processEvents()
    assert QTest.qWaitForWindowActive(window)
    QTest.keyClick(window, Qt.Key.Key_N, Qt.KeyboardModifier.ControlModifier)


def test_a_new_quote_asks_about_an_unsaved_one(quote, answers):
    enter(quote, ANN)
    answers.append("Cancel")
    press_new(quote)
    assert asked(quote).insured[0].name == "Ann Lee" and not answers
    answers.append("Save")
    press_new(quote)
    assert asked(quote).insured == (Person(age=35, sex="male"),)
    assert quote.window().show_clients().controller.shown.record.offer.application.beneficiary == "Tom Lee"


def test_a_quote_that_cannot_be_saved_is_not_dropped_unasked(quote, answers, monkeypatch):
    def full(record):
        raise InputError("the disk is full")

    monkeypatch.setattr(quote.window().work.work, "save_quote", full)
    enter(quote, {NAME: "Ann Lee"})
    answers.append("Save")
    quote.new_quote()
    assert field(quote, NAME).text() == "Ann Lee"
    enter(quote, {"amount": "12o"})
    answers.append("Discard")
    quote.new_quote()
    assert "no premium" in answers.asked and field(quote, NAME).text() == ""


@pytest.mark.parametrize("action", ["open", "copy"])
def test_opening_from_clients_asks(quote, answers, action):
    enter(quote, ANN)
    quote.save()
    quote.new_quote()
    enter(quote, {NAME: "Bob Ray"})
    for answer, name in (("Cancel", "Bob Ray"), ("Discard", "Ann Lee")):
        answers.append(answer)
        quote.window().show_clients().quote.buttons[action].click()
        assert asked(quote).insured[0].name == name


def test_an_untouched_or_saved_form_asks_nothing_even_after_a_restart(start, answers):
    quote = start().quote
    for id in ("sample-whole-life", CUSTOM, TERM):
        quote.use_product(id)
        assert not quote.unsaved and quote.not_kept.isHidden()
    enter(quote, ANN)
    quote = start().quote
    assert quote.unsaved
    quote.save()
    (quote := start().quote).new_quote()
    assert field(quote, NAME).text() == answers.asked == ""


def test_a_new_quote_leaves_nothing_in_custom(quote, answers):
    quote.use_product(CUSTOM)
    enter(quote, {"lives[0].name": "Ann Lee", "lives[0].multiplier": "2", "lives[0].smoker": "smoker"})
    answers.append("Discard")
    quote.new_quote()
    quote.use_product(CUSTOM)
    life = asked(quote).request.lives[0]
    assert (asked(quote).insured[0].name, life.multiplier, life.mortality.table) == ("", 1, "soa:3291")


def test_the_entries_come_back_from_any_other_product(quote):
    enter(quote, ANN | COVER)
    before = asked(quote)
    ids = [*quote.window().catalog.titles(), CUSTOM]
    for way in (*([id] for id in ids), ids):
        for id in way:
            quote.use_product(id)
            assert field(quote, "lives[0].name" if id == CUSTOM else NAME).text() == "Ann Lee"
        quote.use_product(TERM)
        assert asked(quote) == before and quote.not_kept.isHidden(), way


def test_a_product_keeps_what_it_allows_and_says_what_it_does_not(start):
    quote = start().quote
    enter(quote, ANN | COVER)
    quote.use_product("sample-rate-card-term")
    now = asked(quote)
    assert (now.amount, now.term, now.frequency, now.riders.waiver) == (1e6, 20, 4, True)
    assert quote.not_kept.isVisible()
    for words in ("$3,000,000", "30 years", "Preferred Tobacco", "Return of premium"):
        assert words in quote.not_kept.text()
    enter(quote, {"amount": "400k"})
    (quote := start().quote).use_product(TERM)
    now = asked(quote)
    assert (now.amount, now.term, now.insured[0].risk_class) == (400_000, 30, "Preferred Tobacco")


def test_a_sum_insured_never_becomes_an_income_nor_a_budget_a_single_premium(quote):
    enter(quote, {"amount": "200k", "insured[0].born": "60"})
    quote.use_product("sample-immediate-annuity")
    assert asked(quote).amount == 12_000 and "means something else" in quote.not_kept.text()
    quote.use_product("sample-whole-life")
    assert asked(quote).amount == 200_000
    enter(quote, {"given": "budget", "budget": "300"})
    quote.use_product("sample-immediate-annuity")
    assert asked(quote).budget is None and "budget" in quote.not_kept.text()
    quote.use_product("sample-whole-life")
    assert asked(quote).budget == 300


def test_a_wrong_entry_costs_no_other_on_switching(quote):
    enter(quote, {"amount": "400k", "term": 15, "insured[0].born": "3/"})
    quote.use_product("sample-endowment")
    enter(quote, {"insured[0].born": "40"})
    assert (asked(quote).amount, asked(quote).term) == (400_000, 15)


def test_custom_quotes_the_same_client(start):
    quote = start().quote
    enter(quote, ANN | COVER)
    age = quote.controller.quotation.offer.insured[0].age
    quote.use_product(CUSTOM)
    request = asked(quote).request
    assert (request.lives[0].age, request.benefit.amount, request.benefit.term) == (age, 3e6, 30)
    assert (field(quote, "lives[0].sex").value(), field(quote, "lives[0].smoker").value()) == (
        "female",
        "smoker",
    )
    assert "ratings" in quote.not_kept.text()
    enter(quote, {"benefit.amount": "600k"})
    (quote := start().quote).use_product(TERM)
    assert (asked(quote).amount, asked(quote).insured[0].table_rating) == (600_000, "D")
    assert asked(quote).insured[0].birth_date


def needs_shown(quote):
    dialog = quote.form.needs.open_calculator()
    texts = [dialog.form.rows[key].editor.text() for key in ("mortgage", "income")]
    dialog.reject()
    return texts


@pytest.mark.parametrize("ending", ["new quote", "new name", "erasing"])
def test_the_needs_stay_with_their_client(start, qtbot, answers, ending):
    quote = start().quote
    rename(quote, "Ann Lee")
    dialog = quote.form.needs.open_calculator()
    qtbot.keyClicks(dialog.form.rows["mortgage"].editor, "180k")
    qtbot.keyClicks(dialog.form.rows["income"].editor, "5o")
    dialog.reject()
    quote = start().quote
    assert needs_shown(quote) == ["180,000", "5o"]
    if ending == "new quote":
        answers.append("Discard")
        quote.new_quote()
    elif ending == "new name":
        rename(quote, "Bob Ray")
    else:
        quote.window().work.erased.emit("Ann Lee")
    assert needs_shown(start().quote) == ["", ""]


def test_another_name_clears_the_last_persons_details_which_can_be_put_back(quote):
    enter(quote, ANN)
    before, notice = asked(quote), quote.form.notices[0]
    enter(quote, {NAME: "Bob"})
    assert notice.isVisible() and "entered for Ann Lee" in notice.text.text()
    rename(quote, "Bob Ray")
    born = before.insured[0].birth_date
    assert asked(quote).insured == (Person(name="Bob Ray", birth_date=born, sex="female"),)
    assert asked(quote).beneficiary == "" and "Birth date or age, Sex" in notice.text.text()
    notice.put_back.click()
    assert notice.isHidden() and asked(quote).insured[0].health == before.insured[0].health
    rename(quote, "Ann Lee")
    rename(quote, "Bob Ray")
    assert asked(quote).insured[0].risk_class == "Preferred Tobacco"


def test_saving_with_the_cursor_still_in_the_name_carries_nothing_over(quote):
    enter(quote, ANN)
    enter(quote, {NAME: "Bob Ray"})
    assert quote.save().record.offer.application.insured[0].table_rating is None


def test_a_similar_name_loses_nothing_but_is_pointed_out(start):
    quote = start().quote
    enter(quote, ANN)
    rename(quote, "ANN LÉE")
    assert quote.form.notices[0].isHidden()
    rename(quote, "Anne Lee")
    notice = (quote := start().quote).form.notices[0]
    assert asked(quote).insured[0].table_rating == "D" and notice.keep.isVisible()
    notice.clear.click()
    assert asked(quote).insured[0].table_rating is None


def test_a_name_typed_last_loses_nothing(quote):
    enter(quote, {key: value for key, value in ANN.items() if key != NAME})
    for name in ("Ann", "Ann Lee"):
        rename(quote, name)
        assert asked(quote).insured[0].table_rating == "D" and quote.form.notices[0].isHidden()
    enter(quote, {NAME: "", "insured[0].table_rating": "B"})
    rename(quote, "Bob Ray")
    assert (asked(quote).insured[0].table_rating, asked(quote).insured[0].health) == ("B", None)


def test_each_life_has_its_own_details(quote):
    quote.use_product("sample-joint-first-death")
    enter(quote, ANN | {"insured[1].name": "Tom Lee", "insured[1].flat_extra": "5"})
    rename(quote, "Sue Lee", "insured[1].name")
    assert [(one.table_rating, one.flat_extra) for one in asked(quote).insured] == [("D", 0), (None, 0)]


def test_nothing_reaches_the_next_person_by_way_of_another_product(quote):
    enter(quote, {NAME: "Ann Lee", "insured[0].risk_class": "Preferred Plus"})
    quote.use_product("sample-whole-life")
    rename(quote, "Bob Ray")
    quote.use_product(TERM)
    assert asked(quote).insured[0].risk_class is None
    enter(quote, {"insured[0].table_rating": "D"})
    quote.use_product(CUSTOM)
    enter(quote, {"lives[0].multiplier": "2"})
    rename(quote, "Cy Young", "lives[0].name")
    assert asked(quote).request.lives[0].multiplier == 1
    quote.use_product(TERM)
    assert asked(quote).insured == (Person(name="Cy Young", age=35, sex="male"),)


def test_erasing_the_last_client_spares_the_next_ones_quote(quote, home):
    enter(quote, ANN)
    quote.use_product(CUSTOM)
    quote.use_product(TERM)
    rename(quote, "Bob Ray")
    quote.window().work.erased.emit("Ann Lee")
    assert asked(quote).insured[0].name == "Bob Ray" and quote.form.notices[0].isHidden()
    (draft,) = (path.read_text(encoding="utf-8") for path in (home / "drafts").glob("*.json"))
    assert "Bob Ray" in draft and "Ann Lee" not in draft


@pytest.mark.parametrize("new", ["Jhon Smith", "John Smiht", "JohnSmith", "John A. Smith", "J Smith", "John"])
def test_a_correction_is_not_taken_for_another_person(new):
    assert all(perhaps_same(*pair) for pair in permutations(("John Smith", new)))


@pytest.mark.parametrize("new", ["Mary Smith", "John Baker", "Bob", "王伟"])
def test_another_person_is_not_taken_for_a_correction(new):
    assert not any(perhaps_same(*pair) for pair in permutations(("John Smith", new)))


def test_an_untouched_form_opens_each_product_on_its_own_usual_case(start):
    quote = start().quote
    usual = quote.form.entries()
    quote.use_product("sample-immediate-annuity")
    assert quote.form.value("insured[0].born") == 50
    quote.use_product("us-fegli-option-b")
    quote.use_product("sample-level-term")
    assert quote.form.entries() == usual


def test_the_form_behind_outlives_a_start_in_which_it_is_never_shown(start):
    quote = start().quote
    quote.use_product("custom")
    quote.form.editor("interest").setText("3.25")
    quote.use_product("sample-whole-life")
    quote.form.editor("insured[0].table_rating").set_value("C")
    start().quote.form.editor("amount").setText("70000")
    (quote := start().quote).use_product("custom")
    assert quote.form.value("interest") == 0.0325
    start().quote.form.editor("interest").setText("3.5")
    form = start().quote.product_form
    assert (form.id, form.value("insured[0].table_rating")) == ("sample-whole-life", "C")


def test_a_draft_of_a_product_that_is_gone_does_not_take_another_products_name(start):
    keep_draft(start().quote._drafts, Draft("old-term", {NAME: "Ann Lee", "insured[0].flat_extra": 3}, {}))
    quote = start().quote
    assert quote.product.currentText() == "old-term" and quote.controller.error.field == "product"
    quote.use_product(TERM)
    assert (asked(quote).insured[0].name, asked(quote).insured[0].flat_extra) == ("Ann Lee", 3)


def test_a_choice_that_only_another_product_offers_outlives_a_restart(start):
    quote = start().quote
    quote.use_product("sample-disability-income")
    enter(quote, {"waiting_days": 180})
    before = asked(quote)
    quote.use_product(TERM)
    (quote := start().quote).use_product("sample-disability-income")
    assert asked(quote) == before and before.inputs["waiting_days"] == 180


@pytest.mark.parametrize("first", [TERM, CUSTOM])
def test_unreadable_entries_are_kept_after_a_change_of_product(start, first):
    quote = start().quote
    quote.use_product(first)
    for row in quote.form.rows.values():
        if isinstance(row.editor, NumberField):
            row.editor.setText("1,x")
    quote.use_product("sample-whole-life")
    quote.form.editor("owner").setText("Tom Lee")
    before = quote.form.state()[1]
    quote.finish_draft()
    form = start().quote.form
    assert (form.value("owner"), form.state()[1]) == ("Tom Lee", before)
