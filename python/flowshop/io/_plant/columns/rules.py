"""The sheets Changeovers, Shifts and Downtime."""

from flowshop.io._layouts import vocabulary as words
from flowshop.io._plant.columns.spec import (
    NAMES_OF_MACHINES,
    NAMES_OF_STAGES,
    SETUP_WORDS,
    STAGE_WORDS,
    ColumnSpec,
    SheetSpec,
)

_PLACES = (
    ColumnSpec(
        "stage or machine",
        "Where it holds: a stage, a machine, or several with commas between. Blank: all.",
        "stagemachine machinestage machineorstage place where appliesto",
    ),
    ColumnSpec(
        "stage", "The stage. Blank: all.", STAGE_WORDS, names_from=NAMES_OF_STAGES, is_rare=True
    ),
    ColumnSpec(
        "machine",
        "The machine. Blank: all.",
        words.MACHINE,
        names_from=NAMES_OF_MACHINES,
        is_rare=True,
    ),
)
_FROM = "start starts begin begins since von beginn anfang de debut desde inicio da dalle van"
_TO = "end ends finish until till bis ende a fin hasta fim ate alle fine tot"
_DATE = "date day holiday datum tag jour fecha data"
DOWNTIME_DATE = ColumnSpec("date", "The day, where from and to are times of day.", _DATE)
"""Without a column "from" beside it, it is that column."""

CHANGEOVERS = SheetSpec(
    "Changeovers",
    "The time that a machine needs between two families. A pair without a row takes none.",
    """changeover changeovertimes changeovermatrix setups setuptimes setupmatrix cleaning
    rustzeiten ruestzeiten rustmatrix ruestmatrix""",
    (
        *_PLACES,
        ColumnSpec(
            "from",
            "The family that ran before, or 'any'. A row that names both families comes first.",
            "fromfamily fromproduct previous previousfamily von de desde da van",
            True,
        ),
        ColumnSpec(
            "to",
            "The family that runs next, or 'any' for every other family.",
            "tofamily toproduct next nextfamily nach zu a vers naar",
            True,
        ),
        ColumnSpec(
            "time",
            "How long the change takes, in working time.",
            f"{words.TIME} changeover setup cleaning {SETUP_WORDS}",
            True,
        ),
    ),
    takes_suffix=True,
)

SHIFTS = SheetSpec(
    "Shifts",
    "When work goes on, week after week. A stage or machine with rows of its own has only those.",
    "shift workinghours workingtimes schichten schichtplan arbeitszeiten horaires turnos turni",
    (
        *_PLACES,
        ColumnSpec(
            "days",
            "The days on which the shift begins, such as Mon-Fri, Sat or daily.",
            "day weekday weekdays daysweek tag tage wochentag wochentage jour jours dia dias "
            "giorni dagen",
            True,
        ),
        ColumnSpec("from", "When the shift begins, such as 06:00.", _FROM, True),
        ColumnSpec("to", "When it ends. After 22:00, 06:00 is on the next day.", _TO, True),
        ColumnSpec(
            "holidays",
            "Dates on which these shifts alone rest. For the whole plant, use Downtime.",
            "holiday",
            is_rare=True,
        ),
    ),
)

DOWNTIME = SheetSpec(
    "Downtime",
    "When a machine does not work: maintenance, a breakdown or a holiday.",
    """downtimes maintenance holidays breakdowns stops stillstand stillstande wartung feiertage
    arrets paradas""",
    (
        *_PLACES,
        ColumnSpec(
            "from", "When it stops. A date alone is that whole day.", f"{_FROM} {_DATE}", True
        ),
        ColumnSpec("to", "When it works again. A date is that day's end.", _TO),
    ),
)
