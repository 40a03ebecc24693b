"""Compare methods over many shops, or repeat the experiments of Ouled Bedhief and Dridi (2020).

It needs the extra ``study``.
"""

from flowshop.study._entry import Summary, paper, run

__all__ = ["Summary", "paper", "run"]
