"""Premiums that are planned or solved for, on a policy with an account."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from itertools import accumulate

import numpy as np
from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.common.money import cents
from quoteapp.engine.accounts.illustration import Illustration, illustrate
from quoteapp.engine.accounts.request import AccountRequest, ScaleName
from quoteapp.engine.accounts.result import Ledger
from quoteapp.engine.accounts.solves import NoAnswerError, solve_many
from quoteapp.engine.request import Mortality
from quoteapp.engine.result import AgeCurve
from quoteapp.library.catalog import Library
from quoteapp.products.model import Product, Sex
from quoteapp.products.periods import FULL
from quoteapp.quoting.accounts import statements
from quoteapp.quoting.accounts.plan import Plan
from quoteapp.quoting.accounts.projection import CostIndex, Course, Limits, Projection
from quoteapp.quoting.accounts.request import account_of, for_amount, request_of
from quoteapp.quoting.amount_rules import amount_asked, check_amount
from quoteapp.quoting.application import Application
from quoteapp.quoting.basis import BasisError, mortality_of
from quoteapp.quoting.case import Case, case_of
from quoteapp.quoting.ledger import Illustrated, Year
from quoteapp.quoting.lives import next_rise
from quoteapp.quoting.offer import Instalment, Line, Offer
from quoteapp.quoting.provisions import about_insurer
from quoteapp.quoting.sources.product import age_curve, offer_for
from quoteapp.quoting.sources.source import Quotation, Source
from quoteapp.quoting.warnings import class_warnings, date_warnings

_CURVE_STEP = 5


class UnmetError(InputError):
    """A solve that has no answer. `nearest` is the closest plan that has one, if there is any."""

    def __init__(self, reason: str, nearest: Plan | None) -> None:
        super().__init__(reason, "plan.find")
        self.nearest = nearest


class AccountSource(Source):
    product: Product
    priced_by_engine = False

    def __init__(self, product: Product, library: Library) -> None:
        self.product, self.library = product, library

    def case(self, application: Application) -> tuple[Case, float]:
        """Return the case and its amount."""
        case = case_of(self.product, application)
        if application.budget is not None:
            reason = message(
                "this product's premium is flexible; give an amount, and the premium in the plan"
            )
            raise InputError(reason, "budget")
        check_amount(self.product, amount := amount_asked(self.product, application))
        return case, amount

    def illustration(self, case: Case, amount: float) -> Illustration:
        request = request_of(case, amount)
        try:
            return illustrate(request, self.library)
        except InputError as error:
            raise _refusal(case, error) from None

    def working(self, offer: Offer) -> Illustration:
        """Return the engine's illustration behind an offer. Raises InputError if its values now differ."""
        made = self.illustration(*self.case(offer.application))
        years, courses = len(offer.years), offer.account.courses if offer.account else ()
        again = [_course(*one, years) for one in made.result.ledgers.items()]
        if again != [replace(one, years=()) for one in courses]:
            raise InputError(
                message("this version works out other values than were saved, so it has no working")
            )
        return made

    def premium(self, application: Application) -> Decimal:
        case, amount = self.case(application)
        return cents(cents(float(self.illustration(case, amount).plan.premium[0])) / case.instalments)

    def solved(self, cases: Sequence[Case], rows: Sequence[tuple[int, float]]) -> list[float | InputError]:
        """Return each row's solved yearly premium or income.

        A row is an index into `cases`, and an amount.
        """
        account, shapes = account_of(self.product), dict[int, AccountRequest | InputError]()
        for place in {place for place, _ in rows}:
            try:
                shapes[place] = request_of(cases[place], 1000)
            except InputError as error:
                shapes[place] = error
        requests = [
            for_amount(shape, account, amount)
            for place, amount in rows
            if isinstance(shape := shapes[place], AccountRequest)
        ]
        answers, found = iter(solve_many(requests, self.library)), list[float | InputError]()
        for place, _ in rows:
            if isinstance(shape := shapes[place], InputError):
                found.append(shape)
            else:
                answer = next(answers)
                found.append(_refusal(cases[place], answer) if isinstance(answer, InputError) else answer)
        return found

    def quote(self, application: Application) -> Quotation:
        today, product = application.quote_date or date.today(), self.product
        case, amount = self.case(replace(application, quote_date=today))
        made, life = self.illustration(case, amount), case.lives[0]
        ledgers, income, solve = made.result.ledgers, made.result.solved_income, made.request.solve
        years = max(one.lapse_year or made.request.years for one in ledgers.values())
        planned = made.plan.premium[:years].tolist()
        sums = {one: cents(one) for one in set(planned)}
        premiums = [sums[one] for one in planned]
        rows = {scale: _rows(life.age, premiums, one) for scale, one in ledgers.items()}
        courses, guaranteed = [_course(*one, years) for one in ledgers.items()], rows.pop("guaranteed")
        if product.kind.in_funds:
            courses[0] = replace(courses[0], years=guaranteed)
            guaranteed = tuple(replace(row, benefit=cents(0), cash_value=cents(0)) for row in guaranteed)
        yearly, limits = premiums[0], self._limits(made, years, today)
        premium = cents(yearly / case.instalments)
        birth = life.person.birth_date
        total = None if case.pay_years is None else sum(premiums, Decimal())
        offer = offer_for(
            case,
            today,
            next_rise(birth, product, today) if birth else None,
            amount=amount,
            premium=premium,
            lines=(Line(label=message("Planned premium"), premium=yearly, part="cover"),),
            yearly=yearly,
            instalments=(Instalment(frequency=case.frequency, premium=premium, a_year=yearly, total=total),),
            years=guaranteed,
            illustrated=tuple(Illustrated(scale=scale, years=its) for scale, its in rows.items()),
            account=Projection(
                maturity_age=account_of(product).maturity_age,
                courses=tuple(courses),
                income=None if income is None else cents(income),
                income_years=(solve.from_year, solve.to_year)
                if solve and solve.from_year and solve.to_year
                else None,
                limits=limits,
            ),
            provisions=(*statements.provisions(case, made), *about_insurer(product)),
            basis=tuple(statements.basis(case)),
            warnings=(
                *date_warnings(product, today),
                *class_warnings(case),
                *statements.tax_warnings(limits),
                *_engine_warnings(made),
            ),
        )
        return Quotation(offer, self, None)

    def in_full(self, offer: Offer) -> Offer:
        if offer.account is None or self.product.kind.in_funds:
            return offer
        case, amount = self.case(offer.application)
        plan = Plan(
            to_age=offer.account.maturity_age, scale="guaranteed", option=case.application.plan.option
        )
        every_year = replace(
            case,
            application=replace(case.application, plan=plan, pay=FULL),
            pay_years=None,
            frequency=case.instalments,
        )
        (found,) = self.solved([every_year], [(0, amount)])
        premium = None if isinstance(found, InputError) else cents(found)
        return replace(offer, account=replace(offer.account, guaranteed_premium=premium))

    def mortalities(self, application: Application) -> list[Mortality]:
        return [mortality_of(self.product, life) for life in case_of(self.product, application).lives]

    def premiums_by_age(self, shown: Quotation, *, both_sexes: bool = False) -> dict[Sex | None, AgeCurve]:
        """Return the curve for the client's own sex only, because each point needs a solve."""
        asked, rules, own = shown.offer.application, self.product.eligibility, int(shown.offer.insured[0].age)
        premiums = {}
        for age in range(rules.min_age + (own - rules.min_age) % _CURVE_STEP, rules.max_age + 1, _CURVE_STEP):
            with suppress(InputError):
                person = replace(asked.insured[0], age=age, birth_date=None)
                premiums[age] = float(self.premium(replace(asked, insured=(person,))))
        return {None if self.product.unisex else asked.insured[0].sex: age_curve(premiums)}

    def _limits(self, made: Illustration, years: int, today: date) -> Limits | None:
        tax, asked, test = made.result.tax, made.request.tax, account_of(self.product).tax_test
        if tax is None or asked is None or test == "none":
            return None
        guideline = test == "guideline"
        return Limits(
            test=test,
            level_rate=tax.level_rate,
            single_rate=tax.single_rate,
            rates_of=None if asked.issue_year == today.year else asked.issue_year,
            net_single=tax.net_single,
            seven_pay=tax.seven_pay,
            guideline_level=tax.guideline_level,
            guideline_single=tax.guideline_single,
            guideline_year=tax.guideline_year if guideline else None,
            mec_year=tax.mec_year,
            guideline_limit=tuple(tax.guideline_limit[1 : years + 1]) if guideline else (),
            seven_pay_limit=tuple(tax.seven_pay_limit[1 : years + 1]),
        )


