"""Genes, sequences, figures and formats in each real engine, against the command line."""

import shlex
import subprocess
import sys

import pytest
from direct import TABLE, assert_command_matches, names_in, read_table
from engines import DATA, LAMBDA, WORKFLOWS, plan

sys.path.insert(0, str(WORKFLOWS / "scripts"))
from commands import COMMANDS, extension


def test_domains_with_genes_and_sequences_and_plot(engine, tmp_path):
    genes = tmp_path / "it's; the genes.txt"
    genes.write_bytes((DATA / "chrX-genes.gtf").read_bytes())
    genbank = DATA / "ecoli-slice.gbk.gz"
    # The genes come from the sheet, from the input, and from an input that the sheet names twice.
    samples = {
        "human": (DATA / "chrX-slice.fa.gz", genes),
        "E. coli": (genbank, ""),
        "twice": (genbank, genbank),
    }
    rows = [f"{name},{path},{gff}" for name, (path, gff) in samples.items()]
    (tmp_path / "s.csv").write_text("\n".join(["sample,path,gff", *rows]))
    options = "--class rich,poor --genes"
    settings = {"commands": "domains,plot", "domains_args": options, "domains_sequences": "true"}
    engine(tmp_path, samples="s.csv", **settings)

    results = tmp_path / "results"
    ends = ("domains.tsv", "domains.fa", "domains.summary.json", "domains.report.html", "plot.svg")
    assert names_in(results) == {TABLE} | {f"{name}.{end}" for name in samples for end in ends}
    for name, (path, gff) in samples.items():
        annotation = f" --annotation {shlex.quote(str(gff))}" * (gff == genes)
        listing = ("domains", options + annotation, ".domains.tsv", True)
        assert_command_matches(results, name, [path], *listing)
        assert_command_matches(results, name, [path], "plot", annotation)
    assert "28227" in (results / "human.domains.tsv").read_text()
    assert "yadC" in (results / "twice.domains.tsv").read_text()

    # Only the jobs that read an annotation depend on it, and the table on one of them.
    genes.write_text(genes.read_text().replace("28227", "PPP2R3B"))
    assert engine(tmp_path, samples="s.csv", **settings).jobs == 3
    assert "PPP2R3B" in (results / "human.domains.tsv").read_text()


def test_a_format_gives_the_extension_and_an_f_among_the_options_a_warning(engine, tmp_path):
    # Without care, a.domains.bw or b.windows.bed could be taken for the file of another command.
    names = ("a", "b.domains", "c.windows")
    (tmp_path / "s.csv").write_text("sample,path\n" + "".join(f"{n},{LAMBDA}\n" for n in names))
    for formats in (
        {"domains": ("bigwig", ".domains.bw"), "regions": ("TSV", ".regions.tsv")},
        {"windows": ("bed", ".windows.bed"), "plot": ("png", ".plot.png")},
    ):
        settings = {f"{command}_format": name for command, (name, _) in formats.items()}
        commands = {"regions", "windows", "cores", *formats}
        outdir = next(iter(formats))
        settings |= {"commands": ",".join(commands), "cores_args": "-f tsv", "outdir": outdir}
        printed = engine(tmp_path, samples="s.csv", **settings).printed
        assert "cores_args writes tsv into SAMPLE.cores.bed; leave -f out" in printed
        assert list(read_table(tmp_path / outdir)) == list(names)
        for name in names:
            for command in commands:
                options = "-f tsv" * (command == "cores")
                _, result = formats.get(command, (None, None))
                assert_command_matches(tmp_path / outdir, name, [LAMBDA], command, options, result)


@pytest.mark.parametrize("options", ["-f tsv", "-ftsv", "-qf TSV", "--format=tsv", "--format tsv"])
def test_f_is_noticed_in_any_spelling_unless_it_agrees(tmp_path, options):
    [warning] = plan(tmp_path, "snakemake", domains_args=options)["warnings"]
    assert warning.endswith("--config domains_format=tsv")
    assert not plan(tmp_path, "snakemake", domains_args=options, domains_format="tsv")["warnings"]


@pytest.mark.parametrize("command", [c for c in COMMANDS.values() if c.formats], ids=lambda c: c[0])
def test_the_formats_of_a_command_are_those_that_gcsweep_writes(tmp_path, command):
    known = {name for other in COMMANDS.values() for name in other.all_formats()}
    words = ["gcsweep", command.name, LAMBDA, *["-l", "50"] * (command.name == "densest")]
    written = {
        name
        for name in known
        if subprocess.run([*words, "-qo", tmp_path / f"a.{extension(name)}"]).returncode == 0
    }
    assert written == set(command.all_formats())
