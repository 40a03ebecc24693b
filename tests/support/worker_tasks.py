"""Tasks for worker processes, in a module that loads at once."""

import os
import time


def deadly(items):
    for item in items:
        if item == 30:
            os._exit(9)
        yield item


def wait_for(path):
    while not path.exists():
        time.sleep(0.005)
    return "finished"
