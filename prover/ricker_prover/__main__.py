"""`python -m ricker_prover` is `ricker-prove`."""

import sys

from ricker_prover.cli import main

if __name__ == "__main__":
    sys.exit(main())
