"""What a dispatcher is really given: data frames, a change of the clocks, retries and Ctrl-C."""

import logging
import pickle
import signal
from datetime import datetime
from zoneinfo import ZoneInfo

import pandas
import pytest

import batchsim


def balance(**settings):
    return batchsim.Dispatcher(delivery_cost=10, policy="balance", **settings)


def test_a_column_of_due_dates_at_midnight_is_whole_days_as_in_a_run():
    frame = pandas.DataFrame(
        {
            "placed": pandas.to_datetime(
                ["2026-03-02 08:00", "2026-03-02 12:00", "2026-03-02 20:00"]
            ),
            "due": pandas.to_datetime(["2026-03-02"] * 3),
        }
    )
    settings = {"delivery_cost": 100, "policies": "balance"}
    [row] = batchsim.run(frame, time_column="placed", due_column="due", **settings)
    whole, by_row = batchsim.Dispatcher(**settings), batchsim.Dispatcher(**settings)
    whole.add(frame.placed, due=frame.due)
    for placed, due in frame.itertuples(index=False):
        by_row.add(placed, due=due)
    for dock in (whole, by_row):
        assert dock.open_orders()[0].due.date() == frame.due[0].date()
        assert (len(dock.close()), dock.cost) == (1, pytest.approx(row.cost))
    assert row.cost == pytest.approx(100 + 16 + 12 + 4)


def test_a_midnight_is_an_instant_once_due_times_have_hours():
    dock = balance()
    dock.add(datetime(2026, 3, 2, 20), due=datetime(2026, 3, 3, 5))
    dock = pickle.loads(pickle.dumps(dock))
    dock.add(datetime(2026, 3, 2, 22), due=datetime(2026, 3, 3))
    assert [van.time for van in dock.close()] == [datetime(2026, 3, 3)]


def test_a_polling_loop_goes_through_the_repeated_hour():
    zone = ZoneInfo("Europe/Paris")
    start = datetime(2026, 10, 25, 1, 50, tzinfo=zone).timestamp()
    dock = batchsim.Dispatcher(delivery_cost=10, policy="timeout:wait=15min", time_zone=zone.key)
    left = []
    for minutes in range(0, 180, 20):
        now = datetime.fromtimestamp(start + 60 * minutes, zone).replace(tzinfo=None)
        dock.add(now)
        left += dock.advance(now)
        assert dock.next_time.tzinfo is None
        assert dock.next_time.replace(tzinfo=zone).timestamp() == start + 60 * (minutes + 15)
    assert [van.time.fold for van in left] == [0, 0, 0, 1, 1, 1, 0, 0]


def test_ids_loads_and_lanes_are_read_as_a_table_would_give_them():
    dock = balance(capacity="10kg")
    dock.add(1, id=7.0, lane="North ", load="6 kg")
    dock.add(2, id=8, lane=" North", load="2500g")
    dock.add(2, id="\udc80", lane="S\udc80")
    with pytest.raises(ValueError, match="already open"):
        dock.add(3, id=7)
    with pytest.raises(ValueError, match="cannot be converted"):
        dock.add(3, load="1 litre")
    assert dock.open_orders("North") == [
        (1, 7, "North", 1, 6, None, None),
        (2, 8, "North", 1, 2.5, None, None),
    ]
    dock.cancel(8.0)
    dock.advance(3)
    assert dock.pending("S\udc80") == 1
    dock.cancel("\udc80")
    assert [(van.lane, van.ids) for van in dock.close()] == [("North", [7])]


def test_open_orders_can_be_given_to_another_dispatcher():
    dock = balance(capacity=4, ready_after=1, priority={"express": 5})
    dock.add([0, 1, 50], id=list("abc"), count=[3, 3, 1], priority=[None, None, "express"])
    assert [van.ids for van in dock.advance(2)] == [["a", "b"]]
    assert dock.open_orders() == [
        (1, "b", None, 2, None, None, None),
        (50, "c", None, 1, None, None, 5),
    ]
    other = balance()
    for order in dock.open_orders():
        other.add(**order._asdict())
    assert other.open_orders() == dock.open_orders()


def test_a_retry_is_harmless_while_its_id_is_remembered():
    dock = balance()
    dock.remember_ids(100)
    dock.add([0, 0, 1], id=["a", "a", "b"])
    dock.cancel("b")
    assert [van.ids for van in dock.advance(50)] == [["a"]]
    dock = pickle.loads(pickle.dumps(dock))
    dock.add(0, id="a")
    with pytest.raises(ValueError, match="no open order"):
        dock.cancel("a")
    assert (dock.advance(111), dock.repeats, dock.cost) == ([], 2, 20)
    dock.add(111, id="a")
    assert [van.ids for van in dock.close()] == [["a"]]


def test_it_says_when_its_policy_ignores_the_lookahead(caplog):
    with caplog.at_level(logging.WARNING, "batchsim"):
        batchsim.Dispatcher(delivery_cost=10, policy="balance", lookahead=2)
    assert "balance ignores a lookahead" in caplog.text


class Stopped(Exception):
    pass


def is_stopped(work):
    def stop(*_):
        raise Stopped

    before = signal.signal(signal.SIGALRM, stop)
    signal.setitimer(signal.ITIMER_REAL, 0.01)
    try:
        with pytest.raises(Stopped):
            work()
    finally:
        signal.signal(signal.SIGALRM, before)


def test_a_signal_stops_a_long_advance_and_it_has_changed_nothing():
    dock = batchsim.Dispatcher(delivery_cost=10, policy="pace", lookahead=500)
    dock.add(range(100_000))
    is_stopped(lambda: dock.advance(1e6))
    assert (dock.cost, len(dock.open_orders())) == (0, 100_000)
