"""The steps of a quote's working, and the precision to which their numbers are printed."""

from dataclasses import dataclass, replace

from quoteapp.common.messages import joined
from quoteapp.engine.working.formula import (
    Formula,
    decimals_for,
    figure,
    printed,
    written,
)
from quoteapp.engine.working.sums import YearlySum


@dataclass(frozen=True)
class Step:
    """One line of working, read as symbol = formula = numbers = result.

    `symbol` and `formula` are rich text, and the rest is plain. A step with a `table` shows that in place of
    `numbers`. `rounded` is the result as it is quoted.
    """

    title: str
    symbol: str
    formula: str
    numbers: str
    result: str
    rounded: str
    note: str = ""
    table: YearlySum | None = None


class StepList:
    """The steps written so far. Factors get `digits` digits, and money gets `extra_decimals` beyond the cent.

    `agrees` turns false when a result worked from the printed numbers is not the engine's own.
    `radix_note` is added to the first step that uses commutation numbers.
    """

    def __init__(self, amount: float, digits: int, extra_decimals: int, radix_note: str) -> None:
        self.steps: list[Step] = []
        self.agrees = True
        self.digits = digits
        self._amount, self._extra_decimals, self._radix_note = amount, extra_decimals, radix_note

    def add(self, step: Step) -> None:
        if self._radix_note and "D<sub>" in step.formula:
            step = replace(step, note=joined([step.note, self._radix_note], " "))
            self._radix_note = ""
        self.steps.append(step)

    def state(self, title: str, symbol: str, text: str, note: str) -> None:
        """Add a step for a number that has no formula."""
        self.add(Step(title, symbol, "", text, text, text, note))

    def factor(self, title: str, symbol: str, formula: Formula) -> Formula:
        """Add a step for an actuarial factor, and return the factor as printed."""
        is_one_sum = formula.symbols.startswith("Y<sub>") and " " not in formula.numbers
        text = formula.numbers if is_one_sum else figure(formula.value, self.digits)
        self.add(Step(title, symbol, formula.symbols, formula.numbers, text, text))
        return printed(symbol, text)

    def money(
        self,
        title: str,
        symbol: str,
        formula: Formula,
        exact: float | None = None,
        note: str = "",
        lead: str = "",
    ) -> Formula:
        """Add a step for a sum of money, and return the sum as printed.

        `exact` is the engine's figure, which the step must round to. `lead` goes in front of the formula.
        """
        size = formula.value if exact is None else exact
        # Textbooks price an amount of 1, where cents would show nothing.
        decimals = 2 if self._amount >= 1000 else min(decimals_for(size, 5), 12)
        text = f"{formula.value:,.{decimals + self._extra_decimals}f}"
        rounded = f"{printed('', text).value:,.{decimals}f}"
        if exact is not None and rounded != f"{exact:,.{decimals}f}":
            self.agrees = False
        text = rounded if printed("", text).value == printed("", rounded).value else text
        self.add(Step(title, symbol, written(lead, formula.symbols), formula.numbers, text, rounded, note))
        return printed(symbol, text)
