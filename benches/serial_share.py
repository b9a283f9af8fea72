#!/usr/bin/env python3
"""Measures the share of the work of `cores` that only one thread can do at a time.

It samples the call stacks of runs on two threads with perf, and sorts each sample by the innermost
function that tells what kind of work it is. Amdahl's law then gives an estimate for more threads.
The estimate ignores memory bandwidth, and that the serial kinds of work can overlap each other.

$GCSWEEP, if set, must be a release build with line tables, so that inlined functions can be seen.
"""

import os
import re
import subprocess
import tempfile
from collections import Counter
from itertools import groupby

import inputs
from harness import DATA, ROOT, hardware, install, print_table

CASES = {
    "Plain FASTA": "big.fa",
    "BGZF": "chrX.bgz.fa.gz",
    "Reads": "-l 50 reads-2M.fq",
    "Many files": "many-*.fa.gz",
}
MIN_SAMPLES = 3000
THREADS = [8, 32]

IDLE, PARALLEL, IN_ORDER, READER, OTHER = "idle", "parallel", "in order", "reader", "other"
# The kind of work inside each of these functions. OTHER is what remains: starting, ending, and
# sharing out the records.
KINDS = {
    "registry::wait_until_cold": IDLE,
    "job::execute": OTHER,
    "ordered::submit": IN_ORDER,
    "prefetch::process_item": READER,
    "prefetch::make_item_if": PARALLEL,
    "slices::pack_until_record_ends": PARALLEL,
    "pipeline::refill_batch": READER,
    "bridge_producer_consumer::helper": PARALLEL,
}
# Each small gzip file has a serial stage of its own, but many of those run at once.
READING_AHEAD = "inflated_file::load"
FRAME = re.compile(r"^\t +(?P<address>\w+) (?P<symbol>.*)\n +(?P<place>.*)$", re.MULTILINE)


def gcsweep_with_line_tables() -> str:
    if "GCSWEEP" in os.environ:
        return os.environ["GCSWEEP"]
    setting = 'profile.release.package.gcsweep.debug="line-tables-only"'
    build = ["cargo", "build", "--release", "--locked", "--quiet", "--config", setting]
    subprocess.run(build, cwd=ROOT, check=True)
    return str(ROOT / "target" / "release" / "gcsweep")


def output_of(command: list[str]) -> str:
    return subprocess.run(command, cwd=DATA, capture_output=True, text=True, check=True).stdout


def stacks(command: list[str]) -> list[list[str]]:
    """The call stack of each sample of one run, with the innermost function first."""
    with tempfile.TemporaryDirectory() as folder:
        data = f"{folder}/perf.data"
        sampling = ["-e", "cpu-clock", "-F", "2000", "--call-graph", "dwarf,16384", "-m", "32M"]
        output_of(["perf", "record", *sampling, "--no-buildid", "-o", data, *command])
        script = output_of(["perf", "script", "-i", data, "--inline", "-F", "ip,sym,srcline"])
    return [functions(sample) for sample in script.split("\n\n") if sample.strip()]


def functions(sample: str) -> list[str]:
    """Each frame of a sample as `module::function`."""
    names = []
    for _, group in groupby(FRAME.finditer(sample), key=lambda frame: frame["address"]):
        # perf lists a real function before those that were inlined into it.
        real, *inlined = group
        for frame in inlined:
            module = frame["place"].partition(".rs")[0]
            names.append(f"{module}::{frame['symbol'].partition('<')[0]}")
        without_types = [part for part in real["symbol"].split("::") if part[:1].islower()]
        names.append("::".join(without_types[-2:]))
    return names


def kind_of(stack: list[str]) -> str:
    if READING_AHEAD in stack:
        return PARALLEL
    return next((KINDS[function] for function in stack if function in KINDS), OTHER)


def count_samples(command: list[str], seen: set[str]) -> Counter[str]:
    """Counts the samples of each kind of work, and adds the functions in them to `seen`."""
    counts: Counter[str] = Counter()
    while counts.total() < MIN_SAMPLES:
        for stack in stacks(command):
            counts[kind_of(stack)] += 1
            seen.update(stack)
        del counts[IDLE]
        if not counts[PARALLEL] or not counts[READER] or counts[OTHER] > counts.total() / 4:
            raise SystemExit(f"KINDS no longer names the functions of this build: {dict(counts)}")
    return counts


def main() -> None:
    install(["linux-perf", "tabix"])
    gcsweep = gcsweep_with_line_tables()
    rows = []
    seen: set[str] = set()
    for title, arguments in CASES.items():
        words = inputs.expand(arguments.split())
        inputs.make(words)
        command = [gcsweep, "cores", "-q", "-t2", "-o", "/dev/null", *words]
        # This brings the files into the page cache.
        output_of(command)
        counts = count_samples(command, seen)
        shares = [counts[kind] / counts.total() for kind in (READER, IN_ORDER, OTHER)]
        serial = sum(shares)
        gains = [1 / (serial + (1 - serial) / threads) for threads in THREADS]
        percentages = [f"{share:.1%}" for share in [*shares, serial]]
        rows.append([title, *percentages, *(f"{gain:.1f}x" for gain in gains)])
    # The work of a function that was renamed would be counted as another kind.
    if missing := {*KINDS, READING_AHEAD} - seen:
        raise SystemExit(f"no sample has these functions of KINDS: {', '.join(sorted(missing))}")
    print(f"{hardware()}\n")
    serial_columns = ["The reader", "Joining and writing in order", "Other", "Serial in all"]
    print_table(["Input", *serial_columns, *(f"Estimate for {n} threads" for n in THREADS)], rows)


if __name__ == "__main__":
    main()
