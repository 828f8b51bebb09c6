"""A product's cards, as the editor's grid shows them."""

from collections.abc import Mapping, Sequence

from quoteapp.common.language import shown, tr, tr_n
from quoteapp.products.fields.pages import CARD_FIELDS
from quoteapp.products.model import OLDEST, SEXES, CardRates, Product
from quoteapp.products.rate_cards.grid import (
    column_order,
    column_words,
    figure_words,
    grid_of,
    lives_words,
    page_of,
    with_rates,
)

_MOST_VALUE_YEARS = 40


def cards_for(product: Product) -> dict[str, tuple[str, str]]:
    """The title and purpose of each card that the product has, or could use."""
    usable = {
        "rate_card": True,
        "renewal_card": product.renewal,
        "guaranteed_card": product.renewal,
        "spouse_card": product.riders.spouse_term,
        "cash_value_card": product.rate_card and product.kind.saves and product.surrender is None,
    }
    return {
        key: (one.label, one.help) for key, one in CARD_FIELDS.items() if usable[key] or getattr(product, key)
    }


def ages_for(product: Product, card: str) -> range:
    """The ages at which a card may be asked for a figure."""
    rules = product.eligibility
    if product.renewal and card in ("renewal_card", "guaranteed_card"):
        return range(rules.min_age, product.renewal.to_age)
    attained = product.ages == "attained" and card != "cash_value_card"
    return range(rules.min_age, (rules.max_end_age or 100) if attained else rules.max_age + 1)


def blank_card(product: Product, card: str) -> tuple[CardRates, ...]:
    """Columns without figures, to type a card into."""
    if card == "spouse_card":
        return (CardRates(first_age=0, rates=()),)
    values = card == "cash_value_card"
    return tuple(
        CardRates(sex=sex, risk_class=name, term=term, year=year, first_age=0, rates=())
        for sex in ((None,) if product.unisex else SEXES)
        for name in ([one.name for one in product.classes] if product.classes[1:] else (None,))
        for term in (product.eligibility.terms if values or card == "rate_card" else ()) or (None,)
        for year in (
            range(1, 1 + (term if isinstance(term, int) else _MOST_VALUE_YEARS)) if values else (None,)
        )
    )


class CardGrid:
    """One page of a card, with a row for each age and a column for each term, band, amount and year.

    The ages that are `sold` have a row even where they have no rate. The `blank` columns are shown although
    they have no figures.
    """

    def __init__(
        self, runs: Sequence[CardRates] = (), sold: range = range(0), blank: Sequence[CardRates] = ()
    ) -> None:
        self.runs, self.sold, self.blank = tuple(runs), sold, tuple(blank)
        self._rates = grid_of([*blank, *runs])
        self.lives = {page: lives_words(page) for page in map(page_of, self._rates)}
        self.ages = range(0)
        self._columns: list[CardRates] = []

    @property
    def takes_zero(self) -> bool:
        """A cash value may be nothing, but a premium may not."""
        return any(key.year for key in self._columns)

    def choose(self, page: object) -> None:
        self._columns = sorted((key for key in self._rates if page_of(key) == page), key=column_order)
        ends = (*self.sold[:1], *self.sold[-1:])
        ages = [age for key in self._columns for age in (*self._rates[key], *ends) if 0 <= age <= OLDEST]
        self.ages = range(min(ages, default=0), max(ages, default=-1) + 1)

    def headings(self) -> list[str]:
        return ["\n".join(map(shown, column_words(key))) or tr("Rate") for key in self._columns]

    def summary(self) -> str:
        """Count the card's figures, and say what those on show are."""
        if not self._columns:
            return ""
        count = sum(len(run.rates) for run in self.runs)
        meaning = figure_words(self._columns[0])
        return tr_n("{meaning} · {count:,} figure", "{meaning} · {count:,} figures", count, meaning=meaning)

    def rate(self, row: int, column: int) -> float | None:
        return self._rates[self._columns[column]].get(self.ages[row])

    def set_rates(self, rates: Mapping[tuple[int, int], float | None]) -> None:
        """Change the rates at these rows and columns."""
        cells = {(self._columns[column], self.ages[row]): rate for (row, column), rate in rates.items()}
        self.runs = with_rates(self.runs, cells)
        self._rates = {key: {} for key in self._rates} | grid_of(self.runs)
