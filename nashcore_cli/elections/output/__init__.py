"""A result goes in, and something for people to read comes out.

Read `summary.py` first: with `wording.py` it has the sentences and figures that all outputs share.
`terminal.py` lays them out as text, `committee_page.py` and `audit_page.py` as HTML, and `spreadsheet.py`
as a CSV file of many results.
"""
