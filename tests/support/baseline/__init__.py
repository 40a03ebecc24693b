"""The algorithms in plain Python: the benchmarks' baseline and the tests' reference.

It is written as a careful Python programmer would write it from the paper, with lists, local
variables and no deliberate waste. It shares no code with the package.
"""
