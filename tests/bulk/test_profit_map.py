import json

import numpy as np
import pytest
from msgspec.structs import replace

from quoteapp.bulk.ratebook.book import BookRequest
from quoteapp.bulk.ratebook.profit.margins import profit_map
from quoteapp.bulk.ratebook.profit.margins import tested_cell as policy_of
from quoteapp.bulk.ratebook.profit.repricing import last_repricing, reprice
from quoteapp.bulk.ratebook.profit.ways import map_other_ways, range_words, way_words
from quoteapp.cli.main import main
from quoteapp.common.errors import InputError
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.profit import engine_test, profit_test
from quoteapp.comparing.requests import as_request
from quoteapp.controllers.bulk.job import BulkController
from quoteapp.controllers.quote.product_fields import cover_choices
from quoteapp.engine.pricing import quote
from quoteapp.engine.request import Bonus, YieldCurve
from quoteapp.products.catalog import Products
from quoteapp.products.editing.text import rewritten, written
from quoteapp.products.model import Basis, CardRates
from quoteapp.products.product_file import read_product
from quoteapp.products.repricing import Experience, Repricing
from quoteapp.products.riders import Riders
from quoteapp.quoting.profits import NO_LAPSES
from tests.bulk.with_profits import with_profits
from tests.comparing.scenarios import product, sold

HEAVY = Experience(mortality=1.8, lapses=(0.1, 0.05), discount=0.08)
ASKED = BookRequest(frequency=1), engine_test(HEAVY)


def few_ages(name):
    whole = product(name)
    return replace(whole, eligibility=replace(whole.eligibility, min_age=40, max_age=41))


def test_each_cell_is_the_profit_test_of_that_policy(library):
    found = profit_map(few_ages("whole-life"), *ASKED, library)
    cell = next(one for one in found.cells if one.age == 40 and one.block[:2] == ("male", "Non-smoker"))
    alone = profit_test(sold("whole-life", frequency=1), HEAVY, Pricer(library))
    assert len(found.cells) == 8
    assert (cell.value, cell.margin) == pytest.approx((alone.value, alone.margin))


@pytest.mark.parametrize("reach", ["book", "every"])
def test_repricing_finds_the_lowest_margin_that_meets_the_target(reach, library):
    def met(found):
        return found.margin if reach == "book" else found.worst.margin

    before = few_ages("whole-life")
    found = reprice(before, *ASKED, 0.1, reach, library).found
    margin = found.product.basis.margin
    assert found.product == replace(before, basis=replace(before.basis, margin=margin))
    lower = replace(before, basis=replace(before.basis, margin=margin - 0.0001))
    assert met(profit_map(lower, *ASKED, library)) < 0.1 <= met(found)


def test_a_card_is_repriced_by_one_multiple_and_a_target_out_of_reach_is_refused(library):
    before = few_ages("whole-life")
    before = replace(
        before,
        rate_card=(CardRates(first_age=40, rates=(8, 10)),),
        eligibility=replace(before.eligibility, pay=("full",)),
        charges=replace(before.charges, rating_on="premium"),
    )
    assert all(cell.loses for cell in profit_map(before, *ASKED, library).cells)
    found = reprice(before, *ASKED, 0.05, "every", library).found
    young, old = found.product.rate_card[0].rates
    assert old / young == pytest.approx(1.25, abs=1e-4)
    assert 0.05 <= found.worst.margin < 0.051
    with pytest.raises(InputError, match="target: no rates reach this margin; the nearest is"):
        reprice(before, *ASKED, 0.99, "book", library)


def test_the_command_saves_a_repriced_copy(home, capsys):
    mine = Products(home).save(written(replace(few_ages("whole-life"), name="Mine", sample=False)))
    assert main(["profit", mine.id, "--mortality", "150%", "--target", "6%", "--save", "--json"]) == 0
    answer, products = json.loads(capsys.readouterr().out), Products(home)
    assert 0.06 <= answer["profit_margin"] < 0.061 and len(answer["policies"]) == 8
    assert products.product(answer["saved"]).basis.margin > products.product(mine.id).basis.margin == 0.04
    assert main(["profit", mine.id, "--lapses", "150%"]) == 2
    assert "--lapses" in capsys.readouterr().err


