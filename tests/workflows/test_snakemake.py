"""What only the Snakemake workflow has: lint, config, resources and imports."""

import re
import shutil

import pytest
from direct import DEFAULT, TABLE, assert_command_matches, assert_results_match
from engines import DATA, LAMBDA, SNAKEFILE, WORKFLOWS, run, snakemake

OWN_RULE = """
rule mine:
    output: touch("mine.txt")
"""


def module(name, **config):
    return f"""
module {name}:
    snakefile: {str(SNAKEFILE)!r}
    config: {config!r}
"""


@pytest.fixture
def project(tmp_path):
    (tmp_path / "s.csv").write_text(f"sample,path\na,{LAMBDA}\n")
    return tmp_path


def test_lint_is_clean(tmp_path):
    sheet = f"samples={WORKFLOWS / 'samples.csv'}"
    printed = run(tmp_path, "snakemake", "-s", SNAKEFILE, "--lint", "--config", sheet)
    assert "your workflow is in a good condition" in printed


def test_its_own_config_runs_the_test_data(tmp_path):
    shutil.copytree(WORKFLOWS, tmp_path / "workflows", ignore=shutil.ignore_patterns("results"))
    (tmp_path / "test-data").symlink_to(DATA)
    run(tmp_path / "workflows/snakemake", "snakemake", "--cores", "2")
    assert len(list(tmp_path.glob("workflows/snakemake/results/*.bed"))) == 8


@pytest.mark.parametrize("outdir", ["2024_01", "1.10"])
def test_outdir_stays_as_it_was_typed(project, outdir):
    plan = snakemake(project, "--dry-run", samples="s.csv", outdir=outdir)
    assert f"output: {outdir}/a.bed" in plan.printed


def test_a_projects_config_gives_settings_and_its_misspelt_ones_are_refused(project):
    config = project / "config/config.yaml"
    config.parent.mkdir()
    config.write_text("samples: s.csv\noutdir: 2024-01-15\nout_dir: theirs\n")
    assert "output: 2024-01-15/a.bed" in snakemake(project, "--dry-run", commands="regions").printed
    config.write_text("region_args: -l 5\n")
    printed = snakemake(project, samples="s.csv", succeeds=False).printed
    assert "did you mean config key regions_args?" in printed
    assert len(printed.splitlines()) < 10


def test_memory_follows_the_input(tmp_path):
    sizes = {"a.fa": 100e6, "b.fa.gz": 100e6, "c.fq.gz": 1e9, "d.2bit": 100e6, "t.bed": 100e6}
    for name, size in sizes.items():
        with (tmp_path / name).open("wb") as sparse:
            sparse.truncate(int(size))
    (tmp_path / "s.csv").write_text("sample,path,bed\na,a.fa,t.bed\nb,b.fa.gz\nc,c.fq.gz\nd,d.2bit")
    settings = {"longest_args": "--exact-gc 0.5", "cores_sequences": "true"}
    commands = "regions,longest,measure,strata,cores"
    plan = snakemake(tmp_path, "--dry-run", samples="s.csv", commands=commands, **settings)
    jobs = re.findall(r"log: logs/gcsweep/(\w\.\w+)\.log.*?\bmem_mb=(\d+)", plan.printed, re.S)
    asked = {job: int(megabytes) - 1032 for job, megabytes in jobs}
    assert [asked[f"{sample}.regions"] for sample in "abcd"] == [50, 250, 1000, 200]
    assert [asked[f"a.{command}"] for command in ("longest", "measure", "strata")] == [400, 50, 100]
    assert asked["a.cores"] == 150


@pytest.mark.parametrize(
    ("layout", "made"),
    [
        ("{own}{ours}", {"mine.txt"}),
        ("{ours}{own}", {"mine.txt"}),
        ("{ours}", {"results", "logs"}),
    ],
)
def test_an_import_leaves_the_default_target_alone(project, layout, made):
    ours = module("gc", samples="s.csv") + "use rule * from gc as gc_*\n"
    (project / "Snakefile").write_text(layout.format(own=OWN_RULE, ours=ours))
    run(project, "snakemake", "--cores", "2")
    assert {path.name for path in project.glob("[!.]*")} == made | {"Snakefile", "s.csv"}


