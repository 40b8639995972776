"""Results for people: `wording.py` speaks of costs, `audit.py` is the page on a given outcome or on one with
costs, and `spreadsheet.py` the table of many results."""