@pytest.mark.parametrize("use", ["additions", "cash", "premiums", "interest"])
@pytest.mark.parametrize("name", ["whole-life", "endowment"])
def test_on_the_experience_of_its_scale_dividends_hand_back_each_years_surplus(name, use, library):
    scale = replace(product("participating-whole-life").dividends, interest=0.045, multiplier=0.85)
    plain = replace(product(name), basis=Basis(interest=0.025), surrender=None, riders=Riders())
    plain = replace(plain, charges=replace(plain.charges, policy_fee=0))

    policy = replace(sold(name, frequency=1), product=replace(plain, dividends=scale), dividend_use=use)
    test = profit_test(policy, Experience(mortality=0.85, earned=0.045), Pricer(library))
    # Only survivors get a dividend, so the insurer keeps those of the policies that end in a death.
    priced = quote(as_request(policy), library)
    dying = -np.diff(priced.contract_on("dividends.basis").lives.curve().alive_by_year)
    years = zip(dying, priced.result.dividends[1:], strict=False)
    kept = sum(chance * dividend / 1.045**year for year, (chance, dividend) in enumerate(years, 1))
    assert test.value - test.charges == pytest.approx(kept, abs=0.01)


def test_a_products_bonuses_are_paid_whether_or_not_they_are_priced(library):
    def paid(bonus):
        policy = replace(sold("endowment"), product=replace(product("endowment"), bonus=bonus))
        return profit_test(policy, Experience(), Pricer(library)).sums["benefits"]

    assert paid(Bonus(rate=0.02)) == pytest.approx(paid(Bonus(rate=0.02, priced=True)))
    assert paid(Bonus(rate=0.02)).sum() > 1.1 * paid(None).sum()


def test_the_map_is_after_dividends_and_says_so(library):
    its = few_ages("participating-whole-life")
    after, before = (profit_map(one, *ASKED, library) for one in (its, replace(its, dividends=None)))
    assert after.margin < before.margin - 0.05
    assert "after the dividends" in after.notes[0] and "4.5%" in after.notes[0]


def test_an_account_product_is_refused_for_its_own_reason(library):
    with pytest.raises(InputError, match="has an account"):
        profit_map(product("universal-life"), *ASKED, library)


def test_a_map_warns_of_later_losses_and_gives_the_margin_without_them(library):
    net, sound = (
        profit_map(with_profits(), ASKED[0], engine_test(Experience(discount=0.1, reserves=held)), library)
        for held in (True, "zeroised")
    )
    [warning] = net.warnings
    assert net.zeroised_margin == pytest.approx(sound.margin) and sound.margin < net.margin - 0.002
    assert f"is then {sound.margin:.2%}, and {sound.worst.margin:.2%} on the worst" in warning
    assert "future bonuses" in warning and sound.warnings == []
    assert f"term, sex and class, weighted by premiums) has a margin of {net.margin:.2%}" in net.summary
    assert min(map(net.margin_of, (10, 20))) < net.margin < max(map(net.margin_of, (10, 20)))


def test_the_range_is_that_of_the_other_ways_each_tested_alone(library):
    its, maps = with_profits(), {}
    map_other_ways(found := profit_map(its, *ASKED, library), ASKED[0], maps, library)
    others = [BookRequest(pay="once"), *(BookRequest(frequency=n) for n in its.frequencies if n != 1)]
    alone = [profit_map(its, one, ASKED[1], library) for one in others]
    low, *_, high = margins = sorted(one.margin for one in alone)
    assert sorted(one.margin for one in maps.values()) == margins
    assert f"from {low:.2%} (" in range_words(found, maps) and f"to {high:.2%} (" in range_words(found, maps)
    assert f"to {max(one.zeroised_margin for one in alone):.2%} with zeroised" in range_words(found, maps)
    assert [NO_LAPSES in one.warnings for one in alone] == [True, *[False] * (len(alone) - 1)]


