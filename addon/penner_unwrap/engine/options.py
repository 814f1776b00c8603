"""Every option of an unwrap, declared once for the operator, the function and the command line."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from .errors import UnwrapError


@dataclass(frozen=True)
class Option:
    name: str
    label: str
    description: str
    default: Any

    def encode(self, value: Any) -> float:
        """The value as the library takes it. Raises UnwrapError if it is not allowed."""
        raise NotImplementedError

    def _refusal(self, value: Any, allowed: str) -> UnwrapError:
        return UnwrapError(f"The option {self.name} must be {allowed}, not {value!r}")


@dataclass(frozen=True)
class Switch(Option):
    def encode(self, value: Any) -> int:
        if value not in (True, False):
            raise self._refusal(value, "True or False")
        return int(value)


@dataclass(frozen=True)
class Number(Option):
    minimum: float
    maximum: float

    def encode(self, value: Any) -> float:
        if not isinstance(value, Real) or not self.minimum <= float(value) <= self.maximum:
            raise self._refusal(value, f"a number from {self.minimum:g} to {self.maximum:g}")
        return float(value)


@dataclass(frozen=True)
class Item:
    """One value of a Choice. `code` is its number in the C ABI and in saved settings."""

    name: str
    code: int
    label: str
    description: str


@dataclass(frozen=True)
class Choice(Option):
    items: tuple[Item, ...]

    def encode(self, value: Any) -> int:
        for item in self.items:
            if item.name == value:
                return item.code
        raise self._refusal(value, "one of " + ", ".join(item.name for item in self.items))


OPTIONS: tuple[Option, ...] = (
    Choice(
        "boundary",
        "Boundary",
        "The shape of each island's outline",
        default="FREE",
        items=(
            Item("FREE", 0, "Free", "The outline takes the shape that stretches least"),
            Item("ANGLES", 1, "Straight", "The outline is straight between marked corners. Unmarked holes stay free"),
        ),
    ),
    Switch(
        "balance_cones",
        "Balance Cones",
        "Where the marked angles do not add up to what the surface needs, spread the difference over them",
        default=True,
    ),
    Number("margin", "Margin", "Space between islands, in UV units", default=0.001, minimum=0.0, maximum=1.0),
)


def encode(given: Mapping[str, Any]) -> dict[str, float]:
    """Every option's value for the library, with defaults for those not given."""
    names = [option.name for option in OPTIONS]
    for name in given:
        if name not in names:
            raise TypeError(f"There is no option {name!r}. The options are {', '.join(names)}")
    return {option.name: option.encode(given.get(option.name, option.default)) for option in OPTIONS}
