"""`quoteapp batch` from CSV to CSV, beside a copy of the same file by Python's csv module.

Each is a process of its own, timed from start to exit in processor seconds. Every row has its own id, name
and amount, birth dates fall on every day of 38 years, and one row in a thousand is bad.
"""

import csv
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from timing import Figure

ROWS, ROUNDS = 1_000_000, 3
COPY = """
import csv, sys
with open(sys.argv[1], newline="") as source, open(sys.argv[2], "w", newline="") as copy:
    csv.writer(copy).writerows(csv.reader(source))
"""


def _write_census(path: Path, count: int) -> None:
    dice = np.random.default_rng(1)
    births = (np.datetime64("1967-01-01") + dice.integers(0, 38 * 365, count)).astype(str).tolist()
    births[500::1000] = ["unknown"] * len(births[500::1000])
    columns = {
        "Id": range(1, count + 1),
        "Name": (f"Person {number}" for number in dice.permutation(count).tolist()),
        "Date of birth": births,
        "Sex": dice.choice(["M", "F"], count).tolist(),
        "Smoker": dice.choice(["Y", "N"], count, p=[0.2, 0.8]).tolist(),
        "Amount": (50_000 + dice.choice(4_950_000, count, replace=False)).tolist(),
        "Term": dice.choice([10, 15, 20], count).tolist(),
    }
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        writer.writerows(zip(*columns.values(), strict=True))


def _cost(status: int, *arguments: object) -> tuple[float, float]:
    """The processor seconds and the peak megabytes of one run of Python."""
    quiet = subprocess.DEVNULL
    with subprocess.Popen([sys.executable, *map(str, arguments)], stdout=quiet, stderr=quiet) as process:
        _, ending, used = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(ending)
    if process.returncode != status:
        raise SystemExit(f"{arguments} ended with status {process.returncode}")
    return used.ru_utime + used.ru_stime, used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def measure() -> Iterator[Figure]:
    if not hasattr(os, "wait4"):
        raise SystemExit("The census benchmark needs Linux or macOS.")
    with tempfile.TemporaryDirectory() as folder:
        large, small, out = (Path(folder, f"{name}.csv") for name in ("large", "small", "out"))
        _write_census(large, ROWS)
        _write_census(small, ROWS // 10)
        batch = "-m", "quoteapp", "batch", "sample-level-term", "--quote-date", "2026-01-01", "--out", out
        runs = [
            (_cost(0, "-c", COPY, large, out), _cost(2, *batch, small), _cost(2, *batch, large))
            for _ in range(ROUNDS)
        ]
        with out.open(encoding="utf-8-sig", newline="") as file:
            assert sum(bool(row["Instalment"]) for row in csv.DictReader(file)) == ROWS - ROWS // 1000
    copy, tenth, ours = (min(seconds for seconds, _ in costs) for costs in zip(*runs, strict=True))
    yield Figure("Census of a million rows, CSV to CSV", ours, "a copy by the csv module", copy, at_most=3)
    yield Figure("The same", ours, "100,000 rows", tenth, at_most=12)
    yield Figure("Its peak memory", max(run[2][1] for run in runs), "the limit", 1000, at_most=1, unit="MB")
