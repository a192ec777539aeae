import html
import json
import os
import re
import shutil
import subprocess

import pytest

import btbe

GBE = btbe.load_family("gbe")
MODEL = GBE(**GBE.example)
SCRIPT = "<script>document.title='ran'</script>"
PROBE = """<script>addEventListener("load", () => document.title = JSON.stringify({
    title: document.title, text: document.body.innerText, scripts: document.scripts.length,
    pictures: [...document.images].map(image => image.naturalWidth),
    height: document.body.scrollHeight, overflow: document.documentElement.scrollWidth - innerWidth,
}))</script>"""


def report(cli, folder, chart, x1, x2, *words):
    chart.save(folder / "chart.json")
    lines = "".join(f"{SCRIPT}{index},{a},{b}\n" for index, (a, b) in enumerate(zip(x1, x2, strict=True)))
    (folder / "data.csv").write_text(f"<i>id,$\\left$,<b>{{0}}\n{lines}")
    files = ("--chart", folder / "chart.json", "--report", folder / "report.html")
    result = cli("chart", folder / "data.csv", "--x1", 2, "--x2", 3, *files, *words)
    assert result.exit_code == 0, result.stderr
    return (folder / "report.html").read_text()


def in_chromium(page, folder):
    """What the page shows. Its own policy forbids scripts, so the probe runs in a copy without that."""
    browser = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if browser is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH")
    (folder / "probed.html").write_text(re.sub("<meta http-equiv.*", PROBE.replace("\\", "\\\\"), page))
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync"
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [browser, *flags.split(), "--disable-component-update", *as_root, f"--user-data-dir={folder / 'profile'}"]
    done = subprocess.run(
        [*command, "--dump-dom", (folder / "probed.html").as_uri()],
        capture_output=True,
        text=True,
        check=True,
        timeout=120,
    )
    return json.loads(html.unescape(re.search("<title>(.*)</title>", done.stdout)[1]))


def test_a_fitted_chart_at_100000_events_in_a_browser(cli, tmp_path):
    chart = btbe.fit(GBE, *MODEL.rvs(300, rng=1)).chart(ats0=400, resamples=20)
    page = report(cli, tmp_path, chart, *GBE(theta1=7, theta2=15, delta=0.5).rvs(50_000, rng=0))
    seen = in_chromium(page, tmp_path)
    assert (seen["title"], seen["scripts"]) == ("Control chart: data.csv", 1)
    assert len(seen["pictures"]) == 3
    assert min(seen["pictures"]) > 500
    assert seen["height"] < 10_000
    assert seen["overflow"] <= 0
    for words in ("The process has changed", "of 100,000 events", SCRIPT, "Too late", "estimated from 300"):
        assert words in seen["text"]
    assert not re.search(r"(src|href)=\"(?!data:)", page)


@pytest.mark.parametrize(
    ("x1", "x2", "words"),
    [
        ([3, 4], [9, 8], "No sign of a change"),
        ([3, 1, 6, 0.01], [9, 8, 20, 0.3], "Some signals, but no sign of a lasting change"),
        ([0.1] * 30, [9] * 30, "The process has changed"),
        ([15], [90], "Too late: it came at 15, after the upper limit of 10.92."),
    ],
)
def test_the_verdict_in_words(cli, tmp_path, x1, x2, words):
    assert words in report(cli, tmp_path, btbe.Chart(MODEL, alpha=0.2 if len(x1) == 1 else 0.02), x1, x2)


def test_a_cusums_report_says_why(cli, tmp_path):
    page = report(cli, tmp_path, btbe.Chart(MODEL, ats0=60), [20] * 9, [15] * 9, "--cusum")
    assert 'The evidence for "$\\left$ longer", building up since row 2' in html.unescape(page)
