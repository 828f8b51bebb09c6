"""The quick checks of packaging/. Its trial.py tries the installers themselves."""

import configparser
import importlib
import plistlib
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImageReader

import quoteapp

ROOT = Path(__file__).parent.parent
PACKAGING = ROOT / "packaging"


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(PACKAGING)
    return importlib.import_module


def test_installers_are_named_for_the_programs_version(script):
    names = [script("linux").DEB.name, script("windows").INSTALLER.name, script("macos").IMAGE.name]
    assert all(name.startswith(f"quoteapp-{quoteapp.__version__}-") for name in names)


def test_no_part_of_qt_that_the_program_imports_is_left_out(script):
    source = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "quoteapp").rglob("*.py"))
    used = set(re.findall(r"PySide6(?:\.| import )(Qt\w+)", source))
    assert {"QtCore", "QtWidgets"} <= used <= set(script("qt_parts").MODULES)


@pytest.mark.parametrize("form", ["Qt/plugins/{}/lib{}.so", "Qt/plugins/{}/lib{}.dylib", "plugins/{}/{}.dll"])
def test_only_the_plugins_in_use_are_kept(script, tmp_path, form):
    kept = [("imageformats", "qjpeg"), ("iconengines", "qsvgicon"), ("platforms", "qoffscreen")]
    for plugin in [*kept, ("imageformats", "qpdf"), ("platforms", "qvnc"), ("tls", "qopensslbackend")]:
        path = tmp_path / form.format(*plugin)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    script("qt_parts").prune(tmp_path)
    assert set(tmp_path.rglob("*.*")) == {tmp_path / form.format(*plugin) for plugin in kept}


@pytest.mark.parametrize(("name", "sides"), [("icon.ico", {16, 32, 48, 256}), ("icon.icns", {32, 256, 1024})])
def test_icons_read_back_in_every_size(script, tmp_path, qapp, name, sides):
    script("icons").write(tmp_path)
    reader = QImageReader(str(tmp_path / name))
    pictures = [reader.read() for index in range(reader.imageCount()) if reader.jumpToImage(index)]
    assert sides <= {picture.width() for picture in pictures}
    for picture in pictures:
        assert picture.pixelColor(picture.rect().center()).alpha() == 255
        assert picture.pixelColor(0, 0).alpha() < 64


def test_every_system_knows_quote_files_by_one_type(script):
    kind = script("project").QUOTE_TYPE
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(PACKAGING / "quoteapp.desktop", encoding="utf-8")
    assert entry["Desktop Entry"]["MimeType"] == f"{kind};"
    [linux] = ElementTree.parse(PACKAGING / "quoteapp-mime.xml").getroot()
    assert (linux.get("type"), linux.find("{*}glob").get("pattern")) == (kind, "*.quote")
    info = plistlib.loads(plistlib.dumps(script("details").INFO_PLIST))
    [declared], [opened] = info["UTExportedTypeDeclarations"], info["CFBundleDocumentTypes"]
    assert opened["LSItemContentTypes"] == [declared["UTTypeIdentifier"]]
    assert list(declared["UTTypeTagSpecification"].values()) == [["quote"], kind]


def test_the_notices_hold_the_terms_of_indirect_dependencies_too(script):
    notices = {title.split()[0].strip(",").lower(): terms for title, terms in script("notices").sections()}
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in notices["qt"]
    assert all("Copyright" in notices[name] for name in ("python", "numpy", "pyqtgraph", "colorama"))
    assert "pytest" not in notices


def test_a_set_up_is_kept_only_once_it_has_finished(script, tmp_path):
    cached, folder = script("project").cached, tmp_path / "environment"
    with pytest.raises(KeyboardInterrupt), cached(folder, "first"):
        (folder / "half").touch()
        raise KeyboardInterrupt
    seen = []
    for recipe in ("first", "first", "second"):
        with cached(folder, recipe) as stale:
            seen.append((stale, [path.name for path in folder.iterdir()]))
            (folder / "whole").touch()
    assert seen == [(True, []), (False, ["whole"]), (True, [])]


def test_a_checksum_has_the_form_that_sha256sum_reads(script, tmp_path):
    (tmp_path / "a.deb").write_bytes(b"abc")
    script("project").write_checksum(tmp_path / "a.deb")
    published = b"ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
    assert (tmp_path / "a.deb.sha256").read_bytes() == published + b"  a.deb\n"
