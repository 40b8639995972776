"""Make a finished run the reference: its certificates go to certificates/, its digests to manifests/."""

import json
import shutil
import sys
from pathlib import Path

from nashcore_cli.store import STAGES
from nashcore_cli.store.manifest import read_manifest, stage_folder

ROOT = Path(__file__).parent.parent


def publish(directory: Path) -> None:
    digests = {
        rows: {stage: read_manifest(stage_folder(directory, stage, rows), stage).digest() for stage in STAGES}
        for rows in range(4, 9)
    }
    if not all(all(stages.values()) for stages in digests.values()):
        sys.exit(f"{directory}: the runs for 4 to 8 rows are not all finished")
    for rows in digests:
        target = stage_folder(ROOT, "certificates", rows)
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(stage_folder(directory, "certificates", rows), target)
    text = json.dumps({f"rows-{rows}": stages for rows, stages in digests.items()}, indent=1)
    (ROOT / "manifests" / "digests.json").write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    publish(Path(sys.argv[1]))
