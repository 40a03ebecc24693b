"""A field is declared once, and all else follows. The later fields here are made up."""

import inspect
import json
import pickle

import numpy as np
import pytest

import flowshop as fs
from flowshop._model import fields, record
from flowshop._model.amounts import exact_amounts
from flowshop._model.instance import tables_of
from flowshop._model.record import Field, Record, replaced
from flowshop._model.ticks import Place
from flowshop._model.time_base import TimeBase
from flowshop._model.times import Times
from flowshop.study._manifest import _identity
from flowshop.study._sources import Given

ARGUMENTS = {
    "times": [[1.5, 0, None], [2, 3, 4]],
    "dedicated": {1: ["a", "b"]},
    "machines": [1, 1, 2],
    "jobs": ["x", "y"],
    "stages": ["cut", "sew", "pack"],
    "zero_skips": False,
    "name": "made up",
}
OTHERS = {
    "times": [[1.5, None, None], [2, 3, 4]],
    "dedicated": {1: ["a", "a"]},
    "machines": None,
    "jobs": ["y", "x"],
    "stages": None,
    "zero_skips": True,
    "name": None,
}
SHOP = fs.Instance(**ARGUMENTS)
LATER = {"at_most", "families", "release", "due", "weights", "objective", "unit"}
LATER |= {"overtaking", "start", "shifts"}


def test_every_argument_is_a_field_with_the_same_default():
    parameters = inspect.signature(fs.Instance).parameters
    assert parameters.keys() == fs.Instance._fields.keys() == ARGUMENTS.keys() | LATER
    for name in parameters.keys() - {"times"}:
        assert fs.Instance._fields[name].default is parameters[name].default


@pytest.mark.parametrize("name", ARGUMENTS)
def test_each_field_is_replaced_compared_pickled_and_saved(name):
    shop = replaced(SHOP, **{name: OTHERS[name]})
    assert shop == fs.Instance(**ARGUMENTS | {name: OTHERS[name]}) != SHOP
    saved = json.loads(json.dumps(record.to_json(shop)))
    for copy in (pickle.loads(pickle.dumps(shop)), record.from_json(fs.Instance, saved)):
        assert (copy, hash(copy)) == (shop, hash(shop))
    with pytest.raises(AttributeError):
        setattr(shop, name, ARGUMENTS[name])


def test_replacing_keeps_a_visit_that_was_rounded_to_zero():
    with pytest.warns(UserWarning, match="rounded") as caught:
        shop = fs.Instance([[1e-7, 0, 2]])
    assert caught[0].filename == __file__
    for changes in ({"name": "other"}, {"zero_skips": True}, {"zero_skips": False}):
        assert tables_of(replaced(shop, **changes)).ticks.tolist() == [[0, -1, 2]]


def test_replacing_refuses_an_unknown_argument():
    with pytest.raises(fs.InputError, match="'machine' is not a known argument"):
        replaced(SHOP, machine=[1, 1, 1])


def test_the_fingerprint_is_that_of_the_first_release():
    assert _identity(Given("a", SHOP)) == (
        '["a", ["x", "y"], ["cut", "sew", "pack"], [[0, 1], [1, 1], [1, 1], [2, 2]], 10, '
        '"e42afaae59acfbc70000229cb7fde0be1ce858bbc512e021a147b40d77d0de8c"]'
    )


class SomeTimes(Field):
    def check(self, value, record):
        return exact_amounts(Place(self.name), value, blank=None)

    def to_json(self, record):
        return {self.name: self.stored(record).tolist()}


class Oven(Record):
    name = fields.Text()
    setups = SomeTimes(since=2)

    def __init__(self, name=None, setups=None):
        self._fill(locals())


class Ovens(Field):
    def check(self, value, record):
        return tuple(value)

    def parts(self, shop):
        return [(f"ovens[{index}]", oven) for index, oven in enumerate(self.stored(shop))]

    def to_json(self, shop):
        return {"ovens": [record.to_json(oven) for oven in self.stored(shop) or ()]}


class Bakery(fs.Instance):
    rising = SomeTimes(since=2)
    ovens = Ovens()

    def __init__(self, *, rising=None, ovens=None, **arguments):
        self._later = {"rising": rising, "ovens": ovens}
        super().__init__(**arguments)

    def _fill(self, arguments):
        super()._fill(arguments | self._later)


def test_a_later_field_at_its_default_leaves_no_trace():
    shop = Bakery(**ARGUMENTS, ovens=[Oven("old")])
    assert record.version(shop) == 1
    assert record.to_json(shop) == record.to_json(SHOP) | {"ovens": [{"name": "old"}]}
    assert _identity(Given("a", shop)) == _identity(Given("a", SHOP))


@pytest.mark.parametrize(
    ("later", "saved"),
    [
        ({"rising": [0.25, None]}, {"rising": [0.25, None]}),
        ({"ovens": [Oven("new", [0.25])]}, {"ovens": [{"name": "new", "setups": [0.25]}]}),
    ],
)
def test_a_later_field_reaches_json_the_fingerprint_and_the_time_base(later, saved):
    plain = Bakery(**ARGUMENTS)
    shop = replaced(plain, **later)
    assert pickle.loads(pickle.dumps(shop)) == replaced(shop) == shop != plain
    assert (record.version(shop), record.to_json(shop, later_only=True)) == (2, saved)
    assert _identity(Given("a", shop)) != _identity(Given("a", plain))
    assert tables_of(shop).ticks[0].tolist() == [150, 0, -1, -1]
    assert fs.makespan(shop, [0, 1]) == fs.makespan(plain, [0, 1])


def test_errors_in_any_group_of_times_name_the_place():
    with pytest.raises(fs.InputError, match=r"setups\[1\]\[0\] is -1: .*negative"):
        Oven(setups=[[0], [-1]])
    with pytest.raises(fs.InputError, match=r"^ovens\[0\]\.setups add up.*too large"):
        Bakery(**ARGUMENTS, ovens=[Oven(setups=[2**52])])
    groups = {"a": Times(np.array([2**53 // 10]), 1), "b": Times(np.array([5]), 10)}
    with pytest.raises(fs.InputError, match="a and the shop's other times add up"):
        TimeBase(groups)
