"""Regions with known verdicts: rows, columns, κ, floor and verdict, numbered as in the paper.

Several of the adaptive ones are published by the paper's authors, at github.com/nashcore-code/code.
"""

KNOWN_REGIONS = [
    (6, "123 145 246 356", 2, "111111", "tight"),
    (7, "1346 1256 1247 1357 2345 2367 4567", 2, "1111111", "adaptive"),
    (8, "1 2358 2367 2457 2468 3456 3478 5678", 2, "01111111", "adaptive"),
    (8, "127 128 134 234 356 456 578 678", 3, "11111111", "adaptive"),
    (8, "1247 1248 1256 1346 2345 13578 23678 45678", 2, "11111111", "adaptive"),
    (8, "1247 1248 1256 1346 1357 23458 23678 45678", 2, "11111111", "adaptive"),  # min G = 0 when closed
    (8, "2457 2367 2358 2468 3456 3478 5678", 2, "01111111", "adaptive"),  # unbounded prices
    (8, "45 126 137 238 4678 5678", 3, "11111111", "adaptive"),
    (8, "1257 1346 13578 23458 23678 45678", 2, "11111111", "adaptive"),
    (8, "1347 2348 1256 13578 23678 45678", 2, "11111111", "adaptive"),
    (8, "235 3456 2467 2468 3478 5678", 2, "01111111", "fixed"),  # unbounded prices
    (8, "124 2345 1357 1358 23678 45678", 2, "11111011", "fixed"),  # a saturated domain that is only closed
    (9, "789 569 468 2349 1367 1258", 4, "111112122", "adaptive"),  # needs a strict bound
]
