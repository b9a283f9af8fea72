"""Read the settings of one command: COMMAND_args, COMMAND_format and COMMAND_sequences."""

from __future__ import annotations

import re
import shlex
from collections.abc import Mapping
from typing import NamedTuple

from commands import BYTES_PER_LETTER, Command, extension
from engine import Engine, SettingsError, switch_of, text_of

MIN_LENGTH = re.compile(r"--min-length(=.*)?|-q*l.*")
FORMAT = re.compile(r"(?:--format(?:=|$)|-q*f=?)(.*)")


class CommandSettings(NamedTuple):
    """How a command runs on every sample. `options` is text for the shell."""

    options: str
    outputs: dict[str, str]
    # Whether a sample's `gff` is its annotation.
    annotated: bool
    bytes_per_base: float
    warnings: list[str]


def setting_names(command: Command) -> list[str]:
    """Return the names of a command's settings."""
    kinds = {"args": True, "format": bool(command.formats), "sequences": command.lists_genes}
    return [f"{command.name}_{kind}" for kind, applies in kinds.items() if applies]


def read_options(engine: Engine, name: str, value: object) -> str:
    """Return a command's options as text for the shell, from text or from a list of words."""
    if isinstance(value, list):
        return shlex.join(text_of(engine, name, word) for word in value)
    text = text_of(engine, name, value)
    try:
        shlex.split(text)
    except ValueError as error:
        raise SettingsError(f"{engine.label.format(name)}: {error}: {text}") from error
    return text


def format_among(words: list[str]) -> str | None:
    """Return the value of -f or --format, if the options have either."""
    for word, following in zip(words, [*words[1:], ""]):
        if match := FORMAT.fullmatch(word):
            return (match[1] or following).lower()
    return None


def read_format(engine: Engine, command: Command, value: object) -> str | None:
    """Return the format that COMMAND_format names, by its name or by its extension."""
    name = f"{command.name}_format"
    text = text_of(engine, name, value).lower()
    for known in command.all_formats():
        if text in (known, extension(known)):
            return known
    if text:
        choices = ", ".join(command.formats)
        raise SettingsError(f"{engine.label.format(name)} is one of {choices}, not {text!r}")
    return None


def choose_format(
    engine: Engine, command: Command, value: object, words: list[str], has_genes: bool
) -> tuple[str | None, list[str]]:
    """Return the format that gives a command's result its name, and any warning."""
    if not command.formats:
        return None, []
    chosen = read_format(engine, command, value)
    # Genes need a table, which is then the default on the command line too.
    named = chosen or ("tsv" if has_genes else command.formats[0])
    written = format_among(words) if command.name != "plot" else None
    if written is None or extension(written) == extension(named):
        return named, []
    options = engine.label.format(f"{command.name}_args")
    setting = engine.usage.format(f"{command.name}_format", written)
    fault = f"{options} writes {written} into SAMPLE{command.outputs(named)[command.result]}"
    advice = f"leave -f out of it, and choose the format and the extension with {setting}"
    # -f alone has to go on writing under the default name, which users' own steps may read.
    if chosen or has_genes:
        raise SettingsError(f"{fault}; {advice}")
    return named, [f"{fault}; {advice}"]


def check_required(engine: Engine, command: Command, settings: CommandSettings) -> None:
    """Refuse to run a command that lacks an option which it needs."""
    words = shlex.split(settings.options)
    if command.name == "densest" and not any(map(MIN_LENGTH.fullmatch, words)):
        usage = engine.usage.format("densest_args", "'-l 1000'")
        raise SettingsError(f"densest needs the least length of a stretch, as in {usage}")


def read_command(engine: Engine, command: Command, given: Mapping[str, object]) -> CommandSettings:
    """Return a command's settings with their defaults, or raise SettingsError."""
    args_name, sequences_name = f"{command.name}_args", f"{command.name}_sequences"
    options = read_options(engine, args_name, given.get(args_name))
    words = shlex.split(options)
    flags = {word.partition("=")[0] for word in words}
    if command.lists_genes and "--sequences" in flags:
        raise SettingsError(
            f"--sequences in {engine.label.format(args_name)} would give every sample one file; "
            f"write {engine.usage.format(sequences_name, 'true')} instead"
        )
    sequences = command.lists_genes and switch_of(engine, sequences_name, given.get(sequences_name))
    has_genes = command.lists_genes and bool(flags & {"--genes", "--annotation"})
    value = given.get(f"{command.name}_format")
    chosen, warnings = choose_format(engine, command, value, words, has_genes)
    return CommandSettings(
        options=options,
        outputs=command.outputs(chosen, sequences),
        annotated=(has_genes or command.name == "plot") and "--annotation" not in flags,
        bytes_per_base=command.bytes_per_base + BYTES_PER_LETTER * sequences,
        warnings=warnings,
    )
