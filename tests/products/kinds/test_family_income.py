import json

import pytest
from msgspec.structs import replace

from quoteapp.bulk.ratebook.book import BookRequest, rate_book
from quoteapp.cli.main import main
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.profit import profit_test
from quoteapp.products.model import Basis, Charges, Rounding
from quoteapp.products.repricing import Experience
from quoteapp.reports import words
from tests.comparing.scenarios import sold
from tests.quoting.offers import SAMPLES, offer, person

NAME = "family-income"


@pytest.mark.parametrize(("interest", "least"), [(0.04, 0), (0.0, 0), (0.04, 2)])
def test_the_premium_pays_for_each_months_income(interest, least, library):
    qx = 0.65 * library.table("soa:3291").rates.rates_from(35)[:20]
    alive, value = [(1 - qx[:year]).prod() for year in range(20)], 0.0
    for month in range(240):
        payments = range(month + 1, max(240, month + 12 * least) + 1)
        value += (
            alive[month // 12]
            * qx[month // 12]
            / 12
            * sum(2000 * (1 + interest) ** (-at / 12) for at in payments)
        )
    annuity = sum(its * (1 + interest) ** -year for year, its in enumerate(alive))
    cover = replace(SAMPLES[NAME].cover, least_income_years=least)
    changes = {
        "basis": Basis(interest=interest),
        "charges": Charges(),
        "rounding": Rounding(),
        "cover": cover,
    }
    assert float(offer(NAME, None, changes).yearly) == pytest.approx(value / annuity, abs=0.005)


def test_its_wording_and_a_flat_extra_on_all_the_income_at_risk():
    made = offer(NAME, person(flat_extra=5))
    assert words.cover(made) == "On death within 20 years, $2,000 a month for the rest of that term"
    assert 5 * 150 < made.lines[1].premium < 5 * 480


def test_compare_the_rate_book_and_a_census_give_the_quotes_premium(library, tmp_path, capsys):
    made, inputs = offer(NAME, person(age=40)), sold(NAME)
    assert Pricer(library).premium(inputs) == made.premium
    assert profit_test(inputs, Experience(), Pricer(library)).value > 0
    (census := tmp_path / "staff.csv").write_text("Age,Sex,Smoker,Amount\n40,M,N,24000\n")
    assert main(["batch", f"sample-{NAME}", str(census), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["total"]["yearly"] == float(made.yearly)
    book = rate_book(SAMPLES[NAME], BookRequest(), library)
    (entry,) = (
        one for one in book.entries if (one.block[:2], one.age, one.term) == (("male", "Non-smoker"), 40, 20)
    )
    assert entry.instalment == made.premium
