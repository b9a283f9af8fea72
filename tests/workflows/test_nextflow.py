"""What only the Nextflow pipeline has: strict syntax, stubs, profiles and modules."""

import csv
import re
import shutil

import pytest
import yaml
from direct import SUFFIXES, TABLE
from engines import DATA, PIPELINE, nextflow, run


def test_these_tests_run_under_the_strict_parser(tmp_path):
    (tmp_path / "loop.nf").write_text("workflow {\n    for (x in [1]) { println(x) }\n}\n")
    printed = run(tmp_path, "nextflow", "run", "loop.nf", succeeds=False)
    assert "Error loop.nf:2" in printed


def test_stubs_with_the_test_profile_and_the_legacy_parser(tmp_path, monkeypatch):
    monkeypatch.setenv("NXF_SYNTAX_PARSER", "v1")
    nextflow(tmp_path, "-profile", "test", "-stub-run")
    names = ("lambda", "chrX-slice", "contigs", "reads")
    expected = [TABLE, *(f"{name}{end}" for name in names for end in SUFFIXES)]
    sizes = {path.name: path.stat().st_size for path in (tmp_path / "results").iterdir()}
    assert sizes == dict.fromkeys(expected, 0)


def test_memory_follows_the_input(tmp_path):
    sizes = {"a.fa": 100e6, "b.fa.gz": 100e6, "c.fq.gz": 1e9}
    for name, size in sizes.items():
        with (tmp_path / name).open("wb") as sparse:
            sparse.truncate(int(size))
    (tmp_path / "s.csv").write_text("sample,path\na,a.fa\nb,b.fa.gz\nc,c.fq.gz\n")
    (tmp_path / "trace.config").write_text(
        "process { withName: 'GCSWEEP_.*' { cpus = 1 } }\n"
        "trace { enabled = true; raw = true; file = 'trace.tsv'; fields = 'name,memory' }\n"
    )
    flags = ("-stub-run", "-c", "trace.config")
    nextflow(tmp_path, *flags, samples="s.csv", regions_args="--exact-gc 0.5")
    with (tmp_path / "trace.tsv").open() as trace:
        asked = {
            row["name"]: int(row["memory"]) >> 20 for row in csv.DictReader(trace, delimiter="\t")
        }
    assert asked["GCSWEEP_WINDOWS (a)"] == 1016 + 50
    assert asked["GCSWEEP_WINDOWS (b)"] == 1016 + 250
    assert asked["GCSWEEP_WINDOWS (c)"] == 1016 + 500
    assert asked["GCSWEEP_REGIONS (a)"] == 1016 + 400


def test_slurm_profile_selects_the_executor(tmp_path):
    printed = run(tmp_path, "nextflow", "config", "-flat", "-profile", "slurm", PIPELINE)
    assert "process.executor = 'slurm'" in printed


def test_parameter_with_no_value_is_refused(tmp_path):
    outcome = nextflow(tmp_path, "--regions_args", "--mask-lowercase", succeeds=False)
    assert "--regions_args needs a value" in outcome.printed


def test_modules_take_a_prefix_and_several_files_and_report_the_version(tmp_path):
    shutil.copytree(PIPELINE / "modules", tmp_path / "modules")
    sources = [DATA / "lambda.fa.gz", DATA / "chrX-slice.fa.gz"]
    (tmp_path / "nextflow.config").write_text("""process.ext.prefix = "-both's; x"\n""")
    (tmp_path / "main.nf").write_text(f"""
include {{ GCSWEEP_REGIONS }} from './modules/gcsweep/regions/main'
include {{ GCSWEEP_WINDOWS }} from './modules/gcsweep/windows/main'
workflow {{
    def both = channel.of([[id: 'both'], [file('{sources[0]}'), file('{sources[1]}')]])
    GCSWEEP_REGIONS(both)
    GCSWEEP_WINDOWS(both)
    channel.topic('versions').view {{ fields -> fields.join(' ') }}
}}
""")
    printed = run(tmp_path, "nextflow", "run", "main.nf")
    version = run(tmp_path, "gcsweep", "--version")
    assert f"GCSWEEP_REGIONS {version}" in printed
    assert f"GCSWEEP_WINDOWS {version}" in printed
    [bed] = tmp_path.glob("work/*/*/-both's; x.bed")
    assert bed.read_text() == run(tmp_path, "gcsweep", "regions", "--quiet", *sources)


@pytest.mark.parametrize("name", ["regions", "windows"])
def test_meta_yml_lists_the_outputs_of_the_module(name):
    module = PIPELINE / "modules/gcsweep" / name
    described = yaml.safe_load((module / "meta.yml").read_text())["output"]
    assert list(described) == re.findall(r"emit: (\w+)", (module / "main.nf").read_text())
