import io
import json
import re
import subprocess
import sys

import pytest

from quoteapp import price
from quoteapp.cli.main import main
from tests.engine.contracts import simple

REQUEST = simple({"kind": "term", "amount": 250_000, "term": 20}, premium={"frequency": 12})
TOML = """
[[lives]]
age = 40
mortality = { table = "sult" }
[benefit]
kind = "term"
amount = 250_000
term = 20
[premium]
frequency = 12
"""


@pytest.fixture
def run(tmp_path, capsys):
    def run(data, *flags):
        path = tmp_path / "request"
        path.write_bytes(data if isinstance(data, bytes) else json.dumps(data).encode())
        return main(["price", str(path), *flags]), *capsys.readouterr()

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("text", [json.dumps(REQUEST), "interest = 0.05" + TOML], ids=["json", "toml"])
def test_json_and_toml(run, text, encoding):
    status, out, _ = run(text.replace("\n", "\r\n").encode(encoding), "--json")
    assert (status, json.loads(out)) == (0, price(REQUEST))


def test_text_gives_the_premium(run):
    status, out, _ = run(REQUEST)
    assert status == 0
    assert out.splitlines()[0].split() == [
        "Gross",
        "premium,",
        "a",
        "month",
        f"{price(REQUEST)['gross_premium']:.2f}",
    ]


def test_a_list_keeps_its_order_around_a_refusal(monkeypatch, capsys):
    requests = json.dumps([REQUEST, {**REQUEST, "interest": 5}, REQUEST])
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(requests.encode())))
    assert main(["price", "-", "--json"]) == 2
    out, err = capsys.readouterr()
    first, refused, third = json.loads(out)
    assert first == third == price(REQUEST)
    assert refused["error"].startswith("interest: ")
    assert "request 2: interest" in err


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b'{"interest": }', "not valid JSON: Expecting value: line 1"),
        (b'{"interest": 0.04, "interest": 0.05}', "interest is given twice"),
        (b'{"interest": NaN}', "interest: this must be a finite number"),
        (b"interest = ", "not valid TOML"),
        (b'// Draft\n{"interest": 0.04}', "not valid JSON: line 1 has a comment"),
        (b'\n/* Two\nlines */ [\n{"interest": 0.04}]', "not valid JSON: line 2 has a comment"),
        (b'# Draft\n{"interest": 0.04}', "not valid JSON: line 1 has a comment"),
        (b'{\n"interest": 0.04 // Agreed\n}', "not valid JSON: line 2 has a comment"),
        (b"# Draft\ninterest = 0.04 // Agreed", "not valid TOML: line 2 has a comment"),
        (b"interest = # To come", "not valid TOML: Invalid value"),
        (b'```json\n{"interest": 0.04}\n```', "not valid JSON: line 1 has the ``` of a code block"),
        (b"```toml\ninterest = 0.04\n```", "not valid TOML: line 1 has the ``` of a code block"),
        (b'{\n"interest": 0.04,\n}', "not valid JSON: line 2 has a comma after the last item"),
        ("{“interest”: 0.04}".encode(), "not valid JSON: line 1 has a curly quotation mark"),
        ("interest = 0.04\nstatus = “joint”".encode(), "not valid TOML: line 2 has a curly quotation mark"),
        ("interest =\u00a00.04".encode(), "not valid TOML: line 1 has a no-break space"),
        (b'# Draft {1}\n["benefit"]\nterm = 20', "lives: this is missing"),
        (b'{"name": "\xe9"}', "save it as UTF-8"),
        (TOML.encode(), "interest: this is missing"),
    ],
)
def test_bad_files_give_one_message(run, data, cause):
    status, out, err = run(data, "--json")
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert cause in err


def test_a_missing_file_is_named(capsys):
    assert main(["price", "nowhere.json"]) == 2
    assert "nowhere.json cannot be read" in capsys.readouterr().err


def test_pricing_loads_no_qt():
    script = "import sys, quoteapp.cli.main as m; m.main(['price', '-']); print('PySide6' in sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script], input=json.dumps(REQUEST), capture_output=True, text=True
    )
    assert done.stdout.startswith("Gross premium")
    assert done.stdout.endswith("False\n")


def test_a_bad_option_is_one_line(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["study", "cox"])
    assert re.fullmatch(r"quoteapp: .*required.*; see `quoteapp study cox --help`\n", capsys.readouterr().err)
