"""A function for each command."""

import dataclasses
import logging
import os
import reprlib
import sys
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

from . import _core
from ._query import COMMANDS, is_path, keywords_of, make_query
from ._results import Advice, Optimum, Path, Results

_Function = TypeVar("_Function", bound=Callable[..., object])

_STUDIES = ("run", "compare", "sweep")
_SIMULATORS = (*_STUDIES, "frontier", "worst")
_OUTPUTS = {
    "log": _STUDIES,
    "report": (*_SIMULATORS, "advise", "tradeoff"),
    "plot": (*_SIMULATORS, "tradeoff"),
    "save": ("worst", "tradeoff"),
    "orders_file": (*_STUDIES, "tradeoff"),
    "output": COMMANDS,
}

_ORDERS_HELP = """`orders` is a path to a scenario or a table, or a list of paths; a sequence or an
array of times; a pandas, polars or Arrow table; or a dict of columns, or of a
scenario's [orders] keys."""
_OTHER_HELP = {
    "jobs": "threads (default: one for each core)",
    "progress": "a function that is called with the number of runs done, and the number in all",
    "plugins": "shared libraries with more policies",
    "log": "a path for every decision: JSON Lines if it ends in .jsonl or .json, otherwise CSV",
    "report": "a path for a self-contained HTML report",
    "plot": "a path for the main chart: for pgfplots if it ends in .tex, and otherwise SVG",
    "save": "a path for a scenario: the input with the highest ratio, or the proposal or one hold",
    "orders_file": "a path for when each order left: CSV, JSON Lines or a workbook",
    "output": "a path for the results: CSV, JSON, a workbook or LaTeX, by its ending",
}


def _documented(function: _Function) -> _Function:
    """Adds the keywords to the docstring, from the one table in which they are declared."""
    command = function.__name__
    keywords = keywords_of(command) | {
        name: text for name, text in _OTHER_HELP.items() if command in _OUTPUTS.get(name, command)
    }
    listed = "\n".join(
        textwrap.fill(f"{name}: {text}", 96, initial_indent="    ", subsequent_indent=" " * 8)
        for name, text in keywords.items()
    )
    parts = [
        function.__doc__ or "",
        "" if command in ("worst", "bounds") else _ORDERS_HELP,
        f"Keywords:\n{listed}",
        "Bad input raises ValueError.",
    ]
    function.__doc__ = "\n\n".join(part for part in parts if part)
    return function


def _perform(
    command: str, orders: Any, keywords: dict[str, Any]
) -> tuple[_core.Answer, Callable[[Path], None] | None]:
    files = {
        name: os.fsencode(path)
        for name, commands in _OUTPUTS.items()
        if command in commands and (path := keywords.pop(name, None)) is not None
    }
    query = make_query(command, orders, keywords)
    source = [] if orders is None else [repr(os.fspath(orders)) if is_path(orders) else "orders"]
    shown = (
        f"{name}={reprlib.repr(value)}"
        for name, value in keywords.items()
        if name not in ("jobs", "progress")
    )
    query.call = f"batchsim.{command}({', '.join([*source, *shown])})".encode(errors="replace")
    query.title = f"batchsim {command} ".encode() + os.path.basename(query.file)

    def perform(**changes: Any) -> _core.Answer:
        if changes["files"] and sys.stdout is not None and not sys.stdout.closed:
            sys.stdout.flush()  # A file may be standard output.
        return _core.perform(command, dataclasses.replace(query, **changes))

    answer = perform(files=files)
    query.columns = query.forecast_columns = []  # The answer keeps what it needs of them.

    def write_report(path: Path) -> None:
        perform(files={"report": os.fsencode(path)}, repeats=answer)

    for note in answer.notes():
        plain = note.startswith(("read ", "forecast: read "))
        logging.getLogger("batchsim").log(logging.INFO if plain else logging.WARNING, "%s", note)
    return answer, write_report if command in _OUTPUTS["report"] else None


@_documented
def init(orders: Any = None, **settings: Any) -> Results:
    """A row for each column of an export. It prints as a commented scenario that reads it."""
    return Results(*_perform("init", orders, settings))


@_documented
def tradeoff(orders: Any = None, **settings: Any) -> Results:
    """Find how many deliveries you could save, or a server's best queue delay."""
    return Results(*_perform("tradeoff", orders, settings))


@_documented
def run(orders: Any = None, **settings: Any) -> Results:
    """Run each policy once, and give its cost beside the optimum's."""
    return Results(*_perform("run", orders, settings))


@_documented
def compare(orders: Any = None, **settings: Any) -> Results:
    """Rank the policies over many runs. All policies get the same orders."""
    return Results(*_perform("compare", orders, settings))


@_documented
def sweep(orders: Any = None, **settings: Any) -> Results:
    """Each policy's ratio for each lookahead, by default 0, 0.05D, ..., 0.95D; or see `vary`."""
    return Results(*_perform("sweep", orders, settings))


@_documented
def tune(orders: Any = None, **settings: Any) -> Results:
    """For each lane the best rule to follow by hand, chosen on one half and scored on the other."""
    return Results(*_perform("tune", orders, settings))


@_documented
def advise(orders: Any = None, **settings: Any) -> Results:
    """What `policy`, by default adaptive, would do with the orders that are open at `now`."""
    return Advice(*_perform("advise", orders, settings))


@_documented
def optimum(orders: Any = None, **settings: Any) -> Optimum:
    """The offline optimum and its schedule."""
    return Optimum(_perform("optimum", orders, settings)[0])


@_documented
def frontier(orders: Any = None, **settings: Any) -> Results:
    """The least total delay for each number of deliveries."""
    return Results(*_perform("frontier", orders, settings))


@_documented
def worst(**settings: Any) -> Results:
    """Search for the input on which each policy does worst: a lower bound on its worst case."""
    return Results(*_perform("worst", None, settings))


@_documented
def bounds(**settings: Any) -> Results:
    """What is known of the best possible ratio, for each lookahead in units of D."""
    return Results(*_perform("bounds", None, settings))


@_documented
def generate(orders: Any = None, **settings: Any) -> Results:
    """The orders as they were read or drawn, a row for each release."""
    return Results(*_perform("generate", orders, settings))


@_documented
def card(orders: Any = None, **settings: Any) -> Results:
    """The rate card `tariff` as it is read. Orders are needed only to match its lanes."""
    return Results(*_perform("card", orders, settings))


def policies(plugins: Any = None) -> Results:
    """The names, parameters and guarantees of the built-in policies, and of those in `plugins`."""
    return Results(*_perform("policies", None, {"plugins": plugins}))
