"""Members that lie apart, whose bars can be fixed at the same time."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

import numpy as np

from sariya_design.units import Array

LONGEST = 128  # run, since all that its members must clear is held at once

Thing = TypeVar("Thing")


def apart(things: Iterable[Thing], box: Callable[[Thing], Array]) -> Iterator[list[Thing]]:
    """In their order, in runs whose boxes do not meet. Those of a run can be worked on in any order."""
    run, taken = list[Thing](), np.zeros((0, 2, 3))
    for thing in things:
        own = box(thing)
        if len(run) == LONGEST or ((taken[:, 0] < own[1]) & (taken[:, 1] > own[0])).all(1).any():
            yield run
            run, taken = [], taken[:0]
        run.append(thing)
        taken = np.concatenate((taken, own[None]))
    if run:
        yield run
