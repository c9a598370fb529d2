"""league.py PROGRAM STREAM...: `adaptive` against the simple policies, on the given order tables.

A stream is a CSV file, plain or gzipped, with ISO times and a column of lanes.
docs/theory/results.md has the method and the figures.
"""

import csv
import gzip
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

TIME_TITLES = ("time", "ordered", "placed", "invoicedate")
LANE_TITLES = ("lane", "warehouse", "country")
BATCHES = (3, 10, 40)
LOOKAHEADS = (0, 0.02, 0.1)
RIVALS = ("guarded", "quantity", "timeout", "balance")
DEAREST = 1e6


class Cell(NamedTuple):
    name: str
    ours: float
    rival: float


class Table:
    """Orders in a file of their own, and the program to run on them."""

    def __init__(self, program: str, path: Path, orders: list[tuple[str, str]]) -> None:
        self.program = program
        self.path = path
        times = [datetime.fromisoformat(time) for time, _ in orders]
        self.hours = (max(times) - min(times)).total_seconds() / 3600
        with path.open("w", newline="") as file:
            csv.writer(file).writerows([("time", "lane"), *orders])

    def call(self, command: str, *flags: object) -> Any:
        words = [self.program, command, self.path, "--lane-column", "lane", "--format", "json"]
        done = subprocess.run([*map(str, (*words, *flags))], capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(done.stderr)
        return json.loads(done.stdout)

    def cost_for(self, batch: int) -> float:
        """The D, to two digits, at which the optimum's deliveries hold so many orders."""
        too_low, enough = 0.01, DEAREST
        for _ in range(12):
            cost = float(format(math.sqrt(too_low * enough), ".2g"))
            best = self.call("optimum", "-D", cost)
            if best["orders"] >= batch * best["deliveries"]:
                enough = cost
            else:
                too_low = cost
        return enough

    def settings(self, cost: float, batch: int) -> dict[str, list[object]]:
        """The flags of each league, with any rival that it adds."""
        card = self.path.with_name("card.csv")
        rate = cost / batch / 2
        card.write_text(
            f"from,to,base,rate\n0,{batch},{cost},{rate:.3g}\n{batch},,{cost},{rate / 2:.3g}\n"
        )
        route: list[object] = ["--trip-cost", cost, "--node-budget", 2000]
        # Two vehicles, which the deliveries of the optimum without a limit would keep half busy.
        deliveries = self.call("optimum", "-D", cost)["deliveries"]
        gap = self.hours / deliveries
        fleet: list[object] = ["--fleet", 2, "--round-trip", f"{gap:.2g}"]
        # A promise that binds on the quieter lanes.
        promise: list[object] = ["-D", cost, "--max-wait", f"{cost / batch:.2g}", "-p", "cutoff"]
        weekdays = ["--open", "Mon-Fri 08:00-17:00"]
        return {
            "a fleet": ["-D", cost, *fleet, "--node-budget", 100_000],
            "no rules": ["-D", cost],
            "weekdays": ["-D", cost, *weekdays, "-p", "cutoff"],
            "promises": [*promise, *weekdays],
            "low fines": [*promise, "--late-fine", f"{cost / batch:.2g}", "--late-cost", 1],
            "high fines": [*promise, *weekdays, "--late-fine", cost],
            "a capacity": ["-D", cost, "--capacity", batch + batch // 2],
            "a card": ["-D", cost, "--tariff", card, "-p", "horizon"],
            "a route": ["-D", cost / 4, *route, "-p", "canorder", "-p", "primaldual"],
        }


def read_stream(path: Path) -> list[tuple[str, str]]:
    with gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as file:
        header, *rows = csv.reader(file)
    titles = [title.lower() for title in header]
    places = []
    for wanted in (TIME_TITLES, LANE_TITLES):
        found = [titles.index(title) for title in wanted if title in titles]
        if not found:
            sys.exit(f"{path}: a stream needs one of the columns {', '.join(wanted)}")
        places.append(found[0])
    return [(row[places[0]], row[places[1]]) for row in rows if row]


def writings(orders: list[tuple[str, str]]) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """The orders as they are, and with their times cut to the hour and to the day."""
    yield "", orders
    if len(orders[0][0]) > len("2026-03-02 08"):
        yield " by hour", [(time[:13] + ":00", lane) for time, lane in orders]
        yield " by day", [(time[:10], lane) for time, lane in orders]


def play(program: str, stream: Path, folder: Path) -> Iterator[tuple[str, Cell]]:
    orders = read_stream(stream)
    whole = Table(program, folder / "orders.csv", orders)
    batches = {whole.cost_for(batch): batch for batch in BATCHES}
    batches.pop(DEAREST, None)
    policies = [word for policy in ("adaptive", *RIVALS) for word in ("-p", policy)]
    for cut, rows in writings(orders):
        table = Table(program, folder / "orders.csv", rows)
        for cost, batch in batches.items():
            lookaheads = ",".join(f"{share * cost:.6g}" for share in LOOKAHEADS)
            for league, flags in table.settings(cost, batch).items():
                by_lookahead: dict[float, dict[str, float]] = {}
                for row in table.call("run", "-T", lookaheads, *flags, *policies)["results"]:
                    by_lookahead.setdefault(row["lookahead"], {})[row["policy"]] = row["ratio"]
                for lookahead, ratios in by_lookahead.items():
                    name = f"{stream.name.split('.')[0]}{cut}, D = {cost:g}, T = {lookahead:g}"
                    ours = ratios.pop("adaptive")
                    yield league, Cell(name, ours, min(ratios.values()))


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    leagues: dict[str, list[Cell]] = {}
    with tempfile.TemporaryDirectory() as folder:
        for stream in sys.argv[2:]:
            for league, cell in play(sys.argv[1], Path(stream), Path(folder)):
                leagues.setdefault(league, []).append(cell)
    print("\nleague      cells  adaptive  best rival  the most over it  cells over 5% above it")
    for league, cells in leagues.items():
        worst = max(cells, key=lambda cell: cell.ours / cell.rival)
        print(
            f"{league:10}{len(cells):7}{mean(cell.ours for cell in cells):10.3f}"
            f"{mean(cell.rival for cell in cells):12.3f}{worst.ours / worst.rival:18.3f}"
            f"{sum(cell.ours > 1.05 * cell.rival for cell in cells):24}\n"
            f"  the worst cell: {worst.ours:.3f} against {worst.rival:.3f} for {worst.name}"
        )


if __name__ == "__main__":
    main()
