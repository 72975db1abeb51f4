import pytest


@pytest.fixture
def without_friction_charts(monkeypatch):
    """Leave the friction charts out of a scheme's report. They take most of its time."""
    monkeypatch.setattr("nomograms.documents.scheme.report.make_friction_charts", lambda *_: [])
