"""The cells of a spreadsheet or a CSV file go in, and an `Election` or a `Doubt` comes out.

Read `recognise.py` first: it decides which of the `layouts/` a table has, and lets `doubts/` refuse whatever
that layout leaves unexplained. The other modules serve it, in this order.

    grid.py, workbooks/, bulk.py     cut a file into cells; `rows.py` has what is done with all rows
    header.py, totals.py             set apart the rows that are no ballots
    prefixes.py, selection.py        take counts out of cells, and apply the options that pick rows
    columns.py, cells.py, words.py   describe each column, by its cells and its heading
    beside.py, repeats.py            find the voters and their weights, and voters with several rows
    proposals.py                     lists other readings of a refused table

`projects.py` reads a second kind of table, which holds the projects' costs.
"""
