"""The catalogue of products: those that come with the program, and the user's own."""

import re
import unicodedata
from functools import cached_property
from itertools import count
from pathlib import Path

from msgspec import Struct

from quoteapp.common.errors import InputError, reason_of
from quoteapp.common.files import cause, data_folder, remove, write_atomically
from quoteapp.common.limits import MOST_TOML_BYTES, file_within
from quoteapp.common.messages import message
from quoteapp.common.request_file import unicode_text
from quoteapp.products.bundled import FOLDER as _SAMPLES
from quoteapp.products.model import Product
from quoteapp.products.product_file import read_product

SUFFIX = ".toml"
_RESERVED_ID = r"sample.*|custom|con|prn|aux|nul|(?:com|lpt)[0-9]"


class Listed(Struct, frozen=True):
    """A product with the text of its file, whose name is its `id`."""

    id: str
    product: Product
    text: str
    bundled: bool


def load_product(path: Path, *, bundled: bool = False) -> Listed:
    try:
        text = unicode_text(file_within(path, MOST_TOML_BYTES))
        return Listed(path.stem, read_product(text), text, bundled)
    except (OSError, ValueError) as error:
        reason = cause(error) if isinstance(error, OSError) else reason_of(error)
        reason = message("the product file {file} cannot be used: {reason}", file=str(path), reason=reason)
        raise InputError(reason) from None


class Products:
    """Each file is read when it is first needed."""

    def __init__(self, home: Path | None = None) -> None:
        self._folder = (home or data_folder()) / "products"
        self._read: dict[str, Listed | InputError] = {}

    @cached_property
    def _paths(self) -> dict[str, Path]:
        return {
            path.stem: path for folder in (self._folder, _SAMPLES) for path in folder.glob(f"[!.]*{SUFFIX}")
        }

    def reload(self) -> None:
        """Read the files again, after something else has written them."""
        vars(self).pop("_paths", None)
        self._read.clear()

    def __contains__(self, id: str) -> bool:
        return id in self._paths

    def _load(self, id: str) -> Listed | InputError:
        if id not in self._read:
            try:
                self._read[id] = load_product(path := self._paths[id], bundled=path.parent == _SAMPLES)
            except InputError as error:
                self._read[id] = error
        return self._read[id]

    def entries(self) -> list[Listed]:
        """List the products by name: first the user's own, then the samples."""
        sound = [one for one in map(self._load, self._paths) if isinstance(one, Listed)]
        return sorted(sound, key=lambda one: (one.bundled, one.product.name.casefold(), one.id))

    def problems(self) -> list[str]:
        """Give the reason for each file that cannot be used."""
        return [one.reason for one in map(self._load, self._paths) if isinstance(one, InputError)]

    def entry(self, id: str) -> Listed:
        if id not in self._paths:
            raise InputError(message("there is no product {id} on this computer", id=repr(id)), "product")
        if isinstance(found := self._load(id), InputError):
            raise InputError(found.reason, "product")
        return found

    def product(self, id: str) -> Product:
        return self.entry(id).product

    def save(self, text: str, id: str | None = None) -> Listed:
        """Store a product's file in the place of the user's product `id`, or else as a new one."""
        product = read_product(text)
        if id is None:
            id = self._new_id(product.name)
        else:
            self._check_unchanged(self._own(id))
        return self._write(id, product, text)

    def add(self, text: str, id: str) -> Listed:
        """Store a product's file under an id of the user's own choosing."""
        self.check_free(id)
        return self._write(id, read_product(text), text)

    def check_free(self, id: str) -> None:
        if not re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,59}", id) or re.fullmatch(_RESERVED_ID, id):
            raise InputError(
                message(
                    "“{id}” cannot be an id; use small letters, digits and hyphens, such as my-term", id=id
                )
            )
        if self._is_taken(id):
            raise InputError(message("there is already a product with the id {id}", id=id))

    def _write(self, id: str, product: Product, text: str) -> Listed:
        write_atomically(path := self._folder / f"{id}{SUFFIX}", text.encode())
        self._paths[id], self._read[id] = path, Listed(id, product, text, False)
        return self.entry(id)

    def remove(self, id: str) -> None:
        remove(self._folder / f"{self._own(id)}{SUFFIX}")
        del self._paths[id], self._read[id]

    def _check_unchanged(self, id: str) -> None:
        """Refuse once to write over what another window has saved."""
        try:
            stored = load_product(self._paths[id])
        except InputError:
            return
        if stored.text != self.entry(id).text.replace("\r\n", "\n"):
            self._read[id] = stored
            raise InputError(
                message(
                    "this product has been changed in another window; save again to replace those changes"
                )
            )

    def _own(self, id: str) -> str:
        if self.entry(id).bundled:
            raise InputError(
                message("a product that comes with the program cannot be changed; make a copy of it"),
                "product",
            )
        return id

    def _new_id(self, name: str) -> str:
        letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
        # Ids that start with "sample" are kept for samples, and Windows keeps names such as "con".
        stem = "my-" + ("-".join(re.findall(r"[a-z0-9]+", letters))[:40].rstrip("-") or "product")
        ids = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
        return next(id for id in ids if not self._is_taken(id))

    def _is_taken(self, id: str) -> bool:
        """Another window may have stored a product since the folder was listed."""
        return id in self._paths or (self._folder / f"{id}{SUFFIX}").exists()
