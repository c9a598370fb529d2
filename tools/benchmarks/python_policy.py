"""The policy balance, written in Python and run by batchsim: python_policy.py TIMES D.

It takes and prints what simpy_model.py does. Its time includes reading the orders and the optimum.
"""

import sys
import time

import numpy

import batchsim


class Balance(batchsim.Policy):
    sight = "none"

    def __init__(self, setup: batchsim.Setup) -> None:
        self.limit = setup.break_even

    def decide(self, view: batchsim.View) -> batchsim.Decision:
        if view.pending_delay >= self.limit:
            return batchsim.deliver()
        return batchsim.wait_until(view.when_delay_reaches(self.limit))


def main() -> None:
    times = numpy.fromfile(sys.argv[1])
    start = time.perf_counter()
    results = batchsim.run(times, delivery_cost=sys.argv[2], policies=Balance, jobs=1)
    print(results[0].cost, time.perf_counter() - start)


if __name__ == "__main__":
    main()
