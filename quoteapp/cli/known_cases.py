"""The part of the self-test that runs commands on cases whose answers are known."""

import io
import json
import math
import os
import shutil
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any
from unittest.mock import patch

from quoteapp.cli.main import main
from quoteapp.cli.passphrase import VARIABLE
from quoteapp.common.catalogs import ENGLISH, LANGUAGES
from quoteapp.controllers.self_test import CARD_PREMIUM, CARD_PRODUCT
from quoteapp.storage.passphrase import keys

_NAME = "Alex Example"
_APPLICATION = {
    "product": CARD_PRODUCT,
    "amount": 350_000,
    "term": 20,
    "frequency": 1,
    "insured": [{"name": _NAME, "age": 35, "sex": "male"}],
}
_PROPOSAL = {
    "title": "The Example household",
    "options": [
        {"name": "One policy", "applications": [_APPLICATION]},
        {"name": "Two policies", "applications": [_APPLICATION] * 2},
    ],
}
_LIFE = {"age": 45, "mortality": {"table": "sult"}}
_REQUEST = {"lives": [_LIFE], "interest": 0.05, "benefit": {"kind": "term", "amount": 100_000, "term": 10}}
# With no charges, the account is the premiums at compound interest.
_ACCOUNT = {
    "lives": [_LIFE],
    "years": 10,
    "amount": 100_000,
    "premium": 1000,
    "current": {"interest": 0.05, "coi_share": 0},
    "guaranteed": {"interest": 0.02},
}
_ACCOUNT_VALUE = sum(1000 * 1.05**years for years in range(1, 11))
# Python loads the codec of this code page by its name, from libraries of its own.
_CENSUS = "Name,Age,Sex,Tobacco,Amount,Term\n王伟,35,male,no,350000,20\n".encode("gbk")


class _RefusedError(Exception):
    pass


def _run_json(*arguments: str | Path) -> Any:
    """Run a command and return its JSON."""
    with redirect_stdout(io.StringIO()) as printed, redirect_stderr(io.StringIO()) as complaint:
        status = main([*map(str, arguments), "--json"])
    if status:
        raise _RefusedError(f"`{arguments[0]}` failed ({complaint.getvalue().strip()})")
    return json.loads(printed.getvalue())


def _file(path: Path, fields: object) -> Path:
    path.write_text(json.dumps(fields), encoding="utf-8")
    return path


def _proposal_faults(inputs: Path, out: Path) -> Iterator[str]:
    made = _run_json(
        "propose", _file(inputs / "proposal.json", _PROPOSAL), "--pdf", out / "proposal.pdf", "--save"
    )
    totals, expected = [option["yearly"] for option in made["options"]], [CARD_PREMIUM, 2 * CARD_PREMIUM]
    if totals != expected:
        yield f"the proposal's options cost {totals}, and should cost {expected}"


def _illustration_faults(inputs: Path, out: Path) -> Iterator[str]:
    request = _file(inputs / "account.json", _ACCOUNT)
    if not math.isclose(value := _run_json("illustrate", request)["current"]["value"][-1], _ACCOUNT_VALUE):
        yield f"the account is worth {value:.2f}, and should be worth {_ACCOUNT_VALUE:.2f}"
    _run_json("audit", request, "--out", out / "illustration-audit.xlsx")
    # This product also needs the interest rates of the US tax limits.
    application = {"product": "sample-universal-life", "insured": _APPLICATION["insured"]}
    _run_json("quote", _file(inputs / "universal.json", application), "--pdf", out / "illustration.pdf")


def _language_faults(inputs: Path, out: Path) -> Iterator[str]:
    """Check each language by the PDF's title, which is the only text in it that is not compressed."""
    _run_json(
        "quote", _file(inputs / "application.json", _APPLICATION), "--out", saved := inputs / "term.quote"
    )
    titles = {}
    for code in LANGUAGES:
        path = (inputs if code == ENGLISH else out) / f"quotation-{code}.pdf"
        _run_json("quote", saved, "--language", code, "--pdf", path)
        titles[code] = path.read_bytes().partition(b"/Title")[2].partition(b"/Creator")[0]
    english = titles.pop(ENGLISH)
    for code, title in titles.items():
        if title == english:
            yield f"the quotation in {LANGUAGES[code]} is not translated"


def _bulk_faults(inputs: Path, out: Path) -> Iterator[str]:
    _run_json("audit", _file(inputs / "request.json", _REQUEST), "--out", out / "audit.xlsx")
    _run_json("product", "export", CARD_PRODUCT, out / "example.qproducts")
    (census := inputs / "staff.csv").write_bytes(_CENSUS)
    for suffix in (".xlsx", ".csv"):
        _run_json("ratebook", CARD_PRODUCT, "--out", out / f"rate-book{suffix}")
        options = "--encoding=gbk", "--default=frequency=1", "--out", out / f"census{suffix}"
        _run_json("batch", CARD_PRODUCT, census, *options)
    priced = (out / "census.csv").read_text(encoding="utf-8")
    if "王伟" not in priced or str(CARD_PREMIUM) not in priced:
        yield "the priced census lacks its name or premium"


def _book_faults(home: Path, out: Path) -> Iterator[str]:
    before = _run_json("clients", "--export", out / "clients.csv", "--calendar", out / "due.ics")
    if _NAME not in [client["name"] for client in before["clients"]]:
        yield "the proposal's client was not saved"
    with patch.dict(os.environ, {VARIABLE: "the self-test's own passphrase"}):
        _run_json("passphrase", "on")
        if any(_NAME.encode() in path.read_bytes() for path in home.rglob("*.sqlite")):
            yield "a client's name can be read in the encrypted database"
        keys.lock(home)
        if _run_json("clients") != before:
            yield "the encrypted database was read back with other clients"
        shutil.copy(_run_json("backup", home.parent)["file"], out / "everything.quotebackup")
    keys.lock(home)


def check_commands(home: Path, inputs: Path, out: Path) -> list[str]:
    """Return the faults found. The data folder `home` is left encrypted, and exports are left in `out`."""
    faults: list[str] = []
    for found in (
        _proposal_faults(inputs, out),
        _illustration_faults(inputs, out),
        _language_faults(inputs, out),
        _bulk_faults(inputs, out),
        _book_faults(home, out),
    ):
        try:
            faults.extend(found)
        except _RefusedError as error:
            faults.append(str(error))
    return faults
