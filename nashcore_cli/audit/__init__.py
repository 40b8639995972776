"""The second route to completeness. It shares no algorithm with `search`; docs/explanation/audit.md gives the
argument.

No matrix is missing: `prices` (admissibility), `groups` and `classes` (isomorphism), `survey`, `parents`,
`repeats` and `identity` (double counting).
No region is missing: `boxes`, `cover` and `regions` (the second floor scan), `records` and
`complement` (the comparisons).
For `theorem`, `count` takes the same steps on half the matrices, and only counts the regions.
Six and seven rows: `targets` and `scan` (the paper's route, for its tables), `tables` and `lemmas`.
`vectors`, `simplex` and `exact` do the arithmetic, and `run`, `shard` and `saved` spread and resume the work.
"""
