"""report.html, opened in headless Chromium. Every test also fails on a console error or a request."""

import re
import shutil
from itertools import product

import numpy as np
import pytest

from builder import Builder, rectangle
from sariya.report.markup import ratio
from support import frame, results_in, sariya

HOSTILE = '</script><img src="x.png" onerror="throw 1"><!-- & नींव'
GRAVITY = "[analysis]\nlateral = false\n"
SITE = '[seismic]\nzone = "II"\n[wind]\nbasic_speed_m_s = 44\n[soil]\ntype = "medium"\nbearing_capacity_kn_m2 = 150\n'


def design(model, folder, settings):
    (folder / "sariya.toml").write_text(settings, encoding="utf-8")
    outcome = sariya("design", model.write(folder / "in.ifc"), "-c", folder / "sariya.toml", "-o", folder)
    assert outcome.exit_code in (0, 3), outcome.output
    return folder


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("chromium is not on PATH")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def opened(browser):
    page, faults = browser.new_page(), []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda request: request.is_navigation_request() or faults.append(request.url))

    def open_report(folder):
        page.goto((folder / "report.html").as_uri())
        page.locator("body.ready").wait_for()
        return page

    yield open_report
    page.close()
    assert not faults


@pytest.fixture(scope="module")
def bay(browser, tmp_path_factory):
    """One bay with its site given. One footing is far too small, a beam floats, and another is steel."""
    model = frame()
    model.storey(HOSTILE, -1000)
    model.pad(HOSTILE, (0, 0), [(600, 600, 450)], -1000)
    model.beam("Adrift " + HOSTILE, (7000, 0), (7000, 4000), (230, 450), 3000)
    model.beam("Steel joist", (1000, 0), (1000, 4000), (100, 100), 3100, "Steel S275")
    return design(model, tmp_path_factory.mktemp("bay"), f"[project]\nname = '{HOSTILE}'\n{SITE}")


@pytest.fixture(scope="module")
def assorted(browser, tmp_path_factory):
    """For gravity alone: a flat slab on a raft, a wall, a column on piles, and a flight between two beams."""
    model = Builder("Assorted")
    model.element("IfcFooting", "Raft", [model.prism(rectangle((1200, 1200), (3200, 3200)), -400, 0)])
    model.slab("Flat slab", rectangle((1200, 1200), (3000, 3000)), 180, 3000)
    for at in product((0, 2400), repeat=2):
        model.column("Post", at, (300, 300), 0, 3000)
    model.wall("Wall", (6000, 0), (8000, 0), 200, 0, 3000, material="Concrete")
    model.column("On piles", (7000, 4000), 400, 0, 3000)
    model.element("IfcFooting", "Cap", [model.prism(rectangle((7000, 4000), (1800, 1800)), -700, 0)])
    for at in product((6450, 7550), (3450, 4550)):
        model.element("IfcPile", "Pile", [model.prism(300, -9000, -650, at=at)])
    for x, top in ((11885, 3000), (15835, 4500)):
        model.beam("Bearer", (x, -850), (x, 850), (230, 450), top)
        for y in (-1000, 1000):
            model.column("Stair column", (x, y), (300, 300), 0, top)
    model.flight("Flight", (12000, 0), (12001, 0), 1200, (3000, 4500), 9, 200, 200)
    model.slab("Landing", rectangle((15120, 0), (1200, 1200)), 200, 4500, kind="LANDING")
    return design(model, tmp_path_factory.mktemp("assorted"), GRAVITY + "[soil]\npropose_footings = false\n")


def cells(page, rows):
    script = "rows => rows.map(row => [...row.cells].map(cell => cell.innerText || cell.textContent))"
    return page.locator(rows).evaluate_all(script)


def figure(text):
    return float(text.replace("\N{MINUS SIGN}", "-"))


def calculation(page, name):
    page.locator("#members").get_by_role("link", name=name, exact=True).dispatch_event("click")
    page.locator("aside h3", has_text=name).wait_for()
    return page.locator("aside")


def places_of(folder, element):
    return next(own["places"] for own in results_in(folder)["elements"] if own["name"] == element)


def checks_at(folder, place):
    (checks,) = (own["checks"] for own in results_in(folder)["places"] if own["name"] == place)
    return {check["title"]: check for check in checks}