def test_an_import_leaves_a_projects_own_plot_alone(project):
    own = 'rule plot:\n output: touch("results/{sample}.plot.svg")\n'
    (project / "Snakefile").write_text(module("gc", samples="s.csv") + "use rule * from gc\n" + own)
    run(project, "snakemake", "--cores", "2", "results/a.plot.svg")
    assert (project / "results/a.plot.svg").read_bytes() == b""


def test_two_imports_keep_their_own_results_and_logs(project):
    options = {"gc": "--min-gc 55%", "at": "--max-gc 40%"}
    outdirs = {"gc": "results", "at": "results/at"}
    text = ""
    for name in options:
        text += module(name, samples="s.csv", outdir=outdirs[name], regions_args=options[name])
        text += f"use rule * from {name} as {name}_*\n"
    (project / "Snakefile").write_text(
        text + "rule all:\n input: rules.gc_all.input, rules.at_all.input"
    )
    assert "Exception" not in run(project, "snakemake", "--cores", "2")

    (project / "results/at").rename(project / "at")
    for name, folder in (("gc", "results"), ("at", "at")):
        assert_results_match(project / folder, {"a": LAMBDA}, {**DEFAULT, "regions": options[name]})
    logs = {path.name: path.read_text() for path in project.glob("logs/gcsweep/*")}
    assert len(logs) == 8
    assert logs["a.gc_regions.log"] != logs["a.at_regions.log"]
    assert logs["a.gc_regions.log"].startswith(f"gcsweep regions {LAMBDA} --min-gc 55% ")


def test_options_are_text_or_a_list_and_stay_text(tmp_path):
    title = "it's; $(touch made)"
    text = f'--min-gc 55% --title "{title}" -q'
    forms = {
        "text": (repr(text), text),
        "list": (repr(["--min-gc", 0.55, "--title", title, "-q"]), text),
        "function": (f"lambda wildcards: {text!r}", text),
        "one_word": (repr(["--track=two words"]), "--track='two words'"),
        "nothing": ('""', ""),
    }
    rules = ""
    for name, (value, _) in forms.items():
        rules += f"""{module(name, outdir=name)}
use rule regions from {name} as {name}_regions with:
    input: {str(LAMBDA)!r}
    params: options={value}
"""
    (tmp_path / "Snakefile").write_text(rules)
    # With no sheet, a name that ends like a command's is still a sample's.
    run(tmp_path, "snakemake", "--cores", "2", *(f"{name}/a.longest.bed" for name in forms))
    for name, (_, options) in forms.items():
        assert_command_matches(tmp_path / name, "a.longest", [LAMBDA], "regions", options)
    assert not (tmp_path / "made").exists()


def test_a_failure_in_an_import_removes_its_table_and_other_jobs_do_not(project):
    ours = module("gc", samples="s.csv", theirs=1) + "    skip_validation: True\n"
    (project / "Snakefile").write_text(ours + "use rule * from gc as gc_*\n")
    table = project / "results" / TABLE
    table.parent.mkdir()
    table.write_text("of an earlier run")
    # Neither of these has a summary in the table.
    run(project, "snakemake", "--cores", "2", "results/a.bw", "results/a.cores.bed")
    assert table.exists()

    (project / "cut.fa.gz").write_bytes(LAMBDA.read_bytes()[:5000])
    (project / "s.csv").write_text("sample,path\na,cut.fa.gz\n")
    run(project, "snakemake", "--cores", "1", succeeds=False)
    assert not table.exists()


