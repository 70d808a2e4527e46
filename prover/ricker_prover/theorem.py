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
        from ricker_prover.ricker.plan import prove_slices  # Loads numba, which takes a moment.

        slices = prove_slices(delay, max(wanted.low, elementary), wanted.high, edges, progress)
    certificate = Theorem(delay=delay, slices=tuple(slices), **wanted.written())
    if output is not None:
        write_whole(output, encode(certificate))
    return certificate
