"""A plan of shards goes in, and a folder with the proof's matrices, regions and certificates comes out.

Read `stages.py` first. Workers are pure functions from bytes to bytes, and only the coordinating process
touches the run's folder. `replay.py` spreads the checker over workers in the same way.
"""