def drawn(chart, style):
    """The points of a path, read off the chart against its grid and the figures beside that."""
    rules, ticks, path = chart.evaluate(
        """(chart, style) => [
            [...chart.querySelectorAll("path.grid, path.zero")].map(own => own.getAttribute("d")).join(""),
            [...chart.querySelectorAll("text:not(.noted)")].slice(0, -2).map(t => [t.matches(".end"), t.textContent]),
            chart.querySelector(`path.${style}`).getAttribute("d")]""",
        style,
    )
    pixels = np.cumsum(np.reshape([float(n) for n in re.findall(r"-?[\d.]+", path)], (-1, 2)), axis=0)
    axes = []
    for upright, pattern in enumerate((r"M([\d.]+) [\d.]+V", r" ([\d.]+)H")):
        at = sorted(map(float, re.findall(pattern, rules)), reverse=bool(upright))
        axes.append(
            np.polyval(np.polyfit(at, [figure(t) for own, t in ticks if own == upright], 1), pixels[:, upright])
        )
    return np.transpose(axes)


def test_it_opens_with_the_verdict_and_what_was_left_out(opened, bay):
    page = opened(bay)
    assert page.locator("h2").all_inner_texts()[:3] == ["Needs attention", "Assumptions", "Plans"]
    assert "Not passed: 1 failing and 1 unsupported" in page.inner_text(".headline")
    assert "A qualified engineer must check the results" in page.inner_text("#verdict")
    assert "PRELIMINARY" not in page.inner_text("body")
    attention = page.inner_text("#attention")
    assert all(words in attention for words in ("Bearing pressure", "IS 456 cl 34.1", "Adrift", "Steel joist"))
    assumed = page.locator("#assumptions p:has(> .default)").all_text_contents()
    assert "Finishes1.5 kN/m²" in assumed and not any("44 m/s" in text for text in assumed)
    assert "44 m/s" in page.inner_text("#assumptions")


def test_names_stay_text(opened, bay):
    page = opened(bay)
    assert page.inner_text("h1") == HOSTILE and page.title().startswith(HOSTILE)
    for name in (*places_of(bay, HOSTILE), "Adrift " + HOSTILE):
        assert calculation(page, name).inner_text().count(HOSTILE) >= 2  # the element, and its storey
        assert not page.locator("img").count()


def test_a_click_on_a_plan_opens_every_check(opened, bay):
    page, (name,) = opened(bay), places_of(bay, "BX 0 0 3000")
    page.locator(".plan a", has_text=f"{name}: ok").click()
    page.locator("aside h3", has_text=name).wait_for()
    rows, checks = cells(page, "aside .wide tbody tr"), checks_at(bay, name)
    assert len(rows) == len(checks)
    for title, clause, *combination, demand, capacity, _, _ in rows:
        check = checks[title.split("\n")[0].removesuffix(" governs")]
        assert clause == check["clause"] and (not check["combination"] or combination == [check["combination"]])
        assert [figure(demand), figure(capacity)] == pytest.approx([check["demand"], check["capacity"]], 1e-3, 1e-3)
    assert figure(page.inner_text(".governs > b")) == max(figure(row[-1]) for row in rows if len(row) == 7)
    page.keyboard.press("Escape")
    page.locator("aside").wait_for(state="hidden")


def test_the_curves_pass_through_the_numbers_of_the_checks(opened, bay):
    page, (span,), (lift,) = opened(bay), places_of(bay, "BX 0 0 3000"), places_of(bay, "C 5000 0 3000")
    chart, shear = calculation(page, span).locator("svg").nth(1), checks_at(bay, span)["Shear"]
    at = shear["inputs"]["at_mm"] / 1000
    for curve, key in ((drawn(chart, "capacity"), "capacity"), (drawn(chart, "sagging")[1:-1], "demand")):
        assert curve[np.abs(curve[:, 0] - at).argmin(), 1] == pytest.approx(shear[key], abs=1.0)

    chart, check = calculation(page, lift).locator("svg").nth(1), checks_at(bay, lift)["Axial load with bending"]
    (moments, loads), given = drawn(chart, "capacity").T, check["inputs"]
    moment, load = np.array([np.hypot(given["moment_1_knm"], given["moment_2_knm"]), given["load_kn"]])
    use, steel = check["utilisation"], given["steel_mm2"]
    assert np.interp(load / use, loads, moments) == pytest.approx(moment / use, rel=0.03)
    squash = 0.446 * 25 * (300**2 - steel) + 0.746 * 500 * steel  # SP 16 cl 3.2.3, at a strain of 0.002
    assert [loads[0], loads[-1]] == pytest.approx([-0.87 * 500 * steel / 1e3, squash / 1e3], abs=15)


