import os

import pytest
from hypothesis import settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--sweep", action="store_true", help="check every schedule and language")
    parser.addoption("--need-browser", action="store_true", help="fail if Chromium is absent")
    parser.addoption("--need-tesseract", action="store_true", help="fail if Tesseract is absent")
    parser.addoption("--renew", action="store_true", help="rewrite the snapshots that differ")


def pytest_configure(config):
    config.addinivalue_line("markers", "sweep: one of many whole booklets; runs with --sweep")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--sweep"):
        items[:] = [item for item in items if not item.get_closest_marker("sweep")]


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
