"""What only the Snakemake workflow has: lint, schema, resources and profile."""

import re

import pytest
from engines import SNAKEFILE, WORKFLOWS, run, snakemake


def test_lint_is_clean(tmp_path):
    sheet = f"samples={WORKFLOWS / 'samples.csv'}"
    printed = run(tmp_path, "snakemake", "-s", SNAKEFILE, "--lint", "--config", sheet)
    assert "your workflow is in a good condition" in printed


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"region_args": "-l 5"}, "'region_args' was unexpected"),
        ({"regions_args": "--track 'open"}, "config key regions_args: No closing quotation"),
    ],
)
def test_bad_config_is_refused(tmp_path, settings, message):
    assert message in snakemake(tmp_path, succeeds=False, **settings).printed


@pytest.mark.parametrize(
    ("name", "size", "options", "megabytes"),
    [
        ("a.fa", 100e6, "-q", 1032 + 50),
        ("a.fa.gz", 100e6, "-q", 1032 + 250),
        ("a.fa", 100e6, "--exact-gc 0.5", 1032 + 400),
        ("a.fq.gz", 1e9, "-q", 1032 + 1000),
    ],
)
def test_memory_follows_the_input(tmp_path, name, size, options, megabytes):
    with (tmp_path / name).open("wb") as sparse:
        sparse.truncate(int(size))
    (tmp_path / "s.csv").write_text(f"sample,path\na,{name}\n")
    plan = snakemake(tmp_path, "--dry-run", "results/a.bed", samples="s.csv", regions_args=options)
    assert re.findall(r"\bmem_mb=(\d+)", plan.printed) == [str(megabytes)]


def test_slurm_profile_plans_the_jobs(tmp_path):
    profile = WORKFLOWS / "snakemake/profiles/slurm"
    plan = snakemake(tmp_path, "--profile", profile, "--dry-run", samples=WORKFLOWS / "samples.csv")
    assert plan.jobs == 9
    assert "runtime=60" in plan.printed
