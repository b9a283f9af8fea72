"""The check of the settings that both engines make before any job."""

import pytest
from engines import LAMBDA, WORKFLOWS, plan


@pytest.mark.parametrize(
    "commands", ["cores,regions", " regions, cores,", ["cores", "regions", "cores"]]
)
def test_commands_are_a_list_or_text_with_commas(tmp_path, commands):
    assert plan(tmp_path, "snakemake", commands=commands)["run"] == ["regions", "cores"]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("regions-args", "regions_args"),
        ("regionsArgs", "regions_args"),
        ("region_arg", "regions_args"),
        ("windwos_args", "windows_args"),
        ("island_options", "islands_args"),
        ("CORES_OPTS", "cores_args"),
        ("out_dir", "outdir"),
        ("sample", "samples"),
        ("command", "commands"),
        ("keepGoing", "keep_going"),
    ],
)
def test_near_miss_names_the_setting_meant(tmp_path, typed, meant):
    fault = f"--{typed} is not a setting; did you mean --{meant}?\n"
    assert plan(tmp_path, "nextflow", **{typed: "x"}) == fault


def test_a_sites_own_parameters_pass_with_one_warning(tmp_path):
    own = [
        *("max_cpus", "max_memory", "config_profile_name", "igenomes_base", "project", "email"),
        *("cores", "regions", "workdir", "tmpdir", "logdir", "sample_id", "bwa_args", "tools_args"),
        *("inputs", "input_dir", "help_full"),
    ]
    [warning] = plan(tmp_path, "nextflow", **dict.fromkeys(own, "true"))["warnings"]
    assert warning.startswith(f"gcsweep does not use {', '.join(own)};")


@pytest.mark.parametrize("engine", ["snakemake", "nextflow"])
def test_a_projects_own_keys_for_its_figures_do_not_stop_a_run(tmp_path, engine):
    own = {"plot_format": "eps", "plot_options": {"dpi": 300}, "window_format": "long"}
    planned = plan(tmp_path, engine, list(own) if engine == "snakemake" else [], **own)
    assert "window_format (did you mean windows_format?)" in planned["warnings"][0]
    assert planned["warnings"][1].endswith("not 'eps'; gcsweep ignores it")


def test_a_value_that_is_not_ours_is_ignored_only_in_a_config_file(tmp_path):
    own = {"domains_sequences": "data/pfam.fa"}
    planned = plan(tmp_path, "snakemake", list(own), **own)
    assert "fasta" not in planned["commands"]["domains"]["outputs"]
    assert planned["warnings"] == [
        plan(tmp_path, "snakemake", **own).strip() + "; gcsweep ignores it"
    ]


def test_snakemake_takes_other_keys_only_from_config_files(tmp_path):
    own = {"sample": "x", "min_gc": 0.7}
    assert plan(tmp_path, "snakemake", list(own), **own)["run"] == ["regions", "windows", "domains"]
    assert "config key min_gc is not a setting" in plan(tmp_path, "snakemake", ["sample"], **own)


@pytest.mark.parametrize(
    ("engine", "settings", "message"),
    [
        ("snakemake", {"commands": "regions,core"}, "no command 'core'; did you mean cores?"),
        ("snakemake", {"commands": "seqtk-gc"}, "no command 'seqtk-gc'; choose from regions, "),
        ("snakemake", {"commands": []}, "config key commands is empty"),
        ("snakemake", {"commands": {"a": 1}}, "config key commands must be text, not a mapping"),
        ("snakemake", {"samples": ["a", "b"]}, "config key samples must be text, not a list"),
        ("snakemake", {"outdir": None}, "config key outdir is empty"),
        ("snakemake", {"outdir": "{a}"}, "cannot start with a hyphen or hold braces"),
        ("snakemake", {"regions_args": "--track 'a"}, "key regions_args: No closing quotation"),
        ("snakemake", {"keep_going": True}, "give Snakemake its own --keep-going"),
        ("snakemake", {"commands": "densest"}, "as in --config densest_args='-l 1000'"),
        ("nextflow", {"commands": "densest", "densest_args": "--lowest"}, "needs the least length"),
        ("nextflow", {"commands": "true"}, "--commands needs a value"),
        ("nextflow", {"keep_going": "no"}, "--keep_going is true or false, not 'no'"),
        ("nextflow", {"outdir": "--cores_args=-l 5"}, "as the value of --outdir, because it holds"),
        ("nextflow", {"site_flag": "--input=my sheet.csv"}, "write --site_flag=VALUE"),
        ("snakemake", {"domain_format": "tsv"}, "did you mean config key domains_format?"),
        ("snakemake", {"cores_format": "wig"}, "cores_format is one of bed, bedgraph, csv, "),
        ("snakemake", {"strata_format": "bed"}, "config key strata_format is not a setting"),
        (
            "snakemake",
            {"commands": "plot", "plot_format": "eps"},
            "one of svg, png, pdf, not 'eps'",
        ),
        ("snakemake", {"cores_sequences": "a.fa"}, "cores_sequences is true or false, not 'a.fa'"),
        ("snakemake", {"cores_args": "--sequences a.fa"}, "write --config cores_sequences=true"),
        ("nextflow", {"cores_args": "-f csv", "cores_format": "tsv"}, "leave -f out of it"),
        ("nextflow", {"cores_args": "--genes -fcsv"}, "extension with --cores_format=csv"),
        ("nextflow", {"cores_sequences": "--cores_args=-l 5"}, "write --cores_sequences=true"),
        ("snakemake", {"input": "s.csv"}, "config key input is not a setting"),
    ],
)
def test_faults_are_named(tmp_path, engine, settings, message):
    assert message in plan(tmp_path, engine, **settings)


@pytest.mark.parametrize("options", ["-l 5", "-l5", "-ql 5", "--min-length=5", ["--min-length", 5]])
def test_densest_takes_its_length_in_any_spelling(tmp_path, options):
    assert plan(tmp_path, "nextflow", commands="densest", densest_args=options)["run"] == [
        "densest"
    ]


def test_options_for_a_command_that_will_not_run_draw_a_warning(tmp_path):
    planned = plan(tmp_path, "nextflow", samples=str(WORKFLOWS / "samples.csv"), cores_args="-l 5")
    assert planned["warnings"] == ["--cores_args is set, but cores is not in commands"]


def test_input_is_another_name_for_samples_and_the_command_line_decides(tmp_path):
    for name in ("input", "samples"):
        (tmp_path / f"{name}.csv").write_text(f"sample,path\n{name},{LAMBDA}\n")
    both = {"input": "input.csv", "samples": "samples.csv"}
    for name, sheet in both.items():
        for settings in ({name: sheet}, both):
            planned = plan(tmp_path, "nextflow", typed=[name], **settings)
            assert (list(planned["samples"]), planned["warnings"]) == ([name], [])
    assert "two names for the sample sheet" in plan(tmp_path, "nextflow", typed=list(both), **both)
    # A site's config may have an `input` of its own.
    planned = plan(tmp_path, "nextflow", **both)
    assert list(planned["samples"]) == ["samples"]
    assert planned["warnings"] == [
        "both input and samples are set; the sample sheet is samples.csv"
    ]
