"""The disk image on a Mac. On another system, that the packages for both kinds of Mac are to be had."""

import platform
import plistlib
import tempfile
from pathlib import Path

import environment
import qt_parts
from details import APP, INFO_PLIST, OLDEST_MACOS
from macos import IMAGE, PLATFORMS, choose_wheels
from project import CACHE, cached, run, step
from trial_steps import Installed, expect, need_built


def _on_mac() -> None:
    need_built(IMAGE)
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        volume, app = work / "volume", work / APP
        with step("Installing"):
            run(["hdiutil", "attach", "-readonly", "-nobrowse", "-mountpoint", volume, IMAGE])
            try:
                run(["ditto", volume / APP, app])
            finally:
                run(["hdiutil", "detach", "-force", volume])
            run(["codesign", "--verify", "--deep", "--strict", app])
            info = plistlib.loads((app / "Contents/Info.plist").read_bytes())
            expect(INFO_PLIST.items() <= info.items(), "the application declares its details and quote files")
        with step("Using the program"):
            start = ["env", f"QUOTEAPP_HOME={work / 'data'}", str(app / "Contents/MacOS/quoteapp")]
            program = Installed(app, work, lambda arguments: [*start, *arguments])
            program.self_test("macos")
            program.fit_studies()


def _elsewhere() -> None:
    for architecture in PLATFORMS:
        packages = CACHE / f"macos-{architecture}"
        with cached(packages, environment.RECIPE + OLDEST_MACOS) as stale:
            if stale:
                environment.install_pins(packages, choose_wheels(architecture))
        pyside = packages / "PySide6"
        whole = all(any(pyside.glob(f"{name}.*.so")) for name in qt_parts.MODULES)
        expect(whole, f"the pins have wheels for macOS {OLDEST_MACOS} on {architecture}")
        expect(any(pyside.glob("Qt/plugins/platforms/*cocoa*")), "Qt keeps its plugin for macOS windows")
    print("Nothing was built or run: that takes a Mac.")


def trial() -> None:
    if platform.system() == "Darwin":
        _on_mac()
    else:
        _elsewhere()
