"""Checks a product's yield curves, lapses, premium pattern, refunds, bonuses and dividends."""

from collections.abc import Iterable

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.messages import message
from quoteapp.engine.insurer.checks import check_interest
from quoteapp.engine.request import YieldCurve
from quoteapp.products.fields.groups import value_at
from quoteapp.products.model import Benefits, Product, Refunds

_SHARING = ("bonus", "dividends")
_IN_PREMIUM = ("basis.premium_pattern", "basis.refund")


def check_pricing(product: Product, fields: Iterable[Field]) -> None:
    for field in fields:
        if field.curve:
            check_interest(value_at(product, field.key), field.key)
    kind, basis = product.kind, product.basis
    if basis and isinstance(basis.interest, YieldCurve) and kind.pays_income and kind.purpose == "life":
        raise InputError(
            message("this cover values its income at one rate, and takes no yield curve"), "basis.interest"
        )
    for key in ("basis.lapses", *_IN_PREMIUM, "basis.reserves", *_SHARING):
        if value_at(product, key) and (reason := _fault(product, key)):
            raise InputError(reason, key)
    if basis and basis.refund:
        _check_refund(product, basis.refund)
    if product.dividends and len(set(product.dividends.uses)) < max(len(product.dividends.uses), 1):
        raise InputError(message("this must list one use or more, each once"), "dividends.uses")


def _fault(product: Product, key: str) -> str:
    if product.basis is None or product.kind.sickness:
        return message("this needs life cover or an annuity, and a basis")
    if key in _IN_PREMIUM and product.rate_card:
        return message("this needs rates that are worked out from the basis, not a rate card")
    if key in (*_IN_PREMIUM, *_SHARING) and product.riders.return_of_premium:
        return message("this does not go with the return of premium rider")
    if key in ("basis.lapses", *_SHARING) and (
        product.cash_value_card or (product.surrender and product.life_count == 2)
    ):
        return message("this goes with cash values only where they are worked out on one life")
    if key in _SHARING and (not product.kind.participates or product.benefits != Benefits()):
        return message("this needs whole life or endowment cover of a level amount")
    if key in _SHARING and product.basis.refund:
        return message("this does not go with a refund of premiums")
    if key == "dividends" and product.bonus:
        return message("a policy has a bonus or dividends; give only one of the two")
    return ""


def _check_refund(product: Product, refund: Refunds) -> None:
    if refund.on_survival and product.kind.term != "cover":
        raise InputError(
            message("only cover for a term has an end to survive to"), "basis.refund.on_survival"
        )
    if refund.paid_as == "instalments" and product.kind.purpose != "pension":
        raise InputError(message("only an annuity can pay a refund in instalments"), "basis.refund.paid_as")
