"""What the audit's tests share."""

from concurrent.futures import Future

import brute
import numpy as np
from helpers import relabel

from nashcore_cli.audit.prices import examine
from nashcore_cli.audit.run import audit_run
from nashcore_cli.store.plan import Plan


class Inline:
    """A pool without processes, which saves each test their start."""

    def map(self, function, tasks):
        return map(function, tasks)

    def submit(self, function, task):
        future = Future()
        future.set_result(function(task))
        return future


def audit(directory, rows, columns=None, seed=None, **options):
    return audit_run(directory, Plan.of(rows, columns), Inline(), seed, **options)


def random_admissible(random, rows, columns):
    while True:
        supports = []
        while len(supports) < columns:
            valid = np.flatnonzero(examine(np.array([supports], int), rows, True)[1][0]).tolist()
            if not valid:
                break
            supports.append(random.choice(valid))
        else:
            assert brute.admissible(supports, rows)
            return tuple(supports)


def shuffled(random, supports, rows):
    order = random.sample(range(rows), rows)
    return tuple(relabel(support, order) for support in random.sample(supports, len(supports)))
