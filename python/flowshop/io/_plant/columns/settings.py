"""The sheet Settings, and its rows."""

from flowshop._model.aims import AIMS
from flowshop._model.clock import UNITS
from flowshop.io._plant.columns.spec import (
    YES_NO,
    ColumnSpec,
    SheetSpec,
)

SETTINGS = SheetSpec(
    "Settings",
    "A row for each setting.",
    "setting options parameters config configuration einstellungen parametres ajustes",
    (
        ColumnSpec("setting", "What is set.", "name key option parameter einstellung", True),
        ColumnSpec("value", "Its value. Blank: the default.", "wert valeur valor valore"),
    ),
)

SETTING_ROWS = (
    ColumnSpec("start", "When the plan begins, such as 2027-03-01 06:00.", "planstart begin"),
    ColumnSpec("unit", "What plain numbers count.", "units timeunit einheit", choices=(*UNITS,)),
    ColumnSpec(
        "objective",
        "What to minimise. Several may have commas between, the most important first. "
        "Each may be a sum, such as tardiness + 0.2*flow-time.",
        "objectives aim aims goal minimise minimize ziel",
        choices=(*AIMS,),
    ),
    ColumnSpec(
        "at most",
        "Limits that every plan must keep, such as makespan=3100, late-jobs=2. Blank: none.",
        "limit limits hochstens",
    ),
    ColumnSpec(
        "overtaking",
        "Whether each single machine may have its own order of jobs. Blank: no.",
        "allowovertaking",
        choices=YES_NO,
    ),
    ColumnSpec("time zone", "The zone of the start, such as Europe/Berlin.", "zone tz zeitzone"),
    ColumnSpec("name", "The shop's name. Blank: none.", "plant shop", is_rare=True),
    ColumnSpec(
        "zero skips",
        "Whether a time of 0 skips the stage. Blank: yes.",
        choices=YES_NO,
        is_rare=True,
    ),
    ColumnSpec(
        "zero visits",
        "Whether a 0 in Routings is an operation of no length all the same. Blank: no.",
        choices=YES_NO,
        is_rare=True,
    ),
    ColumnSpec(
        "match case",
        "Whether families that differ only in letter case or spaces are two. Blank: no.",
        choices=YES_NO,
        is_rare=True,
    ),
    ColumnSpec("format version", "The version of this layout.", is_rare=True),
)
