"""Members that lie apart, whose bars can be fixed at the same time."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

import numpy as np

from sariya_design.units import Array

LARGEST = 128  # batch, since all that its members must clear is held at once

Thing = TypeVar("Thing")


def apart(
    things: Iterable[Thing], box: Callable[[Thing], Array], kind: Callable[[Thing], object] = id
) -> Iterator[list[Thing]]:
    """In batches whose boxes do not meet. Two that meet keep their order, and so do two of one `kind`."""
    listed, batches, latest = list(things), list[list[Thing]](), dict[object, int]()
    low, high = np.reshape([box(thing) for thing in listed], (-1, 2, 3)).transpose(1, 0, 2)
    turns = np.zeros(len(listed), int)
    for k, thing in enumerate(listed):
        met = ((low[:k] < high[k]) & (high[:k] > low[k])).all(1)
        turn = max(int(turns[:k][met].max(initial=-1)) + 1, latest.get(own := kind(thing), 0))
        turns[k] = latest[own] = turn
        batches += [[]] * (turn == len(batches))
        batches[turn].append(thing)
    return (batch[first : first + LARGEST] for batch in batches for first in range(0, len(batch), LARGEST))
