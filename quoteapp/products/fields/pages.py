"""Arranges a product's fields on the editor's pages. Reading a product does not need this module."""

from quoteapp.common.fields import Field
from quoteapp.common.messages import message
from quoteapp.products.fields.account import ACCOUNT, NO_LAPSE
from quoteapp.products.fields.groups import Page
from quoteapp.products.fields.premium import BASIS, CHARGES, RIDER_GROUPS
from quoteapp.products.fields.pricing import PRICING_GROUPS
from quoteapp.products.fields.sale import ELIGIBILITY, GENERAL
from quoteapp.products.fields.underwriting import CLASSES, GUIDE

PAGES = {
    "general": Page(message("General"), GENERAL),
    "eligibility": Page(message("Eligibility"), (*ELIGIBILITY, GUIDE)),
    "charges": Page(message("Charges"), CHARGES),
    "basis": Page(message("Basis"), (*BASIS, *ACCOUNT, *PRICING_GROUPS, NO_LAPSE)),
    "riders": Page(message("Riders"), RIDER_GROUPS),
}
CARD_FIELDS = {
    key: Field(key, label, "rows", help)
    for key, label, help in (
        ("rate_card", message("Rate card"), message("An insurer’s own rates, in place of the basis’s.")),
        (
            "renewal_card",
            message("Renewal rates"),
            message("Today’s rates by the age at renewal. Without them, the rate card’s are used."),
        ),
        (
            "guaranteed_card",
            message("Guaranteed renewal rates"),
            message("The most that can be charged, by the age at renewal."),
        ),
        (
            "spouse_card",
            message("Spouse’s rates"),
            message("The rates of the spouse term rider, by the spouse’s age."),
        ),
        (
            "cash_value_card",
            message("Cash values"),
            message("Cash values at the end of each policy year, by the age at issue."),
        ),
    )
}
"""Their runs are checked in `checking/cards.py`, and edited in a grid."""
FIELDS = {
    field.key.rstrip("."): field
    for field in (
        *(field for page in PAGES.values() for field in page.fields),
        CLASSES,
        *CARD_FIELDS.values(),
    )
}
"""Each field by its path in the file."""
