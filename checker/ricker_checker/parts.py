"""A check is a list of independent parts, every one of which must return."""

from collections.abc import Callable
from typing import NamedTuple

from flint import ctx

from ricker_checker.balls import located

Facts = dict[str, tuple[str, str]]
"""Name → the ends of a proved enclosure, as decimals rounded outward."""


class Part(NamedTuple):
    """A top-level function with picklable arguments. It raises unless its rules are proved."""

    place: str
    function: Callable[..., Facts]
    arguments: tuple[object, ...]

    def run(self, precision: int) -> Facts:
        with ctx.workprec(precision), located(self.place):
            return self.function(*self.arguments)
