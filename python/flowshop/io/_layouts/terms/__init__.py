"""Columns that are no stages but still count: release and due times, weights, families, setups,
quantities, times per piece and rates.

`takings` takes them off a table before the layouts see it. `with_work` and `with_job_terms` then
add them to the named tables.
"""

from flowshop.io._layouts.terms.job_terms import with_job_terms
from flowshop.io._layouts.terms.setups import with_work
from flowshop.io._layouts.terms.taken import Taken, not_used
from flowshop.io._layouts.terms.taking import rows_of_terms, takings

__all__ = ["Taken", "not_used", "rows_of_terms", "takings", "with_job_terms", "with_work"]
