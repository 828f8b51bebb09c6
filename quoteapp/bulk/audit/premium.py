"""The audit workbook's first sheet: the inputs, and the premium from the commutation numbers."""

import math

from quoteapp.bulk.audit.formulas import Term, add_up, call, choose, smaller, term
from quoteapp.bulk.audit.pages import SHARE, Page
from quoteapp.bulk.audit.table import CommutationSheet
from quoteapp.common.messages import joined, message
from quoteapp.engine.pricing import Quote
from quoteapp.engine.request import YieldCurve
from quoteapp.sheets.writing import MONEY

FACTOR = "0.00000000"
_CLAIMS_A_YEAR = {"end_of_half_year": 2, "end_of_quarter": 4, "end_of_month": 12}
_EXPENSES = {
    "issue": (message("Issue expense"), MONEY),
    "issue_per_thousand": (message("Issue expense per 1,000"), "0.00##"),
    "yearly": (message("Yearly expense"), MONEY),
    "yearly_per_thousand": (message("Yearly expense per 1,000"), "0.00##"),
    "settlement": (message("Expense with each claim"), MONEY),
    "premium_rate": (message("Share of every premium"), SHARE),
    "issue_premium_rate": (message("Further share of the first premium"), SHARE),
    "margin": (message("Margin on the benefits"), SHARE),
}


