"""The Windows installer, built on Windows or, on Linux, under wine."""

import os
import shutil
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import environment
import wine
from details import VERSION_DETAILS, VERSION_NUMBERS
from project import (
    DIST,
    HERE,
    NOTICES,
    QUOTE_TYPE,
    RUNTIME,
    VERSION,
    WINDOWED,
    need_packages,
    run,
    size,
    step,
)

INSTALLER = DIST / f"quoteapp-{VERSION}-windows-x64-setup.exe"
NATIVE = os.name == "nt"


def _windows_tool(name: str, pattern: str, remedy: str) -> str:
    installed = sorted(Path(os.environ["PROGRAMFILES(X86)"]).glob(pattern))
    return shutil.which(name) or (str(installed[-1]) if installed else sys.exit(f"This needs {remedy}."))


def _makensis() -> str:
    if NATIVE:
        return _windows_tool("makensis", "NSIS/makensis.exe", "NSIS: `winget install NSIS.NSIS`")
    need_packages("nsis")
    return "makensis"


def _signing() -> list[str]:
    """The command that signs a file with a certificate from the user's store, if one is named."""
    if not (thumbprint := os.environ.get("WINDOWS_SIGNING_THUMBPRINT")):
        return []
    if not NATIVE:
        sys.exit("Signing works only on Windows. Unset WINDOWS_SIGNING_THUMBPRINT to build here.")
    signtool = _windows_tool("signtool", "Windows Kits/10/bin/*/x64/signtool.exe", "the Windows SDK")
    timestamp = ["/tr", "http://timestamp.digicert.com", "/td", "sha256"]
    return [signtool, "sign", "/sha1", thumbprint, "/fd", "sha256", *timestamp]


def build(quick: bool) -> list[Path]:
    makensis, signing = _makensis(), _signing()
    with nullcontext(environment.native()) if NATIVE else wine.builder() as builder:
        program = environment.freeze(builder)
    settings: dict[str, object] = {
        **VERSION_DETAILS,
        "NUMBERS": ".".join(map(str, VERSION_NUMBERS)),
        "PROGRAM": program / "*",
        "KILOBYTES": size(program) // 1024,
        "ICON": builder.artwork / "icon.ico",
        "INSTALLER": INSTALLER,
        "RUNTIME": RUNTIME,
        "WINDOWED": f"{WINDOWED}.exe",
        "NOTICES": NOTICES,
        "QUOTE_TYPE": QUOTE_TYPE,
        # NSIS for Windows makes only 32-bit installers, and this wine runs only 64-bit ones.
        "TARGET": "x86-unicode" if NATIVE else "amd64-unicode",
    }
    if quick:
        settings["QUICK"] = 1
    if signing:
        run([*signing, *program.glob("*.exe")])
        settings["SIGN"] = subprocess.list2cmdline(signing)
    with step("Packing the installer"):
        defined = [f"-D{name}={value}" for name, value in settings.items()]
        run([makensis, "-V2", "-WX", *defined, HERE / "installer.nsi"])
    return [INSTALLER]
