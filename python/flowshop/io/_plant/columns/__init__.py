"""The sheets of a plant and their columns, each with a line of help for planners."""

from flowshop.io._plant.columns.main import MACHINES, ORDERS, ROUTINGS, STAGES
from flowshop.io._plant.columns.rules import CHANGEOVERS, DOWNTIME, DOWNTIME_DATE, SHIFTS
from flowshop.io._plant.columns.settings import SETTING_ROWS, SETTINGS
from flowshop.io._plant.columns.spec import ColumnSpec, SheetSpec

__all__ = [
    "CHANGEOVERS",
    "DOWNTIME",
    "DOWNTIME_DATE",
    "MACHINES",
    "ORDERS",
    "ROUTINGS",
    "SETTINGS",
    "SETTING_ROWS",
    "SHEETS",
    "SHIFTS",
    "STAGES",
    "ColumnSpec",
    "SheetSpec",
]

SHEETS = (ORDERS, ROUTINGS, STAGES, MACHINES, CHANGEOVERS, SHIFTS, DOWNTIME, SETTINGS)
"""In the order in which a workbook has them."""
