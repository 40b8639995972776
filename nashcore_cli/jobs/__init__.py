"""Work goes in, and is done by several processes. Nothing here knows what the work is.

Read `pool.py` first: it starts the processes, and each of them runs `worker.py`. `machine.py` finds what this
computer allows, `locks.py` keeps two runs out of one folder, and `progress.py` reports how far a run is.
"""
