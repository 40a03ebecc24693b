"""Draw a picture file under matplotlib's own defaults, whatever the user has set."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import matplotlib

# A file needs no back end. And matplotlib reads the epoch only once, so ours would outlast us.
_LEFT_ALONE = ("backend", "date.epoch")
# The settings are global. Two threads that overlapped would each restore those of the other.
_DRAWING = threading.RLock()


@contextmanager
def own_style(settings: Mapping[str, Any] | None = None) -> Iterator[None]:
    """Apply the defaults and then `settings`, and restore the user's afterwards.

    Both making a figure and saving it read the settings, so both belong inside.
    """
    defaults: Any = matplotlib.rcParamsDefault
    style: Any = {key: defaults[key] for key in defaults if key not in _LEFT_ALONE}
    style.update(settings or {})
    with _DRAWING, matplotlib.rc_context(style):
        yield
