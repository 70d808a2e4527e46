"""The checker's cost as one tree grows tenfold: copies of it divide the axis of α among them."""

import sys
import tempfile
from pathlib import Path

from measure import CHECK, cost, header, row

from ricker_prover.boxes.columns import grafted
from ricker_schema.codec import decode, encode
from ricker_schema.fields import Model
from ricker_schema.theorem import Theorem


def changed(model: Model, **fields: object) -> Model:
    """A validated copy with other fields."""
    return type(model).model_validate(dict(model) | fields)


if __name__ == "__main__":
    whole = decode((Path(__file__).parent.parent / "certificates/ricker-d2.cert").read_bytes())
    if not isinstance(whole, Theorem):
        sys.exit("ricker-d2.cert is not a theorem")
    last = whole.slices[-1]
    header("Boxes", "Check", "Memory")
    with tempfile.TemporaryDirectory() as folder:
        for copies in 1, 10, 100:
            tree = grafted([changed(last.cover.tree, edges=None)] * copies, 0)
            piece = changed(last, cover=changed(last.cover, tree=tree))
            path = Path(folder) / "grown.cert"
            path.write_bytes(encode(changed(whole, low="61/100", slices=(piece,))))
            spent = cost([*CHECK, path])
            row(f"{len(tree.kinds):,}", f"{spent.cpu:.1f} s", f"{spent.megabytes:.0f} MB")
