"""Nothing is lost on the way out."""

import os
import subprocess
import time

import openpyxl
import pytest

RUN = "batchsim run scenarios/worked-example.toml -p alg2"


@pytest.mark.parametrize("name", ["/dev/fd/1", "/dev/stdout", "/proc/self/fd/1"])
def test_a_descriptor_is_appended_to(cli, name):
    assert cli.shell(f"echo old >f; {RUN} -o {name} >>f").returncode == 0
    assert cli.read("f").startswith("old\n10 orders")


def test_standard_output_is_never_another_output_or_closed(cli):
    assert "two outputs" in cli.shell(f"{RUN} --log s.csv >s.csv").stderr
    assert (
        "also an input" in cli.shell("echo 1 >t.csv; batchsim generate t.csv -D 1 >>t.csv").stderr
    )
    assert cli.shell(f"{RUN} --log l.csv >&-").returncode == 1
    assert not (cli.folder / "l.csv").exists()
    assert "needs a value" in cli.error("run scenarios/worked-example.toml -o --by-lane")


def test_a_replaced_file_keeps_its_links_and_its_owner(cli):
    cli.shell(f"ln -s target link; {RUN} -o link; echo old >one; ln one two; {RUN} -o one")
    assert (cli.folder / "link").is_symlink()
    assert cli.read("target") == cli.read("two") != "old\n"
    owner = (12345, 12345) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
    os.chown(cli.folder / "target", *owner)
    cli.shell(f"{RUN} -o target")
    assert ((cli.folder / "target").stat().st_uid, (cli.folder / "target").stat().st_gid) == owner


def test_a_limit_on_processor_time_leaves_no_file(cli):
    done = cli.shell(
        "ulimit -c 0; ulimit -St 1; "
        "batchsim run scenarios/poisson.toml -T 0:D:0.001D --log l.csv; echo $?"
    )
    assert done.stdout == "152\n"
    assert not cli.files()


def test_names_cannot_steer_or_stretch_a_table(cli):
    names = ["a\u009b2J", "b\u202eevil", "東京", "x" * 50_000]
    cli.write("t.csv", "time,to\n" + "".join(f"1,{name}\n" for name in names))
    table = cli.out("run t.csv -D 1 --lane-column to --by-lane -p alg2")
    assert not set(table) & {"\u009b", "\u202e"}
    assert {len(line) + 2 * ("東京" in line) for line in table.splitlines() if "alg2" in line} == {
        len(table.splitlines()[3])
    }
    assert len(cli.out("generate t.csv -D 1 --lane-column to --format table")) < 51_000


def test_a_scenarios_strings_do_not_confuse_the_nesting_guard(cli):
    cli.write("s.toml", 'unit = """\nh"""\n' + 'x = { y = """\n""", a' + ".a" * 200_000 + " = 1 }")
    assert "s.toml:4: nesting" in cli.error("run s.toml")
    cli.write(
        "s.toml", "delivery_cost = 1\n[orders]\ntimes = [1]\nlanes = ['''\n" + "[" * 40 + "''']"
    )
    assert cli.rows("generate s.toml")[0]["lane"] == "[" * 40
    cli.write("s.toml", "delivery_cost = 1\n[orders]\nrates = [1]")
    assert "s.toml:3: the key 'rates' needs the key 'generator'" in cli.error("run s.toml")


def test_a_signal_during_the_copy_into_a_linked_file_waits_for_its_end(cli):
    arguments = "run scenarios/poisson.toml -T 0:D:0.05D -p guarded --log"
    cli.out(f"{arguments} whole.csv")
    cli.shell("echo old >one.csv; ln one.csv two.csv")
    with subprocess.Popen([cli.program, *arguments.split(), "one.csv"], cwd=cli.folder) as child:
        while child.poll() is None and (cli.folder / "two.csv").stat().st_size == 4:
            continue
        child.terminate()
    assert cli.read("two.csv") == cli.read("whole.csv")
    assert not list(cli.folder.glob(".batchsim*"))


def test_pipes_that_do_not_block(cli):
    (source, feed), (drain, sink) = os.pipe(), os.pipe()
    os.set_blocking(source, False)
    os.set_blocking(sink, False)
    with subprocess.Popen(
        [cli.program, "generate", "-", "-D", "1"], stdin=source, stdout=sink
    ) as child:
        os.close(source)
        os.close(sink)
        time.sleep(0.2)  # So that it finds one pipe empty, and later the other one full.
        with open(feed, "w") as rows:
            rows.writelines(f"{i}\n" for i in range(100_000))
        time.sleep(0.5)
        with open(drain) as results:
            assert len(results.readlines()) == 100_001
    assert child.returncode == 0


def test_an_output_that_is_also_an_input_is_refused(cli):
    cli.write("t.csv", "0\n1\n")
    cli.write("s.toml", "delivery_cost = 1\n[orders]\nfile = 't.csv'\n")
    cli.shell("ln t.csv same.csv")
    for flags in ("-o t.csv", "--log ./s.toml", "--report same.csv"):
        assert "also an input" in cli.error(f"run s.toml {flags}")
    assert "two outputs" in cli.error("run s.toml -o a --log a")
    assert cli.read("t.csv") == "0\n1\n"


