"""An election goes in, and a fractional committee in the Nash core comes out. It is numerical, not exact.

Read `nash.py` first. It sets some voters aside with `reduction.py`, and solves the rest with `interior.py`.
"""
