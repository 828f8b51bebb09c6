"""The base of every value that is read from a file or stored in one."""

import msgspec


class Value(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """An immutable struct that refuses unknown fields.

    Files omit a field that is at its default, so no default may change.
    """
