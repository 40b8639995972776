"""The commands that make, check and show the eight-voter proof. Each is the module of its name.

Read `theorem.py` first. `stage.py`, `census.py` and `audit_output.py` hold what several of them print.
"""
