"""The constraints on tuples, words and tours that both formats have."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Sequence

from putlog._translators.flat import Flat, set_text
from putlog._translators.functions import or_else
from putlog._translators.terms import FALSE, TRUE, Term, merged, total

Row = Sequence[int | None]
"""None matches any value."""
Arc = tuple[int, int, Term]
Transition = tuple[Hashable, int, Hashable]
States = frozenset[Hashable]


def allow(flat: Flat, terms: Sequence[Term], rows: Sequence[Row], when: Term = TRUE) -> None:
    if not rows:
        return flat.clause([], when)
    if any(all(value is None for value in row) for row in rows):
        return
    terms = or_else(flat, terms, [value or 0 for value in rows[0]], when)
    cells = [(i + 1, j + 1, value) for i, row in enumerate(rows) for j, value in enumerate(row) if value is not None]
    if len(cells) == len(rows) * len(terms):
        flat.call("putlog_table", terms, [value for _, _, value in cells])
    else:
        is_equal, to_constant = 1, 0
        entries = [each for row, column, value in cells for each in (row, column, is_equal, to_constant, value)]
        flat.call("putlog_smart_table_flat", terms, entries, [])


def forbid(flat: Flat, terms: Sequence[Term], rows: Sequence[Row], when: Term = TRUE) -> None:
    cells = [value for row in rows for value in row if value is not None]
    if when == TRUE and rows and len(cells) == len(rows) * len(terms):
        return flat.call("putlog_negative_table_flat", terms, cells)
    for row in rows:
        pairs = zip(terms, row, strict=True)
        flat.clause([flat.test(term, "ne", value) for term, value in pairs if value is not None], when)


def accept(
    flat: Flat,
    word: Sequence[Term],
    transitions: Iterable[Transition],
    start: Hashable,
    finals: Collection[Hashable],
    when: Term = TRUE,
) -> None:
    """As a decision diagram, whose nodes are the sets of states that a prefix can reach."""
    moves: dict[Hashable, list[tuple[int, Hashable]]] = defaultdict(list)
    for source, label, target in transitions:
        moves[source].append((label, target))
    useful = [set(finals)]
    for _ in word:
        useful.insert(0, {state for state, own in moves.items() if any(target in useful[0] for _, target in own)})
    if start not in useful[0] or not word:
        return flat.clause([TRUE if start in useful[0] else FALSE], when)

    nodes: list[tuple[int, States]] = [(0, frozenset([start]))]
    numbers = {nodes[0]: 1}
    edges: dict[tuple[int, int], list[int]] = defaultdict(list)
    for level, states in nodes:
        targets: dict[int, set[Hashable]] = defaultdict(set)
        for label, target in (move for state in states for move in moves[state] if move[1] in useful[level + 1]):
            targets[label].add(target)
        for label in sorted(targets):
            node = (level + 1, frozenset(targets[label]))
            if level + 1 < len(word) and numbers.setdefault(node, len(nodes) + 1) > len(nodes):
                nodes.append(node)
            edges[numbers[level, states], numbers.get(node, 0)].append(label)

    example, at = [], 1
    for (source, end), labels in edges.items():
        if source == at:
            example.append(labels[0])
            at = end
    sets = [set_text(merged((label, label) for label in labels)) for labels in edges.values()]
    levels, sources, ends = [level + 1 for level, _ in nodes], [each[0] for each in edges], [each[1] for each in edges]
    flat.call("fzn_mdd", or_else(flat, word, example, when), len(nodes), levels, len(edges), sources, sets, ends)


def tour(flat: Flat, arcs: Sequence[Arc], when: Term = TRUE, depot: int | None = None) -> None:
    """One arc enters each node, and one leaves it. Those that are not loops make one cycle, or cycles via the depot."""
    nodes = {node: number for number, node in enumerate(sorted({node for arc in arcs for node in arc[:2]}))}
    leaving: dict[int, list[Term]] = {node: [] for node in nodes}
    entering: dict[int, list[Term]] = {node: [] for node in nodes}
    between: dict[tuple[int, int], list[Term]] = defaultdict(list)
    for tail, head, literal in arcs:
        for literals in (leaving[tail], entering[head], between[tail, head]):
            literals.append(literal)
    for node in nodes:
        if node != depot:
            flat.relate(total(leaving[node]), "eq", 1, when)
            flat.relate(total(entering[node]), "eq", 1, when)
    sure = [node for node in nodes if total(between.get((node, node), [])).upper == 0]

    if when == TRUE and depot is None and len(sure) == len(nodes) > 0:
        heads: list[list[tuple[int, int]]] = [[] for _ in nodes]
        for tail, head in between:
            heads[nodes[tail]].append((nodes[head], nodes[head]))
        successors = [flat.new_among(merged(own) or [(0, 0)]) for own in heads]
        for (tail, head), literals in between.items():
            flat.call("int_eq_reif", successors[nodes[tail]], nodes[head], flat.any_of(literals))
        return flat.call("putlog_circuit", successors, 0)

    # Positions grow along each arc, but for those into the root.
    root = depot if depot is not None else sure[0] if sure else None
    is_root = {node: flat.new(0, 1) if root is None else TRUE if node == root else FALSE for node in nodes}
    flat.relate(total(is_root.values()), "le", 1)
    positions = {node: flat.new(0, len(nodes) - 1) for node in nodes}
    for tail, head, literal in arcs:
        if tail != head:
            flat.relate(positions[tail], "lt", positions[head], flat.all_of([when, literal, ~is_root[head]]))
        elif tail == depot:
            flat.clause([~literal], when)