def test_the_reactions_and_the_base_shear_are_those_by_hand(opened, bay):
    page, seismic = opened(bay), results_in(bay)["seismic"]
    *supports, total = cells(page, "#reactions tbody tr")
    imposed = 1.5 * 5.23 * 4.23
    assert len(supports) == 4 and figure(total[2]) == pytest.approx(imposed, rel=0.01)
    assert [figure(row[2]) for row in supports] == pytest.approx([imposed / 4] * 4, rel=0.03)
    (row,) = (row for row in cells(page, "#lateral tr") if row[0] == "Static base shear, kN")
    assert figure(row[1]) == pytest.approx(0.10 / 2 / 3 * 2.5 * seismic["weight_kn"], rel=0.002)


def test_the_filter_chooses_what_is_listed_and_printed(opened, bay):
    page, (footing,) = opened(bay), places_of(bay, HOSTILE)
    page.check("#failures")
    listed = cells(page, "#members tbody tr:not([hidden])")
    assert [(row[0], row[-1]) for row in listed] == [(footing, "fails"), ("Adrift " + HOSTILE, "unsupported")]
    assert page.locator(".plan a:not(.faded)").count() == 2
    page.evaluate("addEventListener('beforeprint', () => document.title = printed.querySelector('h3').textContent)")
    page.evaluate("addEventListener('beforeprint', () => document.title += printed.children.length)")
    assert page.pdf().startswith(b"%PDF")
    assert page.title() == f"{footing} footing 600 \N{MULTIPLICATION SIGN} 600 \N{MULTIPLICATION SIGN} 450 fails1"
    assert not page.locator("#printed article").count()


def test_every_kind_of_member_under_gravity_alone(opened, assorted):
    page = opened(assorted)
    assert page.inner_text(".stamp") == "PRELIMINARY - GRAVITY LOADS ONLY"
    assert "bearing capacity 150 kN/m²" in page.inner_text("#verdict")
    assert "not considered" in page.inner_text("#lateral")
    for element, plots, title in (
        ("Flat slab", 6, "Sagging"),
        ("Raft", 7, "Sagging"),
        ("Flight", 3, "Sagging"),
        ("Bearer", 2, "Sagging"),
        ("Wall", 4, None),
        ("On piles", 4, None),
        ("Cap", 1, None),
    ):
        name = places_of(assorted, element)[0]
        shown = calculation(page, name)
        assert shown.locator("svg").count() == plots
        if check := checks_at(assorted, name).get(title):
            marks = [text.split(" ≤ ") for text in shown.locator(".noted", has_text="≤").all_text_contents()]
            assert pytest.approx([check["demand"], check["capacity"]], 2e-3) in [list(map(float, m)) for m in marks]
    assert "IS 2911" in page.inner_text("#attention")


def test_a_job_with_no_member_designed_and_the_same_file_each_time(opened, tmp_path_factory):
    model = Builder("Adrift")
    model.beam("Beam", (0, 0), (4000, 0), (230, 450), 3000)
    first, second = (design(model, tmp_path_factory.mktemp("adrift"), "") for _ in range(2))
    assert (first / "report.html").read_bytes() == (second / "report.html").read_bytes()
    page = opened(first)
    assert page.inner_text(".headline").startswith("No member is designed")
    assert page.inner_text(".stamp").startswith("PRELIMINARY") and "seismic zone II" in page.inner_text("#verdict")
    assert "unsupported" in calculation(page, "Beam").inner_text()


def test_a_failure_never_reads_as_a_pass():
    assert [ratio(value) for value in (0.996, 1.0, 1.002, float("nan"))] == ["1.00", "1.00", "1.01", "no capacity"]
