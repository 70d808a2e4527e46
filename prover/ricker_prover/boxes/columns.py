"""A finished tree, in the columns of the format."""

import numpy as np

from ricker_prover.arrays import Integers
from ricker_prover.boxes import walk
from ricker_prover.boxes.search import BoxTree
from ricker_schema.tree import LEAF, UNRANKED, Edges, Kind, Tree


def packed(tree: BoxTree, with_edges: bool) -> Tree:
    """The tree as a certificate stores it."""
    order = _preorder(tree)
    nodes = tree.nodes[order]
    is_leaf = nodes["child"] == 0
    leaves = nodes[is_leaf]
    descends = np.isin(leaves["kind"], (Kind.RANKED, Kind.RECURRENT))
    directions = tree.directions[order[is_leaf]] * descends[:, None]
    return Tree(
        nodes=np.where(is_leaf, LEAF, nodes["axis"].astype("u1")).astype("u1").tobytes(),
        kinds=leaves["kind"].astype("u1").tobytes(),
        steps=leaves["steps"].astype("<u2").tobytes(),
        ranks=np.minimum(leaves["rank"], UNRANKED).astype("<u4").tobytes(),
        directions=directions.astype("<i2").tobytes(),
        edges=_edges(tree, order, order[is_leaf], descends.tolist()) if with_edges else None,
    )


def _preorder(tree: BoxTree) -> Integers:
    children = tree.nodes["child"][: tree.count].tolist()
    order, waiting = [], [0]
    while waiting:
        order.append(node := waiting.pop())
        if children[node]:
            waiting += [children[node] + 1, children[node]]
    return np.array(order)


def _edges(tree: BoxTree, order: Integers, leaves: Integers, descends: list[bool]) -> Edges:
    number = np.zeros(tree.count, "<u4")
    number[order] = np.arange(len(order))
    lists = [b""] * len(leaves)
    for place, leaf in enumerate(leaves.tolist()):
        if descends[place]:
            node = tree.nodes[leaf]
            ceiling = int(node["rank"]) + int(node["kind"] == Kind.RECURRENT)
            image, direction = tree.images[leaf], tree.directions[leaf]
            found = walk.stops(tree.nodes, tree.cells, leaf, image, direction, ceiling)
            lists[place] = number[found].tobytes()
    counts = np.array([len(entry) // 4 for entry in lists], "<u4")
    return Edges(counts=counts.tobytes(), nodes=b"".join(lists))
