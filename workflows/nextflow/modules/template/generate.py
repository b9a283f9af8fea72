"""Write the Nextflow module of each command from the two templates in this folder.

A module must work when its folder is copied alone, so modules cannot share a file. They share
their source. Run this after a change to a template or to scripts/commands.py.
"""

import argparse
import sys
from pathlib import Path
from string import Template
from textwrap import indent
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[2] / "scripts"))

from commands import BYTES_PER_LETTER, COMMANDS, EXTENSIONS, Command, extension  # noqa: E402


class Words(NamedTuple):
    """What meta.yml says of a module."""

    description: str
    keyword: str
    result: str


WORDS = {
    "regions": Words(
        "Find every GC-rich or AT-rich region of a genome, without overlap",
        "isochores",
        "The regions, as BED6",
    ),
    "windows": Words(
        "Write the GC content of a genome's windows as a bigWig track",
        "bigwig",
        "GC as a fraction, for each window",
    ),
    "cores": Words(
        "Find the GC-rich or AT-rich part of each region, without its poor flanks",
        "segmentation",
        "The cores, as BED6",
    ),
    "domains": Words(
        "Divide an assembly into stretches of steady GC, and class each as rich, poor or typical",
        "genomic islands",
        "The domains, as BED9",
    ),
    "longest": Words(
        "Find the longest region of each record that meets a GC threshold",
        "longest region",
        "At most one region for each record, as BED6",
    ),
    "densest": Words(
        "Find the stretch of each record with the highest or lowest GC. ext.args must give -l.",
        "densest region",
        "At most one stretch for each record, as BED6",
    ),
    "islands": Words("Find CpG islands, as UCSC defines them", "cpg", "The islands, as BED6"),
    "measure": Words(
        "Measure the GC of each record, each interval of a BED file, or each gene of a GFF",
        "targets",
        "A row for each record, interval or gene",
    ),
    "strata": Words(
        "Make GIAB's GC stratifications of an assembly",
        "benchmarking",
        "A BED file for each band of GC, and their list for hap.py",
    ),
    "plot": Words(
        "Draw a map of a genome, with its genes, domains, GC and GC skew",
        "genome map",
        "The figure, as SVG",
    ),
}
OTHER_OUTPUTS = {
    "summary": "Totals for the sample and for its contigs",
    "report": "A report to open in a browser",
}
FASTA = "The sequence of each row, if `ext.args3` has the word `sequences`"
SAMPLE = """\
- - meta:
      type: map
      description: "Sample information, such as `[ id:'lambda' ]`\""""
INTERVALS = """\
    - bed:
        type: file
        description: |
          A BED, GFF3 or GTF file of what to measure, or `[]` to measure each record. The name's
          extension gives the format, unless `ext.args2` is `bed` or `gff`.
        pattern: "*.{bed,gff,gff3,gtf}{,.gz}\""""
# A fourth input would break the callers of GCSWEEP_MEASURE, so the third takes either format.
# nf-core lets a module read no custom key of `meta` or `ext`, so the override is `ext.args2`.
INTERVALS_FORMAT = (
    "task.ext.args2 ?: "
    r"(bed.toString() =~ /(?i)\.(gff3?|gtf)(\.(b?gz|bz2|xz|zst))?$/ ? 'gff' : 'bed')"
)
ANNOTATION = """\
    - annotation:
        type: file
        description: The genes to draw, or `[]` for those of the sequence file, if it has any
        pattern: "*.{gff,gff3,gtf,gb,gbk,gbff,embl}{,.gz}\""""
# For the same reason, a search's annotation comes in the list of its sequence files.
LAST_FILE = " If `ext.args3` has the word `annotation`, the last of several is the annotation."
# The third element of the input, in main.nf and in meta.yml.
OTHER_INPUTS = {
    "measure": (", path(bed, stageAs: 'intervals/*')", INTERVALS),
    "plot": (", path(annotation, stageAs: 'annotation/*')", ANNOTATION),
}
VERSION = """\
    - - "${task.process}":
          type: string
          description: The process that ran
      - gcsweep:
          type: string
          description: The tool
      - "gcsweep --version | cut -d ' ' -f 2":
          type: eval
          description: The tool's version"""


class AtTemplate(Template):
    """A template whose fields start with @, since Nextflow has its own use for $."""

    delimiter = "@"


def fill(template: str, **fields: object) -> str:
    """Fill in a template. A line that holds only an empty field is left out."""
    lines = (HERE / template).read_text().splitlines(keepends=True)
    kept = (line for line in lines if fields.get(line.strip().removeprefix("@")) != "")
    return AtTemplate("".join(kept)).substitute(fields)


def patterns(command: Command) -> dict[str, str]:
    """Return the glob of each output, by its name. The result's matches every format."""
    globs = {name: f"*{suffix}" for name, suffix in command.outputs().items()}
    if command.formats:
        ends = [command.outputs(name)[command.result] for name in command.all_formats()]
        globs[command.result] = f"*{{{','.join(ends)}}}"
    return globs


