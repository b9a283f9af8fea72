"""Checks the manual's examples against the binary, and the links between its pages.

An example is a `console` block. Each line that begins with "$ " is a command, which a final
backslash continues. The lines below it are its standard output and then its standard error. A line
of "..." stands for the rest of standard output, so write that in place of `| head`, which may stop
gcsweep before its closing line. For a new example, write only the commands and run with --update.
To show the first three lines, put any three lines and "..." below the command.

Each section of a page runs in a fresh folder with the files of test-data/, so that a reader can
start at any heading. The `sh` blocks of the README, the guide and the command pages are run too,
but show no output. They may also read genome.fa.gz, ecoli.gbk and targets.bed.
"""

import argparse
import difflib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TEST_DATA = ROOT / "test-data"
# Other pages have `sh` blocks that install programs, or need a genome browser or whole genomes.
PAGES_WITH_SCRIPTS = {"README.md", "docs/guide.md", "docs/commands.md", "docs/domains.md"}
PAGES_THAT_MUST_SHOW_OUTPUT = {"README.md", "docs/guide.md", "docs/commands.md"}
# tests/workflows runs this page's snippets, since they need the workflow engines.
PAGES_TESTED_ELSEWHERE = {"docs/pipelines.md"}
ELLIPSIS = "..."
COMPLAINT = re.compile(r"^gcsweep: (warning|.* no .* found)", re.MULTILINE)
LINK = re.compile(r'\]\(([^)\s]+)\)|(?:src|href)="([^"]+)"')


@dataclass
class Line:
    number: int
    text: str
    # The language of the code block that holds the line, or None in prose.
    language: str | None
    # The numbers of the lines that open its code block and its section.
    block: int
    section: int


@dataclass
class Example:
    command: str
    # The number of the command's last line.
    number: int
    section: int
    # None for an `sh` block, whose output the page does not show.
    shown: list[str] | None


@dataclass
class Page:
    path: Path
    faults: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.path.relative_to(ROOT).as_posix()

    def fail(self, number: int, message: str) -> None:
        self.faults.append(f"{self.name}:{number}: {message}")


class ExampleError(Exception):
    """A command did not do what an example should."""


def read_lines(path: Path) -> Iterator[Line]:
    """Yields the lines of a Markdown file, without the fences of its code blocks."""
    language = None
    block = 0
    section = 0
    for number, text in enumerate(path.read_text().splitlines(), 1):
        if text.lstrip().startswith("```"):
            language = text.strip("` ") if language is None else None
            block = number
            continue
        if language is None and text.startswith("#"):
            section = number
        yield Line(number, text, language, block, section)


def read_examples(page: Page) -> list[Example]:
    examples: list[Example] = []
    for _, group in groupby(read_lines(page.path), lambda line: line.block):
        lines = list(group)
        first = lines[0]
        if first.language == "sh" and page.name in PAGES_WITH_SCRIPTS:
            script = "\n".join(line.text for line in lines)
            examples.append(Example(script, lines[-1].number, first.section, None))
        elif first.language == "console" and first.text.startswith("$ "):
            examples += split_commands(lines)
        elif first.language == "console":
            page.fail(first.number, 'a console block must begin with "$ "')
    return examples


def split_commands(lines: list[Line]) -> list[Example]:
    examples: list[Example] = []
    shown: list[str] = []
    for line in lines:
        if line.text.startswith("$ "):
            shown = []
            examples.append(Example(line.text[2:], line.number, line.section, shown))
        elif examples[-1].command.endswith("\\"):
            examples[-1].command += "\n" + line.text
            examples[-1].number = line.number
        else:
            shown.append(line.text)
    return examples


def fill_folder(folder: Path) -> None:
    shutil.copytree(TEST_DATA, folder, dirs_exist_ok=True)
    shutil.copytree(TEST_DATA, folder / "test-data")
    shutil.copy(TEST_DATA / "chrX-slice.fa.gz", folder / "genome.fa.gz")
    shutil.copy(TEST_DATA / "ecoli-slice.gbk.gz", folder / "ecoli.gbk")
    (folder / "targets.bed").write_text("X\t200000\t201000\tsecond\nX\t64000\t65000\tfirst\n")


