#!/usr/bin/env python3
"""Times the frames of zooming and panning reports of chrX in headless Chromium."""

import os
import re
import signal
import statistics
import subprocess
import tempfile
from pathlib import Path

import inputs
from harness import DATA, ROOT, gcsweep, hardware, install, measure, print_table

LIMIT_MS = 50
COMMANDS = ["domains", "domains --annotation 300k.gtf", "cores -l 30", "windows --metric skew"]


def frame_times(page: Path) -> list[float]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        options = ["--headless", "--no-sandbox", "--disable-background-networking"]
        options += ["--enable-logging=stderr", "--window-size=1280,900"]
        command = [
            "timeout",
            "120",
            "chromium",
            *options,
            f"--user-data-dir={profile}",
            page.as_uri(),
        ]
        with subprocess.Popen(
            command, stderr=subprocess.PIPE, text=True, start_new_session=True
        ) as browser:
            for line in browser.stderr or []:
                if found := re.search(r"frames: ([\d. ]+);", line):
                    os.killpg(browser.pid, signal.SIGTERM)
                    return [float(time) for time in found[1].split()]
    raise SystemExit(f"Chromium gave no times for {page}")


def main() -> None:
    install(["chromium", "time"])
    inputs.make(["chrX.fa", "300k.gtf"])
    script = (ROOT / "benches" / "zoom_frames.js").read_text()
    page = DATA / "zoom.html"
    binary = gcsweep()
    rows = []
    for command in COMMANDS:
        measure([binary, *command.split(), "chrX.fa", "--report", page.name])
        page.write_text(page.read_text().replace("</body>", f"<script>{script}</script></body>"))
        times = frame_times(page)
        verdict = f"{LIMIT_MS}" if max(times) <= LIMIT_MS else f"{LIMIT_MS}, **missed**"
        figures = [f"{statistics.median(times):.0f}", f"{max(times):.0f}"]
        rows.append([f"`{command}`", str(len(times)), *figures, verdict])
    print(f"{hardware()}\n")
    print_table(["Report of", "Frames", "Median ms", "Longest ms", "Limit"], rows)


if __name__ == "__main__":
    main()
