"""The checked settings and samples, from the script that both pipelines share."""

import json
import subprocess
import sys

from snakemake.common.configfile import load_configfile
from snakemake.exceptions import WorkflowError
from snakemake.logging import logger


def settings_as_typed() -> dict[str, object]:
    """Return the config, with the text of each --config value that Snakemake has changed."""
    settings = {str(key): value for key, value in config.items()}
    parsed = workflow.config_settings.config
    for argument in workflow.config_settings.config_args or ():
        key, _, text = argument.partition("=")
        value = settings.get(key)
        # Snakemake reads outdir=2024_01 as 202401, and 1.10 as 1.1.
        is_number = isinstance(value, (int, float))
        # It also strips the last quote from --title 'A B'.
        lost_quote = value == text.rstrip("'\"")
        if (is_number or lost_quote) and value == parsed.get(key):
            settings[key] = text
    return settings


def shared_keys() -> list[str]:
    """Return the keys that come from config files, which the user's own workflow may share."""
    if workflow.modifier.skip_validation:
        return [str(key) for key in config]
    files = {*workflow.configfiles, *workflow.config_settings.configfiles}
    return [str(key) for path in files for key in load_configfile(path)]


def make_plan() -> dict:
    """Return what scripts/plan.py prints, or stop the workflow with the faults that it finds."""
    # These calls copy the script, and what it imports, into one folder of Snakemake's cache.
    for module in ("commands", "sample_sheet", "settings"):
        workflow.source_path(f"../../../scripts/{module}.py")
    script = workflow.source_path("../../../scripts/plan.py")
    request = {"engine": "snakemake", "settings": settings_as_typed(), "shared": shared_keys()}
    result = subprocess.run(
        [sys.executable, "-B", script],
        input=json.dumps(request, default=str, skipkeys=True),
        capture_output=True,
        text=True,
    )
    if result.returncode != 0:
        raise WorkflowError(result.stderr.strip())
    plan = json.loads(result.stdout)
    for warning in plan["warnings"]:
        logger.warning(warning)
    return plan


PLAN = make_plan()
