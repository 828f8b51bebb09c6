"""The macOS application in a disk image, for the architecture of the Mac that builds it."""

import os
import platform
import shutil
import sys
from pathlib import Path

import environment
from details import APP, IDENTITY, OLDEST_MACOS
from project import DIST, NOTICES, VERSION, emptied, run, step

IMAGE = DIST / f"quoteapp-{VERSION}-macos-{platform.machine()}.dmg"
PLATFORMS = {"arm64": "aarch64-apple-darwin", "x86_64": "x86_64-apple-darwin"}


def choose_wheels(architecture: str) -> str:
    """uv's option for wheels that run on the oldest macOS supported, however new the building Mac is."""
    os.environ["MACOSX_DEPLOYMENT_TARGET"] = OLDEST_MACOS
    return f"--python-platform={PLATFORMS[architecture]}"


def build(quick: bool) -> list[Path]:
    if platform.system() != "Darwin":
        sys.exit("Only a Mac can build for macOS. `python packaging/trial.py macos` checks what it can here.")
    builder = environment.native(choose_wheels(platform.machine()))
    environment.freeze(builder)
    with step("Packing the disk image"):
        volume = emptied(builder.work / "volume")
        run(["ditto", builder.frozen / APP, volume / APP])
        run(["codesign", "--verify", "--deep", "--strict", volume / APP])
        shutil.copy(builder.artwork / NOTICES, volume)
        (volume / "Applications").symlink_to("/Applications")
        form = ["-fs", "HFS+", "-format", "ULFO" if quick else "ULMO"]
        run(["hdiutil", "create", "-ov", "-volname", "quoteapp", "-srcfolder", volume, *form, IMAGE])
    if IDENTITY:
        run(["codesign", "--sign", IDENTITY, "--timestamp", IMAGE])
    if key := os.environ.get("MACOS_NOTARY_KEY_FILE"):
        owner = ["--key-id", os.environ["MACOS_NOTARY_KEY_ID"], "--issuer", os.environ["MACOS_NOTARY_ISSUER"]]
        with step("Notarising"):
            run(["xcrun", "notarytool", "submit", IMAGE, "--key", key, *owner, "--wait"])
            # This fails unless Apple accepted the image.
            run(["xcrun", "stapler", "staple", IMAGE])
    return [IMAGE]
