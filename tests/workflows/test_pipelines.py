"""What both pipelines promise, checked in each real engine."""

import shutil

import pytest
from direct import (
    DEFAULT,
    TABLE,
    assert_results_match,
    file_names,
    names_in,
    read_table,
    settings_for,
)
from engines import DATA, LAMBDA, WORKFLOWS, snakemake

TEST_SAMPLES = {
    "lambda": DATA / "lambda.fa.gz",
    "chrX-slice": DATA / "chrX-slice.fa.gz",
    "contigs": DATA / "contigs.fa",
    "reads": DATA / "reads.fq.gz",
}


@pytest.fixture(scope="module")
def finished(engine, tmp_path_factory):
    """A folder in which the pipeline has run on the test data."""
    folder = tmp_path_factory.mktemp(engine.__name__)
    outcome = engine(folder, samples=WORKFLOWS / "samples.csv")
    assert outcome.jobs == len(DEFAULT) * len(TEST_SAMPLES) + 1
    return folder


def test_results_equal_direct_runs(finished):
    assert_results_match(finished / "results", TEST_SAMPLES)
    table = read_table(finished / "results")
    assert ",".join(table["lambda"]) == (
        "sample,records,length,ambiguous,gc_fraction,regions,bases_covered,longest_region,"
        "domains_regions,domains_bases_covered,domains_longest_region,"
        "domains_background,domains_rich_share,domains_poor_share"
    )
    assert table["lambda"]["length"] == "48502"
    assert int(table["chrX-slice"]["regions"]) > 0


def test_second_run_starts_no_job(engine, finished):
    before = {path: path.read_bytes() for path in (finished / "results").rglob("*.*")}
    assert engine(finished, samples=WORKFLOWS / "samples.csv").jobs == 0
    assert {path: path.read_bytes() for path in (finished / "results").rglob("*.*")} == before


def test_results_follow_the_options_there_and_back(engine, tmp_path):
    samples = {"lambda": LAMBDA}
    (tmp_path / "s.csv").write_text(f"sample,path\nlambda,{LAMBDA}\n")
    engine(tmp_path, samples="s.csv")
    default = (tmp_path / "results/lambda.bed").read_bytes()

    changed = {
        "regions": "--max-gc 2/5 -l 1k --title 'AT & co'",
        "windows": "--size 250",
        "domains": "",
    }
    engine(tmp_path, samples="s.csv", **settings_for(changed))
    assert (tmp_path / "results/lambda.bed").read_bytes() != default
    assert_results_match(tmp_path / "results", samples, changed)
    assert "Regions (GC ≤ 40%)" in (tmp_path / "results" / TABLE).read_text()

    engine(tmp_path, samples="s.csv")
    assert_results_match(tmp_path / "results", samples)


def test_lists_from_a_file_a_number_for_outdir_and_samples_named_like_commands(engine, tmp_path):
    samples = {"a": LAMBDA, "a.cores": DATA / "contigs.fa", "b.longest": LAMBDA}
    rows = [f"{name},{path}" for name, path in samples.items()]
    (tmp_path / "s.csv").write_text("\n".join(["sample,path", *rows]))
    (tmp_path / "given.yaml").write_text(
        "commands: [longest, regions]\nlongest_args: [-l, 50, --title, it's; long]\nqueue: ours\n"
    )
    flag = "--configfile" if engine is snakemake else "-params-file"
    outcome = engine(tmp_path, flag, "given.yaml", samples="s.csv", outdir="2024")
    commands = {"regions": "", "longest": """-l 50 --title "it's; long" """}
    assert_results_match(tmp_path / "2024", samples, commands)
    assert "gcsweep does not use queue" in outcome.printed
    assert "InputFunctionException" not in outcome.printed


def test_default_run_shows_gcsweeps_warnings_and_not_its_closing_lines(engine, tmp_path):
    (tmp_path / "rich.fa").write_text(">rich\n" + "GGCAT" * 30_000)
    (tmp_path / "s.csv").write_text(f"sample,path\nE. rich,rich.fa\nlambda,{LAMBDA}\n")
    printed = engine(tmp_path, samples="s.csv").printed
    [shown] = [line for line in printed.splitlines() if "gcsweep: " in line]
    assert shown.startswith("E. rich (regions): gcsweep: warning: the input has 60.0% GC")
    assert (tmp_path / "results/E. rich.domains.bed").read_text().startswith("rich\t0\t150000\t")


def test_windows_alone_has_no_table(engine, tmp_path):
    (tmp_path / "s.csv").write_text(f"sample,path\na,{LAMBDA}\n")
    engine(tmp_path, samples="s.csv", commands="windows")
    assert names_in(tmp_path / "results") == {"a.bw"}


