"""One run of every command in each real engine, on samples that include a metagenome's records."""

import random
import re

import pytest
import yaml
from direct import (
    EVERY_COMMAND,
    SUFFIXES,
    VERSIONS,
    assert_multiqc_shows_the_table,
    assert_results_match,
    read_table,
    settings_for,
)
from engines import DATA, LAMBDA, LAMBDA_RECORD, SLICE_GTF, nextflow, run

RECORDS = 100_000


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    letters = random.Random(1)
    with (folder / "many.fa").open("w") as fasta:
        for number in range(RECORDS):
            bases = letters.choices("ACGT", k=60 if number % 100 else 600)
            fasta.write(f">contig_{number}\n{''.join(bases)}\n")
    (folder / "t.bed").write_text(f"{LAMBDA_RECORD}\t900\t1000\tb\n{LAMBDA_RECORD}\t0\t950\ta\n")
    # MultiQC and the engines could each take these names for one, or for numbers.
    samples = {"1.1": LAMBDA, "1.10": DATA / "chrX-slice.fa.gz", "many.fa": folder / "many.fa"}
    # The column says that this is an annotation. Its name does not.
    (folder / "genes.txt").write_text(SLICE_GTF)
    intervals = {"1.1": "t.bed,", "1.10": ",genes.txt", "many.fa": ","}
    rows = [f"{name},{path},{intervals[name]}" for name, path in samples.items()]
    (folder / "s.csv").write_text("\n".join(["sample,fasta,bed,gff", *rows]))
    return folder, samples


@pytest.fixture(scope="module")
def results(engine, inputs, tmp_path_factory):
    folder = tmp_path_factory.mktemp(engine.__name__)
    outcome = engine(folder, samples=inputs[0] / "s.csv", **settings_for(EVERY_COMMAND))
    assert outcome.jobs == len(EVERY_COMMAND) * len(inputs[1]) + 1
    return folder / "results"


def test_results_equal_direct_runs(results, inputs):
    folder, samples = inputs
    beds = {"1.1": folder / "t.bed"}
    assert_results_match(results, samples, EVERY_COMMAND, beds, {"1.10": folder / "genes.txt"})


def test_no_result_is_trivially_equal(results):
    table = read_table(results)
    assert table["many.fa"]["records"] == table["many.fa"]["measure_regions"] == str(RECORDS)
    counts = {name: int(cell) for name, cell in table["1.10"].items() if name.endswith("regions")}
    assert len(counts) == len(EVERY_COMMAND.keys() - {"windows", "plot"})
    assert all(counts.values()), counts
    assert all(float(table["1.10"][f"domains_{name}_share"]) > 0 for name in ("rich", "poor"))
    assert len(list((results / "1.10.strata").glob("1.10[_-]*"))) == 15
    rows = (results / "1.1.measure.tsv").read_text().splitlines()
    assert [row.split("\t")[-1] for row in rows] == ["name", "b", "a"]
    rows = (results / "1.10.measure.tsv").read_text().splitlines()
    assert [row.split("\t")[-1] for row in rows] == ["name", "g1", "g2"]


def test_each_report_names_its_sample(results, inputs):
    for name in inputs[1]:
        for _, _, report in (ends for ends in SUFFIXES.values() if ends[1:]):
            title = re.search("<title>(.*?)</title>", (results / f"{name}{report}").read_text())
            assert title[1].startswith(f"{name} ")


def test_multiqc_shows_every_command_with_its_threshold_and_the_versions(engine, results):
    run(results.parent, "multiqc", "--strict", "--no-ai", "results")
    assert_multiqc_shows_the_table(results.parent, results)
    page = (results.parent / "multiqc_report.html").read_text()
    assert "Regions (GC ≥ 55%)" in page
    assert "cores: Regions (GC < 40%)" in page
    if engine is nextflow:
        version = run(results, "gcsweep", "--version").split()[1]
        listed = yaml.safe_load((results / VERSIONS).read_text())
        shown = (results.parent / "multiqc_data/multiqc_software_versions.txt").read_text()
        for process in (f"GCSWEEP_{command.upper()}" for command in EVERY_COMMAND):
            assert listed[process] == {"gcsweep": version}
            assert f"{process}\t{version}" in shown
        assert listed["Workflow"].keys() == {"gcsweep", "Nextflow"}


def test_only_a_changed_bed_file_is_measured_again(engine, results, inputs):
    folder, _ = inputs
    (folder / "other.bed").write_text(f"{LAMBDA_RECORD}\t5\t10\tc\n")
    (folder / "other.csv").write_text((folder / "s.csv").read_text().replace("t.bed", "other.bed"))
    outcome = engine(results.parent, samples=folder / "other.csv", **settings_for(EVERY_COMMAND))
    assert outcome.jobs == 2
    assert (results / "1.1.measure.tsv").read_text().endswith("\tc\n")
    assert read_table(results)["1.1"]["measure_bases_covered"] == "5"
