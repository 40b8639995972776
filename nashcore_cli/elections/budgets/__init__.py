"""Participatory budgets: candidates have costs, and a voter's utility is the number of her funded projects.

`money.py` reads an amount, and `costs.py` makes a `Budget` of what a source or a caller states. `weights.py`
looks for the certificate of a given outcome, and `search.py` for an outcome that has one.
"""
