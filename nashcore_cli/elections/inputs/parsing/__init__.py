"""Bytes and single cells go in, and exact values come out. Nothing here knows a file format.

Read `text.py` first: it decodes a file and cuts it into rows. `numbers.py` and `money.py` read amounts, and
`yes_no.py` holds the words and signs that mean yes or no.
"""
