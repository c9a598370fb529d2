"""The policy balance in SimPy: simpy_model.py TIMES D.

TIMES is a file of doubles. It prints the cost, and the seconds that the simulation took.
"""

import sys
import time
from array import array
from collections.abc import Generator, Iterable
from pathlib import Path

import simpy


class Depot:
    """Alarms are timeouts with a callback, which is faster than interrupting a process."""

    def __init__(self, env: simpy.Environment, break_even: float) -> None:
        self.env = env
        self.break_even = break_even
        self.pending = 0
        self.delay = self.last = self.cost = 0.0
        self.alarm: simpy.Event | None = None

    def receive(self, times: Iterable[float]) -> Generator[simpy.Event, None, None]:
        for release in times:
            yield self.env.timeout(max(0.0, release - self.env.now))
            self.delay += self.pending * (release - self.last)
            self.last = release
            self.pending += 1
            self.alarm = self.env.timeout(max(0.0, self.break_even - self.delay) / self.pending)
            self.alarm.callbacks.append(self.ring)

    def ring(self, alarm: simpy.Event) -> None:
        if alarm is self.alarm:
            self.cost += self.break_even + self.delay + self.pending * (self.env.now - self.last)
            self.pending = 0
            self.delay = 0.0


def main() -> None:
    times = array("d", Path(sys.argv[1]).read_bytes())
    env = simpy.Environment()
    depot = Depot(env, float(sys.argv[2]))
    env.process(depot.receive(times))
    start = time.perf_counter()
    env.run()
    print(depot.cost, time.perf_counter() - start)


if __name__ == "__main__":
    main()
