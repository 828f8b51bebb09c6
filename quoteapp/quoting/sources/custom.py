"""The product “Custom”: a free-form contract, priced by the engine alone and rounded to the cent."""

from contextlib import suppress
from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from quoteapp.common.dates import next_age_rise
from quoteapp.common.errors import InputError, inside
from quoteapp.common.messages import message
from quoteapp.common.money import cents
from quoteapp.engine.illustration import for_same_amount, payment_options, premium_by_age, schedule
from quoteapp.engine.pricing import Quote, find_premiums, quote
from quoteapp.engine.request import Mortality, Request
from quoteapp.engine.result import AgeCurve
from quoteapp.library.catalog import Library
from quoteapp.products.frequencies import instalments_in_a_year
from quoteapp.products.model import Sex
from quoteapp.quoting.application import Application, Person, dated
from quoteapp.quoting.illustrated import illustrated, refunds_by_year, request_provisions
from quoteapp.quoting.ledger import Year, ledger_rows
from quoteapp.quoting.offer import AgeRise, Instalment, Insured, Line, Offer, valid_until
from quoteapp.quoting.sources.source import Quotation, Source
from quoteapp.quoting.statements import request_statements
from quoteapp.quoting.values import values_by_year
from quoteapp.quoting.warnings import ABOVE_AMOUNT

_VALID_DAYS = 30
_ALLOWED_FIELDS = (
    "product",
    "insured",
    "owner",
    "beneficiary",
    "quote_date",
    "request",
    "birth_dates",
    "age_basis",
)


class CustomSource(Source):
    """Ages and mortality come from the request. The application's `insured` give only names and sexes."""

    def __init__(self, library: Library) -> None:
        self.library = library

    def premium(self, application: Application) -> Decimal:
        request = _request_of(application)
        with inside("request"):
            premiums, _ = find_premiums(request, self.library)
        return cents(premiums.yearly_gross / request.instalments * request.first_multiple)

    def quote(self, application: Application) -> Quotation:
        request = _request_of(application)
        with inside("request"):
            priced = quote(request, self.library)
        if len(application.insured) > len(request.lives):
            reason = message("this names more people than the request has lives; give one for each")
            raise InputError(reason, "insured")
        if len(application.birth_dates) not in (0, len(request.lives)):
            raise InputError(
                message("this needs one date, or null, for each life of the request"), "birth_dates"
            )
        premium = cents(priced.result.gross_premium * request.first_multiple)
        yearly, years = premium * request.instalments, _guaranteed_years(priced)
        today = application.quote_date or date.today()
        rise = self._age_rise(application, priced, today)
        instalments = tuple(
            Instalment(
                frequency=option.frequency,
                premium=cents(option.gross),
                net=cents(option.net),
                a_year=cents(option.gross) * instalments_in_a_year(option.frequency),
                total=None if option.total_paid is None else cents(option.total_paid),
            )
            for option in payment_options(priced)
        )
        offer = Offer(
            application=replace(application, quote_date=today),
            product_name=message("Custom"),
            prepared=today,
            valid_until=valid_until(today, _VALID_DAYS, rise.on if rise else None),
            insured=tuple(Insured(age=age) for age in priced.result.ages),
            amount=priced.result.amount,
            term=request.benefit.years,
            pay_years=request.premium_years,
            frequency=request.premium_frequency,
            premium=premium,
            lines=(Line(part="cover", label=message("Cover"), premium=yearly),),
            yearly=yearly,
            instalments=instalments,
            years=years,
            illustrated=illustrated(priced, years),
            provisions=tuple(request_provisions(request)),
            age_rise=rise,
            basis=tuple(request_statements(request, self.library)),
            warnings=(*priced.result.warnings, *[ABOVE_AMOUNT] * _costs_more_than_it_pays(priced, yearly)),
        )
        return Quotation(offer, self, priced)

    def mortalities(self, application: Application) -> list[Mortality]:
        request = _request_of(application)
        others = [basis.mortality for basis in request.bases.values() if basis.mortality]
        return [*(life.mortality for life in request.lives), *others]

    def premiums_by_age(self, shown: Quotation, *, both_sexes: bool = False) -> dict[Sex | None, AgeCurve]:
        if (priced := shown.quote) is None:
            return {}
        mortality = priced.request.lives[0].mortality
        described = self.library.entry(mortality.table).info.sex if mortality.table else None
        sex = described if described in ("male", "female") else None
        found = {sex: premium_by_age(priced, self.library)}
        if sex is not None and both_sexes:
            other: Sex = "female" if sex == "male" else "male"
            with suppress(InputError):  # A saved quote's table need not be in the library.
                if (counterpart := self._for_sex(mortality, other)) is not None:
                    found[other] = premium_by_age(priced, self.library, counterpart)
        return found

    def _for_sex(self, mortality: Mortality, sex: Sex) -> Mortality | None:
        if (table := self.library.sibling(mortality.table or "", sex=sex)) is None:
            return None
        improvement = mortality.improvement
        if improvement is not None and (scale := self.library.sibling(improvement.scale, sex=sex)):
            improvement = replace(improvement, scale=scale.info.id)
        return replace(mortality, table=table.info.id, improvement=improvement)

    def _age_rise(self, application: Application, priced: Quote, today: date) -> AgeRise | None:
        if not (births := [birth for birth in application.birth_dates if birth and birth <= today]):
            return None
        day = min(next_age_rise(birth, today, application.age_basis or "nearest") for birth in births)
        same_amount = replace(application, request=for_same_amount(priced, priced.request.premium))
        try:
            return AgeRise(on=day, premium=self.premium(dated(same_amount, day)))
        except InputError:
            return AgeRise(on=day, premium=None)


def _request_of(application: Application) -> Request:
    if application.request is None:
        reason = message("this is missing; the product custom takes a request, as `quoteapp price` does")
        raise InputError(reason, "request")
    bare = Application(**{name: getattr(application, name) for name in _ALLOWED_FIELDS})
    for name in application.__struct_fields__:
        if getattr(application, name) != getattr(bare, name):
            reason = message("this does not go with the product custom, whose request holds the contract")
            raise InputError(reason, name)
    for index, person in enumerate(application.insured):
        if person != Person(name=person.name, sex=person.sex):
            raise InputError(
                message("this takes only a name and sex with the product custom"), f"insured[{index}]"
            )
    return application.request


def _costs_more_than_it_pays(priced: Quote, first_year: Decimal) -> bool:
    most = max(one.amounts.max() for one in priced.contract.benefits)
    return priced.request.benefit.kind != "annuity" and first_year > cents(most * priced.result.amount)


def _guaranteed_years(priced: Quote) -> tuple[Year, ...]:
    benefit = priced.request.benefit
    rows = schedule(priced)[: benefit.end]
    benefits = [row.survival_benefit if benefit.kind == "annuity" else row.death_benefit for row in rows]
    _, at_end = refunds_by_year(priced.contract, priced.result.amount)
    if at_end and benefit.matures:
        at_end = {year: schedule(priced)[year].survival_benefit for year in at_end}
    ages, premiums = [row.ages[0] for row in rows], [cents(row.premium) for row in rows]
    return ledger_rows(ages, premiums, benefits, values_by_year(priced), at_end)
