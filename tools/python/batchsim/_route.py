"""Policies for lanes that share a trip or a fleet."""

import abc
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ._core import Decision, Setup


class RouteLane(NamedTuple):
    """Costs are given as the delay that costs as much. Times that do not apply are infinite."""

    name: str
    stop: float
    pending_orders: int
    pending_weight: float
    """The sum of their priorities: how fast their delay grows."""
    pending_delay: float
    oldest: float
    latest_departure: float


class RouteOrder(NamedTuple):
    time: float
    lane: str
    orders: int


@dataclass(frozen=True, slots=True)
class RouteView:
    now: float
    known_until: float
    trip: float
    """What a trip costs before its stops."""
    trip_leaves: bool
    """Whether a trip leaves now in any case."""
    lanes: list[RouteLane]
    visible: list[RouteOrder]


@dataclass(frozen=True, slots=True)
class FleetView(RouteView):
    """What a ``RoutePolicy`` is shown where the lanes share a fleet."""

    free_vehicles: int
    returns: list[float]
    """When those that are away come back, the earliest first."""
    round_trips: dict[str, float]


class Trip(NamedTuple):
    lanes: list[str]
    reason: str


def serve(lanes: Iterable[RouteLane | str], reason: str = "") -> Trip:
    """A trip takes the pending orders of these lanes now, or when the dock next opens."""
    several = [lanes] if isinstance(lanes, str | RouteLane) else lanes
    return Trip([lane.name if isinstance(lane, RouteLane) else lane for lane in several], reason)


class RoutePolicy(abc.ABC):
    """As ``Policy``, for all the lanes of a route or a fleet."""

    name: str = ""
    sight: Literal["none", "window"] = "window"
    randomized: bool = False
    setup: Setup

    @abc.abstractmethod
    def decide(self, view: RouteView) -> Trip | Decision:
        """Return ``serve(lanes)``, ``wait()`` or ``wait_until(time)``. ``deliver()`` serves all.

        After a trip that leaves some lanes waiting, it is asked again at once.
        """


def for_the_engine(decide: Callable[[Any], Any]) -> Callable[..., tuple[list[int], float, str]]:
    def ask(
        now: float, until: float, trip: float, leaves: bool, lanes: Any, ahead: Any, *fleet: Any
    ) -> tuple[list[int], float, str]:
        shown = [RouteLane(name.decode(errors="replace"), *rest) for name, *rest in lanes]
        names = [lane.name for lane in shown]
        visible = [RouteOrder(time, names[lane], count) for time, lane, count in ahead]
        vehicles, returns, round_trips = fleet
        route = (now, until, trip, leaves, shown, visible)
        view = (
            FleetView(
                *route,
                max(0, vehicles - len(returns)),
                returns,
                dict(zip(names, round_trips, strict=True)),
            )
            if vehicles
            else RouteView(*route)
        )
        answer = decide(view)
        if isinstance(answer, Trip):
            if unknown := set(answer.lanes) - set(names):
                raise ValueError(f"decide serves {unknown.pop()!r}, which is no lane of the route")
            return [names.index(lane) for lane in answer.lanes], math.inf, str(answer.reason)
        if not isinstance(answer, Decision):
            raise TypeError(f"decide returned {answer!r}; return batchsim.serve(lanes), or wait")
        return list(range(len(names))) if answer.delivers else [], answer.alarm, answer.reason

    return ask
