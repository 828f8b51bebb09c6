"""Compresses an offer for the database, and unpacks what is stored there within the limit on its size."""

import zlib

import msgspec

from quoteapp.common.limits import MOST_JSON_BYTES, check_size
from quoteapp.common.messages import message
from quoteapp.quoting.offer import Offer

UNREADABLE = (zlib.error, msgspec.DecodeError, UnicodeDecodeError, TypeError, RecursionError)


def packed(offer: Offer) -> bytes:
    """Compress an offer. zlib's checksum ensures that a damaged figure is never read as another figure."""
    return zlib.compress(msgspec.json.encode(offer, enc_hook=str))


def unpacked(body: bytes) -> bytes:
    reader = zlib.decompressobj()
    data = reader.decompress(body, MOST_JSON_BYTES + 1)
    check_size(len(data), MOST_JSON_BYTES, message("the saved quote"))
    if not reader.eof:
        raise zlib.error
    return data
