"""Where the published instances and tables are. Tests that need them skip without them."""

import os
from pathlib import Path

DATA = Path(os.environ.get("FLOWSHOP_DATA", Path(__file__).parents[3] / "shared" / "data"))
