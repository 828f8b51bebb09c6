"""An illustration as a workbook of live formulas: its inputs by year, each scale's steps, and the ledger."""

from collections.abc import Callable

from quoteapp import __version__
from quoteapp.actuarial.accounts.roll import Opening
from quoteapp.actuarial.arrays import by_year
from quoteapp.bulk.audit.account_steps import FACTOR, Row, StepSheet
from quoteapp.bulk.audit.formulas import Operand, Term, choose, formula_workbook, larger, term
from quoteapp.bulk.audit.pages import SHARE, Page, Table
from quoteapp.common.messages import message
from quoteapp.engine.accounts.basis import Terms, opening_of, rules_of
from quoteapp.engine.accounts.fields import FIELDS, SCALE, SCALES
from quoteapp.engine.accounts.illustration import Illustration
from quoteapp.engine.accounts.request import ScaleName
from quoteapp.sheets.writing import MONEY

_PLAN = {
    "premium": (FIELDS["premium"].label, MONEY),
    "withdrawal": (FIELDS["withdrawals"].label, MONEY),
    "loan": (FIELDS["loans"].label, MONEY),
    "amount_change": (FIELDS["amount_changes"].label, MONEY),
    "surrender_charge": (FIELDS["surrender_charge"].label, MONEY),
    "surrender_rate": (FIELDS["surrender_rate"].label, SHARE),
    "no_lapse_premium": (FIELDS["contract.no_lapse_premium"].label, MONEY),
    "corridor": (FIELDS["corridor"].label, "0.0000"),
    "coi_discount": (FIELDS["coi_discount"].label, SHARE),
}
_TERMS = {
    "coi": (message("Insurance rate for one step"), FACTOR),
    "index_credit": (message("Index credit"), SHARE),
} | {name: (SCALE[name].label, MONEY if SCALE[name].type == "money" else SHARE) for name in Terms._fields[2:]}


def account_workbook(made: Illustration, translate: Callable[[str], str] = str) -> bytes:
    request = made.request
    page = Page("Policy", message("Audit of an illustration"), (), made.result.warnings)
    page.say(
        message(
            "Made by quoteapp {version}. Change any blue figure, on any sheet, and the rest follows.",
            version=__version__,
        )
    )
    if request.guaranteed is None:
        page.say(message("These values are not guaranteed."))
    else:
        page.say(message("The midpoint and current values are not guaranteed."))
    if request.solve is not None:
        page.say(message("The sum that was solved for is on the sheet Plan. It is not solved again here."))
    page.heading(message("Policy"))
    for key in ("option", "steps", "frequency", "at_risk"):
        page.say(FIELDS[key].stated(getattr(request, key)))
    for key in ("index_segments", "limit_draws", "lapse_on"):
        page.say(FIELDS[f"contract.{key}"].stated(getattr(request.contract, key)))
    given = zip(("amount", "opening_value", "opening_loan"), opening_of(request), strict=True)
    opening = Opening(*(page.line(FIELDS[key].label, value, MONEY) for key, value in given))
    grace: Operand = 0
    if request.contract.grace_months:
        grace = page.line(message("Months of grace"), request.contract.grace_months, "0")

    plan, ledger = Table("Plan"), Table("Ledger")
    plans = _plan_rows(made, plan)
    rate_sheets = {scale: Table(f"{scale.capitalize()}Rates") for scale in request.scales}
    terms = _terms_rows(made, rate_sheets)
    sheets = [page.sheet, ledger.sheet, plan.sheet]
    for year in range(1, request.years + 1):
        ledger.put(year, "year", message("Year"), term(year), "0")
    for scale in request.scales:
        steps = StepSheet(scale.capitalize(), rules_of(request), opening, grace)
        for year, rows in enumerate(zip(plans, terms[scale], strict=True), 1):
            end = steps.add_year(rate_sheets[scale], rows[0] | rows[1])
            value = _add_ledger(ledger, scale, year, rows[0], end, request.option == "increasing")
            shown = made.result.ledgers[scale].value[year]
            label = message("{scale}: difference from the value illustrated", scale=SCALES[scale])
            ledger.put(year, f"{scale}.difference", label, value - Term(f"({shown!r})", shown), "0.000000")
        sheets += [rate_sheets[scale].sheet, steps.table.sheet]
    return formula_workbook(sheets, translate)


def _plan_rows(made: Illustration, plan: Table) -> list[Row]:
    columns = made.plan._asdict() | {
        "corridor": made.basis.rates("current").corridor,
        "coi_discount": by_year(made.request.coi_discount, made.request.years),
    }
    if made.request.contract.no_lapse_premium is None:
        del columns["no_lapse_premium"]
    rows = []
    for year in range(1, made.request.years + 1):
        plan.put(year, "year", message("Year"), term(year), "0")
        rows.append(
            {
                name: plan.put(year, name, _PLAN[name][0], float(column[year - 1]), _PLAN[name][1])
                for name, column in columns.items()
            }
        )
    return rows


def _terms_rows(made: Illustration, sheets: dict[ScaleName, Table]) -> dict[ScaleName, list[Row]]:
    """Write each scale's rates by year. The midpoint comes last, as its cells average the other two."""
    rows: dict[ScaleName, list[Row]] = {}
    for scale in sorted(sheets, key=lambda scale: scale == "midpoint"):
        rows[scale] = []
        for index in range(made.request.years):
            sheets[scale].put(index + 1, "year", message("Year"), term(index + 1), "0")
            row = {}
            for name, (label, style) in _TERMS.items():
                content: Operand = float(getattr(made.basis.terms[scale], name)[index])
                if scale == "midpoint":
                    content = (rows["guaranteed"][index][name] + rows["current"][index][name]) / 2
                row[name] = sheets[scale].put(index + 1, name, label, content, style)
            rows[scale].append(row)
    return rows


def _add_ledger(ledger: Table, scale: ScaleName, year: int, plan: Row, end: Row, increasing: bool) -> Term:
    """Writes one scale's figures at the year's `end`, and gives the cell of its value."""
    name, value, loan = SCALES[scale], end["value"], end["loan"]
    surrender = value * (1 - plan["surrender_rate"]) - plan["surrender_charge"] - loan
    benefit = larger(
        plan["corridor"] * value, end["amount"] + larger(value, 0) if increasing else end["amount"]
    )
    cell = ledger.put(year, f"{scale}.value", message("{scale}: account value", scale=name), value)
    for key, label, figure in (
        ("surrender", message("{scale}: surrender value", scale=name), surrender),
        ("benefit", message("{scale}: death benefit", scale=name), benefit - loan),
    ):
        ledger.put(year, f"{scale}.{key}", label, choose(end["in_force"], larger(figure, 0), 0))
    return cell
