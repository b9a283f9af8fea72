"""The sample-sheet reader, on sheets as people save them and on sheets with faults."""

import json
import sys

import pytest
from engines import WORKFLOWS, run

PLAIN = "sample,path\nb,b.fa\nKöln 1,my data/a.fa\n"


@pytest.fixture
def read(tmp_path):
    """Read a sheet that lies in another folder than the current one."""
    (tmp_path / "my data").mkdir()
    for name in ("b.fa", "my data/a.fa", "c,d.fa", "e$f.fa"):
        (tmp_path / name).touch()
    (tmp_path / "link.fa").symlink_to("e$f.fa")

    def read(content, succeeds=True):
        sheet = tmp_path / "s.csv"
        sheet.write_bytes(content if isinstance(content, bytes) else content.encode())
        script = WORKFLOWS / "scripts/sample_sheet.py"
        return run(WORKFLOWS, sys.executable, script, "--refuse=$", sheet, succeeds=succeeds)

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
    "code page in a note": PLAIN.replace("path", "path,note").encode()[:-1] + b",caf\xe9\n",
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_saved_forms_give_the_same_samples(read, tmp_path, form):
    assert list(json.loads(read(SAVED_FORMS[form])).items()) == [
        ("b", str(tmp_path / "b.fa")),
        ("Köln 1", str(tmp_path / "my data/a.fa")),
    ]


def test_names_stay_text_and_paths_may_be_absolute_or_in_the_home(read, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "my data"))
    assert json.loads(read(f"sample;path\n007;c,d.fa\nNA;{tmp_path}/b.fa\n1e3;~/a.fa\n")) == {
        "007": str(tmp_path / "c,d.fa"),
        "NA": str(tmp_path / "b.fa"),
        "1e3": str(tmp_path / "my data/a.fa"),
    }


@pytest.mark.parametrize(("typed", "stored"), [("\u00f6", "o\u0308"), ("o\u0308", "\u00f6")])
def test_a_file_is_found_however_its_accents_are_spelled(read, tmp_path, typed, stored):
    (tmp_path / stored).touch()
    assert (tmp_path / stored).samefile(json.loads(read(f"sample,path\na,{typed}\n"))["a"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no header with the columns 'sample' and 'path'"),
        ("sample,fasta\nb,b.fa\n", "no header with the columns"),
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
    printed = read(content, succeeds=False)
    assert printed.startswith(str(tmp_path / "s.csv"))
    assert message in printed
