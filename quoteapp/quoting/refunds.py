"""The refunds of a product's premiums, based on the premium billed for the cover."""

from decimal import Decimal

from msgspec.structs import replace

from quoteapp.common.messages import message
from quoteapp.engine.assumptions import Assumptions
from quoteapp.engine.contract import Contract, build_contract
from quoteapp.engine.refunds import Refunds
from quoteapp.quoting.basis import bare_request, refund_of
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.billing.biller import COVER_PARTS

WHAT_IS_REFUNDED = message(
    "Only the premium for the cover counts, without fees, taxes, riders or the cost of paying by instalments"
)


def refunding(bill: Bill, assumptions: Assumptions) -> Contract | None:
    """Return the contract with its refunds on these assumptions, or None if the product has no refunds."""
    if (basis := bill.case.product.basis) is None or basis.refund is None:
        return None
    request = replace(bare_request(bill.case, bill.amount), refund=refund_of(basis.refund))
    contract = build_contract(request, assumptions, assumptions.lifetimes(bill.rates.library))
    cover = sum(
        (line.premium for line in bill.lines() if line.part.partition(".")[0] in (*COVER_PARTS, "rebate")),
        Decimal(),
    )
    return replace(
        contract, refunds=Refunds(request, contract).at(float(cover) / request.first_multiple / bill.amount)
    )
