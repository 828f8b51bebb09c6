"""`icons.py FOLDER` draws the program's icon in the formats of Windows, macOS and Linux."""

import struct
import sys
from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

_ICO_SIDES = (16, 24, 32, 48, 64, 128, 256)
_ICNS_SIDES = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256, b"ic09": 512, b"ic10": 1024}
_MACOS_MARGIN = 0.1


def _draw(path: Path, side: int, margin: float = 0) -> bytes:
    image = QImage(side, side, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    edge, width = side * margin, side * (1 - 2 * margin)
    with QPainter(image) as painter:
        renderer = QSvgRenderer((files("quoteapp.resources") / "icon.svg").read_bytes())
        renderer.render(painter, QRectF(edge, edge, width, width))
    image.save(str(path))
    return path.read_bytes()


# Qt writes both formats, but with one size to a file.
def _ico(pictures: Mapping[int, bytes]) -> bytes:
    index = struct.pack("<3H", 0, 1, len(pictures))
    offset = len(index) + 16 * len(pictures)
    for side, png in pictures.items():
        index += struct.pack("<4B2H2I", side % 256, side % 256, 0, 0, 1, 32, len(png), offset)
        offset += len(png)
    return index + b"".join(pictures.values())


def _icns_block(kind: bytes, content: bytes) -> bytes:
    return kind + struct.pack(">I", 8 + len(content)) + content


def write(folder: Path) -> None:
    pictures = {side: _draw(folder / f"icon-{side}.png", side) for side in _ICO_SIDES}
    (folder / "icon.ico").write_bytes(_ico(pictures))
    blocks = [
        _icns_block(kind, _draw(folder / f"macos-{side}.png", side, _MACOS_MARGIN))
        for kind, side in _ICNS_SIDES.items()
    ]
    (folder / "icon.icns").write_bytes(_icns_block(b"icns", b"".join(blocks)))


if __name__ == "__main__":
    write(Path(sys.argv[1]))
