"""Makes up a census that suits a product, so that a user can try the window and see the layout."""

import random
from datetime import date, timedelta
from typing import Any

from quoteapp.bulk.census.fields import SECOND, TIMES_SALARY, fields_of
from quoteapp.products.model import Product
from quoteapp.quoting.amount_rules import nearest_sold
from quoteapp.quoting.terms import open_terms
from quoteapp.sheets.writing import csv_bytes

_PEOPLE = 40


def example_census(product: Product, today: date) -> bytes:
    """Return the census as a CSV file. One row lacks its birth date, to show how a bad row is listed."""
    dice, rules, fields = random.Random(1), product.eligibility, fields_of(product)
    youngest = min(rules.min_age + 2, rules.max_age)
    oldest = max(youngest, (rules.min_age + 2 * rules.max_age) // 3)
    rows: list[dict[str, Any]] = []
    for number in range(1, _PEOPLE + 1):
        row: dict[str, Any] = {}
        ages = [dice.randint(youngest, oldest) for _ in range(product.life_count)]
        for prefix, age in zip(("", SECOND), ages, strict=False):
            days = round(365.25 * (age - (product.age_basis == "next"))) + dice.randint(5, 170)
            row[f"{prefix}birth_date"] = today - timedelta(max(days, 0))
            row[f"{prefix}sex"] = dice.choice(("Female", "Male"))
            row[f"{prefix}tobacco"] = "Yes" if dice.random() < 0.2 else "No"
        amount = min(
            max(rules.usual_amount * dice.choice((0.5, 1, 1, 1.5, 2, 3)), rules.min_amount), rules.max_amount
        )
        amount = nearest_sold(product, amount)
        row |= {"amount": int(amount) if amount % 1 == 0 else amount} | product.usual_inputs()
        if product.salary is not None:
            del row["amount"]
            row |= {
                "salary": 100 * dice.randint(300, 1500),
                TIMES_SALARY: dice.choice(product.salary.multiples),
            }
        row["term"] = dice.choice(open_terms(product, ages) or [""])
        if number == 7:
            row["birth_date"] = "not known"
        rows.append(
            {"Name": f"Person {number}"}
            | {one.label: row[name] for name, one in fields.items() if name in row}
        )
    return csv_bytes([[*rows[0]], *([*row.values()] for row in rows)])
