"""From a command's arguments to what the engine takes."""

import difflib
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from . import _core
from ._columns import (
    Column,
    as_text,
    column,
    counts_by_time,
    holds_durations,
    in_unit,
    parquet_table,
    table,
)
from ._policy import OwnPolicy, labels_of, own_policy

# In the order of their bits.
COMMANDS = (
    "run",
    "compare",
    "sweep",
    "optimum",
    "frontier",
    "worst",
    "generate",
    "policies",
    "tune",
    "bounds",
    "advise",
    "tradeoff",
    "card",
    "init",
)
SETTINGS = _core.settings()

# A list beside a list of times, and the setting that names its column.
_LISTS = {
    "counts": "count",
    "lanes": "lane",
    "loads": "load",
    "priorities": "priority",
    "due": "due",
    "shipped": "shipped",
    "processing": "processing",
}


@dataclass
class Query:
    file: bytes = b""
    columns: list[Column] = field(default_factory=list)
    forecast_columns: list[Column] = field(default_factory=list)
    keys: dict[str, list[bytes]] = field(default_factory=dict)
    policies: list[OwnPolicy] = field(default_factory=list)
    plugins: list[bytes] = field(default_factory=list)
    jobs: int = 0
    progress: Callable[[int, int], object] | None = None
    tables: dict[bytes, list[Column]] = field(default_factory=dict)  # Others that are in memory.
    files: dict[str, bytes] = field(default_factory=dict)
    title: bytes = b""
    call: bytes = b""
    repeats: _core.Answer | None = None

    def provide_table(self, name: bytes) -> list[Column] | bytes | None:
        return self.tables.get(name) or parquet_table(name)


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def several(value: Any) -> list[Any]:
    single = is_path(value) or isinstance(value, bytes | type) or not isinstance(value, Iterable)
    return [value] if single or getattr(value, "ndim", 1) == 0 else list(value)


def _texts(value: Any) -> list[bytes]:
    return [
        os.fsencode(
            item
            if is_path(item)
            else "nan"
            if isinstance(item, float) and item != item
            else as_text(item)
        )
        for item in several(value)
    ]


def keywords_of(command: str) -> dict[str, str]:
    """The help for each keyword that the command takes."""
    bit = 1 << COMMANDS.index(command)
    reads = command not in ("worst", "bounds", "policies")
    taken: dict[str, str] = {}
    for key, commands, text in SETTINGS:
        if commands & bit or (reads and not commands):
            taken.setdefault(key.rpartition(".")[2], text)
    return taken


def _key_for(command: str, name: str, given: Mapping[str, Any]) -> str:
    """Three names are keys of two tables. What stands beside them tells which is meant."""
    known = keywords_of(command)
    if name not in known:
        near = difflib.get_close_matches(name, known, 1)
        if any(key.rpartition(".")[2] == name for key, _, _ in SETTINGS):
            raise ValueError(f"{command} does not take the keyword {name}")
        raise ValueError(
            f"unknown keyword {name!r}" + (f"; did you mean {near[0]!r}?" if near else "")
        )
    of_orders = {
        "lanes": not is_path(given[name]) and not isinstance(given[name], Mapping),
        "period": given.get("generator") == "daily" and "open" not in given,
        "points": command != "frontier" or given.get("generator") == "homogeneous",
    }
    keys = [key for key, _, _ in SETTINGS if key.rpartition(".")[2] == name]
    return keys[-1] if of_orders.get(name) else keys[0]


def _columns_of(data: Any, what: str) -> tuple[list[Column], bool]:
    """And whether they are only a list of times."""
    columns = table(data)
    if columns == []:
        raise ValueError(f"{what}: the table has no columns")
    return (
        (columns, False)
        if columns
        else ([column("time" if isinstance(data, Iterable) else what, data)], True)
    )


def _names_a_file(value: object) -> bool:
    """Text in a list of orders may also be a time."""
    return isinstance(value, os.PathLike) or (isinstance(value, str) and os.path.isfile(value))


