"""The table across samples, from summaries that gcsweep writes for sequences with known answers."""

import sys

import pytest
from engines import WORKFLOWS, run

GATHER = (sys.executable, WORKFLOWS / "scripts/sample_table.py")


def summarise(folder, name, fasta):
    (folder / "in.fa").write_text(fasta)
    summary = f"{name}.summary.json"
    run(folder, "gcsweep", "regions", "in.fa", "--min-gc", "1", "-l", "2", "--summary", summary)
    return summary


def test_rows_are_sorted_and_missing_values_are_empty(tmp_path):
    summaries = [
        summarise(tmp_path, "rich", ">a\nAGGGGTNNCC\n>b\nAT\n"),
        summarise(tmp_path, "gap", ">a\nNNN\n"),
        summarise(tmp_path, "poor", ">a\nATAT\n"),
    ]
    lines = run(tmp_path, *GATHER, *summaries).splitlines()
    assert [line.replace("\t", ",") for line in lines if not line.startswith("#")] == [
        "sample,records,length,ambiguous,gc_fraction,regions,bases_covered,longest_region",
        "gap,1,3,3,,0,0,",
        "poor,1,4,0,0.000000,0,0,",
        "rich,2,12,2,0.600000,2,6,4",
    ]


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
