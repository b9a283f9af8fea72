"""Every snippet of docs/pipelines.md as it is printed, in a project that has its own workflow."""

import os
import re
import shutil

import pytest
from direct import (
    DEFAULT,
    assert_command_matches,
    assert_multiqc_shows_the_table,
    assert_results_match,
)
from engines import DATA, LAMBDA, LAMBDA_RECORD, REPO, WORKFLOWS, nextflow, plan, run, snakemake

PAGE = (REPO / "docs/pipelines.md").read_text()
# Unpacking fails if the page gains a snippet that no test runs.
(
    QUICK_START,
    SHEET,
    SHEET_FAULTS,
    GENES_AND_MAPS,
    SLURM,
    WHOLE_WORKFLOW,
    SINGLE_RULES,
    MAIN_NF,
    NEXTFLOW_CONFIG,
) = re.findall(r"^```\w+\n(.*?)^```", PAGE, re.M | re.S)

OWN_RULES = """
rule my_own:
    output: touch("results/my_own_file.txt")

rule assemble:
    input: "genomes/{sample}.fa.gz"
    output: "assemblies/{sample}.fa.gz"
    shell: "cp {input} {output}"
"""


@pytest.fixture
def samples(tmp_path):
    """Lay out a project with the printed sheet and configs of its own, and return its samples."""
    samples = {"lambda": "genomes/lambda.fa.gz", "E. coli K-12": "my genomes/ecoli.fna"}
    files = {
        "samples.csv": SHEET.encode(),
        samples["lambda"]: LAMBDA.read_bytes(),
        samples["E. coli K-12"]: (DATA / "contigs.fa").read_bytes(),
        "targets.bed": f"{LAMBDA_RECORD}\t100\t200\n".encode(),
        "Snakefile": OWN_RULES.encode(),
        "config/config.yaml": b"samples: {a: 1}\nsample: a\nbegun: 2024-01-15\nbwa: {threads: 8}\n",
        "nextflow.config": b"params.max_memory = 8.GB\nparams.site = [name: 'ours']\n",
    }
    for name, data in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(data)
    shutil.copytree(WORKFLOWS, tmp_path / "gcsweep/workflows")
    return {name: tmp_path / path for name, path in samples.items()}


def run_line(folder, snippet, engine):
    """Run a snippet's line for this engine, or those for no engine, in a shell."""
    lines = re.split(r"(?<!\\)\n", snippet.strip())
    engines = (snakemake.__name__, nextflow.__name__)
    if engine:
        [chosen] = [line for line in lines if line.startswith(engine.__name__)]
    else:
        [chosen] = [line for line in lines if not line.startswith(engines)]
    run(folder, "bash", "-c", chosen)


def test_quick_start(engine, samples, tmp_path):
    run_line(tmp_path, QUICK_START, engine)
    assert_results_match(tmp_path / "results", samples)
    run_line(tmp_path, QUICK_START, None)
    assert_multiqc_shows_the_table(tmp_path, tmp_path / "results")


def test_faults_in_a_sheet(samples, tmp_path):
    rows = [f"lambda,{LAMBDA}", f"lambda,{LAMBDA}", "ecoli,/data/ecoli.fna"]
    (tmp_path / "samples.csv").write_text("\n".join(["sample,path", *rows]))
    assert plan(tmp_path, "snakemake", samples="samples.csv") == SHEET_FAULTS


def test_genes_sequences_and_maps(engine, samples, tmp_path):
    for path in samples.values():
        shutil.copy(DATA / "ecoli-slice.gbk.gz", path)
    run_line(tmp_path, GENES_AND_MAPS, engine)
    for name, path in samples.items():
        listing = ("domains", "--class rich,poor --genes", ".domains.tsv", True)
        assert_command_matches(tmp_path / "results", name, [path], *listing)
        assert_command_matches(tmp_path / "results", name, [path], "plot")


def test_slurm(engine, samples, tmp_path, monkeypatch):
    cluster = tmp_path / "cluster"
    cluster.mkdir()
    for command in ("sbatch", "srun", "sacct", "sacctmgr", "scontrol", "sinfo", "squeue"):
        (cluster / command).symlink_to(REPO / "tests/workflows/engine/slurm")
    monkeypatch.setenv("PATH", str(cluster), prepend=os.pathsep)
    monkeypatch.setenv("SLURM_JOBS", str(cluster))
    # The strict parser of 25.04 forgets our profiles when the project has a config of its own.
    monkeypatch.setenv("NXF_SYNTAX_PARSER", "v1")
    # Snakemake would wait 40 s before each look at its jobs.
    with (tmp_path / "gcsweep/workflows/snakemake/profiles/slurm/config.yaml").open("a") as profile:
        profile.write("slurm-init-seconds-before-status-checks: 1\n")
    (tmp_path / "samples.csv").write_text("\n".join(SHEET.splitlines()[:2]))
    del samples["E. coli K-12"]

    run_line(tmp_path, SLURM, engine)
    assert_results_match(tmp_path / "results", samples)
    requests = [path.read_text() for path in cluster.iterdir() if path.name.isdigit()]
    scans = [request for request in requests if "SAMPLE_TABLE" not in request]
    assert len(scans) == len(DEFAULT) * len(samples)
    for request in scans:
        for asked in (r"-t (60|01:00:00)\b", r"(--cpus-per-task=|-c )4\b", r"--mem 1064M?\b"):
            assert re.search(asked, request), request


def test_importing_the_snakemake_workflow(samples, tmp_path):
    (tmp_path / "Snakefile").write_text(WHOLE_WORKFLOW + OWN_RULES)
    run(tmp_path, "snakemake", "--cores", "2")
    assert (tmp_path / "results/my_own_file.txt").exists()
    commands = {**DEFAULT, "regions": "--min-gc 55%"}
    assert_results_match(tmp_path / "results/gc", samples, commands)


def test_importing_single_snakemake_rules(samples, tmp_path):
    targets = ["results/my_own_file.txt", "results/gc/lambda.bed", "results/gc/lambda.measure.tsv"]
    (tmp_path / "Snakefile").write_text(f"{SINGLE_RULES}\nrule all:\n input: {targets}{OWN_RULES}")
    run(tmp_path, "snakemake", "--cores", "2")
    assert (tmp_path / targets[0]).exists()
    results = tmp_path / "results/gc"
    assert_command_matches(results, "lambda", [LAMBDA], "regions", "--min-gc 55%")
    assert_command_matches(results, "lambda", [LAMBDA], "measure", f"--bed {tmp_path}/targets.bed")


def test_including_a_nextflow_module_keeps_each_version_of_an_accession(samples, tmp_path):
    shutil.copy(LAMBDA, tmp_path / "genomes/GCF_1.1.fa.gz")
    shutil.copy(DATA / "chrX-slice.fa.gz", tmp_path / "genomes/GCF_1.2.fa.gz")
    (tmp_path / "main.nf").write_text(MAIN_NF)
    (tmp_path / "nextflow.config").write_text(NEXTFLOW_CONFIG)
    run(tmp_path, "nextflow", "run", "main.nf")

    results = tmp_path / "results/gc"
    counts = ""
    for name in ("GCF_1.1", "GCF_1.2", "lambda"):
        source = tmp_path / f"genomes/{name}.fa.gz"
        assert_command_matches(results, name, [source], "regions", "--min-gc 55%")
        counts += f"{name}\t{len((results / f'{name}.bed').read_text().splitlines())}\n"
    assert (tmp_path / "results/counts.tsv").read_text() == counts
