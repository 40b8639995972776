"""The value that a rule or a check returns: a committee, a verdict on it, and the evidence.

Read `result.py` first. `remarks.py` takes a claim or a result, and gives the notes that it deserves.
"""
