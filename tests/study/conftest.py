import pytest


@pytest.fixture
def no_report(monkeypatch):
    """Drawing takes seconds, and has tests of its own."""
    monkeypatch.setattr("flowshop.study._report.write_report", lambda plan, out: None)


@pytest.fixture
def no_charts(monkeypatch):
    """For tests of a report's tables and words, which take far less time than its bar charts."""
    for chart in ("grouped_bars", "ranking"):
        monkeypatch.setattr(f"flowshop.study._report._charts.{chart}", lambda *_: b"")
