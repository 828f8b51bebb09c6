import json
import subprocess
import sys

import pytest

from quoteapp.cli.main import main
from tests.engine.markov.reference import DISABILITY, SAMPLE, reference


def test_json(capsys, library):
    assert main(["multistate", str(SAMPLE), "--json"]) == 0
    result, (chances, benefits, annuity) = json.loads(capsys.readouterr().out), reference(DISABILITY, library)
    assert result["net_single_premium"] == pytest.approx(benefits[0, 0], rel=1e-7)
    assert result["net_premium"] == pytest.approx(benefits[0, 0] / annuity[0, 0], rel=1e-7)
    assert result["probabilities"]["sick"] == pytest.approx(chances[:, 1], rel=1e-7)
    assert {state: len(each) for state, each in result["reserves"].items()} == dict.fromkeys(
        DISABILITY["states"], 21
    )


def test_text_from_toml(capsys, tmp_path):
    path = tmp_path / "model.toml"
    path.write_text(
        'age = 30\nterm = 2\ninterest = 0\nfrequency = 4\nstates = ["alive"]\ntransitions = []\n'
        "annuities = { alive = 1200 }\n"
    )
    assert main(["multistate", str(path)]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert lines[:3] == [
        "Net single premium 2,400.00",
        "Net premium a year while alive 1,200.00",
        "Each of 4 instalments a year 300.00",
    ]
    assert lines[-1] == "2 32 1.000000 0.00"


@pytest.mark.parametrize(
    ("fields", "words"), [(DISABILITY | {"term": -1}, "term: this must be"), ([1], "model: this must be")]
)
def test_bad_input_exits_with_2(capsys, tmp_path, fields, words):
    path = tmp_path / "model.json"
    path.write_text(json.dumps(fields))
    assert main(["multistate", str(path), "--json"]) == 2
    printed = capsys.readouterr()
    assert not printed.out
    assert words in printed.err


def test_loads_neither_scipy_nor_qt():
    code = (
        "import sys; from quoteapp.cli.main import main;"
        "sys.exit(main(['multistate', '-']) or 'scipy' in sys.modules or 'PySide6' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], input=SAMPLE.read_bytes(), capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def test_a_state_is_found_however_its_accents_are_stored(capsys, tmp_path):
    composed, apart = "tr\u00e8s malade", "tre\u0300s malade"

    def run(listed, named, annuities=None):
        move = {"from": "sain", "to": named, "force": {"law": "constant_force", "mu": 0.01}}
        model = {"age": 40, "term": 3, "interest": 0.04, "states": ["sain", listed], "transitions": [move]}
        model |= {"annuities": annuities or {named: 1000}, "premium_states": ["sain", named]}
        (path := tmp_path / "model.json").write_text(json.dumps(model))
        return main(["multistate", str(path), "--json"]), *capsys.readouterr()

    assert run(composed, composed)[0] == run(apart, apart)[0] == 0
    assert run(composed, apart) == run(composed, composed)
    assert run(apart, composed) == run(apart, apart)
    status, _, said = run(composed, composed, {composed: 1000, apart: 2000})
    assert status == 2 and "annuities" in said
