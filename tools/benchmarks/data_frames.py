"""data_frames.py TABLE: how long others take to read it, and batchsim to take in an array."""

import sys
import timeit
from collections.abc import Callable

import numpy
import polars
import pyarrow.csv

import batchsim


def show(what: str, work: Callable[[], object]) -> None:
    print(f"{what:<66}{min(timeit.repeat(work, number=1, repeat=5)):>8.2f}")


def main() -> None:
    # Left to find the form of the dates, polars takes many times as long.
    dates = polars.col("time").str.to_datetime("%Y-%m-%dT%H:%M:%S")
    show(
        "the same in polars, with the dates' form given",
        lambda: polars.scan_csv(sys.argv[1]).with_columns(dates).collect(engine="streaming"),
    )
    show("the same in pyarrow", lambda: pyarrow.csv.read_csv(sys.argv[1]))
    times = numpy.random.default_rng(1).exponential(size=10**7).cumsum()
    # Its rows are made only when they are asked for.
    show(
        "seconds to take in 10 million doubles from NumPy",
        lambda: batchsim.generate(times, delivery_cost=10),
    )


if __name__ == "__main__":
    main()
