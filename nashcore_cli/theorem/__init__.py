"""The whole theorem: for each number of rows, no region is missing and each has a valid certificate.

`verdict` ties the checker to the audit, and is trusted with them. `statement` and `page` say what it found.
"""
