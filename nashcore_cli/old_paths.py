"""Module paths of earlier releases, and where their code is now.

`import nashcore_cli.elections.weak` still works, and gives the very module that is now called
`nashcore_cli.elections.rules.weak`. So patching and `isinstance` hold across both names.

When you move a module or a public name, add a line to the table below. `tools/old_path_stubs.py` turns the
same table into stubs for type checkers.

All paths here are relative to the package `nashcore_cli`.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

PREFIX = "nashcore_cli."

# Each old path, with the module that took its place. An entry "path:name" is a single name that went to
# another module than the rest. A folder that is gone, and had no code of its own, needs no entry.
MOVED = {
    "commands.audit": "commands.proof.audit",
    "commands.audit_output": "commands.proof.audit_output",
    "commands.census": "commands.proof.census",
    "commands.certify": "commands.proof.certify",
    "commands.check": "commands.elections.check",
    "commands.elect": "commands.elections.elect",
    "commands.election_batch": "commands.elections.batch",
    "commands.election_options": "commands.elections.shared",
    "commands.election_targets": "commands.elections.targets",
    "commands.election_text": "elections.output.terminal",
    "commands.enumerate": "commands.proof.enumerate",
    "commands.estimate": "commands.proof.estimate",
    "commands.explain": "commands.proof.explain",
    "commands.facts": "commands.proof.facts",
    "commands.floors": "commands.proof.floors",
    "commands.merge": "commands.proof.merge",
    "commands.prove": "commands.proof.prove",
    "commands.read": "commands.elections.read",
    "commands.reading_options": "commands.elections.reading_options",
    "commands.replay": "commands.proof.replay",
    "commands.report": "commands.proof.report",
    "commands.stage": "commands.proof.stage",
    "commands.theorem": "commands.proof.theorem",
    "commands.verify": "commands.elections.verify",
    "elections.blocking": "elections.search.blocking",
    "elections.branches": "elections.rules.rounding.cases",
    "elections.budgets.costs": "elections.inputs.costs",
    "elections.budgets.money": "elections.inputs.parsing.money",
    "elections.budgets.search": "elections.rules.budget",
    "elections.budgets.weights": "elections.search.cost_weights",
    "elections.cpsat": "elections.search.cpsat",
    "elections.deciding.bounds": "elections.search.node_bounds",
    "elections.deciding.branching": "elections.search.branching",
    "elections.documents": "elections.saved.documents",
    "elections.electing.droop": "elections.rules.droop",
    "elections.electing.proposals": "elections.rules.proposals",
    "elections.electing.ties": "elections.rules.ties",
    "elections.floors": "elections.rules.rounding.floors",
    "elections.fractional": "elections.rules.fractional.nash",
    "elections.interior": "elections.rules.fractional.interior",
    "elections.membership": "elections.properties.core",
    "elections.methods": "elections.rules.methods",
    "elections.naming": "elections.inputs.naming",
    "elections.page": "elections.output.committee_page",
    "elections.pav": "elections.properties.pav",
    "elections.payments": "elections.search.payment_lp",
    "elections.presenting.audit": "elections.output.audit_page",
    "elections.presenting.spreadsheet": "elections.output.spreadsheet",
    "elections.presenting.wording": "elections.output.wording",
    "elections.profiles": "elections.inputs.profiles",
    "elections.quantities": "elections.inputs.parsing.numbers",
    "elections.readers": "elections.inputs.files",
    "elections.readers.abcvoting": "elections.inputs.formats.abcvoting",
    "elections.readers.blt": "elections.inputs.formats.blt",
    "elections.readers.headings": "elections.inputs.tables.headings",
    "elections.readers.layouts.approval": "elections.inputs.tables.layouts.approval",
    "elections.readers.layouts.bare": "elections.inputs.tables.doubts.bare",
    "elections.readers.layouts.beside": "elections.inputs.tables.beside",
    "elections.readers.layouts.cells": "elections.inputs.tables.cells",
    "elections.readers.layouts.choices": "elections.inputs.tables.layouts.choices",
    "elections.readers.layouts.columns": "elections.inputs.tables.columns",
    "elections.readers.layouts.grid": "elections.inputs.tables.grid",
    "elections.readers.layouts.header": "elections.inputs.tables.header",
    "elections.readers.layouts.mark_doubts": "elections.inputs.tables.doubts.marks",
    "elections.readers.layouts.marks": "elections.inputs.tables.layouts.marks",
    "elections.readers.layouts.names": "elections.inputs.tables.layouts.names",
    "elections.readers.layouts.packed": "elections.inputs.tables.layouts.packed",
    "elections.readers.layouts.pairs": "elections.inputs.tables.layouts.pairs",
    "elections.readers.layouts.recognise": "elections.inputs.tables.recognise",
    "elections.readers.layouts.totals": "elections.inputs.tables.totals",
    "elections.readers.layouts.words": "elections.inputs.tables.words",
    "elections.readers.lists": "elections.inputs.formats.lists",
    "elections.readers.matrix": "elections.inputs.formats.matrix",
    "elections.readers.options": "elections.inputs.options",
    "elections.readers.pabulib": "elections.inputs.formats.pabulib",
    "elections.readers.preflib": "elections.inputs.formats.preflib",
    "elections.readers.project_rows": "elections.inputs.tables.project_rows",
    "elections.readers.projects": "elections.inputs.tables.projects",
    "elections.readers.table": "elections.inputs.formats.table",
    "elections.readers.text": "elections.inputs.parsing.text",
    "elections.readers.workbook": "elections.inputs.tables.workbooks.sheets",
    "elections.recompute": "elections.saved.recompute",
    "elections.reduction": "elections.rules.fractional.reduction",
    "elections.result": "elections.results.result",
    "elections.rounding": "elections.rules.rounding.eight_voters",
    "elections.sparse": "elections.search.sparse",
    "elections.summary": "elections.output.summary",
    "elections.values": "elections.inputs.values",
    "elections.verification": "elections.saved.verification",
    "elections.weak": "elections.rules.weak",
    "run.machine": "jobs.machine",
    "run.pool": "jobs.pool",
    "run.progress": "jobs.progress",
    "run.worker": "jobs.worker",
    "commands.election_options:check_targets": "commands.elections.targets",
    "commands.election_options:save": "commands.elections.targets",
    "elections.budgets.costs:LISTED": "elections.notes",
    "elections.budgets.costs:listing": "elections.notes",
    "elections.budgets.costs:cost_notes": "elections.results.remarks",
    "elections.budgets.costs:own_notes": "elections.results.remarks",
    "elections.budgets.costs:selection_notes": "elections.results.remarks",
    "elections.budgets.costs:unwanted_notes": "elections.results.remarks",
    "elections.electing.proposals:DECIDING_SECONDS": "elections.inputs.retired",
    "elections.presenting.wording:all_notes": "elections.results.remarks",
    "elections.presenting.wording:empty_seats": "elections.results.remarks",
    "elections.readers.layouts.bare:split_prefixes": "elections.inputs.tables.prefixes",
    "elections.readers.layouts.beside:check_comments": "elections.inputs.tables.doubts.rows",
    "elections.readers.layouts.beside:check_numbers": "elections.inputs.tables.doubts.columns",
    "elections.readers.layouts.beside:check_rows": "elections.inputs.tables.doubts.rows",
    "elections.readers.layouts.beside:empty_ballots": "elections.inputs.tables.doubts.rows",
    "elections.readers.layouts.beside:leave_out": "elections.inputs.tables.doubts.columns",
    "elections.readers.layouts.beside:voters": "elections.inputs.retired",
    "elections.readers.layouts.names:Names": "elections.inputs.parsing.lists",
    "elections.readers.layouts.names:inseparable": "elections.inputs.parsing.lists",
    "elections.readers.layouts.names:is_balanced": "elections.inputs.parsing.lists",
    "elections.readers.layouts.names:unwrapped": "elections.inputs.parsing.lists",
    "elections.readers.layouts.pairs:check_races": "elections.inputs.tables.doubts.columns",
    "elections.readers.layouts.cells:NO": "elections.inputs.parsing.yes_no",
    "elections.readers.layouts.cells:TICKS": "elections.inputs.parsing.yes_no",
    "elections.readers.layouts.cells:UNDECIDED": "elections.inputs.parsing.yes_no",
    "elections.readers.layouts.cells:YES": "elections.inputs.parsing.yes_no",
    "elections.readers.layouts.cells:folded": "elections.inputs.parsing.yes_no",
    "elections.readers.layouts.cells:is_mark": "elections.inputs.parsing.yes_no",
    "elections.readers.lists:NOBODY": "elections.inputs.tables.cells",
    "elections.readers.lists:folded_name": "elections.inputs.tables.cells",
    "elections.readers.pabulib:LEFT_OUT": "elections.inputs.retired",
    "elections.readers.projects:MARKS": "elections.inputs.retired",
    "elections.weak:MAX_SWEEPS": "elections.search.seat_weights",
    "elections.weak:NOISE": "elections.search.seat_weights",
    "elections.weak:certify": "elections.search.seat_weights",
    "elections.weak:find_weights": "elections.search.seat_weights",
    "elections.weak:settle": "elections.search.seat_weights",
    "elections.weak:supports": "elections.search.seat_weights",
}


def old_folders() -> set[str]:
    """Return the paths that were packages, and hold no code now."""
    parents = {path.partition(":")[0].rpartition(".")[0] for path in MOVED}
    return parents - {"commands", "elections", "run"}


def moved_singly(path: str) -> dict[str, str]:
    """Map each name of this old module that went its own way to its new module."""
    return {key.partition(":")[2]: new for key, new in MOVED.items() if key.startswith(f"{path}:")}


class OldPaths:
    """The import hook. It must come first, because a wheel has folders of stubs under the old names."""

    @classmethod
    def find_spec(cls, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if not name.startswith(PREFIX):
            return None
        old = name.removeprefix(PREFIX)
        if old not in MOVED and old not in _FOLDERS:
            return None
        return ModuleSpec(name, cls, is_package=old in _FOLDERS)  # type: ignore[arg-type]

    @staticmethod
    def create_module(spec: ModuleSpec) -> None:
        return None

    @staticmethod
    def exec_module(module: ModuleType) -> None:
        old = module.__name__.removeprefix(PREFIX)
        successor = MOVED.get(old)
        if successor and old not in _FOLDERS:  # Python hands out whatever it then finds in sys.modules
            module = sys.modules[PREFIX + old] = import_module(PREFIX + successor)
        names = moved_singly(old)
        otherwise = successor if old in _FOLDERS else None

        def moved(name: str) -> object:
            home = names.get(name, otherwise)
            if home is None or name.startswith("__"):
                raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
            return getattr(import_module(PREFIX + home), name)

        if names or otherwise:
            vars(module)["__getattr__"] = moved


_FOLDERS = old_folders()
