"""GlobalIds that follow from a key, so that the same design gets the same ones."""

import uuid

import ifcopenshell.guid

_NAMESPACE = uuid.UUID("5b0c1f0e-7a53-4c58-9d0a-3c6e5a1d2b47")


def new_guid(key: str) -> str:
    return str(ifcopenshell.guid.compress(uuid.uuid5(_NAMESPACE, key).hex))
