# PyInstaller's recipe on every system. build.py runs it in a folder that has the icons and notices in made/.
import os
import sys
from importlib.util import find_spec
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

sys.path.insert(0, SPECPATH)
import details
import qt_parts
from project import NOTICES, RUNTIME, VERSION, WINDOWED

made = Path("made").resolve()
# The program is offline, so it has no use for OpenSSL; Python has its own SHA-256.
unused = ["ssl", "_ssl", "_hashlib", "curses", "readline", "tkinter", "setuptools"]
unused += ["numpy.distutils", "pyqtgraph.examples", "pyqtgraph.opengl"]
unused += qt_parts.unused_modules(Path(find_spec("PySide6").origin).parent)

analysis = Analysis(
    [os.path.join(SPECPATH, "launch.py")],
    # Workspaces and commands are imported by name when first used, as is pyqtgraph's Qt.
    hiddenimports=[
        *collect_submodules("quoteapp", lambda name: name != "quoteapp.__main__", on_error="raise"),
        *(f"PySide6.{name}" for name in qt_parts.MODULES),
    ],
    datas=[*collect_data_files("quoteapp"), (str(made / NOTICES), "quoteapp/resources")],
    excludes=unused,
)
if sys.platform == "linux":
    # The system's own libraries match its fonts, drivers and desktop. The package depends on them.
    analysis.exclude_system_libraries()
modules = PYZ(analysis.pure)


def executable(name, **options):
    return EXE(
        modules,
        analysis.scripts,
        name=name,
        exclude_binaries=True,
        contents_directory=RUNTIME,
        upx=False,
        **options,
    )


def version_resource(name):
    from PyInstaller.utils.win32 import versioninfo as info

    texts = details.VERSION_DETAILS | {"OriginalFilename": f"{name}.exe"}
    english = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in texts.items()])
    return info.VSVersionInfo(
        info.FixedFileInfo(filevers=details.VERSION_NUMBERS, prodvers=details.VERSION_NUMBERS),
        [info.StringFileInfo([english]), info.VarFileInfo([info.VarStruct("Translation", [0x409, 1200])])],
    )


if sys.platform == "win32":
    executables = [
        executable(name, console=console, icon=str(made / "icon.ico"), version=version_resource(name))
        for name, console in (("quoteapp", True), (WINDOWED, False))
    ]
elif sys.platform == "darwin":
    rights = os.path.join(SPECPATH, "entitlements.plist")
    executables = [
        executable("quoteapp", console=False, codesign_identity=details.IDENTITY, entitlements_file=rights)
    ]
else:
    executables = [executable("quoteapp")]

folder = COLLECT(*executables, analysis.binaries, analysis.datas, name="quoteapp", upx=False)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name=details.APP,
        icon=str(made / "icon.icns"),
        version=VERSION,
        bundle_identifier=details.IDENTIFIER,
        info_plist=details.INFO_PLIST,
    )
