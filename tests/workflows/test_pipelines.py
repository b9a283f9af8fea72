"""What both pipelines promise, checked in each real engine."""

import json
import shutil

import pytest
from direct import TABLE, assert_results_match, read_table
from engines import DATA, WORKFLOWS, nextflow, run, snakemake

TEST_SAMPLES = {
    "lambda": DATA / "lambda.fa.gz",
    "chrX-slice": DATA / "chrX-slice.fa.gz",
    "contigs": DATA / "contigs.fa",
    "reads": DATA / "reads.fq.gz",
}


@pytest.fixture(scope="module", params=[snakemake, nextflow])
def engine(request):
    return request.param


@pytest.fixture(scope="module")
def finished(engine, tmp_path_factory):
    """A folder in which the pipeline has run on the test data."""
    folder = tmp_path_factory.mktemp(engine.__name__)
    outcome = engine(folder, samples=WORKFLOWS / "samples.csv")
    assert outcome.jobs == 2 * len(TEST_SAMPLES) + 1
    return folder


def test_results_equal_direct_runs(finished):
    assert_results_match(finished / "results", TEST_SAMPLES)
    table = read_table(finished / "results")
    assert table["lambda"]["length"] == "48502"
    assert int(table["chrX-slice"]["regions"]) > 0


def test_second_run_starts_no_job(engine, finished):
    before = {path: path.read_bytes() for path in (finished / "results").iterdir()}
    assert engine(finished, samples=WORKFLOWS / "samples.csv").jobs == 0
    assert {path: path.read_bytes() for path in (finished / "results").iterdir()} == before


def test_multiqc_shows_the_table(finished):
    run(finished, "multiqc", "--strict", "--no-version-check", "--no-ai", "-o", "qc", "results")
    data = json.loads((finished / "qc/multiqc_data/multiqc_data.json").read_text())
    shown = data["report_saved_raw_data"]["multiqc_gcsweep_samples"]
    table = read_table(finished / "results")
    assert shown.keys() == table.keys()
    for name, row in table.items():
        for column in ("length", "gc_fraction", "regions", "bases_covered"):
            assert shown[name][column] == float(row[column])
    page = (finished / "qc/multiqc_report.html").read_text()
    assert '<table id="gcsweep_samples' in page


def test_results_follow_the_options_there_and_back(engine, tmp_path):
    samples = {"lambda": DATA / "lambda.fa.gz"}
    (tmp_path / "s.csv").write_text(f"sample,path\nlambda,{samples['lambda']}\n")
    engine(tmp_path, samples="s.csv")
    default = (tmp_path / "results/lambda.bed").read_bytes()

    engine(tmp_path, samples="s.csv", regions_args="--max-gc 2/5 -l 1k", windows_args="--size 250")
    assert (tmp_path / "results/lambda.bed").read_bytes() != default
    assert_results_match(
        tmp_path / "results",
        samples,
        regions_args=["--max-gc", "2/5", "-l", "1k"],
        windows_args=["--size", "250"],
    )

    engine(tmp_path, samples="s.csv")
    assert_results_match(tmp_path / "results", samples)


def test_spreadsheet_export_with_awkward_names(engine, tmp_path):
    folder = tmp_path / "my genomes (new)"
    folder.mkdir()
    samples = {
        "E. coli K-12": folder / 'it\'s a; touch made & `touch made` "b" #1 ~ 5%!.fa',
        "Größe+1": folder / "-é >x|y\\z.fa",
    }
    rows = ["Sample;Path;Note", ";;"]
    for name, path in samples.items():
        shutil.copy(DATA / "contigs.fa", path)
        quoted = path.name.replace('"', '""')
        rows += [f'{name};"{quoted}";a, b', ""]
    (folder / "the sheet.csv").write_bytes("\r\n".join(rows).encode("utf-8-sig"))

    engine(tmp_path, samples="my genomes (new)/the sheet.csv", outdir="my results")
    assert_results_match(tmp_path / "my results", samples)
    assert not list(tmp_path.rglob("made*"))


def test_faults_in_the_sheet_are_named_before_any_job(engine, tmp_path):
    for name in ("a.fa", "{b}.fa"):
        shutil.copy(DATA / "contigs.fa", tmp_path / name)
    (tmp_path / "s.csv").write_text("sample,path\na,a.fa\na,a.fa\nc,gone.fa\nd,{b}.fa\n")
    outcome = engine(tmp_path, samples="s.csv", succeeds=False)
    assert "s.csv, line 3: duplicate sample 'a', first on line 2" in outcome.printed
    assert f"s.csv, line 4: no such file: {tmp_path / 'gone.fa'}" in outcome.printed
    assert "s.csv, line 5: this engine cannot take '{' in a path" in outcome.printed
    assert outcome.jobs == 0
    assert not (tmp_path / "results").exists()


def test_no_sheet_is_an_error(engine, tmp_path):
    assert "no sample sheet" in engine(tmp_path, outdir="out", succeeds=False).printed


def test_corrupt_sample_fails_and_leaves_no_result_until_it_is_mended(engine, tmp_path):
    samples = {"good": DATA / "lambda.fa.gz", "cut": tmp_path / "cut.fa.gz"}
    whole = (DATA / "chrX-slice.fa.gz").read_bytes()
    samples["cut"].write_bytes(whole[: len(whole) // 2])
    (tmp_path / "s.csv").write_text(f"sample,path\ngood,{samples['good']}\ncut,cut.fa.gz\n")

    outcome = engine(tmp_path, samples="s.csv", succeeds=False)
    logs = [*tmp_path.glob("logs/gcsweep/cut.*.log"), *tmp_path.glob("work/*/*/.command.err")]
    assert any("cut.fa.gz" in log.read_text() for log in logs), outcome.printed
    left = [path.name for path in tmp_path.glob("results/*")]
    assert TABLE not in left
    assert all(name.startswith("good.") for name in left), left

    samples["cut"].write_bytes(whole)
    engine(tmp_path, samples="s.csv")
    assert_results_match(tmp_path / "results", samples)
