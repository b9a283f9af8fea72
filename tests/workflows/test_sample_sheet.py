"""The sample-sheet reader, on sheets as people save them and on sheets with faults."""

import bz2
import gzip
import lzma

import pytest
from engines import WORKFLOWS, plan

FASTA = b">a\nACGT\n"
PLAIN = "sample,path\nb,b.fa\nKöln 1,my data/a.fa\n"


@pytest.fixture
def read(tmp_path):
    """Read a sheet that lies outside the current folder. Return a column, or the faults."""
    (tmp_path / "my data").mkdir()
    for name in ("b.fa", "my data/a.fa", "c,d.fa", "e$f.fa"):
        (tmp_path / name).write_bytes(FASTA)
    (tmp_path / "link.fa").symlink_to("e$f.fa")

    def read(content, column="path", **settings):
        sheet = tmp_path / "s.csv"
        sheet.write_bytes(content if isinstance(content, bytes) else content.encode())
        planned = plan(WORKFLOWS, "nextflow", samples=str(sheet), **settings)
        if isinstance(planned, str):
            return planned
        return {name: sample[column] for name, sample in planned["samples"].items()}

    return read


SAVED_FORMS = {
    "plain": PLAIN,
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "UTF-16 with tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "UTF-32": PLAIN.encode("utf-32"),
    "CRLF": PLAIN.replace("\n", "\r\n"),
    "CR": PLAIN.replace("\n", "\r"),
    "no last newline": PLAIN.rstrip(),
    "blank rows": "\n,\n" + PLAIN.replace("\n", "\n\n , \n"),
    "semicolons": PLAIN.replace(",", ";"),
    "separator line": "sep=;\n" + PLAIN.replace(",", ";"),
    "title": "Genomes, batch 2\n" + PLAIN,
    "padding": PLAIN.replace(",", " , ").replace("\n", "\u00a0\n"),
    "empty last column": PLAIN.replace("\n", ",\n"),
    "decomposed accent": PLAIN.replace("ö", "o\u0308"),
    "quotes": '"sample", "path"\n"b" , "b.fa"\n"Köln 1","my data/a.fa"\n',
    "other columns": 'PATH,note,Sample\nb.fa,"two\nlines; here",b\nmy data/a.fa,,Köln 1\n',
    "nf-core's headings": PLAIN.replace("path", "fasta"),
    "id and fastq": PLAIN.replace("sample,path", "id,fastq"),
    "path before fasta": "id,fasta,sample,path\n1,yes,b,b.fa\n2,no,Köln 1,my data/a.fa\n",
    "a bed column that measure does not need": PLAIN.replace("h\n", "h,bed\n")[:-1] + ",later",
    "code page in a note": PLAIN.replace("path", "path,note").encode()[:-1] + b",caf\xe9\n",
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_saved_forms_give_the_same_samples(read, tmp_path, form):
    assert list(read(SAVED_FORMS[form]).items()) == [
        ("b", str(tmp_path / "b.fa")),
        ("Köln 1", str(tmp_path / "my data/a.fa")),
    ]


def test_names_stay_text_and_paths_may_be_absolute_or_in_the_home(read, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "my data"))
    assert read(f"sample;path\n007;c,d.fa\nNA;{tmp_path}/b.fa\n1e3;~/a.fa\n") == {
        "007": str(tmp_path / "c,d.fa"),
        "NA": str(tmp_path / "b.fa"),
        "1e3": str(tmp_path / "my data/a.fa"),
    }


