"""A product stored with a repricing and with charges for single premiums still opens whole."""

from pathlib import Path

from quoteapp.products.model import CashValues
from quoteapp.products.product_file import read_product
from quoteapp.products.repricing import Experience, Repricing

SAMPLE = Path(__file__).parent / "samples" / "repriced-savings-v1.toml"


def test_a_stored_repricing_and_single_premium_charges_are_read():
    product = read_product(SAMPLE.read_text(encoding="utf-8"))
    met = Experience(
        mortality=1.2,
        expenses=1.1,
        earned=0.05,
        discount=0.09,
        lapses=(0.1, 0.05),
        reserves="zeroised",
        target=0.08,
    )
    assert product.basis.repricing == Repricing(
        experience=met, reach="every", amount=20000, pay="full", frequency=1
    )
    assert product.surrender == CashValues(
        method="reserve_less_charge",
        charges=(0.6, 0.3),
        single_charges=(0.05,),
        single_years=5,
        extended_term=False,
    )
