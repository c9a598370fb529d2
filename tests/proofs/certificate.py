"""certificate.py FILE...: turns what `batchsim bounds --save` wrote into theorems for Coq.

Nothing here has to be trusted. Game.v checks the certificate, and a mistake would make that fail.
Costs are in steps of one order's waiting, so a delivery costs `grid`.
"""

import json
import sys
from pathlib import Path
from typing import NamedTuple

STOP = -1  # In place of a position: release nothing until all has left, and then start again.
NO_ORDERS = ((0, 0),)
ROWS_IN_A_DEFINITION = 200  # Coq is slow to read longer lists.


class Node(NamedTuple):
    position: int
    pending: int
    window: tuple
    offline: tuple  # Schedules, each as its waiting orders and its cost over the cheapest's.


class Reply(NamedTuple):
    node: int
    rise: int  # In the cost of the cheapest offline schedule.
    paid: int


def offline_after(schedules, released, grid):
    """The schedules that may still be best after one more step, and the rise in the least cost."""
    costs = {0: min(cost for _, cost in schedules) + grid}
    for waiting, cost in schedules:
        waiting += released
        costs[waiting] = min(costs.get(waiting, cost + waiting), cost + waiting)
    kept = {
        min((cost + waiting * steps, waiting, cost) for waiting, cost in costs.items())[1:]
        for steps in range(grid + 2)
    }
    rise = min(cost for _, cost in kept)
    return tuple(sorted((waiting, cost - rise) for waiting, cost in kept)), rise


def play(strategy):
    """Each node that the game can reach, with its move and the policy's two replies."""
    grid, positions = strategy["grid"], strategy["positions"]
    nodes = [Node(0, 0, (0,) * strategy["window"], NO_ORDERS)]
    numbers = {nodes[0]: 0}
    for node in nodes:
        move, _, *follow = (0, 0, STOP, STOP) if node.position == STOP else positions[node.position]
        due, *window = (*node.window, move)
        pending = node.pending + due
        replies = []
        for delivers in (False, True):
            position = follow[delivers and pending > 0]
            offline, rise = offline_after(node.offline, move, grid)
            left = 0 if delivers else pending
            if position == STOP:
                offline, rise = NO_ORDERS, rise + dict(offline)[0]
                position = STOP if left or any(window) else 0
            after = Node(position, left, tuple(window), offline)
            if numbers.setdefault(after, len(nodes)) == len(nodes):
                nodes.append(after)
            replies.append(Reply(numbers[after], rise, grid if delivers else pending))
        yield node, move, replies


def potential(game, gain):
    """The least that each node needs in hand, so that no play's gains take it below 0."""
    needs = [0] * len(game)
    for _ in range(len(game) + 1):
        before = list(needs)
        for number, (_, _, replies) in reversed(list(enumerate(game))):
            needs[number] = max(needs[number], *(needs[to.node] - gain(to) for to in replies))
        if needs == before:
            return needs
    sys.exit("the strategy does not force its ratio")


def theorem(strategy):
    grid, steps, (above, below) = strategy["grid"], strategy["window"], strategy["ratio"]
    if not strategy["positions"]:
        sys.exit("the search found no strategy")
    game = list(play(strategy))
    scale = 4 * grid + steps
    credits = potential(game, lambda reply: below * reply.paid - above * reply.rise)
    ranks = potential(game, lambda reply: scale * reply.paid - 1)
    rows = []
    for (node, move, replies), credit, rank in zip(game, credits, ranks, strict=True):
        row = [node.pending, sum(count << 2 * i for i, count in enumerate(node.window)), move]
        row += [credit, rank, *(part for reply in replies for part in (reply.node + 1, reply.rise))]
        row += [part for schedule in node.offline for part in schedule]
        rows.append("[" + ";".join(map(str, row)) + "]")
    name = f"{grid}_{steps}"
    parts = {
        f"rows_{name}_{first}": ";\n".join(rows[first : first + ROWS_IN_A_DEFINITION])
        for first in range(0, len(rows), ROWS_IN_A_DEFINITION)
    }
    definitions = "".join(f"Definition {part} := [{text}]%Z.\n" for part, text in parts.items())
    return f"""{definitions}
Definition nodes_{name} := table {grid} {below} {steps} ({" ++ ".join(parts)}).
Theorem game_{name} : forall c, 0 <= c < {above} # {below} -> unachievable ({steps} # {grid}) c.
Proof.
  with_strategy transparent [as_Q] change ({steps} # {grid}) with (as_Q {steps} * (1 # {grid})).
  apply (check_sound (1 # {grid}) ({above} # {below}) {scale * grid} {steps} nodes_{name}).
  vm_cast_no_check (eq_refl true).
Qed.
"""


if __name__ == "__main__":
    print("Require Import Game.")
    for path in sys.argv[1:]:
        print(*map(theorem, json.loads(Path(path).read_text())))
