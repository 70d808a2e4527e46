"""From a range of α to finished slices."""

from fractions import Fraction
from functools import partial

from ricker_prover.boxes.search import StuckError
from ricker_prover.compiled import searching
from ricker_prover.errors import NoProofError
from ricker_prover.progress import Progress
from ricker_prover.ricker.cover import find_tree
from ricker_prover.ricker.slices import Span, halves, local_proofs
from ricker_schema.theorem import Slice

BOXES = 1_000_000
NARROWINGS = 2


def _report(progress: Progress, span: Span, boxes: int) -> None:
    progress(f"α in {span}: {boxes:,} boxes")


def prove_slices(
    delay: int, low: Fraction, high: Fraction | None, edges: bool, progress: Progress
) -> list[Slice]:
    """Slices that cover a range, lowest first. One whose tree is not found is narrowed."""
    done = {}
    with searching(progress):
        progress("looking for Lyapunov polynomials")
        waiting = [(proof, 0) for proof in local_proofs(delay, Span(high, low))]
        while waiting:
            proof, narrowings = waiting.pop()
            try:
                tree = find_tree(
                    proof.task,
                    (0, 1),
                    BOXES,
                    edges,
                    partial(_report, progress, proof.span),
                )
                done[proof.span.bottom] = proof.completed(tree)
            except StuckError:
                if narrowings == NARROWINGS:
                    raise NoProofError(f"found no box tree for α in {proof.span}") from None
                waiting += [(half, narrowings + 1) for half in halves(delay, proof)]
    return [done[bottom] for bottom in sorted(done)]
