import io
import json
import re
import signal
import socket
from pathlib import Path

import openpyxl
import pytest
from served import serve

ORDERS = "time\n0\n1\n2\n7\n8\n"


@pytest.fixture
def server(cli):
    with serve(cli) as served:
        yield served


def test_it_listens_on_the_loopback_address_alone(server):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[0-9a-f]{32}", server.address)
    sockets = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()]
    listening = [own for _, own, _, state, *_ in sockets if state == "0A"]
    port = f":{server.port:04X}"
    assert [own for own in listening if own.endswith(port)] == ["0100007F" + port]


@pytest.mark.parametrize("path", ["/", "/common.js", "/catalogue", "/jobs/1", "/files"])
def test_a_stranger_is_refused(server, path):
    assert server.ask(path)[0] != 403
    for query in ("", "token=", server.token[:-1], server.token + "0"):
        assert server.ask(path, query=query)[0] == 403
    assert server.ask(path, headers={"Host": f"other.test:{server.port}"})[0] == 403
    for origin in ("http://other.test", "null"):
        assert server.ask(path, headers={"Origin": origin})[0] == 403


def test_only_uploads_are_read(cli, server):
    cli.write("private.csv", ORDERS)
    private = str(cli.folder / "private.csv")
    own = server.upload("t.csv", ORDERS)
    assert "error" not in server.perform("run", own, delivery_cost=["4"])
    for path in (private, "../../private.csv"):
        replies = [server.perform("init", path)]
        for key in ("orders.file", "tariff", "rules.lanes", "forecast", "rules.closed"):
            replies.append(server.perform("run", own, **{key: [path], "delivery_cost": ["4"]}))
        replies.append(server.perform("run", own, delivery_cost=["4"], vary=[f"lanes={path}"]))
        server.upload("s.toml", f'delivery_cost = 4\n[orders]\nfile = "{path}"\n')
        replies += [server.perform(command, "s.toml") for command in ("run", "init", "generate")]
        for reply in replies:
            assert "has not been uploaded" in reply["error"]


def test_no_plugin_is_loaded(cli, server):
    plugin = str(cli.folder / "plugins/patient.so")
    own = server.upload("t.csv", ORDERS)
    assert "plugin" in server.perform("run", own, plugin=[plugin])["error"]
    server.upload("s.toml", f'plugin = "{plugin}"\ndelivery_cost = 4\n[orders]\nfile = "t.csv"\n')
    assert "plugin" in server.perform("run", "s.toml")["error"]


def test_uploads_stay_in_their_folder_have_a_limit_and_are_removed(server):
    assert server.upload("../../t.csv", ORDERS) == "t.csv"
    assert len(list(server.uploads.glob("*/t.csv"))) == 1
    assert server.ask("/files", b"", {"Content-Length": str(256 * 2**20 + 1)})[0] == 413
    server.process.terminate()
    assert server.process.wait(30) == 0
    assert not list(server.uploads.iterdir())


def test_an_upload_leaves_the_file_of_the_command_line_alone(cli):
    cli.write("t.csv", ORDERS)
    with serve(cli, "t.csv") as server:
        assert json.loads(server.ask("/catalogue")[1])["file"] == "t.csv"
        server.upload("t.csv", "time\n5\n")
    assert cli.read("t.csv") == ORDERS


def test_the_scenario_the_command_line_and_the_workbook_give_the_same_figures(cli, server):
    cli.write("it's.csv", ORDERS)
    file = server.upload("it's.csv", ORDERS)
    answer = server.perform("run", file, delivery_cost=["4"], policies=["balance", "immediate"])
    rows = json.loads(answer["json"])["results"]
    assert [row["cost"] for row in rows] == pytest.approx([16, 20])
    assert cli.rows(answer["command_line"].removeprefix("batchsim ")) == rows
    cli.write("s.toml", server.ask(f"/jobs/{answer['job']}/scenario")[1])
    assert cli.rows("run s.toml") == rows
    book = openpyxl.load_workbook(io.BytesIO(server.ask(f"/jobs/{answer['job']}/workbook")[1]))
    titles, *cells = book["results"].values
    assert [row[titles.index("cost")] for row in cells] == pytest.approx([16, 20])
    assert b"<svg" in server.ask(f"/jobs/{answer['job']}/report")[1]


def test_long_work_can_be_cancelled(server):
    keys = {"delivery_cost": ["9"], "policies": ["adaptive"], "budget": ["100000000"]}
    job = json.loads(server.ask("/jobs", json.dumps({"command": "worst", "keys": keys}))[1])["job"]
    assert "progress" in json.loads(server.ask(f"/jobs/{job}")[1])
    server.ask(f"/jobs/{job}", b"")
    assert server.finish(job)["cancelled"]


def test_a_real_upload_over_the_limit_is_answered(server):
    pieces = (bytes(2**20) for _ in range(257))
    status, body = server.ask("/files", pieces, {"Content-Length": str(257 * 2**20)})
    assert (status, b"256 MiB" in body) == (413, True)


def test_an_idle_connection_is_closed(server):
    with socket.create_connection(("127.0.0.1", server.port), timeout=60) as idle:
        assert idle.recv(1) == b""


def test_it_outlives_a_hangup_that_is_ignored_and_takes_a_relative_folder(cli):
    with serve(cli, launcher=["nohup", "env", "TMPDIR=uploads"]) as server:
        server.process.send_signal(signal.SIGHUP)
        file = server.upload("t.json", '[{"time": 1}]')
        job = server.perform("run", file, delivery_cost=["4"])["job"]
        assert server.ask(f"/jobs/{job}/workbook")[1].startswith(b"PK")
        assert server.process.poll() is None


def test_a_question_comes_with_its_choices(server):
    file = server.upload("t.csv", "Placed\n01/02/2026\n03/02/2026\n")
    choices = server.perform("init", file)["choices"]
    assert [choice["values"] for choice in choices] == [["dmy"], ["mdy"]]
