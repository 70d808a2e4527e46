"""`ricker-prove theorem`: global stability of the delayed Ricker equation."""

from fractions import Fraction

from ricker_prover.alpha_range import alpha_range
from ricker_prover.output import FileName, require_writable, write_whole
from ricker_prover.progress import Progress, silent
from ricker_schema.codec import encode
from ricker_schema.theorem import Slice, Theorem


def prove_theorem(
    delay: int = 1,
    alpha: str | None = None,
    output: FileName | None = None,
    *,
    edges: bool = True,
    progress: Progress = silent,
) -> Theorem:
    """Prove global stability for a delay, on the range `alpha` or on all of (0, α*].

    Returns the certificate, and writes it to `output` if that is given. Raises InputError,
    NoProofError or LimitError. The result proves nothing until it is checked.
    """
    wanted = alpha_range(delay, alpha)
    if output is not None:
        require_writable(output)
    slices: list[Slice] = []
    elementary = Fraction(1, delay + 1)
    if wanted.high is None or wanted.high > elementary:
        from ricker_prover.compiled import searching
        from ricker_prover.ricker.cover import find_tree
        from ricker_prover.ricker.slices import Span, local_proofs

        with searching(progress):
            for proof in local_proofs(delay, Span(wanted.high, max(wanted.low, elementary))):
                progress(f"α in {proof.span}")
                tree = find_tree(proof.task, (0, 1), 10**6, edges, lambda n: None)
                slices.insert(0, proof.completed(tree))
    certificate = Theorem(delay=delay, slices=tuple(slices), **wanted.written())
    if output is not None:
        write_whole(output, encode(certificate))
    return certificate
