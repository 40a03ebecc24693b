"""Every type of column in data frames gives its true value, or is refused."""

import datetime as dt

import numpy as np
import pytest

import flowshop as fs
from flowshop.io._sources import load_frame

pd, pl, pa = (pytest.importorskip(name) for name in ("pandas", "polars", "pyarrow"))
pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SHORT = np.array([0.1, 1234.567, np.nan], np.float32)
MOMENT = dt.datetime(2027, 3, 1, 6, 30)
LENGTH = dt.timedelta(minutes=3)


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table])
@pytest.mark.parametrize("number", [2, 2.5])
@pytest.mark.parametrize("odd", [LENGTH, MOMENT, MOMENT.date(), MOMENT.time(), True])
def test_an_instance_takes_no_raw_counts(frame, number, odd):
    with pytest.raises(fs.InputError, match=r"times\[0\]\[1\].*give a number"):
        fs.Instance(frame({"cut": [number, 4], "sew": [odd, odd]}))


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table])
def test_an_instance_takes_short_floats_beside_others(frame):
    shop = fs.Instance(frame({"cut": [2, 4], "sew": SHORT[:2]}))
    assert shop.times.tolist() == [[2, 0.1], [4, 1234.567]]


@pytest.mark.parametrize(
    "table",
    [
        {"cut": SHORT},
        {"cut": list(SHORT)},
        {"cut": pa.array(SHORT)},
        pd.DataFrame({"cut": pd.array(SHORT, "Float32")}),
        pd.DataFrame({"cut": pd.array(SHORT, "float32[pyarrow]")}),
        pd.DataFrame({"cut": pd.Categorical(SHORT)}),
        pd.DataFrame({"cut": pd.arrays.SparseArray(SHORT)}),
        pl.DataFrame({"cut": SHORT}),
        pa.table({"cut": SHORT}),
        pa.table({"cut": pa.array(SHORT, from_pandas=True).dictionary_encode()}),
        pa.record_batch({"cut": SHORT}),
    ],
)
def test_short_floats(table):
    assert load_frame(table).columns == [("cut", [0.1, 1234.567, ""])]


@pytest.mark.parametrize("unit", ["m", "s", "us", "ns"])
@pytest.mark.parametrize("column", [np.asarray, list, pd.Series])
def test_numpy_dates_and_durations(unit, column):
    table = {
        "due": column(np.array([MOMENT, "NaT"], f"datetime64[{unit}]")),
        "cut": column(np.array([LENGTH, "NaT"], f"timedelta64[{unit}]")),
    }
    assert load_frame(table).columns == [("due", [str(MOMENT), ""]), ("cut", ["0:03:00", ""])]


def test_a_date_is_no_stage():
    dates = np.array([MOMENT, MOMENT + LENGTH], "datetime64[ns]")
    shop = fs.Instance.from_table({"job": ["A", "B"], "cut": [3, 1], "entered": dates})
    assert shop.stages == ("cut",)


def test_arrow_tables():
    columns = {"job": ["A", "B"], "cut": [LENGTH, None], "sew": [2 * LENGTH, LENGTH]}
    shop = fs.Instance([[3, 6], [None, 3]], jobs=["A", "B"], stages=["cut", "sew"])
    frame = pd.DataFrame(columns, index=[7, 3]).iloc[[0, 1]]
    labelled = frame.set_index("job").rename_axis(None)
    for table in (pa.table(columns), pa.table(frame), pa.table(labelled)):
        found = fs.Instance.from_table(table)
        assert (found.jobs, found.stages) == (shop.jobs, shop.stages)
        assert found.times.tolist() == shop.times.tolist()