def naming(command: Command) -> dict[str, str]:
    """Return the Groovy variables that name the outputs, for the script and the stub."""
    result = command.outputs()[command.result]
    if not command.formats:
        return {"result": f'"${{stem}}{result}"'}
    default = extension(command.formats[0])
    variables = {
        "words": "task.ext.args3 ? task.ext.args3.toString().toLowerCase().tokenize() : []",
        "chosen": "(words - ['annotation', 'sequences'])[0]",
    }
    fallback = f"'{default}'"
    if command.lists_genes:
        suffix = command.outputs(sequences=True)["fasta"]
        variables["fasta"] = f"""'sequences' in words ? "${{stem}}{suffix}" : ''"""
        variables["annotated"] = "'annotation' in words && sequences.size() > 1"
        variables["hasGenes"] = 'annotated || "${task.ext.args}" =~ /--(genes|annotation)\\b/'
        fallback = f"(hasGenes ? 'tsv' : {fallback})"
    extensions = ", ".join(f"{name}: '{end}'" for name, end in EXTENSIONS.items())
    variables["extension"] = f"[{extensions}][chosen] ?: chosen ?: {fallback}"
    suffix = f'".{command.name}.${{extension}}"'
    if command.has_short_names:
        suffix = f"extension == '{default}' ? '{result}' : {suffix}"
    return {**variables, "result": f"stem + shellWord({suffix})"}


def per_sample_options(command: Command) -> dict[str, str]:
    """Return the Groovy expression of each option that depends on the sample, by variable."""

    def unless_given(flag: str, value: str) -> str:
        return f"""args =~ /(^|[ '"]){flag}[ ='"]/ ? '' : shellWord("{flag}=${{{value}}}")"""

    options = {}
    if "--title" in command.naming_flags:
        options["title"] = unless_given("--title", "meta.id ?: prefix")
    if "--prefix" in command.naming_flags:
        options["naming"] = unless_given("--prefix", "prefix")
    if command.name == "measure":
        options["intervals"] = """bed ? "--${format} ${shellWord(bed)}" : ''"""
    if command.name == "plot":
        options["genes"] = """annotation ? "--annotation ${shellWord(annotation)}" : ''"""
    if command.lists_genes:
        last = '"--annotation ${shellWord(sequences.last())}"'
        options["genes"] = f"annotated ? {last} : ''"
        options["letters"] = """fasta ? "--sequences ${fasta}" : ''"""
    return options


def definitions(variables: dict[str, str]) -> str:
    """Return the lines of Groovy that define these variables."""
    return "\n".join(f"    def {name} = {value}" for name, value in variables.items())


def main_nf(command: Command) -> str:
    """Return a command's process."""
    options = per_sample_options(command)
    variables = {"format": INTERVALS_FORMAT, **options} if "intervals" in options else options
    declared = [
        f'tuple val(meta), path("{glob}"), emit: {name}' for name, glob in patterns(command).items()
    ]
    arguments = [f"${{{name}}}" for name in ("inputs", "args", *options)]
    arguments += ["-t ${task.cpus}", "-o ${result}"]
    stubs = [f"{'touch' if command.formats else 'mkdir'} ${{result}}"]
    for name, suffix in command.outputs().items():
        if name in OTHER_OUTPUTS:
            arguments.append(f"--{name} ${{stem}}{suffix}")
            stubs.append(f"touch ${{stem}}{suffix}")
    # It comes last, so that the other outputs keep their places in `.out`.
    fasta = ""
    inputs = "sequences"
    if command.lists_genes:
        fasta = (
            f'    tuple val(meta), path("{fasta_pattern(command)}"), optional: true, emit: fasta'
        )
        stubs[0] += " ${fasta}"
        inputs = "(annotated ? sequences.toList().dropRight(1) : sequences)"
    return fill(
        "main.nf.in",
        name=command.name,
        NAME=command.name.upper(),
        bytes_per_base=command.bytes_per_base,
        bytes_per_letter=BYTES_PER_LETTER,
        other_inputs=OTHER_INPUTS.get(command.name, ("", ""))[0],
        outputs=indent("\n".join(declared), " " * 4),
        fasta=fasta,
        naming=definitions(naming(command)),
        definitions=definitions(variables),
        inputs=inputs,
        arguments=indent(" \\\\\n".join(arguments), " " * 8),
        stubs=indent("\n".join(stubs), " " * 4),
    )


def fasta_pattern(command: Command) -> str:
    """Return the glob of the sequences of a command's rows."""
    return f"*{command.outputs(sequences=True)['fasta']}"


def described_output(name: str, glob: str, description: str) -> str:
    """Return the entry of one output in meta.yml."""
    lines = [
        f"  {name}:",
        indent(SAMPLE, " " * 4),
        f'      - "{glob}":',
        f"          type: {'directory' if name == 'folder' else 'file'}",
        f"          description: {description}",
        f'          pattern: "{glob}"',
    ]
    return "\n".join(lines)


def meta_yml(command: Command) -> str:
    """Return the description of a command's process, in nf-core's form."""
    words = WORDS[command.name]
    result = words.result + (". `ext.args3` can name another format." if command.formats else "")
    outputs = [
        described_output(name, glob, OTHER_OUTPUTS.get(name, result))
        for name, glob in patterns(command).items()
    ]
    fasta = described_output("fasta", fasta_pattern(command), FASTA)
    return fill(
        "meta.yml.in",
        name=command.name,
        description=words.description,
        keyword=words.keyword,
        sample=indent(SAMPLE, " " * 2),
        last_file=LAST_FILE if command.lists_genes else "",
        other_inputs=OTHER_INPUTS.get(command.name, ("", ""))[1],
        outputs="\n".join(outputs),
        fasta=fasta if command.lists_genes else "",
        version=VERSION,
    )


def main() -> None:
    """Write a folder for each command."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", default=HERE.parent / "gcsweep")
    folder = parser.parse_args().folder
    for name, command in COMMANDS.items():
        (folder / name).mkdir(parents=True, exist_ok=True)
        (folder / name / "main.nf").write_text(main_nf(command))
        (folder / name / "meta.yml").write_text(meta_yml(command))


if __name__ == "__main__":
    main()
