import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import cadnav

gc.set_threshold(200_000, 50, 100)  # as the command line does: searching the imports for cycles is slow
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=30, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as the table `lines.csv`. The tests of other formats define their own."""

    def read(content, *args, **options):
        (tmp_path / "lines.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return cadnav.Hull.read(tmp_path / "lines.csv", *args, **options)

    return read


@pytest.fixture(scope="session")
def public():
    """A folder of other people's hull files, whose licences keep them out of this project."""
    if not (folder := os.environ.get("CADNAV_PUBLIC_HULLS")):
        pytest.skip("CADNAV_PUBLIC_HULLS is not set")
    return Path(folder)
