"""The report on a user's study, from made-up rows whose means are known."""

import pytest

import flowshop as fs
from flowshop.study._plan import Experiment, Plan
from flowshop.study._sources import Generated
from tests.support.study_reports import report_of, table

ABOVE_BOUND, ABOVE_BEST = "Mean % above: Bound", "Mean % above: Best found"


def study(labels="ab", instances=2, seeds=(0, 1)):
    shops = [Generated(1, 10, seed) for seed in range(instances)]
    return Plan("trial", [Experiment("one", shops, dict.fromkeys(labels, fs.NEH()), seeds)])


def two_shops(run):
    """The first shop's optimum is proven at 104. The second's lies from 200 to 210."""
    makespans = {"a": [(104, 106), (210, 210)], "b": [(110, 110), (220, 240)]}
    makespan, bound = makespans[run.label][run.source.seed][run.seed], 100 + 100 * run.source.seed
    proven = makespan if makespan == 104 else bound
    return {"makespan": makespan, "root_bound": bound, "lower_bound": proven}


def test_the_tables_keep_their_form(tmp_path, no_charts):
    page = report_of(study("ba"), tmp_path, two_shops)
    assert '<meta name="flowshop-study-report" content="1">' in page
    assert "proven for 1 of 2" in page and "the best makespan found stands in" in page
    assert (tmp_path / "tables/experiment-1-methods.csv").read_text() == (
        "Method,Mean % above: Bound,Mean % above: Best found,Seconds a run,"
        "Runs: Finished,Runs: With a proof,Runs: Failed,Settings\n"
        f"a,5,{50 / 104:.12g},0.5,4,1,0,NEH()\n"
        f"b,12.5,{300 / 104 + 1000 / 210:.12g},0.5,4,0,0,NEH()\n"
    )
    assert (tmp_path / "tables/experiment-1-instances.csv").read_text() == (
        "Instance,Bound,Best proven bound,Best found,Optimum,Mean makespan: b,Mean makespan: a\n"
        "class1-n10-seed0,100,104,104,proven,110,105\n"
        "class1-n10-seed1,200,200,210,unproven,230,210\n"
    )


def test_the_order_of_the_rows_changes_nothing(tmp_path):
    forwards = report_of(study(), tmp_path / "a", two_shops)
    assert forwards == report_of(study(), tmp_path / "b", two_shops, reversed)


def test_seeds_are_not_counted_as_pairs(tmp_path, no_charts):
    report_of(study(seeds=range(50)), tmp_path, lambda run: 100 + (run.label == "b"))
    (row,) = table(tmp_path, "experiment-1-comparisons")
    assert (row["Instances: Won"], row["Corrected p"], row["Better"]) == ("2", "0.5", "undecided")


@pytest.mark.parametrize(("methods", "shown", "family"), [(3, 3, 3), (13, 12, 78)])
def test_the_correction_counts_all_pairs(tmp_path, no_charts, methods, shown, family):
    labels = [str(k) for k in reversed(range(methods))]
    report_of(study(labels, 20, [0]), tmp_path, lambda run: 100 + int(run.label))
    rows = table(tmp_path, "experiment-1-comparisons")
    assert len(rows) == shown and rows[0]["Better"] == "0"
    assert float(rows[0]["Corrected p"]) == pytest.approx(family * 2 / 2**20)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("broken", ["a", "ab"])
def test_failed_and_missing_runs_are_told_and_not_averaged(tmp_path, no_charts, broken):
    def outcome(run):
        return {"error": "no luck"} if run.label in broken else 103

    page = report_of(study(), tmp_path, outcome, lambda rows: rows[1:])
    failed = 4 * len(broken) - 1
    assert f"Failed: {failed} runs. Not yet run: 1." in page
    assert [row["Error"] for row in table(tmp_path, "failures")] == ["no luck"] * failed
    means = {row["Method"]: row[ABOVE_BOUND] for row in table(tmp_path, "experiment-1-methods")}
    assert means == {"a": "", "b": "" if "b" in broken else "3"}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("time", [0, 0.1])
def test_meeting_the_bound_is_no_deviation(tmp_path, no_charts, time):
    fields = dict.fromkeys(("makespan", "lower_bound", "root_bound"), time)
    page = report_of(study(seeds=range(3)), tmp_path, lambda run: fields)
    rows = table(tmp_path, "experiment-1-methods")
    assert {row[column] for row in rows for column in (ABOVE_BOUND, ABOVE_BEST)} == {"0"}
    assert "proven for 2 of 2" in page and "stands in" not in page and "one job order" not in page


def test_a_proof_for_one_job_order_is_called_that(tmp_path, no_charts):
    fields = {"makespan": 105, "lower_bound": 105, "bound_scope": "same_order"}
    assert "For 2 the proof covers only plans" in report_of(study(), tmp_path, lambda run: fields)


def test_a_later_report_removes_what_no_longer_holds(tmp_path, no_charts):
    report_of(study(), tmp_path, lambda run: {"error": "no luck"})
    assert table(tmp_path, "failures")
    report_of(study(), tmp_path, two_shops)
    assert not (tmp_path / "tables/failures.csv").exists()
