import pytest


@pytest.fixture
def no_report(monkeypatch):
    """Drawing takes seconds, and has tests of its own."""
    monkeypatch.setattr("flowshop.study._report.write_report", lambda plan, out: None)
