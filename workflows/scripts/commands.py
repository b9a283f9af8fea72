"""The gcsweep commands that the pipelines run: what each writes, and the memory it needs."""

from __future__ import annotations

from typing import NamedTuple

# The formats that every command with rows can write.
ROWS = ("bed", "bedgraph", "csv", "tsv", "jsonl", "gff3")
# These may also be compressed.
TEXT_FORMATS = (*ROWS, "wig")
# Every other format is its own extension.
EXTENSIONS = {"bigbed": "bb", "bigwig": "bw"}
# `--sequences` keeps the letters of the records in progress.
BYTES_PER_LETTER = 1


class Command(NamedTuple):
    """A command. Both engines call its main output `result`, whatever its format."""

    name: str
    result: str
    # The default comes first. A command that writes a folder has none.
    formats: tuple[str, ...]
    # The options that take the sample's name, unless the user gives them.
    naming_flags: tuple[str, ...] = ("--title",)
    summarised: bool = True
    # Whether it takes --genes and --sequences.
    lists_genes: bool = True
    # Whether its default files leave out the command's name, as SAMPLE.bed does.
    has_short_names: bool = False
    bytes_per_base: float = 0.5

    def all_formats(self) -> list[str]:
        """Return the formats that the command can write, with the compressed ones."""
        return [*self.formats, *(f"{name}.gz" for name in self.formats if name in TEXT_FORMATS)]

    def outputs(self, chosen_format: str | None = None, sequences: bool = False) -> dict[str, str]:
        """Return what follows the sample's name in each output, by the output's name.

        Only default files have short names. SAMPLE.fa or SAMPLE.gff3 could be the user's own.
        """
        stem = f".{self.name}"
        default_stem = "" if self.has_short_names else stem
        if not self.formats:
            result = stem
        elif chosen_format is None or chosen_format == self.formats[0]:
            result = f"{default_stem}.{extension(self.formats[0])}"
        else:
            result = f"{stem}.{extension(chosen_format)}"
        outputs = {self.result: result}
        if self.summarised:
            outputs["summary"] = f"{default_stem}.summary.json"
            outputs["report"] = f"{default_stem}.report.html"
        if sequences:
            outputs["fasta"] = f"{stem}.fa"
        return outputs


def extension(format_name: str) -> str:
    """Return the extension from which gcsweep knows a format."""
    return EXTENSIONS.get(format_name, format_name)


COMMANDS = {
    command.name: command
    for command in (
        Command("regions", "bed", (*ROWS, "bigbed"), has_short_names=True),
        Command(
            "windows",
            "bigwig",
            ("bigwig", *ROWS, "wig"),
            naming_flags=(),
            summarised=False,
            lists_genes=False,
            has_short_names=True,
        ),
        Command("cores", "bed", (*ROWS, "bigbed")),
        Command("domains", "bed", (*ROWS, "bigbed", "bigwig")),
        Command("longest", "bed", (*ROWS, "bigbed")),
        Command("densest", "bed", (*ROWS, "bigbed")),
        Command("islands", "bed", (*ROWS, "bigbed"), bytes_per_base=1),
        Command(
            "measure", "tsv", ("tsv", "bed", "bedgraph", "csv", "jsonl", "gff3", "bigbed", "bigwig")
        ),
        Command(
            "strata",
            "folder",
            (),
            naming_flags=("--title", "--prefix"),
            lists_genes=False,
            bytes_per_base=1,
        ),
        Command("plot", "figure", ("svg", "png", "pdf"), summarised=False, lists_genes=False),
    )
}
