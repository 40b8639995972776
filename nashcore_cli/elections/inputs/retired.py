"""Names that an earlier release offered, and that nothing here uses. Only `old_paths.py` leads to them."""

from nashcore_cli.elections.inputs.parsing import yes_no

LEFT_OUT = ": it stays a candidate, but its cost is left out of the mean"
MARKS = {mark: str(int(yes)) for mark, yes in yes_no.meanings(["", *yes_no.PLAIN, "y", "n"]).items()}
