"""International actuarial notation, as rich text."""

from quoteapp.actuarial.payments import CONTINUOUS, Certain, OnDeath, Payments, WhileAlive
from quoteapp.common.messages import message
from quoteapp.engine.request import Request


def _overlined(text: object) -> str:
    return f'<span style="text-decoration: overline">{text}</span>'


def angle(years: float) -> str:
    return _overlined(f"{years:g}") + "|"


def _frequency_mark(per_year: int) -> str:
    return f"<sup>({per_year})</sup>" if per_year > 1 else ""


def annuity_letter(payments: WhileAlive | Certain) -> str:
    if payments.per_year == CONTINUOUS:
        return "ā"
    return ("a" if payments.arrears else "ä") + _frequency_mark(payments.per_year)


class Notation:
    """The symbols for one request. `ages` is how each life is written, such as 35 or [35]+2."""

    def __init__(self, request: Request, ages: list[str]) -> None:
        self._benefit = request.benefit
        self.status = ":".join(ages)
        if len(ages) == 2 and request.status == "last_survivor":
            self.status = _overlined(self.status)

    def _lives(self, years: int | None) -> str:
        return f"<sub>{self.status}{'' if years is None else ':' + angle(years)}</sub>"

    def annuity(self, payments: WhileAlive, years: int | None) -> str:
        return annuity_letter(payments) + self._lives(years)

    def benefits(self, first: Payments, *, level: bool = False) -> str:
        """Return the symbol for the value of the benefits. `first` is their first stream of payments."""
        benefit, lives = self._benefit, self._lives(self._benefit.years)
        if benefit.kind == "pure_endowment":
            symbol = f"<sub>{benefit.end}</sub>E<sub>{self.status}</sub>"
            return symbol if level or benefit.is_level else f"b<sub>{benefit.end}</sub> {symbol}"
        if isinstance(first, OnDeath):
            letter = "Ā" if first.per_year == CONTINUOUS else "A" + _frequency_mark(first.per_year)
        else:
            assert isinstance(first, WhileAlive | Certain)
            letter = annuity_letter(first)
        if not level and not benefit.is_level:
            steady = not benefit.growth and benefit.amounts is None
            letter = f"({benefit.pattern[0].upper() if steady else 'b'}{letter})"
        if benefit.kind == "term":
            letter += "<sup>1</sup>"
        start = (f"<sub>{benefit.deferral}|</sub>" if benefit.deferral else "") + letter
        if not benefit.guarantee:
            return start + lives
        status = self.status if benefit.years is None else f"{self.status}:{angle(benefit.years)}"
        return message(
            "{symbol}<sub>{lives}, {years} certain</sub>", symbol=start, lives=status, years=benefit.guarantee
        )
