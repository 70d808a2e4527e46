"""The graph of a tree's open leaves, for a claim in which cycles remain."""

from collections.abc import Callable
from graphlib import TopologicalSorter

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ricker_prover.arrays import Integers, Reals, Records
from ricker_prover.boxes import walk
from ricker_prover.boxes.search import BoxTree
from ricker_prover.compiled import compiled
from ricker_schema.tree import Kind


@compiled
def _successors(
    nodes: Records,
    cells: Reals,
    images: Reals,
    directions: Reals,
    leaves: Integers,
    found: Integers,
) -> Integers:
    """Write the open leaves that each image meets into `found`, as far as it has room. Return the
    offsets of the lists."""
    offsets, waiting = np.zeros(len(leaves) + 1, np.int64), np.empty(walk.DEEPEST, np.int64)
    total = 0
    for number, leaf in enumerate(leaves):
        waiting[0], count = 0, 1
        while count:
            count -= 1
            node = waiting[count]
            if nodes[node].rank == walk.OPEN and walk.meets(
                cells[node], cells[leaf], images[leaf], directions[leaf]
            ):
                if nodes[node].child:
                    waiting[count], waiting[count + 1] = nodes[node].child, nodes[node].child + 1
                    count += 2
                else:
                    if total < len(found):
                        found[total] = node
                    total += 1
        offsets[number + 1] = total
    return offsets


class Graph:
    """The strong components of the ranked leaves. `reserve` is told the number of edges."""

    def __init__(self, tree: BoxTree, reserve: Callable[[int], None]) -> None:
        self.tree, self.leaves = tree, np.array(tree.leaves(Kind.RANKED), np.int64)
        arrays = tree.nodes, tree.cells, tree.images, tree.directions, self.leaves
        edges = int(_successors(*arrays, np.zeros(0, np.int64))[-1])
        reserve(edges)
        offsets = _successors(*arrays, found := np.zeros(edges, np.int64))
        shape, columns = (len(self.leaves),) * 2, np.searchsorted(self.leaves, found)
        self.matrix = sparse.csr_array((np.ones(edges), columns, offsets), shape=shape)
        self.count, self.component = connected_components(self.matrix, connection="strong")
        sizes = np.bincount(self.component)
        self.on_cycle = (sizes[self.component] > 1) | (self.matrix.diagonal() > 0)

    def rank(self) -> None:
        """Finish every leaf. Each component has a rank of its own, and leaves on cycles recur."""
        sources, targets = (self.component[ends].astype(np.int64) for ends in self.matrix.nonzero())
        order: TopologicalSorter[int] = TopologicalSorter({part: [] for part in range(self.count)})
        for edge in np.unique((sources * self.count + targets)[sources != targets]).tolist():
            order.add(*divmod(edge, self.count))
        ranks = 1 + np.argsort(list(order.static_order()))
        for leaf, component in zip(self.leaves, self.component, strict=True):
            walk.finish(self.tree.nodes, leaf, ranks[component])
        self.tree.nodes["kind"][self.leaves[self.on_cycle]] = Kind.RECURRENT
