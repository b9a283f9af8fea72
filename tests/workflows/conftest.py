"""The environment of every test: the binary under test on PATH, and no network."""

import os
from pathlib import Path

import pytest
from engines import nextflow, snakemake

pytest.register_assert_rewrite("direct")


@pytest.fixture(scope="session", autouse=True)
def environment(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    (home / "gcsweep").symlink_to(Path(os.environ["GCSWEEP"]).resolve(strict=True))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", str(home), prepend=os.pathsep)
        patch.setenv("LC_ALL", "C.UTF-8")
        patch.setenv("XDG_CACHE_HOME", str(home / "cache"))
        patch.setenv("XDG_CONFIG_HOME", str(home / "config"))
        patch.setenv("NXF_HOME", str(home / "nextflow"))
        patch.setenv("NXF_ANSI_LOG", "false")
        patch.setenv("NXF_SYNTAX_PARSER", "v2")
        patch.setenv("MULTIQC_NO_VERSION_CHECK", "true")
        patch.setenv("NFCORE_NO_VERSION_CHECK", "true")
        yield


@pytest.fixture(scope="module", params=[snakemake, nextflow])
def engine(request):
    return request.param
