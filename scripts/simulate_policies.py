"""Writes a file of simulated policies, whose lives die at a known share of the 2017 CSO select rates.

With no arguments it writes the sample that comes with the program.
"""

import argparse
import csv
from pathlib import Path

import numpy as np

from quoteapp.library.catalog import Library

SAMPLE = Path(__file__).parent.parent / "resources" / "simulated-policies.csv"
FIRST_DAY, LAST_DAY = np.datetime64("2005-01-01"), np.datetime64("2024-12-31")
TABLES = ("soa:3291", "soa:3292", "soa:3293", "soa:3294")
CAUSES = {
    "Cancer": 0.33,
    "Heart disease": 0.29,
    "Stroke": 0.08,
    "Respiratory": 0.1,
    "Accident": 0.05,
    "Other": 0.15,
}
LAPSE_RATE = 0.03
YEARS = 21


def simulate(path: Path, count: int, share: float = 1.3, seed: int = 1, *, factors: bool = True) -> None:
    """With `factors`, blood pressure, build and family history move the risk, about 1 at issue."""
    random, library = np.random.default_rng(seed), Library()
    issued = FIRST_DAY + random.integers(0, (LAST_DAY - FIRST_DAY).astype(int) + 1, count)
    age = random.triangular(30, 64, 81, count).astype(int)
    # Within five months of a birthday, so that `age` is the age at the nearest one.
    born = issued - (age * 365.25 + random.uniform(-150, 150, count)).astype(int)
    female, smoker, history = (random.random(count) < chance for chance in (0.45, 0.2, 0.25))
    pressure, build = random.normal(128, 14, count).round(), random.normal(27, 3.8, count).round(1)
    cholesterol = random.normal(200, 32, count).round()
    amount = random.choice([50, 100, 150, 250, 500, 1000], count, p=[0.2, 0.3, 0.15, 0.2, 0.11, 0.04]) * 1000
    risk = np.exp(factors * (0.015 * (pressure - 128) + 0.04 * (build - 27) + np.log(1.5) * history))
    rating = np.select([risk < 0.9, risk < 1.5], ["Preferred", "Standard"], "Rated")

    rates = np.zeros((len(TABLES), 81, YEARS))
    for place, table in enumerate(TABLES):
        rates[place, 30:] = [library.table(table).rates.rates_from(one)[:YEARS] for one in range(30, 81)]
    death = np.full(count, np.inf)
    for year in reversed(range(YEARS)):
        dies = random.random(count) < share * risk / risk.mean() * rates[female + 2 * smoker, age, year]
        death[dies] = year + random.random(dies.sum())
    lapse = random.exponential(1 / LAPSE_RATE, count)
    ended = issued + (np.minimum(death, lapse) * 365.25).astype(int)
    status = np.select([ended > LAST_DAY, death < lapse], ["In force", "Death"], "Lapse")
    columns = {
        "policy": np.char.add("S", np.arange(1, count + 1).astype(str)),
        "issue_date": issued,
        "birth_date": born,
        "sex": np.where(female, "F", "M"),
        "smoker": np.where(smoker, "yes", "no"),
        "amount": amount,
        "class": rating,
        "systolic_bp": pressure.astype(int),
        "cholesterol": cholesterol.astype(int),
        "bmi": build,
        "family_history": np.where(history, "yes", "no"),
        "status": status,
        "end_date": np.where(status == "In force", "", ended.astype("U10")),
        "claim_amount": np.where(status == "Death", amount.astype("U7"), ""),
        "cause": np.where(status == "Death", random.choice([*CAUSES], count, p=[*CAUSES.values()]), ""),
    }
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(
            [f"SIMULATED policies of no real people: deaths at about {share:.0%} of the 2017 CSO"]
        )
        writer.writerow(columns)
        for start in range(0, count, 50_000):
            parts = (values[start : start + 50_000].tolist() for values in columns.values())
            writer.writerows(zip(*parts, strict=True))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, default=SAMPLE)
    parser.add_argument("--policies", type=int, default=6000)
    parser.add_argument("--alike", action="store_true", help="give no life a risk factor")
    options = parser.parse_args()
    simulate(options.file, options.policies, factors=not options.alike)
