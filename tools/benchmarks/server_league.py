"""server_league.py PROGRAM TRACE...: `adaptive` against the best fixed delay, on one server.

A trace is a table of requests, with times in ms. docs/theory/results.md has the figures.
"""

import itertools
import json
import subprocess
import sys
from statistics import mean
from typing import Any

LOADS = (0.05, 0.2, 0.5, 0.8)  # The share of what the server could do in full batches.
SHAPES = (1, 4, 40)  # The round trip, in times per request.
PRICES = (0, 2)  # D, in round trips.
CAPACITY = 32
DELAYS = (0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1, 1.4, 2, 3)  # In round trips.
LOOKAHEADS = (0, 0.25, 1, 4)  # In round trips.


def rows_of(program: str, *words: object) -> Any:
    done = subprocess.run(
        [program, *map(str, words), "--unit", "ms", "--format", "json"], capture_output=True
    )
    if done.returncode != 0:
        sys.exit(done.stderr.decode())
    return json.loads(done.stdout)["results"]


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    program = sys.argv[1]
    print(
        "trace, load, round trip, D: the ratios of the best fixed delay, and of adaptive at each T"
    )
    cells = []
    for trace in sys.argv[2:]:
        orders = rows_of(program, "generate", trace, "-D", 1000)
        gap = (orders[-1]["time"] - orders[0]["time"]) / sum(row["count"] for row in orders)
        for load, shape, price in itertools.product(LOADS, SHAPES, PRICES):
            each = float(f"{load * gap / (1 + shape / CAPACITY):.2g}")
            trip = shape * each
            flags: list[object] = ["--fleet", 1, "--wait-ends", "return", "--capacity", CAPACITY]
            flags += ["--round-trip", f"{trip:g}", "--time-per-load", each, "-p", "adaptive"]
            flags += [
                "-D",
                f"{price * trip:g}",
                "-T",
                ",".join(f"{t * trip:g}" for t in LOOKAHEADS),
            ]
            flags += [f"--policy=timeout:wait={delay * trip:g}" for delay in DELAYS]
            rows = rows_of(program, "run", trace, *flags)
            fixed = min(row["ratio"] for row in rows if row["policy"] != "adaptive")
            cell = [fixed, *(row["ratio"] for row in rows if row["policy"] == "adaptive")]
            cells.append(cell)
            print(f"{trace}, {load}, {shape}, {price}:", *(f"{ratio:.3f}" for ratio in cell))
    print("means:", *(f"{mean(column):.3f}" for column in zip(*cells, strict=True)))
    worst = (max(cell[i] / cell[0] for cell in cells) for i in range(1, len(cells[0])))
    print("the most over the best fixed delay, at each T:", *(f"{most:.3f}" for most in worst))


if __name__ == "__main__":
    main()
