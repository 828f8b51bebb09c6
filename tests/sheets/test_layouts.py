import json
import re

import pytest

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field, declared
from quoteapp.sheets.layouts.ages import AGE, AgeSpan, read_age, without_shared_ends
from quoteapp.sheets.layouts.applied import Role
from quoteapp.sheets.layouts.document import layout_as_json, layout_from_file, layout_from_json
from quoteapp.sheets.layouts.editing import fixing, skipping
from quoteapp.sheets.layouts.proposal import Proposal, label_question, setting_question
from quoteapp.sheets.layouts.reading import apply_layout, open_book
from quoteapp.sheets.layouts.subject import Dimension, Subject

SUBJECT = Subject(
    {
        "age": AGE,
        "sex": Dimension(Field("sex", "Sex", "choice"), lambda label, _: {"M": "m", "F": "f"}.get(label)),
        "tobacco": Dimension(
            Field("tobacco", "Tobacco", "tick"), lambda label, _: label if isinstance(label, bool) else None
        ),
    },
    declared(Field("per", "Per", "number", low=0, high=1e6, above=True)),
)
CARD = "Rates\n\nAge,M,,Damen,,Fee\n0,$1.040,$2.5,3,-,60\n1-4,5,6,N/A,8,\nChildren,9,9,9,9,\n"
BLOCK = {"cells": "B4:E6", "down": {"age": "A"}, "across": {"sex": 3, "tobacco": [False, True, False, True]}}
LAYOUT = {"per": 1000, "blocks": [BLOCK], "labels": {"Damen": "F", "Children": None, "0": False}}


def applied(text=CARD, **changes):
    layout = layout_from_json(LAYOUT | changes, SUBJECT)
    return apply_layout(layout, open_book(text.encode(), layout), SUBJECT)


def test_each_figure_has_its_cell_labels_and_meanings():
    found = applied().checked()
    assert [one.value for one in found.figures] == [1.04, 2.5, 3, 5, 6, 8]
    last = found.figures[-1]
    assert (last.place.address, last.labels["sex"].text, last.labels["sex"].place.address) == (
        "E5",
        "Damen",
        "D3",
    )
    assert last.meanings == {"per": 1000, "age": AgeSpan(1, 4), "sex": "f", "tobacco": True}
    assert found.figures[0].meanings["age"] == AgeSpan(0, 0)
    assert found.left_out_note() == "5 numbers are left out: B6:E6, F4."
    roles = found.roles("")
    assert (roles[3, 0], roles[3, 4].kind, roles[3, 5].kind) == (Role("label", ("age",)), "gap", "left_out")


def test_json_comes_back_the_same():
    block = BLOCK | {"sheet": "S", "where": {"AA": "x"}, "skip": [5, "C"], "down": {"age": "A+B"}, "per": 1}
    document = LAYOUT | {"blocks": [block], "separator": ";", "decimal_mark": ","}
    assert layout_as_json(layout_from_json(document, SUBJECT)) == document


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"cells": "4B"}, "cells"),
        ({"down": {"age": 1}}, "down.age"),
        ({"down": {"size": "A"}}, "down.size"),
        ({"across": {"sex": ["M"]}}, "across.sex"),
        ({"per": 0}, "per"),
        ({"pre": 1}, "pre"),
        ({"age": 4}, "age"),
    ],
)
def test_a_faulty_layout_names_its_field(change, field):
    with pytest.raises(InputError) as raised:
        applied(blocks=[BLOCK | change])
    assert raised.value.field == f"layout.blocks[0].{field}"


