"""The numbers shown, calculated as shown, give the premium shown."""

import ast
import math
import operator
import re

import pytest

from quoteapp.common.language import shown, translating
from quoteapp.engine.illustration import breakdown
from quoteapp.engine.life_table.columns import TableQuery, table_sheet
from quoteapp.engine.parsing import parse_request
from quoteapp.engine.pricing import quote
from quoteapp.engine.request import Mortality
from quoteapp.engine.working.premiums import working
from quoteapp.library.catalog import Library
from tests.engine.contracts import any_quotes, simple
from tests.pseudo import Pseudo

OPERATIONS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}


def calculate(text):
    def value(node):
        if isinstance(node, ast.BinOp):
            return OPERATIONS[type(node.op)](value(node.left), value(node.right))
        return ast.literal_eval(node)

    return value(ast.parse(text.replace(",", "").replace("×", "*").replace("−", "-"), mode="eval").body)


def assert_rounds_to(value, text):
    mantissa, _, exponent = text.partition("e")
    last_place = 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
    assert abs(value - calculate(text)) <= last_place / 2 + 1e-13 * abs(value), (value, text)


def plain(text):
    return re.sub("<[^>]*>", "", text)


def test_every_kind_of_contract(library):
    routes = set()
    for priced in any_quotes(library, 400):
        steps = working(priced)
        for index, step in enumerate(steps):
            if step.table is None:
                assert_rounds_to(calculate(step.numbers), step.result)
            else:
                for _, *factors, product in step.table.rows:
                    if all(factors):
                        assert_rounds_to(math.prod(map(calculate, factors)), product)
                assert_rounds_to(sum(calculate(row[-1]) for row in step.table.rows), step.result)
            assert_rounds_to(calculate(step.result), step.rounded)
            if step.symbol not in ("P<sub>net</sub>", "G", "P"):
                assert any(step.result in later.numbers for later in steps[index + 1 :]), step
        shown, result = {step.symbol: step.rounded for step in steps}, priced.result
        assert_rounds_to(result.net_single_premium, shown["P"])
        net = shown.get("P<sub>net</sub>", shown["P"])
        assert_rounds_to(result.net_premium, net)
        assert_rounds_to(result.gross_premium, shown.get("G", net))
        if priced.request.premium.budget:
            assert_rounds_to(result.amount, shown["S"])
        routes.add((priced.request.benefit.kind, any(step.table for step in steps)))
    assert len(routes) == 10


def test_cristea_and_mitu_term_insurance(library):
    benefit = {"kind": "term", "amount": 10_000, "term": 12}
    request = simple(benefit, 35, {"table": "romania-commutation"}, 0.2, premium={"frequency": "single"})
    single, expenses, gross = working(quote(parse_request({**request, "expenses": {"issue": 80}}), library))
    assert plain(single.formula) == "S × A135:12| = S × (M35 − M47) / D35"
    assert (single.numbers, single.result) == ("10,000 × (4.46794 − 1.10180) / 157.56222", "213.64")
    assert "96,458 lives at age 10" in single.note
    assert (expenses.result, gross.numbers, gross.result) == ("80.00", "213.64 + 80.00", "293.64")


@pytest.mark.parametrize(
    ("benefit", "symbol"),
    [
        ({"kind": "whole_life", "claims": "immediate", "deferral": 5}, "5|Ā[38]+2"),
        ({"kind": "endowment", "term": 9, "pattern": "increasing"}, "(IA)[38]+2:9|"),
        ({"kind": "pure_endowment", "term": 9}, "9E[38]+2"),
        ({"kind": "annuity", "frequency": 12, "timing": "arrears"}, "a(12)[38]+2"),
    ],
)
def test_notation_on_a_select_table(library, benefit, symbol):
    request = simple({**benefit, "amount": 1000}, 40, {"table": "soa:3291"})
    request["lives"][0]["duration"] = 2
    single = next(step for step in working(quote(parse_request(request), library)) if step.symbol == "P")
    assert plain(single.formula).startswith(f"S × {symbol} = ")


def test_the_commutation_numbers_are_those_of_the_tables_workspace(library):
    request = simple({"kind": "whole_life", "amount": 1000}, 40, {"table": "soa:3291"})
    single = working(quote(parse_request(request), library))[0]
    columns = table_sheet(TableQuery(Mortality(table="soa:3291"), 0.05, 40), library).columns
    assert single.numbers == f"1,000 × {columns['Mx'][0]:,.5f} / {columns['Dx'][0]:,.5f}"


@pytest.mark.parametrize(
    ("benefit", "premium"),
    [
        ({"kind": "endowment", "amount": 50_000, "term": 10, "growth": 0.02}, {"frequency": 12}),
        ({"kind": "term", "term": 10, "claims": "immediate"}, {"budget": 500}),
        ({"kind": "annuity", "amount": 1000, "guarantee": 5, "deferral": 5}, {}),
    ],
)
def test_every_word_of_the_working_and_the_breakdown_is_marked(benefit, premium):
    costs = {"issue": 50, "issue_per_thousand": 1, "yearly": 5, "settlement": 20, "margin": 0.1}
    fields = simple(benefit, premium=premium, expenses=costs | {"premium_rate": 0.1, "commission": [0.2]})
    priced = quote(parse_request(fields), Library())
    texts = [text for step in working(priced) for text in (step.title, step.symbol, step.formula, step.note)]
    with translating(Pseudo()):
        translated = [shown(text) for text in (*texts, *(share.label for share in breakdown(priced)))]
    assert [text for text in translated if re.search("[a-z]{3}", re.sub("<[^>]*>", " ", text))] == []