@pytest.mark.parametrize(("typed", "stored"), [("\u00f6", "o\u0308"), ("o\u0308", "\u00f6")])
def test_a_file_is_found_however_its_accents_are_spelled(read, tmp_path, typed, stored):
    (tmp_path / stored).write_bytes(FASTA)
    assert (tmp_path / stored).samefile(read(f"sample,path\na,{typed}\n")["a"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no header with the columns 'sample' and 'path'"),
        ("sample,file\nb,b.fa\n", "no header with the columns"),
        ("sample,path\n\n", "no samples below the header"),
        ("sample,path,path\nb,b.fa,b.fa\n", "exactly one 'path' column"),
        ("sample,path\nb,b.fa\n\nB,b.fa\n", "line 4: duplicate sample 'B', first on line 2"),
        ("sample,path\n,b.fa\n", "line 2: the sample name is empty"),
        ("sample,path\nb\n", "line 2: the path is empty"),
        ("sample,path\n../b,b.fa\n", "line 2: sample name '../b' must start with"),
        ("sample,path\na$(b),b.fa\n", "line 2: sample name 'a$(b)' must start with"),
        (f"sample,path\n{'x' * 201},b.fa\n", "line 2: the sample name is longer than 200"),
        ("sample,path\nb,gone.fa\n", "line 2: no such file"),
        ("sample,path\nb,my data\n", "my data is a folder"),
        ("sample,path\nb,s3://bucket/b.fa\n", "line 2: s3://bucket/b.fa is a URL"),
        ("sample,path\nb,e$f.fa\n", "line 2: this engine cannot take '$'"),
        ("sample,path\nb,link.fa\n", "line 2: this engine cannot take '$'"),
        ("sample,path\nb,b.fa,c.fa\n", "line 2: more cells than the header"),
        ('sample,path,note\nb,b.fa,"open\nc,b.fa,\n', "line 2: a quote is not closed"),
        (PLAIN.encode("cp1252"), "line 3: the sample name is not UTF-8"),
        (PLAIN.encode("utf-16-le"), "UTF-16 with no byte-order mark"),
        (PLAIN.encode("utf-16")[:-1], "broken utf-16"),
        (b"PK\x03\x04\x14\x00", "this is a workbook"),
    ],
)
def test_faults_are_named(read, tmp_path, content, message):
    printed = read(content)
    assert printed.startswith(str(tmp_path / "s.csv"))
    assert message in printed


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("text", [b"", b"\r\n \n"])
def test_a_genome_that_holds_nothing_is_refused(read, tmp_path, pack, text):
    (tmp_path / "e").write_bytes(pack(text))
    assert f"line 2: {tmp_path / 'e'} is empty" in read("sample,path\ne,e\n")
    (tmp_path / "e").write_bytes(pack(text + FASTA))
    assert read("sample,path\ne,e\n") == {"e": str(tmp_path / "e")}


def test_an_empty_zstd_file_is_refused_and_a_damaged_file_is_left_to_gcsweep(read, tmp_path):
    (tmp_path / "e").write_bytes(bytes.fromhex("28b52ffd 2400 010000 99e9d851"))
    assert "is empty" in read("sample,path\ne,e\n")
    (tmp_path / "e").write_bytes(gzip.compress(FASTA)[:12])
    assert read("sample,path\ne,e\n") == {"e": str(tmp_path / "e")}


def test_bed_files_are_checked_when_measure_runs(read, tmp_path):
    sheet = "sample,path,bed\na,b.fa,t.bed\nb,b.fa,\n"
    assert f"line 2: no such file: {tmp_path / 't.bed'}" in read(sheet, commands="measure")
    (tmp_path / "t.bed").write_text("a\t0\t1\n")
    assert read(sheet, "bed", commands="measure") == {"a": str(tmp_path / "t.bed"), "b": None}


def test_a_sample_has_a_gff_or_a_bed_file_but_not_both(read, tmp_path):
    sheet = "sample,path,bed,gff\na,b.fa,,g.gff\nb,b.fa,b.fa,\n"
    assert f"line 2: no such file: {tmp_path / 'g.gff'}" in read(sheet, commands="measure")
    (tmp_path / "g.gff").write_text("##gff-version 3\n")
    assert read(sheet, "gff", commands="measure") == {"a": str(tmp_path / "g.gff"), "b": None}
    sheet += "c,b.fa,b.fa,g.gff\n"
    assert "line 4: both bed and gff are given" in read(sheet, commands="measure")
    assert list(read(sheet)) == ["a", "b", "c"]
    # With a use for each, measure takes the intervals, and plot the genes.
    files = [read(sheet, key, commands="measure,plot")["c"] for key in ("bed", "gff", "annotation")]
    assert files == [str(tmp_path / "b.fa"), None, str(tmp_path / "g.gff")]