def _add_orders(query: Query, orders: Any, given: dict[str, Any]) -> None:
    if isinstance(orders, Mapping) and {"generator", "times", "file"} & orders.keys():
        query.keys.update({f"orders.{key}": _texts(value) for key, value in orders.items()})
        return
    if is_path(orders):
        query.file = os.fsencode(orders)
        return
    if isinstance(orders, list | tuple) and orders and all(map(_names_a_file, orders)):
        query.keys["orders.file"] = _texts(orders)
        return
    query.file = b"orders"
    if counted := counts_by_time(orders):
        query.columns, listed = counted, False
        given.update(time_column="time", count_column="count")
    else:
        query.columns, listed = _columns_of(orders, "orders")
    if listed:
        given["time_column"] = "time"
        if query.columns[0].kind in ("float64", "float32", "int64"):
            given.setdefault("time_format", "number")
        for key, role in _LISTS.items():
            if key in given and not is_path(given[key]) and not isinstance(given[key], Mapping):
                query.columns.append(column(key, given.pop(key)))
                given[f"{role}_column"] = key
    _count_from_a_start(query.columns, given)


def _count_from_a_start(columns: list[Column], given: dict[str, Any]) -> None:
    """Times may be durations since some start. Like dates, they are in hours by default."""
    named = {
        name
        for role in ("time", "due", "shipped", "ready")
        for name in several(given.get(f"{role}_column"))
    }
    if "time_column" not in given and all(each.kind != "instants" for each in columns):
        named |= {each.name for each in columns if each.name != given.get("processing_column")}
    for i, each in enumerate(columns):
        if each.name in named and holds_durations(each):
            columns[i] = in_unit(each, given.setdefault("unit", "h"))
            given.setdefault("time_format", "number")
            given.setdefault("decimal", "point")


def _lane_columns(lanes: Mapping[Any, Mapping[str, Any]]) -> list[Column]:
    names = dict.fromkeys(name for terms in lanes.values() for name in terms)
    cells = {
        name: [";".join(map(as_text, several(terms.get(name)))) for terms in lanes.values()]
        for name in names
    }
    named = [" / ".join(map(as_text, several(lane))) for lane in lanes]
    return [column(name, values) for name, values in {"lane": named, **cells}.items()]


def make_query(command: str, orders: Any, keywords: Mapping[str, Any]) -> Query:
    given = {name: value for name, value in keywords.items() if value is not None}
    if "from_" in given:  # `from` is a word of Python's own.
        given["from"] = given.pop("from_")
    for nested in given.pop("rules", {}).items():
        given.setdefault(*nested)
    if command == "advise" and "policy" in given:
        if "policies" in given:
            raise ValueError("give policy or policies, not both")
        given["policies"] = given.pop("policy")
    query = Query(plugins=_texts(given.pop("plugins", [])), progress=given.pop("progress", None))
    query.jobs = given.pop("jobs", 0)
    if not isinstance(query.jobs, int) or not 0 <= query.jobs <= 1_000_000:
        raise ValueError(f"jobs: {query.jobs!r} is no number of threads")
    if orders is not None:
        _add_orders(query, orders, given)
    if "forecast" in given and not is_path(given["forecast"]):
        query.forecast_columns = _columns_of(given["forecast"], "forecast")[0]
        given["forecast"] = "forecast"
    for key in ("where", "tariff_where", "tariff_column", "closed_where", "vary"):
        if isinstance(pairs := given.get(key), Mapping):
            given[key] = [f"{name}={as_text(v)}" for name in pairs for v in several(pairs[name])]
    if "policies" in given:
        named = given["policies"]
        policies = list(named.values()) if isinstance(named, Mapping) else several(named)
        labels = [*map(str, named)] if isinstance(named, Mapping) else labels_of(policies)
        for i, policy in enumerate(policies):
            if not isinstance(policy, str):
                taken = {each.partition(":")[0] for each in policies if isinstance(each, str)}
                query.policies.append(own_policy(policy, labels[i], taken))
                policies[i] = query.policies[-1].name
            elif policy != labels[i]:
                raise ValueError(f"policies: a built-in policy keeps its own name, {policy!r}")
        given["policies"] = policies
    for name, value in given.items():
        key = _key_for(command, name, given)
        if key == "rules.lanes" and isinstance(value, Mapping):
            query.tables[b"the dict of lanes"], value = _lane_columns(value), "the dict of lanes"
        if key == "tariff" and not is_path(value):
            query.tables[b"the rate card"], value = _columns_of(value, key)[0], "the rate card"
        if key == "priority" and isinstance(value, Mapping):
            value = [f"{as_text(word)}={as_text(number)}" for word, number in value.items()]
        query.keys[key] = _texts(value)
    return query
