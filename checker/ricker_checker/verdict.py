"""From the bytes of a certificate to a verdict.

The kind K of a certificate is checked by the module `ricker_checker.K`, which supplies
`statement(certificate)`, `boxes(certificate)` and `parts(certificate, expect)`.
"""

import hashlib
import json
import os
import re
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from importlib import import_module
from typing import Literal

from flint import ctx

from ricker_checker.balls import RejectionError
from ricker_checker.parts import Facts, Part
from ricker_schema import codec
from ricker_schema.limits import LimitError, MalformedError

Source = str | os.PathLike[str] | bytes
Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class Report:
    """The outcome for one certificate. A field that does not apply is None."""

    file: str | None
    sha256: str | None = None
    verdict: Literal["verified", "rejected", "malformed", "limit", "unchecked"] = "unchecked"
    statement: str | None = None
    reason: str | None = None
    boxes: int | None = None
    facts: Facts | None = None

    def as_json(self) -> str:
        """One line of ASCII, with every key."""
        return json.dumps(asdict(self))


def check(
    source: Source,
    *,
    expect: str | None = None,
    precision: int = 64,
    progress: Progress | None = None,
) -> Report:
    """Revalidate a certificate, given as a path or as its bytes.

    `expect="ricker:D"` demands the whole theorem for delay D. `precision` is the number of bits
    in the enclosures of boxes. `progress(done, total)` is called as the parts of the check start.
    A bad option raises ValueError; whatever is wrong with the certificate is in the report.
    """
    if expect is not None and not re.fullmatch(r"ricker:[1-9][0-9]*", expect):
        raise ValueError(f"cannot expect {expect!r}: write ricker:D, with a delay D of 1 or more")
    if not 53 <= precision <= 4096:
        raise ValueError("the precision must be from 53 to 4096 bits")

    def prove(parts: list[Part]) -> Facts:
        facts: Facts = {}
        for done, part in enumerate(parts):
            if progress is not None:
                progress(done, len(parts))
            facts |= part.run(precision)
        return facts

    with ctx.workprec(precision):
        return _examine(source, expect, prove)


def show(source: Source) -> Report:
    """What a certificate claims, with the verdict `unchecked`: nothing is checked."""
    with ctx.workprec(64):
        return _examine(source, None, None)


def _examine(
    source: Source, expect: str | None, prove: Callable[[list[Part]], Facts] | None
) -> Report:
    report = Report(None if isinstance(source, bytes) else os.fspath(source))
    try:
        data = source if isinstance(source, bytes) else codec.read(source)
        report = replace(report, sha256=hashlib.sha256(data).hexdigest())
        certificate = codec.decode(data)
        kind = import_module(f"ricker_checker.{codec.kind_of(certificate)}")
        report = replace(report, boxes=kind.boxes(certificate))
        statement = kind.statement(certificate)
        if prove is None:
            return replace(report, statement=statement, reason="nothing was checked")
        facts = prove(kind.parts(certificate, expect))
        return replace(report, verdict="verified", statement=statement, facts=facts)
    except RejectionError as error:
        return replace(report, verdict="rejected", reason=str(error))
    except MalformedError as error:
        return replace(report, verdict="malformed", reason=str(error))
    except LimitError as error:
        return replace(report, verdict="limit", reason=str(error))
    except Exception as error:
        return replace(report, verdict="limit", reason=f"the check could not finish: {error!r}")
