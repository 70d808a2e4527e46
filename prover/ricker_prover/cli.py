"""The command `ricker-prove`."""

import argparse
import os
import signal
import sys
import threading
from collections.abc import Sequence
from typing import NoReturn

from ricker_prover.errors import InputError, LimitError, NoProofError
from ricker_prover.progress import on_terminal
from ricker_prover.theorem import BOXES, prove_theorem
from ricker_schema import __version__

EXAMPLES = """\
examples:
  ricker-prove theorem                      the theorem for delay 1, to ricker-d1.cert
  ricker-prove theorem --delay 2 --alpha 0.5:critical -o part.cert
  ricker-prove theorem --delay 4 --jobs 2   after an interruption, run it again to continue

Then run ricker-check on the file: the prover is not trusted.

exit codes: 0 written, 1 no proof found, 2 bad input or usage, 3 beyond a limit
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _parser() -> argparse.ArgumentParser:
    layout = argparse.RawDescriptionHelpFormatter
    parser = _Parser(
        prog="ricker-prove",
        description="Search for a proof, and write it as a certificate.",
        epilog=EXAMPLES,
        formatter_class=layout,
    )
    parser.add_argument("--version", action="version", version=f"ricker-prove {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        lines = [line for line in EXAMPLES.splitlines() if f"ricker-prove {name}" in line]
        return commands.add_parser(
            name,
            help=summary,
            description=summary,
            epilog="\n".join(["examples:", *lines]),
            formatter_class=layout,
        )

    theorem = command("theorem", "global stability of x[k+1] = x[k] exp(alpha - x[k-D])")
    theorem.set_defaults(run=_theorem)
    theorem.add_argument("--delay", type=int, default=1, metavar="D", help="default: 1")
    theorem.add_argument(
        "--alpha",
        metavar="LO:HI",
        help="exact numbers, or one point; HI may be 'critical' (default: up to the threshold)",
    )
    theorem.add_argument("-o", "--output", metavar="FILE", help="default: ricker-dD.cert")
    theorem.add_argument("--no-edges", action="store_true", help="leave out the edge lists")
    theorem.add_argument("--jobs", type=int, default=1, metavar="N", help="use N processes")
    theorem.add_argument("--scheduler", metavar="ADDRESS", help="use this Dask cluster instead")
    theorem.add_argument(
        "--pieces",
        type=int,
        metavar="N",
        help="split each long slice along alpha into N pieces, a power of two "
        "(default: 1, or with --scheduler about the number of workers)",
    )
    theorem.add_argument(
        "--max-boxes", type=int, default=BOXES, metavar="N", help="a slice (default: %(default)s)"
    )
    return parser


def _theorem(arguments: argparse.Namespace) -> str:
    output = arguments.output or f"ricker-d{arguments.delay}.cert"
    with on_terminal() as progress:
        certificate = prove_theorem(
            arguments.delay,
            arguments.alpha,
            output,
            edges=not arguments.no_edges,
            jobs=arguments.jobs,
            scheduler=arguments.scheduler,
            pieces=arguments.pieces,
            max_boxes=arguments.max_boxes,
            progress=progress,
        )
    boxes = sum(len(part.cover.tree.kinds) for part in certificate.slices)
    return _written(output, f"slices: {len(certificate.slices)}, boxes: {boxes:,}")


def _written(output: str, contents: str) -> str:
    return f"wrote {output} ({contents}); not yet checked, so run ricker-check on it"


def _say(text: str, failed: bool) -> None:
    """Print one line, in which nothing from a file or an argument can control the terminal."""
    stream = sys.stderr if failed else sys.stdout
    line = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
    encoding = stream.encoding or "ascii"
    print(line.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


def _with_negative_ranges(words: Sequence[str]) -> list[str]:
    """Join `--alpha -1:2`, which argparse would take for two options."""
    joined: list[str] = []
    for word in words:
        if joined[-1:] == ["--alpha"] and word[:1] == "-" and word[1:2] in "0123456789.":
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _interrupt_again(ignored: "sys.UnraisableHookArgs") -> None:
    """Ctrl-C is lost if it arrives inside one of the compiler's callbacks, so repeat it."""
    if ignored.exc_type is KeyboardInterrupt:
        threading.Timer(0.05, signal.raise_signal, [signal.SIGINT]).start()
    else:
        sys.__unraisablehook__(ignored)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit code."""
    # Idle BLAS threads spin, and the search uses only one.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if argv is None:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        sys.unraisablehook = _interrupt_again
    try:
        arguments = _parser().parse_args(
            _with_negative_ranges(sys.argv[1:] if argv is None else argv)
        )
        _say(arguments.run(arguments), failed=False)
        return 0
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except NoProofError as error:
        code, reason = 1, f"no proof: {error}"
    except InputError as error:
        code, reason = 2, str(error)
    except (LimitError, MemoryError) as error:
        code, reason = 3, f"limit: {str(error) or 'out of memory'}"
    except KeyboardInterrupt as error:
        code, reason = 130, "; ".join(["interrupted", *getattr(error, "__notes__", [])])
    _say(f"ricker-prove: {reason}", failed=True)
    return code
