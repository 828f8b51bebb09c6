"""The rows of the custom form, and the tables that each of its lives can move between."""

from datetime import date
from typing import Any

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import shown, tr
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.quote.product_fields import Sections, start_from
from quoteapp.controllers.quote.request import ANNUITY, LIVES, TESTING
from quoteapp.engine import fields
from quoteapp.engine.insurer.fields import BASIS, EXPECTANCY, LAPSES, PROFIT_TEST
from quoteapp.engine.request import Mortality
from quoteapp.library.model import TableInfo
from quoteapp.quoting.fields import PARTIES, PERSON
from quoteapp.quoting.pricing_terms import TERMS, TITLES

_COVER = (
    *(
        "benefit.kind",
        "given",
        "benefit.amount",
        f"benefit.amount{ANNUITY}",
        "premium.budget",
        "benefit.amounts",
    ),
    *("benefit.term", f"benefit.deferral{ANNUITY}", f"benefit.term{ANNUITY}", "benefit.frequency"),
    *("premium.frequency", "premium.years"),
)
_OPTIONS = ("deferral", "pattern", "growth", "claims", "timing", "guarantee")


def custom_sections() -> Sections:
    known = fields.REQUEST | {"given": start_from(amounts=tr("Amounts year by year"))}
    known |= {key + ANNUITY: field.but(key=key + ANNUITY) for key, field in fields.ANNUITY.items()}
    (*client, table), adjustments = _life(LIVES[0])
    shares = [fields.STATUS, known["benefit.survivor_share"], known["benefit.reduces_on"]]
    names = zip(LIVES, (tr("Client"), tr("Second life")), strict=True)
    return [
        (tr("Client"), False, client),
        (tr("Cover"), False, [known[key] for key in _COVER]),
        (tr("Basis"), False, [table, fields.INTEREST_OR_CURVE.but(help=tr("Effective yearly rate"))]),
        (tr("Expenses"), True, fields.EXPENSES.values()),
        (
            tr("Benefit options"),
            True,
            [*(known[f"benefit.{key}"] for key in _OPTIONS), *fields.SURRENDER.values()],
        ),
        (tr("Mortality adjustments"), True, adjustments),
        (tr("Second life"), True, [*shares, *(field for part in _life(LIVES[1]) for field in part)]),
        *((shown(TITLES[section]), True, its) for section, its in TERMS.items()),
        (tr("Profit test"), True, _profit_test()),
        (tr("Methods"), True, fields.METHODS.values()),
        (tr("Block of policies"), True, fields.PORTFOLIO.values()),
        (
            tr("Names"),
            True,
            [*(PERSON["name"].but(label=name).under(life) for life, name in names), *PARTIES.values()],
        ),
    ]


def _profit_test() -> list[Field]:
    reserves = {"net": tr("Net premium reserves"), "zeroised": tr("Zeroised"), "none": tr("None")}
    return [
        Field(TESTING, tr("Test the profit"), "tick", tr("See the Profit tab")),
        PROFIT_TEST["profit_test.target_margin"],
        PROFIT_TEST["profit_test.premium"],
        BASIS["interest"].under("profit_test.basis").but(label=tr("Interest earned")),
        BASIS["multiplier"].under("profit_test.basis").but(label=tr("Mortality met")),
        PROFIT_TEST["profit_test.expenses"],
        LAPSES.under("profit_test").but(label=tr("Lapses met"), blank=tr("As priced")),
        PROFIT_TEST["profit_test.discount"],
        Field("profit_test.reserves", tr("Reserves held"), "choice", choices=reserves),
    ]


def _life(path: str) -> tuple[list[Field], list[Field]]:
    """Give the fields of the person and their table, and then those that adjust the table."""
    life, year = dict(fields.LIFE), "mortality.improvement.issue_year"
    life[year] = life[year].but(usual=date.today().year)
    person = [life.pop("age"), PERSON["sex"], Field("smoker", tr("Tobacco"), "choice"), life.pop("mortality")]
    return [field.under(path) for field in person], [
        field.under(path) for field in (EXPECTANCY, *life.values())
    ]


class LifeTables:
    """Finds the versions of a table for another sex or tobacco status."""

    def __init__(self, tables: LibraryController) -> None:
        self._tables = tables

    def mortality(self, id: str) -> Mortality:
        return Mortality(table=id)

    def info(self, mortality: Mortality) -> TableInfo | None:
        """A law, a mixture and a table that has been removed have none."""
        try:
            return self._tables.entry(mortality.table or "").info
        except InputError:
            return None

    def version(self, mortality: Mortality, **wanted: Any) -> Mortality | None:
        info = self.info(mortality)
        sibling = self._tables.library.sibling(info.id, **wanted) if info else None
        return self.mortality(sibling.info.id) if sibling else None

    def scales(self) -> dict[str, str]:
        return {entry.info.id: entry.info.name for entry in self._tables.library.scale_entries()}
