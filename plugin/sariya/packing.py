"""Compresses long text for a place in another file, without holding all of it at once."""

import base64
import zlib
from collections.abc import Iterable


def packed(opening: str, items: Iterable[str], between: str, closing: str) -> str:
    """As zlib, in base64."""
    packer = zlib.compressobj()
    parts = [packer.compress(opening.encode())]
    parts += (packer.compress((between * bool(k) + item).encode(errors="replace")) for k, item in enumerate(items))
    return base64.b64encode(b"".join([*parts, packer.compress(closing.encode()), packer.flush()])).decode()
