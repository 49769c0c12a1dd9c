"""Pickles values for another process. A dataclass that both already have goes by its number."""

import io
import pickle
from collections.abc import Callable, Sequence
from dataclasses import is_dataclass
from functools import cache
from typing import Any

import numpy as np

from sariya_design.units import Array

SMALL = 10_000  # numbers in an array
_FLOAT = np.dtype(float)


def _by_number(number: int) -> Any:
    raise NotImplementedError("it is only a name, which `Known.read` replaces")


class Known:
    """The dataclasses that this process shares with others, numbered alike in each."""

    def __init__(self) -> None:
        self.lessons: list[bytes] = []  # from which the others learn them, in order
        self._objects: list[Any] = []
        self._numbers: dict[int, int] = {}

    def teach(self, value: Any) -> None:
        if id(value) not in self._numbers:
            lesson, met = self.write(value)
            self.lessons += [lesson] * bool(met)
            self._keep(met)

    def learn(self, lesson: bytes) -> None:
        self._keep(self.read(lesson)[1])

    def _keep(self, met: Sequence[Any]) -> None:
        self._numbers |= {id(one): number for number, one in enumerate(met, len(self._objects))}
        self._objects += met

    def write(self, value: Any, asked: Sequence[Any] = ()) -> tuple[bytes, list[Any]]:
        """Also gives the new dataclasses in it. `asked` are those of the message that it answers."""
        writer = _Writer(stream := io.BytesIO())
        writer.numbers, writer.asked, writer.met = self._numbers, {id(one): ~k for k, one in enumerate(asked)}, []
        writer.dump(value)
        writer.dump(writer.met)
        return stream.getvalue(), writer.met

    def read(self, message: bytes, asked: Sequence[Any] = ()) -> tuple[Any, list[Any]]:
        """What `write` was given, and the new dataclasses in it."""
        reader = _Reader(io.BytesIO(message))
        reader.numbered = lambda number: asked[~number] if number < 0 else self._objects[number]
        return reader.load(), reader.load()


class _Writer(pickle.Pickler):
    numbers: dict[int, int]
    asked: dict[int, int]
    met: list[Any]

    def reducer_override(self, one: Any) -> Any:
        if (kind := type(one)) is np.ndarray and one.dtype is _FLOAT and one.flags.c_contiguous and one.size < SMALL:
            return _array, (one.shape, one.tobytes())
        if _is_dataclass(kind):
            if (number := self.numbers.get(id(one), self.asked.get(id(one)))) is not None:
                return _by_number, (number,)
            self.met.append(one)
        return NotImplemented


class _Reader(pickle.Unpickler):
    numbered: Callable[[int], Any]

    def find_class(self, module: str, name: str) -> Any:
        return self.numbered if name == _by_number.__name__ else super().find_class(module, name)


_is_dataclass: Callable[[Any], bool] = cache(is_dataclass)


def _array(shape: tuple[int, ...], data: bytes) -> Array:
    """NumPy's own way takes twice as long."""
    return np.ndarray(shape, _FLOAT, data).copy()
