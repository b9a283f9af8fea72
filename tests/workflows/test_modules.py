"""The Nextflow modules: each copied alone, against their template, and under nf-core's linter."""

import re
import shutil
import sys

import pytest
import yaml
from direct import EVERY_COMMAND, assert_command_matches
from engines import DATA, LAMBDA, PIPELINE, REPO, SLICE_GTF, run

MODULES = PIPELINE / "modules/gcsweep"


def files_in(folder):
    return {path.relative_to(folder): path.read_text() for path in folder.glob("*/*")}


def test_modules_are_what_the_template_gives(tmp_path):
    run(tmp_path, sys.executable, "-B", PIPELINE / "modules/template/generate.py", tmp_path)
    assert files_in(MODULES) == files_in(tmp_path)


def test_each_module_alone_takes_a_prefix_and_several_files_and_reports_the_version(tmp_path):
    name = "-both's; x"
    sources = [LAMBDA, DATA / "chrX-slice.fa.gz"]
    files = ", ".join(f"file('{source}')" for source in sources)
    includes, calls, config = [], [], [f'process.ext.prefix = "{name}"']
    for command, options in EVERY_COMMAND.items():
        process = f"GCSWEEP_{command.upper()}"
        shutil.copytree(MODULES / command, tmp_path / f"for_{command}/module", symlinks=True)
        includes.append(f"include {{ {process} }} from './for_{command}/module/main'")
        bed = ", []" if command in ("measure", "plot") else ""
        calls.append(f'{process}(channel.of([[id: "{name}"], [{files}]{bed}]))')
        config.append(f"process {{ withName: {process} {{ ext.args = '{options}' }} }}")
    # With no word from the meta map, the name tells an annotation from a BED file.
    genes = tmp_path / "genes.GTF"
    genes.write_text(SLICE_GTF)
    includes.append("include { GCSWEEP_MEASURE as GENES } from './for_measure/module/main'")
    calls.append(f"GENES(channel.of([[id: 'genes'], [{files}], file('{genes}')]))")
    config.append("process { withName: GENES { ext.prefix = 'genes'; ext.args = '' } }")
    includes.append("include { GCSWEEP_CORES as LISTED } from './for_cores/module/main'")
    calls.append(f"LISTED(channel.of([[id: 'listed'], [{files}, file('{genes}')]]))")
    calls.append("LISTED.out.fasta.view { _meta, fasta -> 'emitted ' + fasta.name }")
    words = "ext.args = ''; ext.args3 = 'annotation csv.gz sequences'"
    config.append(f"process {{ withName: LISTED {{ ext.prefix = 'listed'; {words} }} }}")
    config.append("process.beforeScript = 'touch stray.tsv stray.bed.gz'")
    config.append("process.publishDir = 'results'")
    calls.append("channel.topic('versions').view { fields -> fields.join(' ') }")
    (tmp_path / "nextflow.config").write_text("\n".join(config))
    (tmp_path / "main.nf").write_text("\n".join([*includes, "workflow {", *calls, "}"]))

    printed = run(tmp_path, "nextflow", "run", "main.nf")
    version = run(tmp_path, "gcsweep", "--version")
    for command, options in EVERY_COMMAND.items():
        assert f"GCSWEEP_{command.upper()} {version}" in printed
        assert_command_matches(tmp_path / "results", name, sources, command, options)
    assert_command_matches(tmp_path / "results", "genes", sources, "measure", f"--gff {genes}")
    listed = ("cores", f"--annotation {genes}", ".cores.csv.gz", True)
    assert_command_matches(tmp_path / "results", "listed", sources, *listed)
    assert not list(tmp_path.glob("results/stray*"))
    assert "emitted listed.cores.fa" in printed


@pytest.mark.parametrize("command", EVERY_COMMAND)
def test_meta_yml_has_what_nf_cores_schema_requires(command):
    meta = yaml.safe_load((MODULES / command / "meta.yml").read_text())
    assert meta.keys() >= {"name", "description", "keywords", "authors", "output", "tools"}
    assert len(set(meta["keywords"])) == len(meta["keywords"]) >= 3
    citation = yaml.safe_load((REPO / "CITATION.cff").read_text())
    assert meta["authors"] == [author["name"] for author in citation["authors"]]
    [tool] = meta["tools"]
    assert tool["gcsweep"]["description"]
    assert tool["gcsweep"].keys() & {"homepage", "documentation", "tool_dev_url", "doi"}


def test_nf_core_lint_misses_only_containers_and_nf_test_files(tmp_path):
    # The linter works on a repository of modules, and clones it. This one is local.
    repository = tmp_path / "modules.git"
    shutil.copytree(MODULES, repository / "modules/nf-core/gcsweep")
    (repository / ".nf-core.yml").write_text("repository_type: modules\norg_path: nf-core\n")
    (repository / "tests/config").mkdir(parents=True)
    (repository / "tests/config/nextflow.config").touch()
    # nf-core's package lacks the schema of meta.yml. Its other checks of that file need one.
    (repository / "modules/meta-schema.json").write_text("{}")
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@example.org")
    run(repository, *git, "init", "--initial-branch=master")
    run(repository, *git, "add", ".")
    run(repository, *git, "commit", "--no-gpg-sign", "--message=Modules")

    lint = ("nf-core", "modules", "--git-remote", repository, "lint", "--all", "--plain-text")
    printed = run(repository, *lint, succeeds=False)
    found = set(re.findall(r"^gcsweep/(\w+) (\w+)$", printed, re.M))
    lacking = ("docker_tag", "singularity_tag", "test_dir_exists")
    assert found == {(command, check) for command in EVERY_COMMAND for check in lacking}, printed
