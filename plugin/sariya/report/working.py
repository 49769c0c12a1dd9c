"""What each kind of member gives to the report."""

from collections.abc import Sequence
from dataclasses import dataclass

from sariya.report.markup import Html
from sariya_design import plan


@dataclass(frozen=True, eq=False)
class Working:
    """Of a span, lift, panel, footing or stair."""

    name: str
    kind: str
    size: str
    region: plan.Region
    top: float
    facts: Sequence[tuple[str, str]]
    figures: Sequence[Html] = ()
    tables: Sequence[Html] = ()


def metres(length: float) -> str:
    return f"{length / 1000:.3f} m"


def level(height: float) -> str:
    return f"{round(height) / 1000:+.3f} m".replace("-", "\N{MINUS SIGN}")


def sides(*lengths: float) -> str:
    return " \N{MULTIPLICATION SIGN} ".join(f"{length:.0f}" for length in lengths)
