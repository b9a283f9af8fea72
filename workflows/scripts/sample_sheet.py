"""Check a sample sheet and print it as a JSON object of sample name to absolute path.

Both pipelines run this before they start a job. It reports every fault in the sheet at once.
"""

from __future__ import annotations

import argparse
import codecs
import csv
import io
import json
import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

COLUMNS = ("sample", "path")
DELIMITERS = ",;\t"
# A name becomes a file name, a Snakemake wildcard and a cluster job's name.
NAME = re.compile(r"\w[\w .+-]*")
MAX_NAME_BYTES = 200
# Where decode() keeps the bytes that are not UTF-8.
UNDECODED = re.compile("[\udc80-\udcff]")
# The UTF-32 marks come first: the little-endian one begins with UTF-16's.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
RESAVE = 'save it as "CSV UTF-8"'


class SheetError(Exception):
    """One or more faults in a sample sheet, one on each line of the message."""


class Row(NamedTuple):
    """A row's trimmed cells, and the line on which it starts."""

    line: int
    cells: list[str]


def decode(sheet: Path) -> str:
    """Return the sheet's text. Stray bytes survive, since they may be in a column we ignore."""
    try:
        data = sheet.read_bytes()
    except OSError as error:
        raise SheetError(f"{sheet}: cannot read the sample sheet: {error.strerror}") from error
    if data.startswith(WORKBOOK_MARKS):
        raise SheetError(f"{sheet}: this is a workbook, not text; {RESAVE}")
    for mark, encoding in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            try:
                return data.decode(encoding)
            except UnicodeDecodeError as error:
                raise SheetError(f"{sheet}: broken {encoding} at byte {error.start}") from error
    if b"\0" in data:
        raise SheetError(f"{sheet}: binary data, or UTF-16 with no byte-order mark; {RESAVE}")
    return data.decode("utf-8", "surrogateescape").lstrip("\ufeff")


def split(sheet: Path, lines: list[str], start: int, delimiter: str) -> Iterator[Row]:
    """Yield the rows from lines[start] on, leaving out the blank ones."""
    reader = csv.reader(lines[start:], delimiter=delimiter, skipinitialspace=True)
    begin = start
    try:
        for cells in reader:
            end = start + reader.line_num
            if end - begin > 1:
                # A cell of several lines, or an open quote that has swallowed the rows below.
                # Only the strict reader tells them apart, but it also refuses `"a" ,b`.
                row = lines[begin:end]
                next(csv.reader(row, delimiter=delimiter, skipinitialspace=True, strict=True))
            trimmed = [cell.strip() for cell in cells]
            if any(trimmed):
                yield Row(begin + 1, trimmed)
            begin = end
    except csv.Error as error:
        raise SheetError(f"{sheet}, line {begin + 1}: a quote is not closed ({error})") from error


def find_table(sheet: Path, text: str) -> tuple[list[str], list[Row]]:
    """Return the header and the rows below it. The header decides the delimiter."""
    lines = io.StringIO(text, newline="").readlines()
    for start, line in enumerate(lines):
        for delimiter in DELIMITERS:
            header = [cell.strip().strip('"').strip().lower() for cell in line.split(delimiter)]
            if set(COLUMNS) <= set(header):
                first, *rows = split(sheet, lines, start, delimiter)
                return [cell.lower() for cell in first.cells], rows
    raise SheetError(
        f"{sheet}: no header with the columns 'sample' and 'path', "
        "separated by a comma, a semicolon or a tab"
    )


def name_fault(name: str) -> str | None:
    """Say why a sample name cannot be used, if it cannot."""
    if not name:
        return "the sample name is empty"
    if UNDECODED.search(name):
        return f"the sample name is not UTF-8; {RESAVE}"
    if not NAME.fullmatch(name):
        return (
            f"sample name {name!r} must start with a letter, a digit or _ "
            "and hold only those, spaces and . + -"
        )
    if len(name.encode()) > MAX_NAME_BYTES:
        return f"the sample name is longer than {MAX_NAME_BYTES} bytes"
    return None


def locate(cell: str, folder: Path) -> Path:
    """Return the absolute path that a cell names, whichever way the disk spells its accents."""
    spellings = (cell, unicodedata.normalize("NFC", cell), unicodedata.normalize("NFD", cell))
    paths = [folder / os.path.expanduser(spelling) for spelling in spellings]
    return next(filter(os.path.exists, paths), paths[0])


def path_fault(cell: str, folder: Path, refused: str) -> str | None:
    """Say why a path cell cannot be used, if it cannot."""
    if not cell:
        return "the path is empty"
    if UNDECODED.search(cell):
        return f"the path is not UTF-8; {RESAVE}"
    if "://" in cell:
        return f"{cell} is a URL; download it and give its path"
    path = locate(cell, folder)
    if os.path.isdir(path):
        return f"{path} is a folder, not a file"
    if not os.path.isfile(path):
        return f"no such file: {path}"
    if not os.access(path, os.R_OK):
        return f"no permission to read {path}"
    # Nextflow follows links before it stages a file, so the target's path counts too.
    for spelling in (str(path), os.path.realpath(path)):
        for character in spelling:
            if character in refused or character < " ":
                return f"this engine cannot take {character!r} in a path; rename {spelling!r}"
    return None


def read_sheet(sheet: Path, refused: str = "") -> dict[str, Path]:
    """Return each sample's file, or raise SheetError. No path may hold a `refused` character."""
    header, rows = find_table(sheet, decode(sheet))
    for column in COLUMNS:
        if header.count(column) != 1:
            raise SheetError(f"{sheet}: the header must have exactly one {column!r} column")
    if not rows:
        raise SheetError(f"{sheet}: no samples below the header")

    folder = sheet.absolute().parent
    samples: dict[str, Path] = {}
    first_lines: dict[str, int] = {}
    faults: list[str] = []
    for line, cells in rows:
        by_column = dict(zip(header, cells))
        name = unicodedata.normalize("NFC", by_column.get("sample", ""))
        cell = by_column.get("path", "")
        found = [name_fault(name), path_fault(cell, folder, refused)]
        if any(cells[len(header) :]):
            found.append("more cells than the header; quote a cell that holds the delimiter")
        # Names that differ only in case are one file on macOS and Windows.
        first_line = first_lines.setdefault(name.casefold(), line)
        if name and first_line != line:
            found.append(f"duplicate sample {name!r}, first on line {first_line}")
        faults += [f"{sheet}, line {line}: {fault}" for fault in found if fault]
        samples[name] = locate(cell, folder)
    if faults:
        raise SheetError("\n".join(faults))
    return samples


def main() -> None:
    """Print the samples, or exit 1 with the faults on standard error."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sheet", type=Path)
    parser.add_argument("--refuse", default="", help="characters the engine cannot take in a path")
    arguments = parser.parse_args()
    try:
        samples = read_sheet(arguments.sheet, arguments.refuse)
    except SheetError as error:
        sys.exit(str(error))
    print(json.dumps({name: str(path) for name, path in samples.items()}, indent=2))


if __name__ == "__main__":
    main()
