"""Invented histories whose truth is known: seeded demand, shipped by a given practice."""

import bisect
import random
from datetime import datetime, timedelta

MONDAY = datetime(2025, 1, 6)
LANES = {"City": 9.0, "Coast": 4.0, "Valley": 2.0, "Uplands": 1.0}  # Orders on a working day.


def demand(seed, weeks, lanes=LANES, days=5, hours=(8, 17)):
    """For each lane, Poisson orders in the working hours, to the minute."""
    dice = random.Random(seed)
    opens, closes = hours
    orders = {lane: [] for lane in lanes}
    for day in (day for day in range(7 * weeks) if day % 7 < days):
        for lane, rate in lanes.items():
            hour = opens
            while (hour := hour + dice.expovariate(rate / (closes - opens))) < closes:
                orders[lane].append(MONDAY + timedelta(days=day, minutes=int(60 * hour)))
    return orders


def timetable(*hours, days=range(5), cutoff=0):
    """Each order takes the first departure that is at least `cutoff` hours after it."""
    times = [
        MONDAY + timedelta(days=day, hours=hour)
        for day in range(800)
        if day % 7 in days
        for hour in hours
    ]
    return lambda placed: [
        times[bisect.bisect_left(times, one + timedelta(hours=cutoff))] for one in placed
    ]


def when_there_are(orders):
    return lambda placed: [
        placed[min(i // orders * orders + orders, len(placed)) - 1] for i in range(len(placed))
    ]


def export(orders, practice=None, form="%Y-%m-%d %H:%M"):
    rows = sorted(
        (placed, lane, shipped)
        for lane, times in orders.items()
        for placed, shipped in zip(times, practice(times) if practice else times, strict=True)
    )
    return "Order,Placed,Lane,Shipped\n" + "".join(
        f"W{number},{placed:{form}},{lane},{shipped:{form}}\n"
        for number, (placed, lane, shipped) in enumerate(rows, 1001)
    )