@pytest.mark.parametrize(
    ("text", "changes", "reason"),
    [
        (CARD, {"labels": {"Children": None}}, "“Damen” at cell D3 is not understood as Sex"),
        (CARD.replace("N/A", "#N/A"), {}, "cell D5: the cell shows the error #N/A"),
        (CARD.replace("N/A", "ask"), {}, "“ask” in cell D5 is not a number"),
        (CARD.replace("$1.040,$2.5", "1.040,2").replace("5,6", ",6"), {}, "decimal point or a decimal comma"),
        (CARD, {"blocks": [BLOCK | {"sheet": "S"}]}, "no sheet “S”"),
        (CARD, {"blocks": [BLOCK, {"cells": "Z90:Z9999999"}]}, "holds no figures"),
    ],
)
def test_nothing_is_guessed(text, changes, reason):
    with pytest.raises(InputError, match=re.escape(reason)):
        applied(text, **changes).checked()


def test_where_keeps_rows_and_figures_that_clash_are_found():
    text, block = "30|1|a\n30|2|b \n31|3|b\n", {"cells": "B1:B3", "down": {"age": "A"}}
    assert [one.value for one in applied(text, blocks=[block | {"where": {"C": "b"}}]).figures] == [2, 3]
    assert [(a.value, b.value) for a, b in applied(text, blocks=[block]).clashes()] == [(1, 2)]


@pytest.mark.parametrize(
    ("label", "span"),
    {
        35: "35",
        "2 years": "2",
        "35 through 39": "35-39",
        "19 to 24 years": "19-24",
        "less than 35": "0-34",
        "Under age 35": "0-34",
        "29 and under": "0-29",
        "60 and over": "60+",
        "80 ou mais": "80+",
        "100이상": "100+",
        "Female age 40": "40",
        "40-35": None,
        "2019": None,
        True: None,
    }.items(),
)
def test_age_labels(label, span):
    assert (read_age(label) and read_age(label).text) == span


def test_spans_that_share_their_ends_leave_the_upper_one_out():
    for labels, meant in (("0-1 1-5 5-10", "0 1-4 5-9"), ("0 1-4 5-9", "0 1-4 5-9")):
        spans = [*map(read_age, labels.split())]
        assert [without_shared_ends(spans)[span].text for span in spans] == meant.split()


def test_answers_and_edits_change_the_layout_and_close_questions():
    found = applied(labels={})
    unit = setting_question("per", "Per what?", {1: "1", 100: "100"})
    sex = label_question("sex", "Who?", "Damen", {"F": "Women"})
    proposal = Proposal(found.layout, (unit, sex))
    assert proposal.answered(unit, unit.choices[-1]) == proposal
    assert proposal.answered(sex, sex.choices[-1]).layout.labels == {"Damen": None}
    assert proposal.answered(unit, unit.choices[1]).layout.fixed == {"per": 100}
    proposal = proposal.answered(sex, sex.choices[0])
    proposal = proposal.edited(skipping(proposal.layout, (), rows=[5]))
    assert proposal.questions == (unit,)
    assert len(apply_layout(proposal.layout, found.book, SUBJECT).checked().figures) == 6
    assert not proposal.edited(fixing(proposal.layout, "per", 500)).questions


@pytest.mark.parametrize("row", [5, 5.0, "5"])
def test_a_row_may_be_written_as_any_whole_number(row):
    given = BLOCK | {"across": {"sex": row}, "skip": [row, "C"]}
    [block] = layout_from_json(LAYOUT | {"blocks": [given]}, SUBJECT).blocks
    assert (block.across["sex"].indexes, block.skipped_rows, block.skipped_columns) == ((4,), {4}, {2})


def test_a_layout_file_with_doubtful_letters_is_refused_with_the_remedy(tmp_path):
    text = json.dumps(LAYOUT | {"labels": {"Женщины": "F", "Männer": "M"}}, ensure_ascii=False)
    (path := tmp_path / "layout.json").write_bytes(text.encode())
    assert layout_from_file(path, SUBJECT).labels == {"Женщины": "F", "Männer": "M"}
    for data in text.encode("cp1251", "replace"), text.encode().replace("ä".encode(), b"\xc3"):
        path.write_bytes(data)
        with pytest.raises(InputError, match="save it as UTF-8"):
            layout_from_file(path, SUBJECT)
