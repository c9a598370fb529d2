"""Both paths through the page, in Chromium. tests/system/browser runs these."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright
from served import serve

expect.set_options(timeout=60_000)


@pytest.fixture(params=[1280, 820], ids=["laptop", "tablet"])
def page(cli, request):
    faults = []
    with serve(cli) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": request.param, "height": 800})
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on("request", lambda sent: f":{server.port}/" in sent.url or faults.append(sent.url))
        page.goto(server.address)
        page.wait_for_selector("body[data-ready]")
        yield page
    assert not faults


def press(page, name):
    """By keyboard, on a view that fits the window."""
    page.get_by_role("button", name=name).first.press("Enter")
    assert page.locator("html").bounding_box()["width"] >= page.locator("html").evaluate(
        "(root) => root.scrollWidth"
    )


def test_an_analyst_goes_from_an_export_to_advice(cli, page):
    text = cli.read("scenarios/wholesale.csv").replace("Coast", "<img src=x>")
    cli.write("orders.csv", text)
    page.set_input_files("#file", cli.folder / "orders.csv")
    expect(page.get_by_label("What the column Region is")).to_have_value("orders.lane_column")
    expect(page.locator("#practice")).to_contain_text("891 deliveries on 261 days")
    press(page, "Next: the dock")
    hours = page.get_by_label("When can a van leave?")
    hours.fill("Mon-Fri 08:00-17:00")
    page.locator(".picker [title='Fri 17:00']").click()
    expect(hours).to_have_value("Mon,Tue,Wed,Thu 08:00-17:00; Fri 08:00-18:00")
    press(page, "Get the answer")
    expect(page.locator(".hold .headline")).to_contain_text("up to 2 days later")
    press(page, "Up to 5 days later")
    expect(page.locator(".hold .headline")).to_contain_text("76% fewer deliveries")
    expect(page.locator(".hold table")).to_contain_text("<img src=x>")
    press(page, "Follow this plan")
    with page.expect_download() as plan:
        page.get_by_role("link", name="Save it").press("Enter")
    assert "up to 5 days later" in plan.value.path().read_text()

    press(page, "Every order is ready after 1h")
    expect(page.locator(".both h3").first).to_contain_text("ready? 1h")
    now = page.locator("#answers .card").first
    expect(now.locator(".second .headline")).to_contain_text("leaving at better times saves")
    expect(now.locator(".beside svg")).to_contain_text("<img src=x>")
    assert page.locator("img").count() == 0
    printed = cli.out(now.locator("code").inner_text().removeprefix("batchsim "))
    for headline in now.locator(".headline").all_text_contents():
        assert headline in " ".join(printed.split())

    page.select_option("#changed", "break_even")
    page.locator("#change input").fill("24h")
    page.select_option("#question", "costs")
    expect(page.locator("#answers")).to_contain_text("The optimum costs")
    page.select_option("#changed", "rules.capacity")
    page.locator("#change input").fill("6")
    press(page, "Compare")
    expect(page.locator(".both h3").first).to_contain_text("van? 6")

    press(page, "Today")
    page.get_by_label("At what time?").fill("2025-11-04 14:00")
    press(page, "Get the advice")
    expect(page.locator("#advice")).to_contain_text("This follows the proposal.")
    with page.expect_popup() as sheet:
        page.get_by_role("link", name="Sheet to print").press("Enter")
    expect(sheet.value.locator("body")).to_contain_text("2025-11-04 14:00")


def test_the_size_of_a_fleet_is_one_more_question(page):
    press(page, "Vans of one's own")
    press(page, "Next: the dock")
    press(page, "Get the answer")
    expect(page.locator("#answers tr", has_text="cheapest").locator("td").nth(1)).to_have_text("2")


def test_a_scenarios_time_column_is_shown_although_it_names_none(cli, page):
    cli.write("t.csv", "Placed,Boxes\n2026-01-05 09:00,1\n")
    cli.write("s.toml", '[orders]\nfile = "t.csv"\n')
    page.set_input_files("#file", [cli.folder / "t.csv", cli.folder / "s.toml"])
    expect(page.get_by_label("What the column Placed is")).to_have_value("orders.time_column")


def test_each_tab_keeps_its_own_upload(cli, page):
    other = page.context.browser.new_page()
    other.goto(page.url)
    other.wait_for_selector("body[data-ready]")
    for tab, days in ((page, 2), (other, 3)):
        cli.write("t.csv", "Shipped\n" + "".join(f"2026-03-0{2 + day}\n" for day in range(days)))
        tab.set_input_files("#file", cli.folder / "t.csv")
        expect(tab.locator("#practice")).to_contain_text(f"{days} deliveries")
    press(page, "Show what could be saved")
    expect(page.locator("#answers")).to_contain_text("Today's 2 orders")


def test_a_question_about_the_export_is_a_choice(cli, page):
    cli.write(
        "t.csv", "Placed,Country,Carrier\n2026-01-05,DE,a\n2026-01-06,FR,a\n2026-01-07,FR,b\n"
    )
    page.set_input_files("#file", cli.folder / "t.csv")
    expect(page.locator("#choices")).to_contain_text("'DE', 'FR'")
    press(page, "Lane: Country")
    expect(page.get_by_label("What the column Country is")).to_have_value("orders.lane_column")


def test_an_error_points_at_its_cell(cli, page):
    cli.write("t.csv", "Placed,Boxes\n2026-01-05 09:00,1\n2026-01-05 10:00,many\n")
    page.set_input_files("#file", cli.folder / "t.csv")
    page.get_by_label("What the column Boxes is").select_option("orders.count_column")
    expect(page.locator("td.bad")).to_have_text("many")


def test_a_researcher_sweeps_and_steps_through_a_worst_case(page):
    press(page, "Research")
    page.select_option("[name='orders.generator']", "bursty")
    press(page, "Sweep T")
    expect(page.locator("#study svg")).to_contain_text("best possible worst case")
    page.locator("[name=lookahead]").press("ArrowLeft")
    expect(page.locator("#study h3")).to_have_text("At T = 0.45D")
    press(page, "Search for a worst case")
    expect(page.locator("#decision")).to_contain_text("Decision 1 of")
    press(page, "Step")
    expect(page.locator("#decision")).to_contain_text("Decision 2 of")
    assert float(page.locator("rect.window").get_attribute("width")) > 0

    page.select_option("[name=attacked]", "adaptive")
    press(page, "Search for a worst case")
    press(page, "Cancel")
    expect(page.locator("#busy")).to_be_hidden()
    expect(page.locator("#study h3").first).to_contain_text("guarded")