def test_a_failed_write_is_no_success_and_leaves_no_new_file(cli):
    run = "batchsim run scenarios/poisson.toml"
    cli.write("log.csv", "old")
    for script in (
        f"ulimit -f 20; {run} -o r.csv --log log.csv",
        f"{run} --log l.csv >/dev/full",
        f"set -o pipefail; {run} --log - -o r.csv | head -1",
    ):
        assert cli.shell(script).returncode == 1
        assert (cli.files(), cli.read("log.csv")) == (["log.csv"], "old")


MANY_ORDERS = "time,lane\n" + "".join(f"{i * 1.37:.2f},L{i % 7}\n" for i in range(20_000))


@pytest.mark.parametrize(
    ("flags", "blocks"),
    [
        ("--orders o.xlsx", 2000),  # The workbook would fit, but its unpacked sheet does not.
        ("--orders o.xlsx", 20),
        ("--orders o.csv", 20),
        ("--orders o.jsonl", 20),
        ("--by-lane -o o.xlsx", 7),
        ("--by-lane -o o.json", 1),
        ("--log o.jsonl", 20),
        ("--report o.html", 1),
        ("--plot o.svg", 1),
    ],
)
def test_no_format_replaces_a_good_file_with_a_part(cli, flags, blocks):
    name = flags.split()[-1]
    cli.write("t.csv", MANY_ORDERS)
    cli.write(name, "old")
    done = cli.shell(
        f"ulimit -f {blocks}; batchsim run t.csv -D 9 --lane-column lane -p balance {flags}"
    )
    assert (done.returncode, cli.files(), cli.read(name)) == (1, [name, "t.csv"], "old")
    assert "cannot write" in done.stderr


def test_a_workbook_holds_any_name(cli):
    names = ["a\uffff", "b\ufffe", "c_x0041_", "d\x1b", "e_x", "f_x00411"]
    cli.write("t.csv", "time,lane\n" + "".join(f"1,{name}\n" for name in names))
    cli.out("generate t.csv -D 1 --lane-column lane -o o.xlsx")
    assert openpyxl.load_workbook(cli.folder / "o.xlsx").worksheets[0].max_row == 7
    assert [row["lane"] for row in cli.rows("generate o.xlsx -D 1 --lane-column lane")] == names


@pytest.mark.parametrize(("signal", "status"), [("INT", 130), ("KILL", 137)])
def test_a_signal_leaves_no_file(cli, signal, status):
    done = cli.shell(f"""set -m
        batchsim run scenarios/poisson.toml -T 0:D:0.002D -p balance --log l.csv &
        until ls -l /proc/$!/fd | grep -q "$PWD/[#.]" || ! kill -0 $!; do sleep 0.01; done
        kill -{signal} $!; wait $!""")
    assert (done.returncode, cli.files()) == (status, [])


def test_a_draft_that_a_kill_has_left_goes_with_the_next_write(cli):
    cli.write("r.csv", "old")
    preload = "LD_PRELOAD=$PWD/plugins/dies_at_rename.so ASAN_OPTIONS=verify_asan_link_order=0"
    assert cli.shell(f"{preload} {RUN} -o r.csv; echo $?").stdout == "137\n"
    assert (len(cli.files()), cli.read("r.csv")) == (2, "old")
    assert cli.shell(f"{RUN} -o r.csv").returncode == 0
    assert cli.files() == ["r.csv"]


def test_a_users_text_stays_text_in_every_format(cli):
    cli.write("t.csv", 'time,to\n0,=1+1\n1,"<script>""\\\x1b"\n')
    command = "run t.csv -D 1 --lane-column to --by-lane -p alg2"
    assert ',"\'=1+1",' in cli.out(f"{command} --format csv")
    assert cli.rows(command)[1]["lane"] == '<script>"\\\x1b'
    assert "\x1b" not in cli.out(f"{command} --report r.html")
    assert "<script" not in cli.read("r.html") and "&lt;script&gt;" in cli.read("r.html")


@pytest.mark.parametrize(
    "command",
    [
        "run scenarios/warehouse.toml",
        "compare scenarios/bursty.toml --replications 3",
        "sweep scenarios/worked-example.toml -T 0:D:0.001D -p quantity:q=1..30",
        "worst -p alg2 -T 0,D --budget 1000",
        "frontier scenarios/poisson.toml",
    ],
)
def test_a_report_is_one_small_page_that_needs_no_network(cli, command):
    cli.out(f"{command} --report r.html --plot p.svg")
    page = cli.read("r.html")
    assert len(page.encode()) < 2_000_000 and f"batchsim {command}" in page and "<svg" in page
    assert not any(
        part in page for part in ("src=", 'href="http', "@import", "nan,", 'nan"', 'inf"')
    )
    assert "<svg xmlns=" in cli.read("p.svg")
