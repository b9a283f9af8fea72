"""The checked settings and samples, from the script that both pipelines share."""

import json
import subprocess
import sys

from snakemake.exceptions import WorkflowError
from snakemake.logging import logger


def make_plan() -> dict:
    """Return what scripts/plan.py prints, or stop the workflow with the faults that it finds."""
    # These calls copy the script, and what it imports, into one folder of Snakemake's cache.
    for module in ("command_settings", "commands", "engine", "sample_sheet", "settings"):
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
