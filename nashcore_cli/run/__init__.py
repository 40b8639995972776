"""Runs: shards of work, the processes that do them, resuming and progress.

Workers are pure functions from bytes to bytes. Only the coordinating process touches the run's folder.
"""
