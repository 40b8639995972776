"""The trusted half of elections: integers and fractions only, no solver and no search code.

Each `check_` function returns only if the committee is in the core, and raises FalseClaim otherwise.
Start with `claim.py`, which says what that means.
"""
