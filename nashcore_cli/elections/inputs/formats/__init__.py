"""A file's text goes in, and an `Election` comes out. Each module reads one format.

Read `blt.py` first, as a short example. `table.py` passes CSV files on to `inputs/tables/`, unless the user
asks for one of the literal readings in `lists.py` and `matrix.py`.
"""
