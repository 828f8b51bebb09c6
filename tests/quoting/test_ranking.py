from quoteapp.quoting.application import ChosenRiders
from quoteapp.quoting.ranking import amounts_by_term
from tests.quoting.offers import SAMPLES, application, offer, person


def test_the_grid_holds_the_premiums_of_the_open_terms(library):
    who = person(age=60, table_rating="C")
    grid = amounts_by_term(SAMPLES["level-term"], application("level-term", who), 275_000, library)
    assert grid.terms == [10, 15, 20] and 275_000 in grid.amounts
    assert grid.premiums == [
        [offer("level-term", who, amount=amount, term=term).premium for term in grid.terms]
        for amount in grid.amounts
    ]


def test_the_grid_has_no_premium_for_an_amount_too_small_for_its_rider(library):
    asked = application("level-term", riders=ChosenRiders(accidental_death=200_000))
    grid = amounts_by_term(SAMPLES["level-term"], asked, 250_000, library)
    assert min(grid.amounts) < 200_000
    assert [any(row) for row in grid.premiums] == [amount >= 200_000 for amount in grid.amounts]
