"""Files and Python values go in, and an `Election` comes out. Input is recognised or refused, never guessed.

Read `files.py` first: it picks the reader for a file. `formats/` has a module for each file format, `tables/`
works out the layout of a spreadsheet or a CSV file, and `parsing/` reads single pieces such as a number.
`readings.py` tries the options that a refusal offers.
`profiles.py` is the entry for Python values, and `costs.py` turns stated amounts into an exact budget.
"""
