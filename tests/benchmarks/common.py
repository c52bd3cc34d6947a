import os
import re
import select
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
OOMYCETES = DATA / "oomycetes" / "oo_orthologs.tar.gz", DATA / "oomycetes" / "oomycetes.tre"
CILIATES = DATA / "ciliates" / "intron_table", DATA / "ciliates" / "modified_tree.newick"


def seconds(work, repeats=1):
    """The shortest of some runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def process(*command):
    """Wall seconds and peak megabytes of a command."""
    start = time.perf_counter()
    peak, quiet = 0, subprocess.DEVNULL
    with subprocess.Popen(list(map(str, command)), stdout=quiet, stderr=quiet) as child:
        # The usage that `wait4` reports starts from the size of this process.
        watch = os.pidfd_open(child.pid)
        while not select.select([watch], [], [], 0.02)[0]:
            peak = max(peak, peak_megabytes(child))
        os.close(watch)
    assert child.returncode == 0, command
    return time.perf_counter() - start, peak


def peak_megabytes(child):
    found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{child.pid}/status").read_text())
    return int(found[1]) / 1024 if found else 0


def intronview(*arguments):
    return process(sys.executable, "-m", "intronview", *arguments)


def write_large_alignment(path, rows, columns):
    """Simulated: each row differs from one protein by a fifth, and has 7 gaps and some introns."""
    rng, letters = np.random.default_rng(0), np.frombuffer(b"ACDEFGHIKLMNPQRSTVWY", np.uint8)
    common = rng.choice(letters, columns)
    sites = rng.choice(3 * columns - 60, 30, replace=False) + 1
    with path.open("wb") as stream:
        for row in range(rows):
            text = np.where(rng.random(columns) < 0.2, rng.choice(letters, columns), common)
            text[rng.choice(columns // 2, 7, replace=False)] = ord("-")
            offsets = ",".join(map(str, np.sort(sites[rng.random(30) < 1 / 3])))
            stream.write(f">row{row} {{i {offsets} i}}\n".encode() + text.tobytes() + b"\n")
    return path


@contextmanager
def virtual_screen(folder):
    """Sets DISPLAY, and gives the screen's pixels as [y, x, colour]."""
    command = [
        "Xvfb",
        "-displayfd",
        "1",
        "-screen",
        "0",
        "1920x1080x24",
        "-fbdir",
        folder,
        "-noreset",
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        os.environ.update(DISPLAY=f":{server.stdout.readline().strip()}", QT_QPA_PLATFORM="xcb")
        try:
            yield np.memmap(folder / "Xvfb_screen0", np.uint8, "r")[-1080 * 1920 * 4 :].reshape(
                1080, 1920, 4
            )
        finally:
            server.terminate()
