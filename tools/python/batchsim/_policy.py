"""Policies that are written in Python."""

import abc
import copy
import inspect
import re
from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import Any, Literal

from ._core import Decision, Setup, View
from ._route import RoutePolicy, for_the_engine

_SIGHTS = ("none", "next_point", "window")


class Policy(abc.ABC):
    """Decides when to deliver.

    Give a command the class, or an object of it. Each run of each lane gets a new object, or a deep
    copy of yours, so it may keep state. If ``__init__`` needs an argument, it gets the setup.

    Times are numbers in the orders' unit. With dates they count from the first order's midnight.
    """

    name: str = ""
    """In results; by default the name of the class."""
    sight: Literal["none", "next_point", "window"] = "window"
    """How much of its window it reads. It is neither shown the rest nor woken for it."""
    randomized: bool = False
    """Whether it draws on ``setup.seed``, so that it has to be run many times."""
    uses_forecast: bool = False
    """Whether it reads ``setup.forecast``."""
    setup: Setup
    """Set before the first call of ``decide``."""

    @abc.abstractmethod
    def decide(self, view: View) -> Decision:
        """Return ``deliver()``, ``wait()`` or ``wait_until(time)``.

        It is called while orders are pending: at a release, when a point enters the window, and at
        its alarm. It is never told that the input has ended.
        """


@dataclass(frozen=True)
class OwnPolicy:
    """A policy as the engine takes it."""

    name: str
    label: str
    rule: str
    sight: int
    randomized: bool
    uses_forecast: bool
    start: Callable[[Setup], Callable[..., object]]
    for_routes: bool


def _starter(policy: Any) -> Callable[[Setup], Callable[..., object]]:
    policy = copy.deepcopy(policy)  # As it is now, even for a report that is written later.
    if not hasattr(policy, "decide"):
        return lambda _: copy.deepcopy(policy)
    wants_setup = False
    if isinstance(policy, type):
        wants_setup = any(
            p.name == "setup" or (p.default is p.empty and p.kind <= p.POSITIONAL_OR_KEYWORD)
            for p in list(inspect.signature(policy).parameters.values())[:1]
        )

    def start(setup: Setup) -> Callable[..., object]:
        if isinstance(policy, type):
            fresh = policy(setup) if wants_setup else policy()
        else:
            fresh = copy.deepcopy(policy)
        if isinstance(fresh, Policy | RoutePolicy):
            object.__setattr__(fresh, "setup", setup)  # It may be a frozen data class.
        decide: Callable[..., object] = fresh.decide
        return for_the_engine(decide) if isinstance(fresh, RoutePolicy) else decide

    return start


def _given_name(policy: Any) -> str:
    return str(getattr(policy, "name", "") or getattr(policy, "__name__", type(policy).__name__))


def labels_of(policies: list[Any]) -> list[str]:
    """What results call each. Objects with one name are told apart by their attributes."""
    names = [each if isinstance(each, str) else _given_name(each) for each in policies]
    built_in = {each.partition(":")[0] for each in policies if isinstance(each, str)}
    labels: list[str] = []
    for policy, name in zip(policies, names, strict=True):
        namesakes = [each for each, own in zip(policies, names, strict=True) if own == name]
        is_object = hasattr(policy, "decide") and not isinstance(policy, type)
        differing = [
            f"{key}={value!r}"
            for key, value in (getattr(policy, "__dict__", {}) if is_object else {}).items()
            if isinstance(value, int | float | str)
            and not key.startswith("_")
            and any(getattr(other, key, None) != value for other in namesakes)
        ]
        label = stem = f"{name}({', '.join(differing)})" if differing else name
        number = 1
        while not isinstance(policy, str) and (label in labels or label in built_in):
            number += 1
            label = f"{stem}-{number}"
        labels.append(label)
    return labels


def own_policy(policy: Any, label: str, taken: Container[str]) -> OwnPolicy:
    """From a class, an object or a function. The engine knows it by a name that is not `taken`."""
    if not hasattr(policy, "decide") and (isinstance(policy, type) or not callable(policy)):
        raise ValueError(f"policies: {policy!r} is no name, Policy or function of a view")
    if inspect.isabstract(policy):
        raise ValueError(f"policies: {policy.__name__} has no method decide")
    stem = re.sub(r"^[^A-Za-z]+|_+$", "", re.sub(r"[^\w-]+", "_", label, flags=re.ASCII))
    name = stem = stem or "policy"
    number = 1
    while name in taken:
        number += 1
        name = f"{stem}-{number}"
    sight = getattr(policy, "sight", "window")
    if sight not in _SIGHTS:
        raise ValueError(f"policies: the sight of {name} must be one of {', '.join(_SIGHTS)}")
    return OwnPolicy(
        name,
        label if label.strip("<>") == label and label not in taken else name,
        (policy.__doc__ or "").strip().partition("\n")[0],
        _SIGHTS.index(sight),
        bool(getattr(policy, "randomized", False)),
        bool(getattr(policy, "uses_forecast", False)),
        _starter(policy),
        issubclass(policy if isinstance(policy, type) else type(policy), RoutePolicy),
    )
