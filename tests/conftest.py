"""Every test runs without a screen and on a data folder of its own."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

import pytest
from hypothesis import settings
from PySide6.QtCore import QLocale

from quoteapp.library.catalog import Library

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["QT_STYLE_OVERRIDE"] = "fusion"  # The program's own style, on every system.
if sys.platform == "win32":
    # There the offscreen platform looks for fonts in a folder that Qt no longer ships, and warns.
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path_factory: pytest.TempPathFactory, monkeypatch: pytest.MonkeyPatch) -> Path:
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("QUOTEAPP_HOME", str(folder))
    return folder


@pytest.fixture
def library(home: Path) -> Library:
    return Library(home)


@pytest.fixture(autouse=True)
def locale(request: pytest.FixtureRequest) -> Iterator[str]:
    """American, unless a test is given another."""
    name = getattr(request, "param", "en_US")
    QLocale.setDefault(QLocale(name))
    yield name
    QLocale.setDefault(QLocale("en_US"))
