"""Mutation testing of check/ and elections/exact/: each change below must make one of their tests fail.

It flips every comparison, drops every condition and every call made for its effect, and shortens every loop
at either end. A mutant that changes no verdict is listed, with the reason, in equivalent_mutants.toml.

    python tools/mutants.py [TEXT]     # only the mutants whose name contains TEXT
"""

import ast
import copy
import importlib.machinery
import os
import resource
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path
from types import CodeType
from typing import NamedTuple

import pytest

ROOT = Path(__file__).resolve().parent.parent
EXACT = ROOT / "nashcore_cli" / "elections" / "exact"
CPU_SECONDS = 120  # a mutant that loops for ever counts as killed
MEMORY_BYTES = 3 << 30  # and so does one that fills the memory
FLIPS: dict[type[ast.cmpop], list[type[ast.cmpop]]] = {
    ast.Lt: [ast.LtE, ast.GtE],
    ast.LtE: [ast.Lt, ast.Gt],
    ast.Gt: [ast.GtE, ast.LtE],
    ast.GtE: [ast.Gt, ast.Lt],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
}


class Mutant(NamedTuple):
    name: str
    path: Path
    code: CodeType


def expression(text: str) -> ast.expr:
    return ast.parse(text, mode="eval").body


def changes(node: ast.AST) -> Iterator[tuple[ast.AST, ast.AST]]:
    """Pairs of a node, this one or a child, and what to put in its place."""
    if isinstance(node, ast.Compare):
        for k, operator in enumerate(node.ops):
            for flipped in FLIPS[type(operator)]:
                yield (
                    node,
                    ast.Compare(node.left, [*node.ops[:k], flipped(), *node.ops[k + 1 :]], node.comparators),
                )
    if isinstance(node, ast.BoolOp):
        for k in range(len(node.values)):
            rest = node.values[:k] + node.values[k + 1 :]
            yield node, rest[0] if len(rest) == 1 else ast.BoolOp(node.op, rest)
    if isinstance(node, ast.If | ast.IfExp):
        for constant in (False, True):
            yield node.test, expression(f"({ast.unparse(node.test)}, {constant})[1]")
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        yield node, ast.Pass()
    if isinstance(node, ast.For | ast.comprehension):
        for cut in ("1:", ":-1"):
            yield node.iter, expression(f"_shortened({ast.unparse(node.iter)})[{cut}]")
    if isinstance(node, ast.comprehension):
        for condition in node.ifs:
            yield condition, ast.Constant(True)
    if isinstance(node, ast.While):
        yield node, ast.If(node.test, node.body, [])


def listed(items: Iterator[object]) -> list[object]:
    """The items as a list. The groups of `itertools.groupby` are copied before they expire."""
    return [(item[0], list(item[1])) for item in items] if type(items).__name__ == "groupby" else list(items)  # type: ignore[index]


def replaced(tree: ast.Module, old: ast.AST, new: ast.AST) -> ast.Module:
    return ast.fix_missing_locations(copy.deepcopy(tree, {id(old): copy.deepcopy(new)}))


def mutants() -> Iterator[Mutant]:
    for path in [*sorted((ROOT / "nashcore_cli" / "check").glob("*.py")), *sorted(EXACT.glob("*.py"))]:
        tree, names = ast.parse(path.read_text(encoding="utf-8")), set()
        for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
            for old, new in (change for node in ast.walk(function) for change in changes(node)):
                before, after = (
                    ast.unparse(ast.fix_missing_locations(copy.deepcopy(n))).split("\n")[0]
                    for n in (old, new)
                )
                after = (
                    after.replace(f"_shortened({before})", "…")
                    .replace(f"({before}, ", "")
                    .replace(")[1]", "")
                )
                name = (
                    "exact/" if path.parent == EXACT else ""
                ) + f"{path.stem}.{function.name}: {before} → {after}"
                while name in names:
                    name += " again"
                names.add(name)
                yield Mutant(name, path, compile(replaced(tree, old, new), path, "exec"))


def test_files(path: Path) -> list[str]:
    """The quick files go first, since most mutants die there."""
    if path.parent == EXACT:
        order = ["tree"] if path.stem == "tree" else ["saved", "tree", "certificates", "exact"]
        if path.stem in ("payments", "prices"):
            order.insert(1, order.pop(2))
        return [str(ROOT / "tests" / "elections" / "exact" / f"test_{name}.py") for name in order]
    order = ["conditions", "margins", "folder", "twins"]
    if path.stem in ("census", "folder", "shard"):
        order.insert(0, order.pop(2))
    return [str(ROOT / "tests" / "check" / f"test_{name}.py") for name in order]


def run_tests(mutant: Mutant) -> int:
    """In a forked child that has not imported the package: load the mutant in place of its file, and test."""
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    loader = importlib.machinery.SourceFileLoader
    original = loader.exec_module

    def exec_module(self: importlib.machinery.SourceFileLoader, module: object) -> None:
        if Path(self.path).resolve() == mutant.path:
            vars(module)["_shortened"] = listed
            exec(mutant.code, vars(module))
        else:
            original(self, module)  # type: ignore[arg-type]

    loader.exec_module = exec_module  # type: ignore[method-assign]
    files = test_files(mutant.path)
    with tempfile.TemporaryDirectory() as scratch:
        return int(
            pytest.main(["-xq", "--tb=no", "-p", "no:cacheprovider", f"--basetemp={scratch}/t", *files])
        )


def survivors(chosen: list[Mutant]) -> Iterator[Mutant]:
    running: dict[int, Mutant] = {}
    waiting = chosen[::-1]
    while waiting or running:
        if waiting and len(running) < (os.cpu_count() or 1):
            mutant = waiting.pop()
            if (child := os.fork()) == 0:
                try:
                    os._exit(run_tests(mutant))
                finally:
                    os._exit(1)
            running[child] = mutant
        else:
            child, status = os.wait()
            mutant = running.pop(child)
            if status == 0:
                yield mutant


def main(text: str) -> int:
    for library in ("flint", "numpy", "ortools.linear_solver.pywraplp", "pyarrow.parquet", "pynauty"):
        importlib.import_module(library)  # once, for all children
    importlib.import_module("scipy.sparse")
    reasons = tomllib.loads((ROOT / "tools" / "equivalent_mutants.toml").read_text(encoding="utf-8"))
    equivalent = {name for group in reasons["group"] for name in group["mutants"] if text in name}
    chosen = [mutant for mutant in mutants() if text in mutant.name]
    for path in {mutant.path.parent: mutant.path for mutant in chosen}.values():
        if not list(survivors([Mutant("", path, compile(path.read_bytes(), path, "exec"))])):
            sys.exit("the tests fail without any mutation")
    alive = set()
    for mutant in survivors(list(chosen)):
        alive.add(name := mutant.name)
        print("equivalent:" if name in equivalent else "SURVIVED:", name, flush=True)
    for name in sorted(equivalent - alive):
        print("LISTED AS EQUIVALENT, BUT KILLED OR GONE:", name)
    print(f"{len(chosen)} mutants: {len(chosen) - len(alive)} killed, {len(alive & equivalent)} equivalent")
    return int(alive != equivalent or not chosen)


if __name__ == "__main__":
    sys.exit(main(" ".join(sys.argv[1:])))
