"""The cells of a spreadsheet or a CSV file go in, and an `Election` or a refusal comes out.

Read `recognise.py` first: it decides which of the `layouts/` a table has. `grid.py` and `workbook.py` supply
the cells, `columns.py` describes each column, and `header.py`, `totals.py` and `beside.py` set apart what is
not a vote. `projects.py` reads a second kind of table, which holds the projects' costs.
"""
