"""Tables of ballots: recognise the layout, or refuse with the options that settle it.

A layout is accepted on evidence in the cells. Wherever a second reading fits as well, `Table.doubt` makes
the refusal. Read in this order:

    grid, columns      cells, and what each column holds; `cells` and `words` are the vocabulary
    header, totals     the rows that are no ballots
    recognise          which layout fits; `bare` does that for tables without a header
    marks, choices,    the layouts, with `approval` for the values that approve, `packed` for lists in one
    pairs              cell, and `mark_doubts` and `names` for the doubts that columns and names raise
    beside             voters, weights and stray rows
"""
