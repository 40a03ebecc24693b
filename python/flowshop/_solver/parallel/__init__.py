"""Spread many short pieces of work over an executor. Nothing here knows of scheduling."""
