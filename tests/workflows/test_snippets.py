"""The snippets in docs/pipelines.md, pasted into a project that has the repository beside it."""

import re
import shutil

import pytest
from direct import assert_results_match, assert_sample_matches
from engines import DATA, REPO, run

GENOME = DATA / "lambda.fa.gz"


def snippets(language):
    page = (REPO / "docs/pipelines.md").read_text()
    return re.findall(rf"^```{language}\n(.*?)^```", page, re.M | re.S)


@pytest.fixture
def project(tmp_path):
    (tmp_path / "gcsweep").symlink_to(REPO)
    (tmp_path / "genomes").mkdir()
    shutil.copy(GENOME, tmp_path / "genomes")
    return tmp_path


def test_importing_the_snakemake_workflow(project):
    (project / "samples.csv").write_text("sample,path\nlambda,genomes/lambda.fa.gz\n")
    (project / "Snakefile").write_text(snippets("python")[0])
    run(project, "snakemake", "--cores", "2")
    options = ["--min-gc", "55%"]
    assert_results_match(project / "results/gc", {"lambda": GENOME}, regions_args=options)


def test_importing_one_snakemake_rule_for_a_file_that_another_rule_makes(project):
    assemble = """
rule assemble:
    input: "genomes/{sample}.fa.gz"
    output: "assemblies/{sample}.fa.gz"
    shell: "cp {input} {output}"
"""
    (project / "Snakefile").write_text(snippets("python")[1] + assemble)
    run(project, "snakemake", "--cores", "2", "results/gc/lambda.bed")
    run(project, "gcsweep", "windows", GENOME, "-o", "results/gc/lambda.bw")
    assert_sample_matches(project / "results/gc", "lambda", GENOME)


def test_including_the_nextflow_module(project):
    (project / "main.nf").write_text(snippets("nextflow")[0])
    (project / "nextflow.config").write_text(snippets("groovy")[0])
    run(project, "nextflow", "run", "main.nf")
    direct = run(project, "gcsweep", "regions", "--quiet", "--min-gc", "55%", GENOME)
    assert direct
    assert (project / "results/gc/lambda.bed").read_text() == direct
