"""An election goes in, and a committee comes out together with the proof that it is in the core.

Read `methods.py` first: it picks the rule. `weak.py` elects k seats, `droop.py` does so under the Droop
quota, and `budget.py` elects within a budget. They share `proposals.py` and `ties.py`. `fractional/` and
`rounding/` follow the paper's route, through a fractional committee.
"""
