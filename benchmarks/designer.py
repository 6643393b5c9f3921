"""The designer under the pointer, in Chromium, and its memory over many requests.

Usage: python benchmarks/designer.py
"""

import json
import shutil
import statistics
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

import psutil
from playwright.sync_api import sync_playwright
from timing import ROOT, command, seconds, show

sys.path.insert(0, str(ROOT / "tests"))
from designer_page import Page, link
from designer_server import QUIET_CHROMIUM, Server

GOST = ROOT / "examples" / "gost.toml"
SIX = (Path(__file__).parent / "six-pulleys.toml").read_text()
EIGHT = (Path(__file__).parent / "eight-pulleys.toml").read_text()
# From the pointer's event to the frame that shows the belt for it.
STOPWATCH = """() => {
    window.delays = [];
    let moved = null;
    let last = null;
    const canvas = document.getElementById("canvas");
    for (const name of ["pointerrawupdate", "pointermove"]) {
        canvas.addEventListener(name, (event) => event.timeStamp !== last && (moved = last = event.timeStamp));
    }
    new MutationObserver(() => {
        const start = moved;
        moved = null;
        if (start) requestAnimationFrame(() => delays.push(performance.now() - start));
    }).observe(canvas, { subtree: true, childList: true, attributeFilter: ["d"] });
}"""

_STIRRED_S = 10
# The times of the frames that show a new layout. Each move is longer than the grid's step, or it would change nothing.
STIRRING = """([x, y, seconds]) => new Promise((resolve) => {
    const [canvas, end, shown] = [document.getElementById("canvas"), performance.now() + 1000 * seconds, []];
    let [drawn, isNew] = [0, false];
    new MutationObserver(() => ([drawn, isNew] = [drawn + 1, true]))
        .observe(canvas, { subtree: true, childList: true, attributeFilter: ["d"] });
    requestAnimationFrame(function frame(now) {
        if (isNew) shown.push(now);
        isNew = false;
        const at = { clientX: x + 10 * Math.cos(now / 50), clientY: y + 10 * Math.sin(now / 50) };
        canvas.dispatchEvent(new PointerEvent("pointermove", at));
        now < end ? requestAnimationFrame(frame) : resolve([shown, drawn]);
    });
})"""


def drag_ms(page, moves=200):
    """The time within which 95 % of the moves are drawn."""
    x, y = page.place(4)
    page.drag((x, y), 6, 0, drop=False)
    time.sleep(0.3)
    page.tab.evaluate("delays.length = 0")
    for n in range(moves):
        page.tab.mouse.move(x + n % 20 / 2, y + n % 7)
        time.sleep(0.05)
    delays = page.tab.evaluate("delays")
    page.tab.keyboard.press("Escape")
    page.tab.mouse.up()
    assert len(delays) > moves / 2
    return statistics.quantiles(delays + [1000] * (moves - len(delays)), n=20)[-1]


def dragging(context, server):
    page = Page(context, link(server.address, SIX))
    page.tab.evaluate(STOPWATCH)
    time.sleep(3)  # the kernel loads
    show("pointer to redrawn belt, six pulleys, 95 % of moves", drag_ms(page), "ms", 33)
    long = 'belt = {section = "GT2", teeth = 1500, model_teeth = true}\npulley = [{teeth = 20}, {teeth = 200}]\n'
    building = server.open("/api/build", {"text": long})
    response = building.getresponse()
    delay_ms = drag_ms(page)
    assert max(each.cpu_percent(0.2) for each in server.workers) > 50, "the build was over too soon"
    response.close()
    building.close()
    show("the same while a build runs", delay_ms, "ms", 33)


def frames_a_second(page, server, start, words):
    """The pointer moves with every frame. Server and page work side by side, so each has a whole frame's time."""
    session, process = page.tab.context.new_cdp_session(page.tab), psutil.Process(server.process.pid)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def processor_s():
        metrics = {each["name"]: each["value"] for each in session.send("Performance.getMetrics")["metrics"]}
        return sum(process.cpu_times()[:2]), metrics["TaskDuration"]

    page.drag(start, 6, 0, drop=False)
    time.sleep(0.3)
    before_s = processor_s()
    shown, drawn = page.tab.evaluate(STIRRING, [*start, _STIRRED_S])
    server_ms, page_ms = (
        1000 * (after - before) / drawn for before, after in zip(before_s, processor_s(), strict=True)
    )
    page.tab.keyboard.press("Escape")
    page.tab.mouse.up()
    gaps_ms, words = [b - a for a, b in pairwise(shown)], f"{words} is dragged: 8 pulleys, 5 cases, 10 obstacles"
    show(f"from frame to frame as {words}", 1000 * _STIRRED_S / len(shown), "ms", 33)
    show("frames that came later than 1/30 s", 100 * statistics.mean(gap > 34 for gap in gaps_ms), "%")
    show("processor time for each layout, in the server", server_ms, "ms", 33)
    show("the same in the page", page_ms, "ms", 33)


def whole_machine(context, server):
    page = Page(context, link(server.address, EIGHT))
    page.click("Machine")
    page.click("road")
    assert page.status in ("ok", "warning")
    time.sleep(3)  # the kernel loads
    frames_a_second(page, server, page.place(4), "a pulley")
    frames_a_second(page, server, page.place(1, "obstacle"), "an obstacle")


def changed_pulley(context, server):
    page, shares = Page(context, link(server.address, GOST.read_text())), []
    page.click("motor")
    page.click("3D", "tab")
    with tempfile.TemporaryDirectory() as out:
        for diameter_mm in (224, 212, 236, 250, 190):
            warm_s = seconds(lambda size=diameter_mm: page.type("pulley[1].diameter_mm", str(size)))
            shares.append(warm_s / seconds(command("build", GOST, "-o", out)))
    show("a changed V pulley with its belts in 3D / cold build", statistics.median(shares), "", 0.2)


def memory(server):
    """No two requests are alike. A fiftieth of them model a part."""

    def megabytes():
        processes = [psutil.Process(server.process.pid), *server.workers]
        return sum(each.memory_full_info().uss for each in processes) / 1e6

    def work(first, last):
        for n in range(first, last):
            text = SIX.replace("power_kw = 7", f"power_kw = {7 + n / 1e5}")
            if n % 50 == 0:
                part = f'kind = "pulley"\nbelt.section = "SPZ"\n[[pulley]]\ndiameter_mm = {70 + n / 1000}\n'
                answer = server.ask("meshes", text=part)
            elif n % 5 == 0:
                answer = server.ask("solve", text=text)
            else:
                answer = server.ask("drag", text=SIX, drag={"index": 4, "to": [200 + n / 1000, 300]})
            assert "error" not in answer, json.dumps(answer)

    work(0, 3000)  # fills the caches
    before = megabytes()
    work(3000, 13_000)
    show(f"growth of memory over 10,000 requests, from {before:.0f} MB", megabytes() - before, "MB")


def run():
    if not (chromium := shutil.which("chromium")):
        print("| the designer | needs chromium | |")
        return
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET_CHROMIUM)
        for measure in (dragging, whole_machine, changed_pulley):
            with Server() as server, browser.new_context(viewport={"width": 1280, "height": 720}) as context:
                measure(context, server)
    with Server() as server:
        memory(server)


if __name__ == "__main__":
    run()
