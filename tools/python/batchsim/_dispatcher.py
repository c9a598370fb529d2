"""A policy at a real dock."""

import copy
import datetime
import math
import numbers
import os
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _core
from ._columns import as_text, encodable
from ._query import make_query
from ._results import Path

if TYPE_CHECKING:
    from ._core import _Departure, _Order


class Departure(NamedTuple):
    """One vehicle; or several, for an order that fits in none or for over 100 at once."""

    time: Any
    """A number or a datetime, as the times that were given."""
    lane: str | None
    orders: int
    ids: list[int | str]
    """Of the orders that have one, as they are loaded."""
    reason: str
    load: float
    vehicles: int
    price: float
    hired: bool = False
    """Whether the vehicle is a hired one."""


class OpenOrder(NamedTuple):
    """An order that has not left. Its fields are the arguments of ``Dispatcher.add``."""

    time: Any
    id: int | str | None
    lane: str | None
    count: int  # type: ignore[assignment]  # A tuple has a method of that name.
    """Those of its orders that no vehicle has taken."""
    load: float | None
    due: Any
    """The earlier of its own due time and the end of the maximum wait, or None."""
    priority: float | None


def _text(value: Any) -> str:
    """A local time that the clocks show for the second time gets the engine's mark for that."""
    folds = isinstance(value, datetime.datetime) and value.tzinfo is None and value.fold == 1
    return encodable(as_text(value)) + ("[fold]" if folds else "")


def _moment(time: Any) -> float | str:
    return time if type(time) is float or (type(time) is int and abs(time) < 2**53) else _text(time)


def _datetime(text: str, round_up: bool) -> datetime.datetime:
    seconds, fraction, offset = re.split(r"(?<=T.{8})\.?(\d*)", text)
    whole = datetime.datetime.fromisoformat(seconds + offset.replace("Z", "+00:00"))
    microseconds, rest = divmod(int(fraction or 0) * 10**6, 10 ** len(fraction))
    return whole + datetime.timedelta(microseconds=microseconds + (round_up and rest > 0))


def _id(given: Any) -> int | str | None:
    """A column of whole numbers with a gap comes as floats, so 7.0 is 7."""
    if isinstance(given, numbers.Real) and abs(float(given)) < 2**63 and given % 1 == 0:
        return int(math.floor(given))  # noqa: RUF046  (NumPy has whole numbers of its own)
    return encodable(given) if type(given) is str else _text(given) or None


def _order(
    time: Any, id: Any, lane: Any, count: Any, load: Any, due: Any, priority: Any
) -> "_Order":
    if type(count) is not int or abs(count) > 2**62:
        if not isinstance(count, numbers.Real) or not abs(float(count)) < 2**62 or count % 1:
            raise ValueError(f"count: {count!r} is no number of orders")
        count = int(float(count))
    return (
        _moment(time),
        _id(id),
        _text(lane),
        count,
        None if load is None else _text(load) or None,
        None if due is None else _text(due) or None,
        None if priority is None else _text(priority),
    )


def _is_list(value: object) -> bool:
    return (
        isinstance(value, Iterable)
        and not isinstance(value, str | bytes)
        and getattr(value, "ndim", 1) > 0
    )


