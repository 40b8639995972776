"""A claim goes in, and evidence for or against it comes out. Floats and solvers propose that evidence here,
and it counts only once `exact/` has accepted it.

Read `sparse.py` first: it holds the arrays that every search works on. `seat_weights.py`, `cost_weights.py`
and `payment_lp.py` look for a certificate, and `blocking.py` for a group that blocks. `branching.py` ends
with one or the other, with the help of `node_bounds.py`.
"""