def run_example(example: Example, folder: Path) -> list[str]:
    """Returns the lines that the page should show below the command."""
    command = ["bash", "-euo", "pipefail", "-c", example.command]
    result = subprocess.run(
        command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True
    )
    shown = example.shown or []
    if result.returncode != 0:
        raise ExampleError(f"exit code {result.returncode}\n{result.stderr}")
    # Otherwise --update would turn a recipe that has stopped working into one that passes.
    if COMPLAINT.search(result.stderr) and not COMPLAINT.search("\n".join(shown)):
        raise ExampleError(f"it warns or finds nothing, unlike the page\n{result.stderr}")
    for path in folder.rglob("*"):
        if path.is_file() and path.stat().st_size == 0:
            raise ExampleError(f"{path.name} is empty")

    output = result.stdout.splitlines()
    if ELLIPSIS in shown and len(output) > shown.index(ELLIPSIS):
        output = [*output[: shown.index(ELLIPSIS)], ELLIPSIS]
    # A row whose last column is empty ends in a tab, which editors remove from the page.
    return [line.rstrip() for line in output + result.stderr.splitlines()]


def check_examples(page: Page, update: bool) -> int:
    """Runs the page's examples, and returns how many shown outputs it compared."""
    compared = 0
    outdated: list[tuple[Example, list[str]]] = []
    for _, section in groupby(read_examples(page), lambda example: example.section):
        with tempfile.TemporaryDirectory() as folder:
            fill_folder(Path(folder))
            for example in section:
                try:
                    printed = run_example(example, Path(folder))
                except ExampleError as error:
                    page.fail(example.number, f"{example.command}\n{error}")
                    break
                if example.shown is None:
                    continue
                compared += bool(printed)
                if printed != example.shown:
                    outdated.append((example, printed))

    if update and outdated:
        rewrite_outputs(page, outdated)
        return compared
    for example, printed in outdated:
        diff = difflib.unified_diff(example.shown or [], printed, "shown", "printed", lineterm="")
        page.fail(example.number, "\n".join([example.command, *diff]))
    return compared


def rewrite_outputs(page: Page, outdated: list[tuple[Example, list[str]]]) -> None:
    lines = page.path.read_text().splitlines()
    # Work from the end, so that the line numbers of earlier examples stay right.
    for example, printed in reversed(outdated):
        lines[example.number : example.number + len(example.shown or [])] = printed
    page.path.write_text("\n".join(lines) + "\n")
    print(f"{page.name}: rewrote {len(outdated)} outputs; check the text that explains them")


def read_anchors(path: Path) -> set[str]:
    """Returns the anchors that GitHub gives to the headings of a page."""
    anchors: set[str] = set()
    for line in read_lines(path):
        if line.number != line.section:
            continue
        title = line.text.lstrip("#").strip().lower()
        stem = re.sub(r"[^\w\- ]", "", title).replace(" ", "-")
        anchor = stem
        repeats = 0
        while anchor in anchors:
            repeats += 1
            anchor = f"{stem}-{repeats}"
        anchors.add(anchor)
    return anchors


def check_links(page: Page) -> int:
    """Checks the page's links within the repository, and returns how many it has."""
    checked = 0
    for line in read_lines(page.path):
        if line.language is not None:
            continue
        for match in LINK.finditer(re.sub(r"`[^`]*`", "", line.text)):
            link = match[1] or match[2]
            if re.match(r"[a-z]+:", link):
                continue
            checked += 1
            file, _, anchor = link.partition("#")
            target = page.path.parent / file if file else page.path
            if not target.exists():
                page.fail(line.number, f"{link}: no such file")
            elif anchor and target.suffix == ".md" and anchor not in read_anchors(target):
                page.fail(line.number, f"{link}: no such heading")
    return checked


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the gcsweep to run")
    parser.add_argument("--update", action="store_true", help="rewrite the shown outputs")
    arguments = parser.parse_args()
    if not arguments.binary.is_file():
        parser.error(f"{arguments.binary} does not exist; build it, or set GCSWEEP")

    paths = {*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *TEST_DATA.glob("*.md")}
    paths |= {ROOT / name for name in PAGES_THAT_MUST_SHOW_OUTPUT}
    pages = [Page(path) for path in sorted(paths)]
    outputs = 0
    links = 0
    with tempfile.TemporaryDirectory() as programs:
        (Path(programs) / "gcsweep").symlink_to(arguments.binary.resolve())
        os.environ["PATH"] = programs + os.pathsep + os.environ["PATH"]
        # `sort` and `ls` must give one order on every machine.
        os.environ["LC_ALL"] = "C"
        for page in pages:
            links += check_links(page)
            if page.name in PAGES_TESTED_ELSEWHERE:
                continue
            compared = check_examples(page, arguments.update)
            if compared == 0 and page.name in PAGES_THAT_MUST_SHOW_OUTPUT:
                page.fail(1, "no shown output was checked")
            outputs += compared

    faults = [fault for page in pages for fault in page.faults]
    if links == 0:
        faults.append("no link was checked")
    for fault in faults:
        print(f"FAILED: {fault}")
    print(f"guide: {outputs} outputs and {links} links checked, {len(faults)} failed")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
