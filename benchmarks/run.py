"""The benchmark: `make bench`. docs/performance.md gives the method."""

import tempfile
from pathlib import Path

from measure import PROVE, Proof, cost, header, proof, row


def theorems(folder: Path) -> None:
    """The whole theorem for each delay."""
    header("d", *Proof.COLUMNS)
    row(1, *proof(["theorem"], folder / "d1.cert", "ricker:1", runs=3).cells())


def main() -> None:
    """Print all tables."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cost([*PROVE, "theorem", "-o", folder / "warm.cert"])  # Fills the compiler's cache.
        theorems(folder)


if __name__ == "__main__":
    main()
