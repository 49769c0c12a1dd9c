"""Reads BVBS records, and bends the bars that they describe."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np


class Record(NamedTuple):
    kind: str
    header: dict[str, str]
    geometry: list[tuple[str, float]]

    @property
    def legs(self):
        return [value for letter, value in self.geometry if letter == "l"]


def parse(line):
    body, checksum = line.removesuffix("@").rsplit("@C", 1)
    assert int(checksum) == 96 - sum(f"{body}@C".encode("ascii")) % 32
    kind, *fields = body.split("@")
    assert fields[0][0] == "H" and fields[11][0] == "G"
    header, geometry = [fields[0][1:], *fields[1:11]], [fields[11][1:], *fields[12:]]
    assert "".join(field[0] for field in header) == "jriplnedgsv"
    assert kind == "BF3D" or (kind, geometry[-1]) == ("BF2D", "w0")
    return Record(kind, {f[0]: f[1:] for f in header}, [(f[0], float(f[1:])) for f in geometry])


def records_in(path):
    *lines, end = path.read_bytes().decode("ascii").split("\r\n")
    assert end == "" and not any("\n" in line or "\r" in line for line in lines)
    return [parse(line) for line in lines]


def bent(record):
    """The centre line, as a fine polyline."""
    size, mandrel = float(record.header["d"]), float(record.header["s"])
    if record.kind == "BF3D":
        return _rounded(np.reshape([value for _, value in record.geometry], (-1, 3)), (mandrel + size) / 2)
    fields, before, steps = iter(record.geometry), 0.0, []
    for letter, value in fields:
        opening = np.radians(next(fields)[1]) if letter == "r" else 0.0
        bend = np.radians(next(fields)[1])
        length = abs(opening) * (value + size / 2) if opening else value
        length -= sum((mandrel / 2 + size) * np.tan(min(abs(one), np.pi / 2) / 2) for one in (before, bend))
        steps += [(length / 200, np.sign(opening) * length / (value + size / 2) / 200)] * 200
        steps += [(abs(bend) * (mandrel + size) / 2 / 20, bend / 20)] * 20
        before = bend
    lengths, turns = np.array(steps).T
    points = np.r_[0, np.cumsum(lengths * np.exp(1j * (np.cumsum(turns) - turns / 2)))]
    return np.c_[points.real, points.imag, 0 * points.real]


def _rounded(steps, radius):
    corners, ways = np.cumsum(steps, axis=0), steps / np.linalg.norm(steps, axis=1)[:, None]
    points = [np.zeros(3)]
    for corner, (a, b) in zip(corners, pairwise(ways)):
        turn, inward = np.arccos(a @ b), (b - a @ b * a) / np.linalg.norm(b - a @ b * a)
        start = corner - a * radius * np.tan(turn / 2)
        points += [start + radius * (np.sin(t) * a + (1 - np.cos(t)) * inward) for t in np.linspace(0, turn, 20)]
    return np.array([*points, corners[-1]])


def misfit(one, other):
    """How far apart two centre lines are when one is laid on the other, either end first but never mirrored."""

    def spread(line):
        along = np.r_[0, np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))]
        points = np.array([np.interp(np.linspace(0, along[-1], 200), along, axis) for axis in line.T]).T
        return points - points.mean(0)

    def apart(a, b):
        left, _, right = np.linalg.svd(a.T @ b)
        turn = left @ np.diag([1, 1, np.linalg.det(left @ right)]) @ right
        return np.linalg.norm(a @ turn - b, axis=1).max()

    return min(apart(spread(one), spread(way)) for way in (other, other[::-1]))