class Dispatcher:
    """The simulator, driven by its caller.

    >>> dock = Dispatcher(delivery_cost=10, policy="balance")
    >>> dock.add([9, 10, 10, 10], id=["a", "b", "c", "d"])
    >>> dock.advance(11), dock.next_time
    ([], 12.25)

    It takes the settings of ``run``, with one policy (by default ``adaptive``) and one lookahead.
    Of a `scenario` file it takes all but the orders. A call that raises has changed nothing.
    """

    def __init__(self, scenario: Path | None = None, **settings: Any) -> None:
        if scenario is not None and not isinstance(scenario, str | os.PathLike):
            raise ValueError(
                "a dispatcher is told its orders by add, so it takes a scenario but no table"
            )
        if "now" in settings:
            raise ValueError("a dispatcher is told the time by advance, so it takes no keyword now")
        self._start(scenario, settings, None, None)

    def _start(
        self,
        scenario: Path | None,
        settings: dict[str, Any],
        saved: bytes | None,
        path: bytes | None,
    ) -> None:
        query = make_query("advise", scenario, settings)
        self._dock = _core.Dispatcher(query, saved, path)
        policy = settings.get("policy", settings.get("policies")) if query.policies else None
        self._own = {
            "policy": copy.deepcopy(policy),
            "plugins": list(map(os.path.abspath, query.plugins)),
        }

    def _time(self, moment: float | str | None, round_up: bool = True) -> Any:
        """A datetime is rounded up, so that advancing to it reaches the moment."""
        if not isinstance(moment, str):
            return moment
        time = _datetime(moment, round_up)
        if time.tzinfo is None or self._dock.has_offsets():
            return time
        return time.replace(tzinfo=None, fold=1)  # The clocks show it for the second time.

    def _departures(self, tuples: "list[_Departure]") -> list[Departure]:
        return [
            Departure._make(each if type(each[0]) is float else (self._time(each[0]), *each[1:]))
            for each in tuples
        ]

    def add(
        self,
        time: Any,
        *,
        id: Any = None,
        lane: Any = None,
        count: Any = 1,
        load: Any = None,
        due: Any = None,
        priority: Any = None,
    ) -> None:
        """Announce an order that is placed at `time`, a number or a datetime.

        With a sequence of times, each keyword is one value for all or a sequence too.
        """
        if load is due is priority is None and self._dock.add_if_plain(time, id, lane, count):
            return
        if not _is_list(time):
            return self._dock.add_all([_order(time, id, lane, count, load, due, priority)])
        times = list(time)
        columns = [
            list(each) if _is_list(each) else [each] * len(times)
            for each in (id, lane, count, load, due, priority)
        ]
        if any(len(each) != len(times) for each in columns):
            raise ValueError(f"there are {len(times)} times, so each sequence needs as many values")
        self._dock.add_all(list(map(_order, times, *columns)))

    def remember_ids(self, span: Any) -> None:
        """Make it harmless to add an order twice, as a caller does that retries.

        From now on ``add`` passes over an id that is open, or that left or was cancelled no more
        than `span` ago. That is a duration, such as ``"7d"``.
        """
        self._dock.remember_ids(as_text(span))

    def advance(self, now: Any) -> list[Departure]:
        """Handle the events up to and including `now`, and give the departures in order of time.

        Every order up to `now` plus the lookahead should have been added.
        """
        left = self._dock.advance(now if type(now) is float else _moment(now))
        return self._departures(left) if left else []

    def deliver(self, lane: Any = None) -> list[Departure]:
        """Overrule the policy: the lane's pending orders leave now."""
        return self._departures(self._dock.deliver(_text(lane)))

    def cancel(self, id: Any) -> None:
        """Withdraw an open order. It costs its delay so far."""
        name = _id(id)
        # Up to version 1.2.0, a saved dispatcher has 7.0 as the text "7".
        if isinstance(id, float) and all(order.id != name for order in self.open_orders()):
            name = as_text(id)
        self._dock.cancel(name)

    def close(self) -> list[Departure]:
        """No more orders will come. Give the remaining departures, as a simulation would end."""
        return self._departures(self._dock.close())

    @property
    def next_time(self) -> Any:
        """When something next happens if no order is added, or None."""
        return self._time(self._dock.next_time())

    @property
    def returns(self) -> list[Any]:
        """With a fleet: when the vehicles that are away come back, the earliest first."""
        return [self._time(back) for back in self._dock.returns()]

    @property
    def cost(self) -> float:
        """So far, with the delay that pending orders have run up."""
        return self._dock.cost()

    def pending(self, lane: Any = None) -> int:
        """The orders that are released and have not left: on one lane, or on all."""
        return self._dock.pending(None if lane is None else _text(lane))

    def open_orders(self, lane: Any = None) -> list[OpenOrder]:
        """The orders that have not left, released or not: of one lane, or of all.

        Each lane's are in the order of loading.
        """
        return [
            OpenOrder(self._time(time, False), id, name, count, load, self._time(due, False), rank)
            for time, id, name, count, load, due, rank in self._dock.open_orders(
                None if lane is None else _text(lane)
            )
        ]

    @property
    def guarantee(self) -> float | None:
        """The policy's worst-case ratio. It is None after a surprise, or after ``deliver``."""
        return self._dock.guarantee()

    @property
    def surprises(self) -> int:
        """The orders that came with less notice than the lookahead, and the cancellations."""
        return self._dock.surprises()

    @property
    def repeats(self) -> int:
        """How often ``add`` has passed over an id: see ``remember_ids``."""
        return self._dock.repeats()

    def save(self, path: Path) -> None:
        """The file is replaced whole, or not at all."""
        self._dock.save(os.fsencode(path))

    @classmethod
    def load(cls, path: Path, *, policy: Any = None, plugins: Any = None) -> "Dispatcher":
        """A file holds no code, so a policy of your own has to be given again."""
        if isinstance(policy, str):
            raise ValueError(
                "policy: the file names its policy; give only one that is written in Python"
            )
        dock = cls.__new__(cls)
        dock._start(None, {"policy": policy, "plugins": plugins}, None, os.fsencode(path))
        return dock

    def __getstate__(self) -> tuple[bytes, dict[str, Any]]:
        return self._dock.saved(), self._own

    def __setstate__(self, state: tuple[bytes, dict[str, Any]]) -> None:
        self._start(None, state[1], state[0], None)
