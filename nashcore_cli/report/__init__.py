"""The report on a proof run: `survey` replays and counts, and the other modules only lay out its result."""
