"""A fractional committee goes in, and a whole committee comes out.

Read `eight_voters.py` first: it is the paper's theorem as an algorithm, and `cases.py` has its case
distinction. `floors.py` stands alone, and rounds any fractional committee that a caller gives.
"""
