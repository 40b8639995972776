"""A result goes in, and a JSON document comes out. Later that document goes in, and a verdict comes out.

Read `documents.py` first, which writes it, and then `verification.py`, which takes it to the checks in
`exact/`. `recompute.py` rechecks a fractional result, which has no exact certificate.
"""
