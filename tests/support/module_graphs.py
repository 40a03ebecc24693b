"""Which module uses which, and the circles in that. A module is a tuple of its path's names."""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter


def circles(graph):
    """Return a circle for each folder whose files and subfolders use each other in one.

    A subfolder counts as one thing. So does a folder's own module, under the folder's name.
    """
    folders = defaultdict(lambda: defaultdict(set))
    for user, used_modules in graph.items():
        for used in used_modules - {user}:
            depth = 0
            while user[: depth + 1] == used[: depth + 1]:
                depth += 1
            folders[user[:depth]][user[: depth + 1]].add(used[: depth + 1])
    found = []
    for members in folders.values():
        try:
            TopologicalSorter(members).prepare()
        except CycleError as error:
            found.append(sorted({".".join(module) for module in error.args[1]}))
    return found
