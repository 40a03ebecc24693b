"""Look through a workbook's XML before calamine does.

calamine gives an error value, or a formula with no saved value, as an empty cell, which would
read as a skipped stage. It also lays a sheet out densely, so that one cell in a far corner
exhausts memory and aborts the process. And it knows only the commonest form of each file, so an
unusual one is simplified first.
"""
