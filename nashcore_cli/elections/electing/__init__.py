"""What the local searches share, and the search under the Droop quota.

`proposals.py` turns a search's committees into a proved result, `ties.py` tells whether the order of the
candidates decided it, and `droop.py` is the search for the stricter quota.
"""
