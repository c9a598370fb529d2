"""The UCI Online Retail data (Chen, Sain and Guo, 2012), which is not part of the project."""

import os

import pytest

FOLDER = os.environ.get("BATCHSIM_RETAIL_DATA")
pytestmark = pytest.mark.skipif(not FOLDER, reason="BATCHSIM_RETAIL_DATA is not set")
YEAR = f"'{FOLDER}/online-retail-orders.csv' -D 40 --delay-cost 2"
LANES = f"{YEAR} --lane-column Country"


def test_reference_figures(cli):
    rows = cli.rows(f"run {YEAR} -T 0.5D -p alg1 -p alg2 -p balance")
    assert [rows[0]["optimum"], *(row["cost"] for row in rows)] == pytest.approx(
        [85001.5667, 137813.5667, 91923.6, 104160], rel=1e-8
    )
    assert cli.json(f"optimum {LANES}")["cost"] == pytest.approx(134090.2, rel=1e-8)
    lines = cli.json(
        f"optimum '{FOLDER}/online-retail-lines.csv' -D 40 --delay-cost 2 --order-column InvoiceNo"
    )
    assert (lines["orders"], lines["cost"]) == pytest.approx((143, 414.6), rel=1e-8)


@pytest.mark.parametrize(
    ("rules", "costs"),
    [
        ("--capacity 10", (158876.7333, 808160, 181335.6)),
        ("--max-wait 1h", (177726.6333, 808160, 188791.1667)),
        ("--open 'Mon-Fri 12:00,17:00'", (317433.6667, 322427.6667, 338943.6667)),
        (
            "--capacity 25 --max-wait 24h --open 'Mon-Fri 08:00-17:00'",
            (258158.7667, 825497.2333, 349384.8667),
        ),
    ],
)
def test_under_rules(cli, rules, costs):
    first, second, learnt = cli.rows(
        f"run {LANES} {rules} -T 0.25D -p immediate -p timeout:wait=3 -p adaptive"
    )
    assert (first["optimum"], first["cost"], second["cost"]) == pytest.approx(costs, rel=1e-8)
    assert learnt["ratio"] < 1.03


@pytest.mark.parametrize(
    ("orders", "most"), [(LANES, (1.22, 1.08, 1.05, 1.01)), (YEAR, (1.18, 1.03, 1.015, 1.002))]
)
def test_adaptive(cli, orders, most):
    rows = cli.rows(f"sweep {orders} -T 0,0.05D,0.1D,0.25D -p adaptive")
    assert all(
        row["ratio"] <= bound and row["uncertified"] == 0
        for row, bound in zip(rows, most, strict=True)
    )
