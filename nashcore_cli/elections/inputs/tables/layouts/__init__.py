"""A table with known columns goes in, and its ballots come out. A layout is one way to write ballots down.

Read `marks.py` first: it has a column for each candidate. `choices.py` has the layouts that name the chosen
candidates, and `pairs.py` has one approval to a row. `supporters.py` has those that name the voters.
The other modules serve these four.
"""
