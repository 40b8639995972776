"""The bytes of an `.xlsx`, `.xls` or `.ods` file go in, and one sheet comes out as a grid of cells.

Read `sheets.py` first: it takes the cells' values from python-calamine. That library does not say how large a
sheet is before it loads it, nor what is hidden, in error or never calculated. So `xlsx.py`, `xls.py` and
`ods.py` first make a `Survey` of each sheet.
"""