class Contract:
    """Writes the inputs, and then the premium on any sheet of commutation numbers."""

    def __init__(self, page: Page, quote: Quote) -> None:
        self._page, self._request = page, quote.request
        request, benefit, line = quote.request, quote.request.benefit, page.line
        page.heading(message("Contract"))
        self.amount = line(
            message("Amount"),
            quote.result.amount,
            MONEY,
            message("A year's total") if benefit.kind == "annuity" else "",
        )
        assert not isinstance(request.interest, YieldCurve), "audit_fault declines a yield curve"
        self._interest = line(
            message("Interest"), request.interest, SHARE, message("i, effective for a year")
        )
        self.discount = line(
            message("Discount factor"), term(1) / (1 + self._interest), FACTOR, "v = 1 / (1 + i)"
        )
        self._start = (
            line(message("Deferral in years"), benefit.deferral, "0") if benefit.deferral else term(0)
        )
        self._end = None
        if benefit.term is not None:
            self._end = line(message("Term in years"), benefit.term, "0")
            if benefit.deferral:
                self._end = line(message("Years until the cover ends"), self._start + self._end, "0")
        self._paying = self._start if benefit.kind == "annuity" else self._end
        if request.premium_frequency == "single":
            self._paying = term(1)
        elif request.premium.years is not None:
            self._paying = line(message("Years of premiums"), request.premium.years, "0")
        self._guarantee = (
            line(message("Years guaranteed"), benefit.guarantee, "0") if benefit.guarantee else None
        )

    def add_expenses(self) -> None:
        costs, line = self._request.expenses, self._page.line
        self._page.heading(message("Expenses"))
        self._costs = {
            name: line(label, getattr(costs, name), style) for name, (label, style) in _EXPENSES.items()
        }
        self._commission = [
            line(
                message("Commission in year {year} and later", year=year)
                if year == len(costs.commission)
                else message("Commission in year {year}", year=year),
                share,
                SHARE,
            )
            for year, share in enumerate(costs.commission, 1)
        ]

    def gross_premium(self, table: CommutationSheet, heading: str) -> Term:
        line, costs, annuity = self._page.line, self._costs, self._request.benefit.kind == "annuity"
        self._page.heading(heading)
        first = line(message("D at issue"), table.at("D", term(0)), "#,##0.0000")

        def life_annuity(label: str, end: Term | None) -> Term:
            return line(
                label,
                _between(table, "N", term(0), end) / first,
                FACTOR,
                message("{symbols} / D at issue", symbols=_symbols("N", end)),
            )

        paid, symbols = self._income(table) if annuity else self._insurance(table)
        benefits = line(
            message("Value of a benefit of 1"),
            paid / first,
            FACTOR,
            message("{symbols}, over D at issue", symbols=symbols),
        )
        premiums = life_annuity(message("Value of premiums of 1"), self._paying)
        upkeep = life_annuity(message("Value of 1 a year while in force"), self._end)
        kept = premiums * (1 - costs["premium_rate"]) - costs["issue_premium_rate"]
        if self._commission:
            shares = table.commission(self._commission, self._paying or term(table.count)) / first
            kept -= line(
                message("Value of the commission on premiums of 1"),
                shares,
                FACTOR,
                message("Sum of share × D, over D at issue"),
            )
        single = line(
            message("Net single premium"),
            self.amount * benefits,
            MONEY,
            message("Amount × value of a benefit of 1"),
        )
        line(
            message("Net premium"),
            single / premiums,
            MONEY,
            message("Net single premium / value of premiums of 1"),
        )
        thousands = self.amount / 1000
        spent = costs["issue"] + costs["issue_per_thousand"] * thousands
        spent += (costs["yearly"] + costs["yearly_per_thousand"] * thousands) * upkeep
        spent = line(
            message("Value of the expenses"),
            spent if annuity else spent + costs["settlement"] * benefits,
            MONEY,
            message("All but the shares of premiums"),
        )
        kept = line(
            message("Value of what is kept of premiums of 1"),
            kept,
            FACTOR,
            message("After the shares of premiums and commission"),
        )
        gross = (single * (1 + costs["margin"]) + spent) / kept
        return line(
            message("Gross premium"),
            gross,
            MONEY,
            message("(Net single premium with its margin + expenses) / what is kept"),
        )

    def _insurance(self, table: CommutationSheet) -> tuple[Term, str]:
        benefit, parts = self._request.benefit, []
        if benefit.kind != "pure_endowment":
            deaths, symbols = _between(table, "M", self._start, self._end), _symbols("M", self._end)
            if benefit.claims != "end_of_year":
                deaths *= self._page.line(
                    message("Interest for earlier claims"), self._earlier(), FACTOR, self._earlier_words()
                )
                symbols = message("{symbols} × that interest", symbols=symbols)
            parts.append((deaths, symbols))
        if benefit.matures and self._end is not None:
            parts.append((table.at("D", self._end), message("D at the end")))
        return add_up(part for part, _ in parts), joined((symbols for _, symbols in parts), " + ")

    def _earlier(self) -> Term:
        """Return the interest factor from a claim's payment to the year's end. It holds at 0% too."""
        claims, rate = self._request.benefit.claims, self._interest
        if claims == "mid_year":
            return (1 + rate) ** 0.5
        if claims == "immediate":
            tiny = call("ABS", abs, rate).below(1e-6)
            return choose(tiny, 1 + rate / 2, rate / call("LN", math.log, 1 + rate))
        count = _CLAIMS_A_YEAR[claims]
        return add_up((1 + rate) ** (term(part) / count) for part in range(count)) / count

    def _earlier_words(self) -> str:
        claims = self._request.benefit.claims
        symbol = "i / δ" if claims == "immediate" else f"i / i({_CLAIMS_A_YEAR.get(claims)})"
        return (
            "(1 + i)^½"
            if claims == "mid_year"
            else message("{symbol}, as deaths are uniform within each year", symbol=symbol)
        )

    def _income(self, table: CommutationSheet) -> tuple[Term, str]:
        benefit, line, v = self._request.benefit, self._page.line, self.discount
        count, late = int(benefit.frequency), benefit.timing == "arrears"
        times = [term(part + late) / count for part in range(count)]
        start, symbols = self._start, _symbols("N", self._end)
        year = term(1)
        if count > 1 or late:
            year = line(
                message("Value of a year's income, at its start"),
                add_up(v**at for at in times) / count,
                FACTOR,
                "a",
            )
        certain = None
        if (years := self._guarantee) is not None:
            years = years if self._end is None else smaller(years, self._end - start)
            sure = choose(call("ABS", abs, self._interest).below(1e-9), years, (1 - v**years) / (1 - v))
            certain, start = (
                line(message("Value of the guaranteed years"), sure * year, FACTOR) * table.at("D", start),
                start + years,
            )
        value = _between(table, "N", start, self._end)
        if count > 1 or late:
            missed = add_up(at * v**at for at in times) / count / v
            lost = line(message("Income lost by a death, at the year's end"), missed, FACTOR, "b")
            value = year * value - lost * _between(table, "M", start, self._end)
            symbols = message("a × {symbols} − b × the same in M", symbols=symbols)
        if certain is None:
            return value, symbols
        return certain + value, message(
            "Guaranteed years × D at the start, and after them {symbols}", symbols=symbols
        )


def _between(table: CommutationSheet, letter: str, start: Term, end: Term | None) -> Term:
    return table.at(letter, start) if end is None else table.at(letter, start) - table.at(letter, end)


def _symbols(letter: str, end: Term | None) -> str:
    return (
        message("{letter} at the start", letter=letter)
        if end is None
        else message("({letter} at the start − {letter} at the end)", letter=letter)
    )
