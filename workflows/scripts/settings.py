"""Check the settings of a run, and bring them to one form whichever engine read them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from command_settings import CommandSettings, check_required, read_command, setting_names
from commands import COMMANDS
from engine import NEXTFLOW, SNAKEMAKE, Engine, SettingsError, switch_of, text_of

DEFAULT_COMMANDS = "regions,windows,domains"
COMMAND_SETTINGS = tuple(name for command in COMMANDS.values() for name in setting_names(command))
COMMON_SETTINGS = ("samples", "outdir", "commands", *COMMAND_SETTINGS)
# A key of the user's own may resemble one of these by chance, as `plot_options` does.
COMMON_WORDS = re.compile(r"plot_.*|.*_format|.*_sequences")
# What people write for "args".
OPTION_SYNONYMS = re.compile(r"(arg|argument|opt|option|param|parameter|flag)s?$")
# The parameters of nf-core's pipelines that Nextflow takes too. A name that is close to one of
# these, such as `inputs`, is more likely a site's own parameter than a slip.
NF_CORE_SETTINGS = ("input", "help")


class Settings(NamedTuple):
    """Checked settings. `commands` has every command, and `run` names those that are to run."""

    sheet: str | None
    outdir: str
    run: list[str]
    runs_defaults: bool
    commands: dict[str, CommandSettings]
    warnings: list[str]


def edits(a: str, b: str) -> int:
    """Count the insertions, deletions, changes and swaps of neighbours that turn a into b."""
    rows = [list(range(len(b) + 1))]
    for i, x in enumerate(a):
        row = [i + 1]
        for j, y in enumerate(b):
            least = min(rows[i][j] + (x != y), rows[i][j + 1] + 1, row[j] + 1)
            if i and j and (a[i - 1], x) == (y, b[j - 1]):
                least = min(least, rows[i - 1][j - 1] + 1)
            row.append(least)
        rows.append(row)
    return rows[-1][-1]


def near_miss(name: str, known: Iterable[str]) -> str | None:
    """Return the known name that is one slip from this one, apart from case and punctuation."""

    def bare(text: str) -> str:
        return re.sub(r"[\W_]", "", text.lower())

    spellings = (bare(name), OPTION_SYNONYMS.sub("args", bare(name)))
    distance, nearest = min(
        (edits(spelling, bare(candidate)), candidate)
        for candidate in known
        for spelling in spellings
    )
    return nearest if distance <= 1 else None


def check_names(
    engine: Engine, names: Iterable[str], shared: Collection[str], typed: Collection[str]
) -> list[str]:
    """Refuse the names that were meant for us but are not settings, and warn of the others.

    Any of Nextflow's parameters may be a site's own. Snakemake's may be a project's own if they
    are `shared`, that is, come from its config files, where `sample` or `out_dir` is no slip.
    """
    known = (*COMMON_SETTINGS, *engine.own_settings)
    of_commands = (f"COMMAND_{kind}" for kind in ("args", "format", "sequences"))
    listed = ", ".join(("samples", "outdir", "commands", *engine.own_settings, *of_commands))
    faults: list[str] = []
    unused: list[str] = []
    for name in names:
        if name in known or (engine is NEXTFLOW and name in NF_CORE_SETTINGS):
            continue
        label = engine.label.format(name)
        meant = near_miss(name, COMMAND_SETTINGS if name in shared else known)
        is_from_file = name in shared or (engine is NEXTFLOW and name not in typed)
        if meant and is_from_file and COMMON_WORDS.fullmatch(meant):
            unused.append(f"{name} (did you mean {meant}?)")
        elif meant:
            faults.append(f"{label} is not a setting; did you mean {engine.label.format(meant)}?")
        elif engine is NEXTFLOW or name in shared:
            unused.append(name)
        elif near_miss(name, NEXTFLOW.own_settings):
            faults.append(f"{label} is not a setting; give Snakemake its own --keep-going")
        else:
            faults.append(f"{label} is not a setting; they are {listed}")
    if faults:
        raise SettingsError("\n".join(faults))
    return [f"gcsweep does not use {', '.join(unused)}; it reads {listed}"] if unused else []


def check_swallowed(given: Mapping[str, object]) -> None:
    """Refuse a setting that Nextflow has read as the value of the parameter before it.

    Nextflow takes any word with a space in it for a value, even --regions_args='--min-gc 55%'.
    """
    known = (*COMMON_SETTINGS, "input")
    for name, value in given.items():
        flag, equals, _ = str(value).partition("=")
        if equals and flag.startswith("--") and flag[2:] in known:
            example = "true" if name == "keep_going" or name.endswith("_sequences") else "VALUE"
            raise SettingsError(
                f"Nextflow read {flag}=... as the value of --{name}, because it holds a space; "
                f"write --{name}={example}"
            )


def read_sheet_name(
    engine: Engine, given: Mapping[str, object], typed: Collection[str]
) -> tuple[str | None, list[str]]:
    """Return the sample sheet, and any warning. Nextflow has two names for this setting.

    If they differ, the one that is `typed` on the command line overrides a profile's or a file's.
    """
    samples = text_of(engine, "samples", given.get("samples"))
    if engine is not NEXTFLOW or given.get("input") in (None, "", samples):
        return samples or None, []
    if not samples or ("input" in typed and "samples" not in typed):
        return text_of(engine, "input", given["input"]), []
    if "input" in typed:
        raise SettingsError("--input and --samples are two names for the sample sheet; give one")
    if "samples" in typed:
        return samples, []
    return samples, [f"both input and samples are set; the sample sheet is {samples}"]


def read_outdir(engine: Engine, value: object) -> str:
    """Return the folder for the results."""
    outdir = text_of(engine, "outdir", value)
    label = engine.label.format("outdir")
    if not outdir:
        raise SettingsError(f"{label} is empty; write . for the current folder")
    if engine is SNAKEMAKE and re.search(r"^-|[{}]", outdir):
        raise SettingsError(f"{label} cannot start with a hyphen or hold braces: {outdir}")
    return outdir


def read_commands(engine: Engine, value: object) -> list[str]:
    """Return the commands to run, each once, from a list or from text with commas."""
    items = value if isinstance(value, list) else [value]
    text = ",".join(text_of(engine, "commands", item) for item in items)
    names = text.replace(",", " ").split()
    label = engine.label.format("commands")
    choices = f"choose from {', '.join(COMMANDS)}"
    if not names:
        raise SettingsError(f"{label} is empty; {choices}")
    for name in names:
        if name not in COMMANDS:
            meant = near_miss(name, COMMANDS)
            advice = f"did you mean {meant}?" if meant else choices
            raise SettingsError(f"{label}: the pipeline has no command {name!r}; {advice}")
    return [name for name in COMMANDS if name in names]


def foreign_values(
    engine: Engine, given: Mapping[str, object], shared: Collection[str], run: list[str]
) -> dict[str, str]:
    """Return a warning for each key that has a setting's name, but seems to be the user's own.

    A project's `plot_format: eps` is probably meant for other figures than ours.
    """
    warnings = {}
    for command in COMMANDS.values():
        for name in filter(COMMON_WORDS.fullmatch, setting_names(command)):
            may_be_own = "plot" not in run if command.name == "plot" else name in shared
            try:
                read_command(engine, command, {name: given.get(name)} if may_be_own else {})
            except SettingsError as error:
                warnings[name] = f"{error}; gcsweep ignores it"
    return warnings


def read_settings(
    engine: Engine, given: Mapping[str, object], shared: Collection[str], typed: Collection[str]
) -> Settings:
    """Return the settings with their defaults, or raise SettingsError."""
    if engine is NEXTFLOW:
        check_swallowed(given)
    warnings = check_names(engine, given, shared, typed)
    sheet, sheet_warnings = read_sheet_name(engine, given, typed)
    warnings += sheet_warnings
    outdir = read_outdir(engine, given.get("outdir", "results"))
    runs_defaults = given.get("commands") is None
    run = read_commands(engine, DEFAULT_COMMANDS if runs_defaults else given["commands"])
    foreign = foreign_values(engine, given, shared, run)
    warnings += foreign.values()
    given = {name: value for name, value in given.items() if name not in foreign}
    commands = {name: read_command(engine, command, given) for name, command in COMMANDS.items()}
    if engine is NEXTFLOW:
        switch_of(engine, "keep_going", given.get("keep_going"))
    for name, command in COMMANDS.items():
        if name in run:
            check_required(engine, command, commands[name])
        # With no sheet, single rules are being imported, and `commands` does not choose them.
        if name in run or not sheet:
            warnings += commands[name].warnings
        else:
            warnings += [
                f"{engine.label.format(setting)} is set, but {name} is not in commands"
                for setting in setting_names(command)
                if given.get(setting) not in (None, "", [], False, "false")
            ]
    return Settings(sheet, outdir, run, runs_defaults, commands, warnings)