def test_spreadsheet_export_with_awkward_names(engine, tmp_path):
    folder = tmp_path / "my genomes (new)"
    folder.mkdir()
    samples = {
        "E. coli K-12": folder / 'it\'s a; touch made & `touch made` "b" #1 ~ 5%!.fa',
        "Größe+1": folder / "-é >x|y\\z.fa",
    }
    bed = folder / "-it's; `touch made` t.bed"
    record = (DATA / "contigs.fa").read_text().split()[0].lstrip(">")
    bed.write_text(f"{record}\t1\t9\n")
    rows = ["Sample;Path;Note;BED;GFF", ";;"]
    for name, path in samples.items():
        shutil.copy(DATA / "contigs.fa", path)
        quoted = path.name.replace('"', '""')
        rows += [f'{name};"{quoted}";a, b;"{bed.name}"', ""]
    beds = dict.fromkeys(samples, bed)
    # Prokka writes the genes and the sequence to one file, which is then both inputs.
    gff = samples["prokka"] = folder / "-it's; `touch made` p.txt"
    gff.write_text("##gff-version 3\nc\t.\tCDS\t2\t7\t.\t+\t0\tID=g\n##FASTA\n>c\nAGGCATTA\n")
    rows.append(f'prokka;"{gff.name}";;;"{gff.name}"')
    (folder / "the sheet.csv").write_bytes("\r\n".join(rows).encode("utf-8-sig"))

    commands = {**DEFAULT, "measure": "", "strata": ""}
    sheet = "my genomes (new)/the sheet.csv"
    engine(tmp_path, samples=sheet, outdir="my results", **settings_for(commands))
    assert_results_match(tmp_path / "my results", samples, commands, beds, {"prokka": gff})
    assert not list(tmp_path.rglob("made*"))


def test_faults_in_the_sheet_are_named_before_any_job(engine, tmp_path):
    for name in ("a.fa", "{b}.fa"):
        shutil.copy(DATA / "contigs.fa", tmp_path / name)
    (tmp_path / "e.fa").touch()
    (tmp_path / "s.csv").write_text("sample,path\na,a.fa\na,a.fa\nc,gone.fa\nd,{b}.fa\ne,e.fa\n")
    outcome = engine(tmp_path, samples="s.csv", succeeds=False)
    assert "s.csv, line 3: duplicate sample 'a', first on line 2" in outcome.printed
    assert f"s.csv, line 4: no such file: {tmp_path / 'gone.fa'}" in outcome.printed
    assert "s.csv, line 5: this engine cannot take '{' in a path" in outcome.printed
    assert f"s.csv, line 6: {tmp_path / 'e.fa'} is empty" in outcome.printed
    assert outcome.jobs == 0
    assert not (tmp_path / "results").exists()


def test_no_sheet_is_an_error(engine, tmp_path):
    assert "no sample sheet" in engine(tmp_path, outdir="out", succeeds=False).printed


def test_near_miss_of_a_setting_is_an_error(engine, tmp_path):
    typed = {"samples": WORKFLOWS / "samples.csv", "regions-args": "--min-gc 70%"}
    outcome = engine(tmp_path, succeeds=False, **typed)
    meant = "config key regions_args" if engine is snakemake else "--regions_args"
    assert f"is not a setting; did you mean {meant}?" in outcome.printed
    assert outcome.jobs == 0


def test_corrupt_sample_fails_the_run_until_it_is_mended(engine, tmp_path):
    samples = {"cut": tmp_path / "cut.fa.gz", "good": LAMBDA, "fine": DATA / "contigs.fa"}
    whole = (DATA / "chrX-slice.fa.gz").read_bytes()
    samples["cut"].write_bytes(whole[: len(whole) // 2])
    rows = [f"{name},{path}" for name, path in samples.items()]
    (tmp_path / "s.csv").write_text("\n".join(["sample,path", *rows]))
    of_good_samples = file_names(["good", "fine"], DEFAULT)

    flag = "--keep-going" if engine is snakemake else "--keep_going"
    outcome = engine(tmp_path, flag, samples="s.csv", succeeds=False)
    assert names_in(tmp_path / "results") == of_good_samples
    named = (
        "logs/gcsweep/cut.regions.log (check log" if engine is snakemake else "(cut)` terminated"
    )
    assert named in outcome.printed
    logs = [*tmp_path.glob("logs/gcsweep/cut.*.log"), *tmp_path.glob("work/*/*/.command.err")]
    assert any("cut.fa.gz" in log.read_text() for log in logs), outcome.printed

    engine(tmp_path, samples="s.csv", succeeds=False)
    assert names_in(tmp_path / "results") == of_good_samples

    samples["cut"].write_bytes(whole)
    flag = "--keep-going" if engine is snakemake else "--keep_going=true"
    assert engine(tmp_path, flag, samples="s.csv").jobs == len(DEFAULT) + 1
    assert_results_match(tmp_path / "results", samples)

    # The table of the run that succeeded must not outlast a run that fails.
    samples["cut"].write_bytes(whole[: len(whole) // 3])
    engine(tmp_path, samples="s.csv", succeeds=False)
    assert of_good_samples <= names_in(tmp_path / "results")
    assert TABLE not in names_in(tmp_path / "results")
