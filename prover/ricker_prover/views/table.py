"""The boxes that a claim is about, as CSV."""

import csv
import io

from ricker_prover.views.atlas import Atlas
from ricker_prover.views.trees import KIND_NAMES


def box_table(atlas: Atlas) -> bytes:
    """A header, and one row a box, slice by slice."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*atlas.columns(), "kind", "rank", "steps"])
    for sheet in atlas.sheets:
        chosen, leaves = atlas.claimed(sheet), sheet.leaves
        columns = (column[chosen].tolist() for column in (leaves.kinds, leaves.ranks, leaves.steps))
        for ends, kind, rank, steps in zip(
            atlas.rows(sheet.bounds()[chosen]), *columns, strict=True
        ):
            writer.writerow([*ends, KIND_NAMES[kind], rank, steps])
    return text.getvalue().encode()
