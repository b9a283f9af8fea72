"""How the two engines write a setting, and how they read its value."""

from __future__ import annotations

from typing import NamedTuple


class Engine(NamedTuple):
    """How an engine's users write a setting, and what it cannot take in a path."""

    name: str
    label: str
    usage: str
    refused: str
    own_settings: tuple[str, ...] = ()


# In a path, Snakemake takes {x} for a wildcard and <x> for a path variable.
SNAKEMAKE = Engine("snakemake", "config key {}", "--config {}={}", "{}<")
# Nextflow leaves these characters unquoted in the shell line that stages a file.
NEXTFLOW = Engine("nextflow", "--{}", "--{}={}", "$*?[]{}", ("keep_going",))
ENGINES = {engine.name: engine for engine in (SNAKEMAKE, NEXTFLOW)}


class SettingsError(Exception):
    """One or more faults in the settings, one on each line of the message."""


def text_of(engine: Engine, name: str, value: object) -> str:
    """Return a single value as text. An engine reads 2024 as a number, and nothing as null."""
    label = engine.label.format(name)
    if isinstance(value, (list, dict)):
        kind = "list" if isinstance(value, list) else "mapping"
        raise SettingsError(f"{label} must be text, not a {kind}")
    # Nextflow turns a parameter that has no value into `true`.
    if value is True or (engine is NEXTFLOW and value == "true"):
        usage = engine.usage.format(name, "VALUE")
        raise SettingsError(
            f"{label} needs a value. Write one that starts with a hyphen as {usage}"
        )
    return "" if value is None else str(value)


def switch_of(engine: Engine, name: str, value: object) -> bool:
    """Return a value that is true or false. Nextflow passes either as text."""
    word = "false" if value is None else str(value).lower()
    if word not in ("true", "false"):
        raise SettingsError(f"{engine.label.format(name)} is true or false, not {value!r}")
    return word == "true"
