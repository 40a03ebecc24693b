"""Columns that are no stages but still count: release and due times, weights, families, setups,
quantities, times per piece and rates.

`ways_to_take` takes them off a table before the layouts see it. `with_unit_and_setups` and
`with_job_terms` then add them to the named tables.
"""

from flowshop.io._layouts.terms.job_terms import with_job_terms
from flowshop.io._layouts.terms.setups import with_unit_and_setups
from flowshop.io._layouts.terms.taken import Taken, not_used
from flowshop.io._layouts.terms.taking import rows_of_terms, ways_to_take

__all__ = [
    "Taken",
    "not_used",
    "rows_of_terms",
    "ways_to_take",
    "with_job_terms",
    "with_unit_and_setups",
]
