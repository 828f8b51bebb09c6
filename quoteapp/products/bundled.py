"""Tells the texts of bundled products, which are translated, from those of users' own products."""

from functools import cache, lru_cache
from importlib.resources import files
from pathlib import Path

from quoteapp.common.messages import message

FOLDER = Path(str(files("quoteapp.resources"))) / "products"


@cache
def _files() -> list[str]:
    return [path.read_text(encoding="utf-8") for path in FOLDER.glob("*.toml")]


@lru_cache(maxsize=512)
def product_text(name: str, description: str, text: str) -> str:
    """Return `text` as a message if it belongs to the bundled product with that name and description.

    A saved quote holds its product but not the file that it came from, so the product is recognised by its
    words.
    """
    heading = f'\nname = "{name}"\ndescription = "{description}"\n'
    return (
        message(text) if text and any(heading in one and f' = "{text}"' in one for one in _files()) else text
    )
