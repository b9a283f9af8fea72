"""The table across samples, from summaries that gcsweep writes for sequences with known answers."""

import sys

import pytest
from engines import LAMBDA, WORKFLOWS, run

GATHER = (sys.executable, WORKFLOWS / "scripts/sample_table.py")


def summarise(folder, name, fasta, command="regions", *options):
    (folder / "in.fa").write_text(fasta)
    summary = f"{name}.summary.json"
    search = ("--min-gc", "1", "-l", "2", *options)
    run(folder, "gcsweep", command, "in.fa", *search, "--summary", summary)
    return summary


def gather(folder, summaries):
    lines = run(folder, *GATHER, *summaries).splitlines()
    return [line.replace("\t", ",") for line in lines if not line.startswith("#")]


def test_rows_are_sorted_and_missing_values_are_empty(tmp_path):
    summaries = [
        summarise(tmp_path, "rich", ">a\nAGGGGTNNCC\n>b\nAT\n"),
        summarise(tmp_path, "gap", ">a\nNNN\n"),
        summarise(tmp_path, "poor", ">a\nATAT\n"),
    ]
    assert gather(tmp_path, summaries) == [
        "sample,records,length,ambiguous,gc_fraction,regions,bases_covered,longest_region",
        "gap,1,3,3,,0,0,",
        "poor,1,4,0,0.000000,0,0,",
        "rich,2,12,2,0.600000,2,6,4",
    ]


def test_each_command_adds_its_columns_and_regions_describes_the_sequence(tmp_path):
    fasta = ">a\nAGGGGTccc\n"
    summaries = [
        summarise(tmp_path, "a.longest", fasta, "longest", "--mask-lowercase"),
        summarise(tmp_path, "a", fasta),
        summarise(tmp_path, "a.cores", ">a\nGGA\n"),
    ]
    assert gather(tmp_path, summaries) == [
        "sample,records,length,ambiguous,gc_fraction,regions,bases_covered,longest_region,"
        "longest_regions,longest_bases_covered,longest_longest_region",
        "a,1,9,0,0.777778,2,7,4,1,4,4",
        "a.cores,1,3,0,0.666667,1,2,2,,,",
    ]


@pytest.mark.parametrize(
    ("words", "title"),
    [
        ("regions", "Regions (GC ≥ 60%)"),
        ("regions --min-gc 0.425 --max-gc 1/2", "Regions (GC ≥ 42.5% and GC ≤ 50%)"),
        ("longest --exact-gc 1/3", "longest: Regions (GC = 1/3)"),
        ("cores", "cores: Regions (GC > 60%)"),
        ("cores --max-gc 0.4", "cores: Regions (GC < 40%)"),
        ("islands", "islands: Regions (GC > 50% and CpG ratio > 0.6)"),
        ("domains --contrast 0.04", "domains: Regions (contrast 4% and penalty 25)"),
        ("measure", "measure: Regions"),
    ],
)
def test_the_count_is_titled_with_its_threshold(tmp_path, words, title):
    command, *options = words.split()
    summary = f"a.{command}.summary.json"
    run(tmp_path, "gcsweep", command, LAMBDA, *options, "--summary", summary)
    assert f'"title": "{title}"' in run(tmp_path, *GATHER, summary)


def test_domains_adds_the_background_and_the_shares_of_rich_and_poor(tmp_path):
    even = "ACGT" * 2000
    fastas = {"a": even + "GGCC" * 250 + even + "ATAT" * 750, "gap": "NNNN"}
    for name, bases in fastas.items():
        (tmp_path / "in.fa").write_text(f">x\n{bases}\n")
        run(tmp_path, "gcsweep", "domains", "in.fa", "--summary", f"{name}.domains.summary.json")
    lines = gather(tmp_path, [f"{name}.domains.summary.json" for name in fastas])
    assert [line.split(",")[-3:] for line in lines] == [
        ["domains_background", "domains_rich_share", "domains_poor_share"],
        ["0.500000", "0.050000", "0.150000"],
        ["", "", ""],
    ]

    (tmp_path / "in.fa").write_text(f">x\n{fastas['a']}\n")
    summary = "a.domains.summary.json"
    run(tmp_path, "gcsweep", "domains", "in.fa", "--class", "poor", "--summary", summary)
    assert gather(tmp_path, [summary])[1].endswith(",0.500000,,0.150000")


def test_thresholds_that_differ_between_samples_get_a_column(tmp_path):
    for name, option in (("a", "--min-gc=55%"), ("b", "--max-gc=40%")):
        run(tmp_path, "gcsweep", "regions", LAMBDA, option, "--summary", f"{name}.summary.json")
    lines = gather(tmp_path, ["a.summary.json", "b.summary.json"])
    assert [line.split(",")[-1] for line in lines] == ["threshold", "GC ≥ 55%", "GC ≤ 40%"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"format": "gcsweep-su', "not a gcsweep summary"),
        ("[]", "not a gcsweep summary"),
        (
            '{"format": "gcsweep-summary", "format_version": 1}',
            "not a gcsweep summary: no 'totals'",
        ),
        ('{"format": "gcsweep-summary", "format_version": 2}', "not version 1"),
    ],
)
def test_other_files_are_refused(tmp_path, content, message):
    (tmp_path / "a.summary.json").write_text(content)
    printed = run(tmp_path, *GATHER, "a.summary.json", succeeds=False)
    assert printed.startswith(f"a.summary.json: {message}")
