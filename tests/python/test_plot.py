"""Results on matplotlib's axes, and the names of policies there."""

import pickle
import subprocess
import sys

import matplotlib
import pytest

import batchsim

matplotlib.use("Agg")
ORDERS = {"generator": "poisson", "rate": 0.5, "count": 300}


class Edge(batchsim.Policy):
    def __init__(self, share=1.0, name=""):
        self.share, self.name = share, name

    def decide(self, view):
        time = view.when_delay_reaches(self.share * self.setup.break_even)
        return batchsim.deliver() if time <= view.now else batchsim.wait_until(time)


def test_a_sweep_is_drawn_against_t_over_d(tmp_path):
    name = r"_edge $\nonsense$ θ=½"
    rows = batchsim.sweep(
        ORDERS, delivery_cost=10, lookahead=[0, 5], policies=[Edge(name=name), "alg2"]
    )
    axes = pickle.loads(pickle.dumps(rows)).plot()
    assert rows[0].policy == name
    assert axes.lines[1].get_xydata().tolist() == [[0, rows[1].ratio], [0.5, rows[3].ratio]]
    assert axes.get_ylim()[1] < 1.5
    assert [text.get_text() for text in axes.get_legend().texts] == [
        name.replace("$", r"\$"),
        "alg2",
    ]
    axes.figure.savefig(tmp_path / "sweep.pdf")
    assert (tmp_path / "sweep.pdf").read_bytes().startswith(b"%PDF")


def test_costs_are_bars_on_the_axes_that_are_given():
    from matplotlib.figure import Figure

    axes = Figure().subplots()
    (row,) = rows = batchsim.run(ORDERS, delivery_cost=10, policies="balance")
    assert rows.plot(axes) is axes
    assert sum(bar.get_width() for bar in axes.patches) == pytest.approx(row.cost)
    with pytest.raises(ValueError, match="chart"):
        batchsim.generate(ORDERS, delivery_cost=10).plot()


def test_matplotlib_is_optional():
    code = "import sys, batchsim; print('matplotlib' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"


@pytest.mark.parametrize(
    ("policies", "names"),
    [
        ([Edge(0.5), Edge(2)], ["Edge(share=0.5)", "Edge(share=2)"]),
        ([Edge, Edge(0.5)], ["Edge", "Edge(share=0.5)"]),
        ([Edge(0.5, "half: D/2"), Edge(2, "twice")], ["half: D/2", "twice"]),
        ({"bold": Edge(0.5), "shy": Edge(2), "alg2": "alg2"}, ["bold", "shy", "alg2"]),
        ([Edge(), Edge()], ["Edge", "Edge-2"]),
    ],
)
def test_a_policy_keeps_its_name(policies, names):
    assert [row.policy for row in batchsim.run([0], delivery_cost=4, policies=policies)] == names


def test_a_dispatcher_with_such_a_name_can_be_saved():
    dock = batchsim.Dispatcher(delivery_cost=4, policy=Edge(0.5, "half: D/2"))
    dock.add(0)
    assert pickle.loads(pickle.dumps(dock)).close()[0].time == 2
