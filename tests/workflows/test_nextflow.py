"""What only the Nextflow pipeline has: strict syntax, stubs, resources and parameters."""

import csv
import json
import re

import pytest
from direct import (
    DEFAULT,
    EVERY_COMMAND,
    TABLE,
    content,
    file_names,
    names_in,
    read_table,
    settings_for,
)
from engines import LAMBDA, PIPELINE, WORKFLOWS, nextflow, run

SCHEMA = PIPELINE / "nextflow_schema.json"
PARAMETERS = {
    name: parameter
    for group in json.loads(SCHEMA.read_text())["$defs"].values()
    for name, parameter in group["properties"].items()
}


def test_these_tests_run_under_the_strict_parser(tmp_path):
    (tmp_path / "loop.nf").write_text("workflow {\n    for (x in [1]) { println(x) }\n}\n")
    printed = run(tmp_path, "nextflow", "run", "loop.nf", succeeds=False)
    assert "Error loop.nf:2" in printed


def test_stubs_with_the_test_profile_and_the_legacy_parser(tmp_path, monkeypatch):
    monkeypatch.setenv("NXF_SYNTAX_PARSER", "v1")
    nextflow(tmp_path, "-profile", "test", "-stub-run", **settings_for(EVERY_COMMAND))
    stubs = [tmp_path / "results" / name for name in names_in(tmp_path / "results")]
    names = ("lambda", "chrX-slice", "contigs", "reads")
    assert {path.name for path in stubs} == {TABLE} | file_names(names, EVERY_COMMAND)
    assert not any(map(content, stubs))


def test_memory_follows_the_sheet_that_input_names(tmp_path):
    sizes = {"a.fa": 100e6, "b.fa.gz": 100e6, "c.fq.gz": 1e9, "d.2bit": 100e6}
    for name, size in sizes.items():
        with (tmp_path / name).open("wb") as sparse:
            sparse.truncate(int(size))
    (tmp_path / "s.csv").write_text("sample,path\na,a.fa\nb,b.fa.gz\nc,c.fq.gz\nd,d.2bit\n")
    (tmp_path / "trace.config").write_text(
        "process { withName: 'GCSWEEP_.*' { cpus = 1 } }\n"
        "trace { enabled = true; raw = true; file = 'trace.tsv'; fields = 'name,memory' }\n"
    )
    flags = ("-stub-run", "-c", "trace.config")
    commands = {**DEFAULT, "regions": "--exact-gc 0.5", "islands": ""}
    nextflow(tmp_path, *flags, input="s.csv", domains_sequences="true", **settings_for(commands))
    assert (tmp_path / "results/a.domains.fa").exists()
    with (tmp_path / "trace.tsv").open() as trace:
        asked = {
            row["name"]: int(row["memory"]) >> 20 for row in csv.DictReader(trace, delimiter="\t")
        }
    assert asked["GCSWEEP_WINDOWS (a)"] == 1016 + 50
    assert asked["GCSWEEP_WINDOWS (b)"] == 1016 + 250
    assert asked["GCSWEEP_WINDOWS (c)"] == 1016 + 500
    assert asked["GCSWEEP_WINDOWS (d)"] == 1016 + 200
    assert asked["GCSWEEP_REGIONS (a)"] == 1016 + 400
    assert asked["GCSWEEP_ISLANDS (a)"] == 1016 + 100
    assert asked["GCSWEEP_DOMAINS (a)"] == 1016 + 150


def test_slurm_profile_passes_the_strict_parser_and_the_schema_has_every_default(tmp_path):
    printed = run(tmp_path, "nextflow", "config", "-flat", "-profile", "slurm", PIPELINE)
    assert "process.executor = 'slurm'" in printed
    defaults = dict(re.findall(r"^params\.(\w+) = (.*)$", printed, re.M))
    assert defaults.keys() == PARAMETERS.keys()
    for name, value in defaults.items():
        expected = None if value in ("null", "false", "''") else value.strip("'")
        assert PARAMETERS[name].get("default") == expected


def test_schema_passes_nf_cores_lint(tmp_path):
    printed = run(tmp_path, "nf-core", "pipelines", "schema", "lint", SCHEMA)
    assert f"Pipeline schema looks valid (found {len(PARAMETERS)} params)" in printed


def test_help_lists_every_parameter_and_starts_nothing(tmp_path):
    outcome = nextflow(tmp_path, "--help")
    assert re.findall(r"^  --(\w+) ", outcome.printed, re.M) == list(PARAMETERS)
    assert "[default: results]" in outcome.printed
    assert "The default is regions,windows,domains." in outcome.printed
    assert outcome.jobs == 0
    assert not (tmp_path / "results").exists()


def test_parameter_with_no_value_is_refused(tmp_path):
    outcome = nextflow(tmp_path, "--regions_args", "--mask-lowercase", succeeds=False)
    assert "--regions_args needs a value" in outcome.printed


def test_options_that_nextflow_reads_as_the_value_of_a_flag_are_refused(tmp_path):
    outcome = nextflow(tmp_path, "--keep_going", regions_args="--min-gc 55%", succeeds=False)
    assert "read --regions_args=... as the value of --keep_going" in outcome.printed
    assert "write --keep_going=true" in outcome.printed


def test_outdir_that_nextflow_would_respell_is_refused(tmp_path):
    outcome = nextflow(tmp_path, samples=WORKFLOWS / "samples.csv", outdir="1.10", succeeds=False)
    assert "--outdir 1.10 is read as the number 1.1; write ./1.10" in outcome.printed


def run_with_a_bad_sample(folder, config, succeeds, **settings):
    (folder / "bad.fa").write_text("This is not FASTA.\n")
    (folder / "s.csv").write_text(f"sample,path\ngood,{LAMBDA}\nbad,bad.fa\n")
    (folder / "site.config").write_text(config)
    return nextflow(folder, "-c", "site.config", samples="s.csv", succeeds=succeeds, **settings)


# The table is made without the bad sample, whose other job waits for it and then fails. This needs
# two cores, since the engine runs one job on each.
FAILS_AFTER_THE_TABLE = """
process {
    withName: 'GCSWEEP_.*' { cpus = 1 }
    withName: 'GCSWEEP_REGIONS' { ext.when = { task.tag != 'bad' } }
    withName: 'GCSWEEP_WINDOWS' {
        ext.pause = 'for i in {1..600}; do [ -e ../../../results/*.tsv ] || sleep 0.1; done'
        beforeScript = { task.tag == 'bad' ? task.ext.pause : 'true' }
    }
}
"""


# By default, the table's job starts only now and then before the engine cancels a run that has
# failed. With these configs it always does.
@pytest.mark.parametrize(
    "config",
    ["process.errorStrategy = 'ignore'", FAILS_AFTER_THE_TABLE],
    ids=["ignored", "cancelled"],
)
def test_run_that_fails_leaves_no_table(tmp_path, config):
    outcome = run_with_a_bad_sample(tmp_path, config, succeeds=False, commands="regions,windows")
    assert "Submitted process > SAMPLE_TABLE" in outcome.printed
    assert "good.bed" in names_in(tmp_path / "results")
    assert TABLE not in names_in(tmp_path / "results")


@pytest.mark.parametrize("keep_going", ["false", "true"])
def test_sample_that_a_config_skips_does_not_cost_the_table(tmp_path, keep_going):
    config = "process { withName: 'GCSWEEP_.*' { ext.when = { task.tag != 'bad' } } }"
    run_with_a_bad_sample(tmp_path, config, succeeds=True, keep_going=keep_going)
    assert list(read_table(tmp_path / "results")) == ["good"]
