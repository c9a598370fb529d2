import pickle

import gymnasium
import numpy
import pytest
from gymnasium.utils.env_checker import check_env

import batchsim

STREAM = {"generator": "poisson", "rate": 0.5, "count": 300}
RULES = {"capacity": 4, "open": "0-3", "period": 7, "max_wait": 9}


def play(env, delivers, seed=None):
    seen, info = env.reset(seed=seed)
    rewards, over = 0, False
    while not over:
        seen, reward, over, truncated, info = env.step(numpy.array([int(delivers(seen))]))
        assert not truncated and seen in env.observation_space
        rewards += reward
    assert rewards == pytest.approx(-info["cost"])
    return info


@pytest.mark.parametrize("settings", [{}, {"lookahead": 4, "step": 0.5}, RULES])
def test_it_passes_the_check_of_gymnasium(settings):
    check_env(
        batchsim.gym.DispatchEnv(STREAM, delivery_cost=10, **settings), skip_render_check=True
    )


@pytest.mark.parametrize("rules", [{}, RULES])
@pytest.mark.parametrize(
    ("policy", "step", "delivers"),
    [
        ("immediate", None, lambda seen: True),
        ("quantity:q=3", None, lambda seen: seen[0] >= 3),
        ("quantity:q=999", 2, lambda seen: False),
        ("periodic:every=3", 3, lambda seen: True),
    ],
)
def test_an_agent_pays_what_the_same_policy_does(policy, step, delivers, rules):
    env = batchsim.gym.DispatchEnv(STREAM, delivery_cost=10, step=step, **rules)
    for seed in (5, 6):
        [row] = batchsim.run(STREAM, delivery_cost=10, policies=policy, seed=seed, **rules)
        info = play(env, delivers, seed)
        assert (info["cost"], info["optimum"], info["ratio"]) == pytest.approx(
            (row.cost, row.optimum, row.ratio)
        )
    assert play(env, delivers)["optimum"] != info["optimum"]


def test_it_is_one_lane():
    orders = {"time": [0, 1, 5], "lane": ["a", "b", "b"]}
    with pytest.raises(ValueError, match="one lane"):
        batchsim.gym.DispatchEnv(orders, delivery_cost=10, lane_column="lane")
    env = batchsim.gym.DispatchEnv(orders, delivery_cost=10, lane_column="lane", lane="b")
    assert play(env, lambda seen: seen[0] == 2)["cost"] == 14


def test_it_is_registered_and_a_copy_goes_on_where_it_was():
    settings = {"orders": STREAM, "delivery_cost": 10, "render_mode": "rgb_array"}
    env = gymnasium.make("batchsim.gym:batchsim/Dispatch-v0", **settings).unwrapped
    env.reset(seed=3)
    for action in (0, 0, 1, 0, 0):
        env.step(action)
    copy = pickle.loads(pickle.dumps(env))
    picture = env.render()
    assert picture.shape[2] == 3 and picture.std() > 0
    for action in (0, 1, 0, 0):
        ours, theirs = env.step(action), copy.step(action)
        assert list(ours[0]) == list(theirs[0]) and ours[1:] == theirs[1:]
    assert env.reset()[1] == copy.reset()[1]
    with pytest.raises(ValueError, match="render_mode"):
        batchsim.gym.DispatchEnv(STREAM, delivery_cost=10, render_mode="human")
