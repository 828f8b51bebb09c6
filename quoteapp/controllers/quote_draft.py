"""The entries on screen, kept so that they outlive a crash."""

from typing import Any

import msgspec

from quoteapp.storage.drafts import Drafts

_VERSION = 1


class Draft(msgspec.Struct, frozen=True):
    """`values` are the entries that can be read, and `typed` the text of those that cannot."""

    product: str
    values: dict[str, Any]
    typed: dict[str, str]
    version: int = _VERSION


def keep_draft(drafts: Drafts, draft: Draft) -> None:
    drafts.keep(msgspec.json.encode(draft).decode())


def recover_draft(drafts: Drafts) -> Draft | None:
    try:
        draft = msgspec.json.decode(drafts.recover() or "", type=Draft)
    except msgspec.DecodeError:
        return None
    return draft if draft.version == _VERSION else None
