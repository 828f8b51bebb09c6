"""What a premium rests on, as captions and plain statements."""

from collections.abc import Iterator, Sequence

from quoteapp.common.messages import Message, all_of, joined, message
from quoteapp.engine.assumptions import Assumptions
from quoteapp.engine.request import Interest, Life, Mortality, Request, YieldCurve
from quoteapp.library.catalog import Library
from quoteapp.quoting.basis import basis_lives, cash_value_assumptions, cash_value_interest
from quoteapp.quoting.offer import Statement
from quoteapp.quoting.rates import Rates

_METHODS = {
    "us_minimum": message("By the US adjusted-premium method"),
    "reserve_less_charge": message("The reserve, less a charge in the early years"),
}
_AGES = {
    "nearest": message("At the nearest birthday"),
    "last": message("At the last birthday"),
    "next": message("At the next birthday"),
}
_LAWS = {
    "de_moivre": message("De moivre law"),
    "constant_force": message("Constant force law"),
    "gompertz": message("Gompertz law"),
    "makeham": message("Makeham law"),
    "weibull": message("Weibull law"),
}
_MOST_CHANGES = 6
_CASH_VALUES, _FLAT_EXTRA = message("Cash values"), message("Flat extra")


def mortality_words(mortality: Mortality, library: Library) -> str:
    if mortality.mixture is not None:
        return all_of(
            message(
                "{weight:.0f}% {table}",
                weight=100 * part.weight,
                table=mortality_words(part.mortality, library),
            )
            for part in mortality.mixture
        )
    if mortality.law is not None:
        given = [
            message("{name} = {value:g}", name=name, value=value)
            for name in ("omega", "alpha", "mu", "a", "b", "c", "k", "n")
            if (value := getattr(mortality, name))
        ]
        return message("{law} ({parameters})", law=_LAWS[mortality.law], parameters=joined(given, "; "))
    table = mortality.table
    name = message("Rates given with the quote") if table is None else library.entry(table).info.name
    if mortality.improvement is None:
        return name
    scale = library.entry(mortality.improvement.scale).info.name
    return message("{table}, improved by {scale}", table=name, scale=scale)


def sentences(*parts: str) -> Message:
    """Join sentences that lack their full stops. Empty ones are left out."""
    return joined([joined(parts, ". "), "."], "")


def shares_words(shares: Sequence[float]) -> Message:
    """Describe shares by year, such as "10%, then 5% from year 2". Only the changes are listed."""
    changes = [
        (year, share) for year, share in enumerate(shares, 1) if year == 1 or share != shares[year - 2]
    ]
    first, *later = changes or [(1, 0.0)]
    parts = [message("{share:.6g}% from year {year}", share=100 * share, year=year) for year, share in later]
    if len(parts) > _MOST_CHANGES:
        parts[_MOST_CHANGES - 1 : -1] = [message("…")]
    start = message("{share:.6g}%", share=100 * first[1])
    return message("{first}, then {later}", first=start, later=joined(parts)) if parts else start


def _table(life: Life, library: Library) -> str:
    table = mortality_words(life.mortality, library)
    if life.expectancy is not None:
        return message(
            "{table}, rated to a life expectancy of {years:g} years", table=table, years=life.expectancy
        )
    if life.multiplier == 1:
        return table
    return message("{table}, at {share:.6g}%", table=table, share=100 * life.multiplier)


def interest_words(interest: Interest) -> Message:
    if isinstance(interest, YieldCurve):
        rates = shares_words(interest.rates)
        if interest.spot:
            return message("spot rates of {rates}", rates=rates)
        return message("forward rates of {rates}", rates=rates)
    return message("{rate:.6g}% a year", rate=100 * interest)


def _assumptions(lives: tuple[Life, ...], interest: Interest, library: Library) -> Iterator[Statement]:
    for index, life in enumerate(lives):
        yield message("Second person's mortality") if index else message("Mortality"), _table(life, library)
    yield message("Interest"), interest_words(interest)


def request_statements(request: Request, library: Library) -> Iterator[Statement]:
    yield from _assumptions(request.lives, request.interest, library)
    if request.surrender is not None:
        method = _METHODS[request.surrender.method]
        if (basis := request.surrender.basis) is None:
            yield _CASH_VALUES, message("{method}, on this mortality and interest", method=method)
            return
        own = Assumptions.of(request).solved(library).on(basis).lives
        interest = request.interest if basis.interest is None else basis.interest
        yield _CASH_VALUES, _cash_basis(method, own, interest, library)


def _cash_basis(method: str, lives: tuple[Life, ...], interest: Interest, library: Library) -> Message:
    return message(
        "{method}, on {tables}, with interest of {interest}",
        method=method,
        tables=all_of(dict.fromkeys(_table(life, library) for life in lives)),
        interest=interest_words(interest),
    )


def product_statements(rates: Rates, of_source: tuple[Statement, ...]) -> Iterator[Statement]:
    case, product, library = rates.case, rates.case.product, rates.library
    yield message("Age"), _AGES[product.age_basis]
    if product.unisex:
        yield message("Sex"), message("The same rates for women and men")
    yield from of_source
    if product.basis is not None:
        yield from _assumptions(basis_lives(case, rated=False), product.basis.interest, library)
    if product.surrender is not None:
        lives = cash_value_assumptions(case).lives
        how = _cash_basis(_METHODS[product.surrender.method], lives, cash_value_interest(product), library)
        yield _CASH_VALUES, how
    if product.sample and (product.kind.sickness or case.application.riders.waiver):
        yield message("Sickness"), message("Illustrative rates, from no insurer's experience")
    if rates.flat_extras and case.extras_as_deaths:
        yield _FLAT_EXTRA, message("Priced as that many extra deaths per 1,000 lives")
    elif any(extra.spread_from for extra in rates.flat_extras):
        yield _FLAT_EXTRA, message("It outlasts the premiums, so all its years are paid for within theirs")
