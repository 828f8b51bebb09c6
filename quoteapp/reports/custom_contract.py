"""A custom contract in plain words."""

from collections.abc import Iterator

from quoteapp.common import formats
from quoteapp.common.language import tr, tr_n
from quoteapp.common.messages import all_of, years_words
from quoteapp.engine.fields import KINDS
from quoteapp.engine.request import Benefit, Request


def cover(request: Request, insured: float, start_year: int | None = None) -> str:
    """Say what the premium buys, such as "250,000 for 20 years, to age 55".

    With `start_year`, which is for an age that is not the person's own, no age is given.
    """
    benefit, amount = request.benefit, formats.amount(insured)
    age, alone = request.lives[0].age, len(request.lives) == 1 and not start_year
    if benefit.amounts is not None:
        amount = tr("Up to {amount}", amount=formats.amount(max(benefit.amounts)))
    elif benefit.pattern == "decreasing":
        amount = f"{benefit.term} × {amount}"
    if benefit.kind == "annuity":
        amount = tr("{amount} a year", amount=amount)
    if benefit.kind == "pure_endowment":
        parts = [tr("{amount} if alive after {years}", amount=amount, years=years_words(benefit.end or 0))]
        if alone and benefit.end is not None:
            parts.append(tr("at age {age}", age=age + benefit.end))
    else:
        parts = [
            tr("{amount} for life", amount=amount)
            if benefit.years is None
            else tr("{amount} for {years}", amount=amount, years=years_words(benefit.years))
        ]
        if benefit.deferral and alone:
            parts.append(tr("from age {age}", age=age + benefit.deferral))
        elif benefit.deferral:
            parts.append(tr("after {years}", years=years_words(benefit.deferral)))
        if alone and benefit.end is not None:
            parts.append(tr("to age {age}", age=age + benefit.end))
        elif start_year and benefit.end is not None:
            parts.append(tr("until {year}", year=start_year + benefit.end))
    return ", ".join([*parts, *_options(benefit, formats.amount(insured))])


def _options(benefit: Benefit, step: str) -> Iterator[str]:
    if benefit.pattern == "increasing":
        yield tr("rising by {amount} each year", amount=step)
    elif benefit.pattern == "decreasing":
        yield tr("falling by {amount} each year", amount=step)
    if benefit.growth > 0:
        yield tr("growing {rate}% a year", rate=benefit.growth * 100)
    elif benefit.growth < 0:
        yield tr("shrinking {rate}% a year", rate=-benefit.growth * 100)
    if benefit.frequency != 1:
        yield {
            12: tr("paid monthly"),
            4: tr("paid quarterly"),
            2: tr("paid half-yearly"),
            "continuous": tr("paid continuously"),
        }[benefit.frequency]
    if benefit.guarantee:
        yield tr_n("{count} year certain", "{count} years certain", benefit.guarantee)
    if benefit.survivor_share != 1:
        yield tr("{share}% to the survivor", share=benefit.survivor_share * 100)


def subject(request: Request) -> str:
    """Name the kind of contract and whom it covers."""
    kind, ages = KINDS[request.benefit.kind], all_of(life.age for life in request.lives)
    if len(request.lives) == 1:
        return tr("{kind} at age {age}", kind=kind, age=ages)
    if request.status == "joint":
        return tr("{kind} at ages {ages}, to the first death", kind=kind, ages=ages)
    return tr("{kind} at ages {ages}, to the last death", kind=kind, ages=ages)
