"""The release. A study's folder and each batch sent to a worker carry it."""

__version__ = "0.1.0"
