"""The trusted half. It imports no search code and no solver, and computes with integers and fractions.

What it establishes for a record (A, κ, h) with n rows and d columns:

    A is an admissible matrix, h is nonimplementable, the open region
    {f ∈ (0,1)ᵈ : Σf = κ, h ≤ Af < h + 1} is not empty, and alternative I (tight), II (fixed) or
    III (adaptive) of the paper's rounding classification holds on all of it, for all prices.

What it establishes for a folder: no two records describe one region twice, and their counts are the
census. It does not establish that the census is complete: that is the work of `audit`.

Read in this order: `certificate`, `matrix`, `prices`, `region`, `margins`, `shard`, `census`, `folder`.
"""
