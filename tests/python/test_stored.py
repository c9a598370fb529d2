"""Dispatchers that earlier releases saved, and the books that those releases gave for them."""

import json
import pickle
from pathlib import Path

import pytest

import batchsim

FOLDERS = sorted((Path(__file__).parent.parent / "stored").glob("dispatchers-*"))
EXPECTED = {
    folder / name: books
    for folder in FOLDERS
    for name, books in json.loads((folder / "expected.json").read_text()).items()
}


@pytest.mark.parametrize("path", EXPECTED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_it_has_the_same_books_and_open_orders(path):
    expected = EXPECTED[path]
    loaded = batchsim.Dispatcher.load(path.with_suffix(".jsonl"))
    docks = [pickle.loads(pickle.dumps(loaded)), loaded]
    if path.with_suffix(".pickle").exists():
        docks.append(pickle.loads(path.with_suffix(".pickle").read_bytes()))
    for dock in docks:
        assert dock.cost == pytest.approx(expected["cost"], rel=1e-12)
        assert dock.pending() == expected["pending"]
        for field in {"guarantee", "surprises"} & set(expected):
            assert getattr(dock, field) == expected[field]
        orders = {order.id: order.count for order in dock.open_orders()}
        assert orders == dict(expected["open"])
        rest = [[van.time, van.ids] for van in dock.close()]
        assert {id for _, ids in rest for id in ids} == set(orders)
        if "rest" in expected:
            assert rest == expected["rest"]