@pytest.mark.parametrize("settings", [{"commands": "plot"}, {"domains_args": "--genes"}])
def test_gff_is_checked_when_it_is_an_annotation(read, tmp_path, settings):
    sheet = "sample,path,bed,gff\na,b.fa,unused,g.gff\n"
    assert read(sheet, **settings).endswith(f"line 2: no such file: {tmp_path / 'g.gff'}\n")
    assert list(read(sheet)) == ["a"]


def test_default_run_leaves_out_domains_only_where_it_would_fail(tmp_path):
    for name, size in (("few.fq.gz", 1e6), ("many.FASTQ.gz", 1e9), ("genome.fa", 1e9)):
        with (tmp_path / name).open("wb") as sparse:
            sparse.truncate(int(size))
    sheet = "sample,path\na,few.fq.gz\nb,many.FASTQ.gz\nc,genome.fa\n"
    (tmp_path / "s.csv").write_text(sheet)
    named = plan(tmp_path, "snakemake", samples="s.csv", commands="regions,windows,domains")
    assert all("domains" in sample["run"] for sample in named["samples"].values())
    bits = plan(tmp_path, "nextflow", samples="s.csv", regions_args="--input-format bits")
    assert bits["samples"]["a"]["run"] == ["regions", "windows"]
    (tmp_path / "s.csv").write_text(sheet + "c.domains,genome.fa")
    planned = plan(tmp_path, "snakemake", samples="s.csv")
    with_domains = [
        name for name, sample in planned["samples"].items() if "domains" in sample["run"]
    ]
    assert with_domains == ["a", "c.domains"]
    assert [warning.split(",")[0] for warning in planned["warnings"]] == [
        f"domains is left out for sample '{name}'" for name in "bc"
    ]


@pytest.mark.parametrize("column", ["bed", "gff"])
@pytest.mark.parametrize("name", ["a.bed", "A.cores.bed", "a.strata/band.bed.gz"])
@pytest.mark.parametrize("cell", ["{}", "link.bed"])
def test_an_input_that_a_result_would_replace_is_refused(read, tmp_path, name, cell, column):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("a\t0\t1\n")
    (tmp_path / "link.bed").symlink_to(name)
    sheet = f"sample,path,{column}\na,b.fa,{cell.format(name)}\n"
    faults = read(sheet, commands="measure", outdir=str(tmp_path))
    assert f"line 2: a result would replace {tmp_path / cell.format(name)}" in faults
    assert list(read(sheet, commands="measure", outdir=str(tmp_path / "out"))) == ["a"]


def test_samples_whose_files_would_have_one_name_are_refused(read):
    sheet = "sample,path\nA.cores,b.fa\na,b.fa\na.regions,b.fa\n"
    assert list(read(sheet)) == ["A.cores", "a", "a.regions"]
    for commands in ("regions,cores", "cores"):
        fault = "line 2: sample 'A.cores' would share its files with the cores of sample 'a'"
        assert fault in read(sheet, commands=commands)
    sheet = "sample,path\na,b.fa\na.domains,b.fa\n"
    assert "would share its files" in read(sheet, commands="domains", domains_format="bigwig")


def test_genes_that_would_make_a_job_fail_are_refused(read, tmp_path):
    (tmp_path / "my data/b.fa").write_text("##gff-version 3\n")
    sheet = "sample,path,gff\na,b.fa,my data/b.fa\n"
    assert "are both called b.fa" in read(sheet, domains_args="--genes")
    assert list(read(sheet, commands="plot,measure")) == ["a"]
    assert "unset measure_sequences" in read(sheet, commands="measure", measure_sequences="true")
