"""One module for each suite of ``run.py``. Its ``ROWS`` names the things it measures."""
