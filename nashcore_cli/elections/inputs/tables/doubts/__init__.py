"""A table and its likeliest layout go in. Whatever that layout leaves unexplained comes out as a `Doubt`.

Read `rows.py` first: every row must be a ballot. `columns.py` accounts for the columns, and `names.py` for
the names in the cells. `marks.py` and `bare.py` hold the doubts about columns of marks, and about tables that
have no header.
"""
