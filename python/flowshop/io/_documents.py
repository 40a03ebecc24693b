"""What the readers of files need of documents."""

import numpy as np
from numpy.typing import NDArray

from flowshop._common.documents import located as located
from flowshop._model.instance import Instance, times_of
from flowshop._model.times import SKIP
from flowshop.io._json import instance_from_document as instance_from_document


def skipped(instance: Instance) -> NDArray[np.bool_]:
    """Whether each job skips each stage."""
    return np.asarray(times_of(instance).ticks == SKIP)
