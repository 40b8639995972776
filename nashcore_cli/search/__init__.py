"""The fast, untrusted half: it finds matrices, regions and certificates for `check` to judge.

A list of matrices is an array of shape (count, columns) and type uint16: one mask of voters a column.
"""

MAX_ROWS = 9
