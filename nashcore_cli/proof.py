"""The public functions by which a script checks the proof.

    from pathlib import Path
    from nashcore_cli.proof import Pool, replay

    with Pool() as pool:
        census = replay(Path("certificates"), pool, rows=7).census

`replay` runs the checker on stored certificates. `establish` does what `nashcore theorem` does. Both spread
their work over a `Pool` of processes, and raise an error of `nashcore_cli.errors` unless everything holds.
"""

from nashcore_cli.jobs.pool import Pool
from nashcore_cli.run.replay import replay
from nashcore_cli.theorem.verdict import establish

__all__ = ["Pool", "establish", "replay"]