def test_the_command_starts_from_what_the_product_was_repriced_on(home, capsys):
    def run(id, *flags):
        assert main(["profit", id, *flags, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    id = Products(home).save(written(with_profits())).id
    saved = run(id, "--earned=5%", "--discount=9%", "--pay=once", "--zeroise", "--target=20%", "--save")
    again = run(saved["saved"])
    assert 0.2 <= again["profit_margin"] == again["zeroised_margin"] == saved["profit_margin"] < 0.201
    assert (again["pay"], again["repriced"], again["other_ways"]) == ("once", None, None)
    assert len(saved["other_ways"]) == len(with_profits().frequencies)
    assert run(saved["saved"], "--net-reserves")["profit_margin"] > 0.21
    assert run(saved["saved"], "--afresh")["pay"] == "full"


def test_a_repricing_is_written_and_read_and_drops_choices_that_have_gone():
    def repriced(**fields):
        return replace(its := with_profits(), basis=replace(its.basis, repricing=Repricing(**fields)))

    curve = Experience(earned=YieldCurve(spot=(0.02, 0.03)), reserves="zeroised", lapses=(0.1,), target=0.08)
    text = written(with_profits())
    for one in (
        repriced(experience=curve, pay="once", amount=50_000.0),
        repriced(experience=Experience(earned=0.04, reserves=False), pay=5, inputs=(("loan_rate", 0.05),)),
    ):
        assert read_product(text := rewritten(text, one)) == one
    assert last_repricing(one) == Repricing(experience=one.basis.repricing.experience)


def test_the_summary_names_its_weights_and_its_lowest_and_highest_policy(library):
    found = profit_map(few_ages("whole-life"), *ASKED, library)
    low, *_, high = sorted(found.cells, key=lambda cell: cell.margin)
    weighted = np.average([one.margin for one in found.cells], weights=[one.revenue for one in found.cells])
    ends = [
        f"{one.margin:.2%} ({one.block.sex.title()}, {one.block.group}, age {one.age})" for one in (low, high)
    ]
    assert f"weighted by premiums) has a margin of {weighted:.2%}" in found.summary
    assert f"range from {ends[0]} to {ends[1]}." in found.summary


def test_a_repricing_that_runs_out_of_margin_names_changes_that_lower_the_profit(library):
    asked = BookRequest(), engine_test(Experience(mortality=0.85, earned=0.045))
    stuck = reprice(few_ages("participating-whole-life"), *asked, -0.2, "book", library)
    assert "raise the pricing interest, lower the policy fee or raise the dividend scale" in stuck.advice
    at = stuck.found.product
    for change in (
        {"basis": replace(at.basis, interest=at.basis.interest + 0.002)},
        {"charges": replace(at.charges, policy_fee=0)},
        {"dividends": replace(at.dividends, interest=0.05)},
    ):
        assert profit_map(replace(at, **change), *asked, library).margin < stuck.found.margin
    assert not reprice(at, *asked, stuck.found.margin + 0.01, "book", library).advice


@pytest.mark.parametrize(
    ("pay", "use", "notes"),
    [
        (20, "cash", ["the last are in year 19.", "Each dividend is within Benefits"]),
        ("full", "additions", ["dividends buy is within Benefits, Surrenders and Rise in reserves."]),
    ],
)
def test_cash_flows_say_when_lapses_stop_and_where_the_dividends_are(pay, use, notes, library):
    request = BookRequest(pay=pay, inputs={"dividend_use": use})
    found = profit_map(few_ages("participating-whole-life"), request, ASKED[1], library)
    tested, _ = policy_of(found, found.cells[0], library)
    assert all(part in note for part, note in zip(notes, tested.notes, strict=True))
    assert (np.flatnonzero(tested.profits(tested.quoted).sums["surrenders"])[-1] == 19) == (pay == 20)


@pytest.mark.parametrize(("name", "title"), [("whole-life", "For life"), ("endowment", "For the whole term")])
def test_the_full_premium_term_has_the_name_that_it_has_in_a_quote(name, title, library):
    sold = few_ages(name)
    assert BulkController.choices("pay", sold)["full"] == cover_choices(sold)["pay"]["full"] == title
    assert way_words(profit_map(sold, *ASKED, library)) == f"Yearly {title.lower()}"
