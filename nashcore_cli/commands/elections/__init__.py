"""The commands `read`, `elect`, `check` and `verify`. Each is the module of its name.

Read `elect.py` first. `shared.py` and `reading_options.py` declare the options that they have in common,
`targets.py` writes their files, and `batch.py` runs them on many elections.
"""