def test_single_rules_on_made_files_are_not_ambiguous_in_either_order(tmp_path):
    text = module("gc")
    for command in ("cores", "regions", "measure"):
        text += f"use rule {command} from gc as my_{command} with:\n input: 'made/{{sample}}.gz'\n"
    text += f"rule make:\n output: 'made/{{sample}}.gz'\n shell: \"cp '{LAMBDA}' {{output}}\"\n"
    (tmp_path / "Snakefile").write_text(text)
    targets = ("results/a.cores.bed", "results/a.measure.report.html", "results/a.bed")
    run(tmp_path, "snakemake", "--cores", "2", *targets)
    assert [path.name for path in (tmp_path / "made").iterdir()] == ["a.gz"]
    for command in ("cores", "regions", "measure"):
        assert_command_matches(tmp_path / "results", "a", [tmp_path / "made/a.gz"], command)


def test_an_imported_rule_writes_the_outputs_that_it_is_given(project):
    slice_, genes = DATA / "chrX-slice.fa.gz", DATA / "chrX-genes.gtf"
    rules = {
        "unnamed": ("regions", '"unnamed/{sample}.bed"'),
        "renamed": ("cores", 'table="renamed/{sample}.tsv", fasta="renamed/{sample}.fa"'),
        "figure": ("plot", '"figure/{sample}.pdf"'),
        "folder": ("strata", 'directory("folder/{sample}")'),
        "marked": ("regions", 'done=touch("marked/{sample}.done"), bed="marked/{sample}.bed"'),
        "two": ("cores", '"two/{sample}.bed", "two/{sample}.json"'),
    }
    # With a sheet, the rule also looks for a summary that the table is made from.
    text = module("gc", samples="s.csv", commands="regions,cores,plot")
    for name, (command, output) in rules.items():
        annotation = f", annotation='{genes}'" * (name in ("renamed", "figure"))
        text += f"use rule {command} from gc as {name} with:\n"
        text += f"    input: '{slice_}'{annotation}\n    output: {output}\n"
    (project / "Snakefile").write_text(text)
    targets = ("unnamed/a.bed", "renamed/a.tsv", "figure/a.pdf", "folder/a", "marked/a.bed")
    printed = run(project, "snakemake", "--cores", "2", *targets)
    assert "--title" not in printed

    run(project, "gcsweep", "regions", slice_, "-o", "a.bed")
    listing = (slice_, "--annotation", genes)
    run(project, "gcsweep", "cores", *listing, "-o", "a.tsv", "--sequences", "a.fa")
    run(project, "gcsweep", "plot", *listing, "-o", "a.pdf", "--title=a")
    for made in ("unnamed/a.bed", "renamed/a.tsv", "renamed/a.fa", "figure/a.pdf", "marked/a.bed"):
        assert (project / made).read_bytes() == (project / made.split("/")[1]).read_bytes()
    assert (project / "folder/a/a-gc-stratifications.tsv").exists()

    printed = run(project, "snakemake", "--cores", "2", "two/a.bed", succeeds=False)
    assert "rule two must have one output for its result, but has 2. Name any others" in printed


def test_memory_follows_a_rules_own_options(tmp_path):
    with (tmp_path / "a.fa").open("wb") as sparse:
        sparse.truncate(100_000_000)
    forms = {
        "text": ("'--exact-gc 0.5'", 400),
        "list": ("['--exact-gc', 0.5]", 400),
        "function": ("lambda wildcards, input: '--exact-gc=1/2' * (input[0] == 'a.fa')", 400),
        "unknowable": ("lambda wildcards, output: ''", 400),
        "plain": ("lambda wildcards: '--min-gc 0.5'", 50),
    }
    text = module("gc", regions_args="--min-gc 0.7")
    for name, (value, _) in forms.items():
        text += f"""
use rule regions from gc as {name} with:
    input: "a.fa"
    output: bed="{name}/{{sample}}.bed"
    params: options={value}
"""
    (tmp_path / "Snakefile").write_text(text)
    printed = run(tmp_path, "snakemake", "-n", "--cores", "2", *(f"{n}/a.bed" for n in forms))
    jobs = re.findall(r"^rule (\w+):.*?\bmem_mb=(\d+)", printed, re.M | re.S)
    asked = {name: int(megabytes) - 1032 for name, megabytes in jobs}
    assert asked == {name: megabytes for name, (_, megabytes) in forms.items()}
