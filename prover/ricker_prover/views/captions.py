"""The words on a picture."""

import textwrap

from ricker_prover.views.atlas import Atlas
from ricker_prover.views.plane import Plane

WIDTH = 92
CLAIMS = {"recurrence": "Recurrence", "basin": "Basin", "attracts": "Global attraction"}


def heading(atlas: Atlas) -> str:
    """The claim and the map."""
    if atlas.problem is None:
        route = ", by the paper's route" * (atlas.claim == "paper")
        return f"Global stability of x[k+1] = x[k] exp(α − x[k−{len(atlas.names) - 2}]){route}"
    variables = ", ".join(entry.name for entry in atlas.problem.map)
    values = ", ".join(entry.expression for entry in atlas.problem.map)
    rule = (
        f"({variables}) → ({values})" if len(atlas.problem.map) > 1 else f"{variables} → {values}"
    )
    return _cut(f"{CLAIMS[atlas.claim]}: {rule}", 84)


def label(atlas: Atlas, index: int) -> str:
    """The name of an axis."""
    if atlas.problem is not None or index == 0:
        return atlas.names[index]
    lag = len(atlas.names) - 1 - index
    return f"{atlas.names[index]} = x[k{f'−{lag}' if lag else ''}]"


def view(atlas: Atlas, plane: Plane) -> str:
    """The section and the projection, and the number of boxes."""
    names, parts = atlas.names, []
    fixed = [f"{names[axis]} = {value:.7g}" for axis, value in sorted(plane.held.items())]
    if plane.level:
        fixed.append(" = ".join([*(names[axis] for axis in plane.level), "alpha"]))
    if fixed:
        parts.append(f"section at {', '.join(fixed)}")
    if plane.projected:
        what = "projection of bounding boxes" if atlas.problem is None else "projection"
        front = "recurrent boxes" if atlas.claim == "recurrence" else "lowest rank"
        parts.append(
            f"{what} along {', '.join(names[a] for a in plane.projected)}, {front} in front"
        )
    if atlas.claim == "basin":
        parts.append("the claim covers both basin and ranked boxes")
    parts.append(f"{sum(len(sheet.leaves.nodes) for sheet in atlas.sheets):,} boxes in all")
    return "\n".join(textwrap.wrap("; ".join(parts), WIDTH, max_lines=2, placeholder=" …"))


def _cut(text: str, width: int) -> str:
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return text if len(text) <= width else text[: width - 1] + "…"