def _refusal(case: Case, error: InputError) -> InputError:
    """Return the engine's error in terms of an application's fields."""
    if not isinstance(error, NoAnswerError):
        return BasisError(error)
    if (near := error.nearest) is None:
        return UnmetError(error.reason, None)
    plan = replace(case.application.plan, to_age=case.lives[0].age + near.year, value=near.value or None)
    return UnmetError(error.reason, plan)


def _engine_warnings(made: Illustration) -> Iterator[str]:
    yield from made.result.warnings
    if made.result.solved_premium == 0:
        yield message("The premiums that are given by year meet the target, so no other is needed.")


def _rows(age: int, premiums: list[Decimal], ledger: Ledger) -> tuple[Year, ...]:
    """Return a scale's rows. They show the planned premiums even after the cover has lapsed on this scale."""
    sums = zip(
        premiums, accumulate(premiums), ledger.death_benefit[1:], ledger.surrender_value[1:], strict=False
    )
    return tuple(
        Year(
            year=at + 1,
            age=age + at,
            premium=premium,
            paid=paid,
            benefit=Decimal(f"{benefit:.2f}"),
            cash_value=Decimal(f"{cash:.2f}"),
        )
        for at, (premium, paid, benefit, cash) in enumerate(sums)
    )


def _course(scale: ScaleName, ledger: Ledger, years: int) -> Course:
    sums = np.array([ledger.value, ledger.loan, ledger.withdrawal, ledger.borrowed])[:, 1 : years + 1]
    value, loan, drawn = np.round([np.maximum(sums[0], 0), sums[1], sums[2] + sums[3]], 2).tolist()
    indexes = (
        CostIndex(years=count, net_payment=round(paid, 2), surrender=round(left, 2))
        for count in (10, 20)
        if (paid := ledger.cost_indexes[f"net_payment_{count}"]) is not None
        and (left := ledger.cost_indexes[f"surrender_{count}"]) is not None
    )
    return Course(
        scale=scale,
        ends=ledger.lapse_year,
        value=tuple(value),
        loan=tuple(loan),
        drawn=tuple(drawn),
        cost_indexes=tuple(indexes),
    )
