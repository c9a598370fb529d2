"""One lane as a Gymnasium environment. It needs ``pip install batchsim[gym]``."""

from collections import deque
from typing import Any

try:
    import gymnasium
    import numpy
except ImportError as error:
    raise ImportError("batchsim.gym needs Gymnasium: pip install 'batchsim[gym]'") from error

from . import _core
from ._columns import as_text
from ._query import make_query

__all__ = ["DispatchEnv"]

_HIGHEST = 1e12
_STEPS_DRAWN = 80


class DispatchEnv(gymnasium.Env[Any, Any]):
    """Action 1 delivers and 0 waits. The rewards of an episode add up to minus its cost.

    `orders` and the settings are those of ``batchsim.run``. A step is a question to the policy: at
    a release, or as a point enters the window. With `step`, a duration, it is each multiple of that
    at which orders are pending. `lane` names one of several.

    The last ``info`` has ``cost``, ``optimum`` and ``ratio``. With a generator, each ``reset``
    draws new orders: with a seed, those that ``run`` draws with it.

    Its id is ``batchsim/Dispatch-v0``. With ``render_mode="rgb_array"``, ``render`` draws the
    pending orders at the latest steps. A pickle has the settings and the episode's actions.
    """

    metadata = {"render_modes": ["rgb_array"], "render_fps": 10}  # noqa: RUF012

    FEATURES = (
        "pending_orders",
        "pending_delay",
        "oldest_wait",
        "visible_orders",
        "quiet_for",
        "load",
        "time_to_spare",
        "closed_for",
        "time_of_day",
    )
    """The parts of an observation. Delay and times are in units of D."""

    def __init__(
        self, orders: Any = None, *, step: Any = None, lane: Any = None, **settings: Any
    ) -> None:
        self._arguments = (orders, {"step": step, "lane": lane, **settings})
        self.render_mode = settings.pop("render_mode", None)
        if self.render_mode not in (None, *self.metadata["render_modes"]):
            raise ValueError(f"render_mode: {self.render_mode!r} is not 'rgb_array'")
        if {"policy", "policies"} & settings.keys():
            raise ValueError("the agent is the policy, so an environment takes none")
        self._arena = _core.Arena(
            make_query("run", orders, settings),
            None if lane is None else as_text(lane),
            None if step is None else as_text(step),
        )
        self._paid = 0.0
        self._over = True
        self._seed: int | None = None
        self._actions = bytearray()
        self._latest: deque[tuple[float, bool]] = deque(maxlen=_STEPS_DRAWN)
        self.action_space = gymnasium.spaces.Discrete(2)
        self.observation_space = gymnasium.spaces.Box(
            0, _HIGHEST, (len(self.FEATURES),), numpy.float32
        )

    def _observe(self) -> Any:
        return numpy.array(self._arena.observation(), numpy.float32).clip(0, _HIGHEST)

    def _start(self, seed: int) -> None:
        self._arena.start(seed)
        self._seed = seed
        self._paid = 0.0
        self._over = False
        self._actions.clear()
        self._latest.clear()

    def __getstate__(self) -> tuple[Any, ...]:
        return self._arguments, self._seed, bytes(self._actions), self.np_random, self.spec

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        (orders, settings), seed, actions, chance, spec = state
        DispatchEnv.__init__(self, orders, **settings)
        self.np_random, self.spec = chance, spec
        if seed is not None:
            self._start(seed)
        for action in actions:
            self.step(action)

    def render(self) -> Any:
        """A bar for the pending orders at each of the latest steps. A delivery is orange."""
        if self.render_mode is None:
            return None
        height, width = 128, 4
        picture = numpy.full((height, width * _STEPS_DRAWN, 3), 255, numpy.uint8)
        most = max((orders for orders, _ in self._latest), default=1) or 1
        for i, (orders, delivers) in enumerate(self._latest):
            bar = picture[height - round(height * orders / most) :, width * i : width * i + 3]
            bar[:] = (230, 120, 20) if delivers else (40, 90, 170)
        return picture

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Any, dict[str, Any]]:
        super().reset(seed=seed)
        self._start(int(self.np_random.integers(2**62)) if seed is None else seed % 2**63)
        return self._observe(), {"time": self._arena.time()}

    def step(self, action: Any) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        if self._over:
            raise RuntimeError("no episode is under way; call reset")
        if numpy.size(action) == 1:
            action = numpy.asarray(action).item()
        if numpy.size(action) != 1 or action not in (0, 1):
            raise ValueError(f"the action is {action!r}; 1 delivers and 0 waits")
        self._actions.append(int(action))
        if self.render_mode is not None:
            self._latest.append((self._arena.observation()[0], bool(action)))
        self._over = self._arena.act(bool(action))
        cost, before = self._arena.cost(), self._paid
        self._paid = cost
        info = {"time": self._arena.time()}
        if self._over:
            optimum = self._arena.optimum()
            info |= {"cost": cost, "optimum": optimum, "ratio": cost / optimum}
        return self._observe(), before - cost, self._over, False, info


gymnasium.register("batchsim/Dispatch-v0", entry_point="batchsim.gym:DispatchEnv")
