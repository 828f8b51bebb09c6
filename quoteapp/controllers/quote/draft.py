"""The entries on screen, kept so that they outlive a crash."""

from typing import Any

import msgspec

from quoteapp.controllers.quote.switching import Wishes
from quoteapp.quoting.application import CUSTOM
from quoteapp.storage.drafts import Drafts

_VERSION = 1


class Draft(msgspec.Struct, frozen=True):
    """`values` are the entries that can be read, and `typed` the text of those that cannot.

    `behind` is the form that is not on show: Custom's, or the product's while Custom is chosen. `whose`
    gives, by the key of each name, the person for whom the details were entered. `carried` is the form on
    show as it was when it last took over from the other.
    """

    product: str
    values: dict[str, Any]
    typed: dict[str, str]
    version: int = _VERSION
    unsaved: bool = True
    behind: "Draft | None" = None
    whose: dict[str, str] = {}
    wishes: Wishes = msgspec.field(default_factory=Wishes)
    carried: dict[str, Any] = {}

    @property
    def is_custom(self) -> bool:
        return self.product == CUSTOM

    def part(self, *, custom: bool) -> "Draft | None":
        """Return the entries of Custom's form or of the product's, whichever is asked for."""
        return next((one for one in (self, self.behind) if one and one.is_custom == custom), None)


def keep_draft(drafts: Drafts, draft: Draft) -> None:
    drafts.keep(msgspec.json.encode(draft).decode())


def recover_draft(drafts: Drafts) -> Draft | None:
    try:
        draft = msgspec.json.decode(drafts.recover() or "", type=Draft)
    except msgspec.DecodeError:
        return None
    return draft if draft.version == _VERSION else None
