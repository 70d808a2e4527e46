"""Cutting a range of α into slices, each with a neighbourhood."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ricker_prover import exact
from ricker_prover.errors import NoProofError
from ricker_prover.ricker.cover import CoverTask
from ricker_prover.ricker.cube import trapping_cubes
from ricker_prover.ricker.lyapunov import find_lyapunov
from ricker_prover.ricker.spectrum import spectrum, threshold
from ricker_schema.theorem import Neighbourhood, Slice
from ricker_schema.tree import Tree

GROWTH = 3.5
"""A rational slice is first tried this many times as wide as its distance from the threshold."""
THINNEST = Fraction(1, 10**6)


@dataclass(frozen=True)
class Span:
    """α from `bottom` to `top`; a `top` of None is the threshold."""

    top: Fraction | None
    bottom: Fraction

    def __str__(self) -> str:
        top = "α*" if self.top is None else exact.shown(self.top)
        return f"[{exact.shown(self.bottom)}, {top}]"


@dataclass(frozen=True)
class LocalProof:
    """A slice that lacks only its tree."""

    span: Span
    width: Fraction
    cubes: list[tuple[float, float]]
    neighbourhood: Neighbourhood
    task: CoverTask

    def completed(self, tree: Tree) -> Slice:
        """The whole slice."""
        return Slice(
            top="critical" if self.span.top is None else str(self.span.top),
            width=str(self.width),
            cubes=tuple(exact.interval(lo, hi) for lo, hi in self.cubes),
            neighbourhood=self.neighbourhood,
            cover=self.task.written(tree),
        )


def _natural_width(delay: int) -> float:
    """About the width that suits a critical slice: its neighbourhood shrinks with the delay."""
    return 0.024 / float(delay**1.4)


def _decimal_above(value: float, precision: float) -> Fraction:
    """A short decimal above `value`, by at most about `precision`."""
    unit = Fraction(10) ** math.floor(math.log10(precision))
    return math.ceil(Fraction(value + 1e-12) / unit) * unit


def local_proof(delay: int, top: Fraction | None, width: Fraction | None) -> LocalProof:
    """The neighbourhood and cube of one slice. A critical slice may leave its width open."""
    alpha = threshold(delay) if top is None else float(top)
    closeness = (threshold(delay) - alpha) / _natural_width(delay)
    # The nearer the threshold, the more boxes a better V saves.
    weight = 6 if closeness > 6 else 10 if top is None and delay >= 3 else 8
    multipliers = spectrum(delay, alpha)
    found = find_lyapunov(multipliers, weight, top is None, float(width) if width else None)
    width = width or exact.dyadic(found.width, 32)
    bottom = top - width if top else _decimal_above(alpha - found.width, found.width / 20)
    cubes = trapping_cubes(delay, alpha)
    task = CoverTask(multipliers, float(width), cubes[-1], found.target, 24 * delay)
    return LocalProof(Span(top, bottom), width, cubes, found.neighbourhood, task)


def local_proofs(delay: int, span: Span, may_be_critical: bool = True) -> Iterator[LocalProof]:
    """Slices that cover a span, from the top down. One that fails is narrowed."""
    critical, top = threshold(delay), span.top
    if top is None or (may_be_critical and critical - top < _natural_width(delay) / 4):
        yield (proof := local_proof(delay, None, None))
        top = proof.span.bottom if top is None else min(top, proof.span.bottom)
        if proof.span.bottom <= span.bottom:
            return
    lowest = min(span.bottom, top - THINNEST)
    while top > span.bottom or top == span.top:
        wanted = GROWTH * (critical - top)
        bottom = _decimal_above(float(top) - wanted, wanted / 10)
        if top - lowest < 1.2 * wanted:
            bottom = lowest
        yield (proof := _narrowed(delay, top, bottom))
        top = proof.span.bottom


def halves(delay: int, proof: LocalProof) -> Iterator[LocalProof]:
    """Narrower slices in place of one whose tree was not found."""
    top, bottom = proof.span.top, proof.span.bottom
    upper = _narrowed(delay, top, bottom + proof.width / 2) if top else None
    upper = upper or local_proof(delay, None, proof.width / 2)
    yield upper
    yield from local_proofs(delay, Span(upper.span.bottom, bottom), may_be_critical=False)


def _narrowed(delay: int, top: Fraction, bottom: Fraction) -> LocalProof:
    while True:
        try:
            return local_proof(delay, top, top - bottom)
        except NoProofError as error:
            width = float(top - bottom)
            if width < 4 * THINNEST:
                raise NoProofError(f"{error} for α in {Span(top, bottom)}") from None
            bottom = _decimal_above(float(top) - width / 2, width / 10)
