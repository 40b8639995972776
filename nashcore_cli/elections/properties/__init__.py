"""An election and a given committee go in, and a statement about that committee comes out.

Read `core.py` first: it decides whether the committee is in the core. `pav.py` computes its PAV score.
"""
