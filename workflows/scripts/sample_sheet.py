"""Read a sample sheet, and report every fault in it at once."""

from __future__ import annotations

import codecs
import csv
import importlib
import io
import os
import re
import unicodedata
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

# The headings of the name and of the file. The first of each that a sheet has is the one used.
REQUIRED_COLUMNS = (("sample", "id"), ("path", "fasta", "fastq"))
# The optional columns, which hold a sample's intervals and its genes.
INTERVAL_COLUMNS = ("bed", "gff")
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
# A larger file is taken to hold something, so that a long sheet is checked quickly.
MAX_BLANK_BYTES = 4096
DECOMPRESSORS = ((b"\x1f\x8b", "gzip"), (b"BZh", "bz2"), (b"\xfd7zXZ\0", "lzma"))
# Python has no reader for zstd. These are the frames of no data, with and without a checksum.
EMPTY_ZSTD = re.compile(rb"\x28\xb5\x2f\xfd..\x01\0\0(....)?", re.DOTALL)
RESAVE = 'save it as "CSV UTF-8"'


class SheetError(Exception):
    """One or more faults in a sample sheet, one on each line of the message."""


class Row(NamedTuple):
    """A row's trimmed cells, and the line on which it starts."""

    line: int
    cells: list[str]


class Sample(NamedTuple):
    """A sample's line in the sheet, its sequence file, and any intervals, by their column."""

    line: int
    path: Path
    intervals: dict[str, Path]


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
            if all(set(choices) & set(header) for choices in REQUIRED_COLUMNS):
                first, *rows = split(sheet, lines, start, delimiter)
                return [cell.lower() for cell in first.cells], rows
    raise SheetError(
        f"{sheet}: no header with the columns 'sample' and 'path' (or 'fasta'), "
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


def is_blank(path: Path) -> bool:
    """Say whether a file, once decompressed, holds only white space, as a failed download may."""
    if path.stat().st_size > MAX_BLANK_BYTES:
        return False
    data = path.read_bytes()
    for mark, module in DECOMPRESSORS:
        if data.startswith(mark):
            try:
                with importlib.import_module(module).open(path) as stream:
                    data = stream.read(MAX_BLANK_BYTES + 1)
            except Exception:
                # The file is damaged, which gcsweep will explain, or Python lacks the module.
                return False
            return len(data) <= MAX_BLANK_BYTES and not data.strip()
    return not data.strip() or EMPTY_ZSTD.fullmatch(data) is not None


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
    if is_blank(path):
        return f"{path} is empty"
    return None


def read_sheet(sheet: Path, refused: str, used_columns: Collection[str]) -> dict[str, Sample]:
    """Return the samples by name, or raise SheetError. No path may hold a `refused` character.

    Unless they are among the `used_columns`, `bed` and `gff` may be there for other purposes and
    hold anything.
    """
    header, rows = find_table(sheet, decode(sheet))
    name_column, path_column = (
        next(column for column in choices if column in header) for choices in REQUIRED_COLUMNS
    )
    for column in (name_column, path_column, *used_columns):
        if header.count(column) > 1:
            raise SheetError(f"{sheet}: the header must have exactly one {column!r} column")
    if not rows:
        raise SheetError(f"{sheet}: no samples below the header")

    folder = sheet.absolute().parent
    samples: dict[str, Sample] = {}
    first_lines: dict[str, int] = {}
    faults: list[str] = []
    for line, cells in rows:
        by_column = dict(zip(header, cells))
        name = unicodedata.normalize("NFC", by_column.get(name_column, ""))
        cell = by_column.get(path_column, "")
        intervals = {key: by_column[key] for key in INTERVAL_COLUMNS if by_column.get(key)}
        found = [name_fault(name), path_fault(cell, folder, refused)]
        used = (file for key, file in intervals.items() if key in used_columns)
        found += [path_fault(file, folder, refused) for file in used]
        if any(cells[len(header) :]):
            found.append("more cells than the header; quote a cell that holds the delimiter")
        # Names that differ only in case are one file on macOS and Windows.
        first_line = first_lines.setdefault(name.casefold(), line)
        if name and first_line != line:
            found.append(f"duplicate sample {name!r}, first on line {first_line}")
        faults += [f"{sheet}, line {line}: {fault}" for fault in found if fault]
        located = {key: locate(file, folder) for key, file in intervals.items()}
        samples[name] = Sample(line, locate(cell, folder), located)
    if faults:
        raise SheetError("\n".join(faults))
    return samples
