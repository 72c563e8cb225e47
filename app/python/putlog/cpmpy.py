"""putlog as a solver of CPMpy: `CPM_putlog(model)`, or `model.solve(solver="putlog")` once this module is imported."""

import importlib.metadata
import os
import shutil
import tempfile
import time
from pathlib import Path
from typing import Any

from cpmpy import Model, SolverLookup, intvar
from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import Expression
from cpmpy.expressions.utils import flatlist, get_bounds, is_int
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.transformations.comparison import only_numexpr_equality
from cpmpy.transformations.decompose_global import decompose_in_tree
from cpmpy.transformations.flatten_model import flatten_constraint
from cpmpy.transformations.get_variables import get_variables
from cpmpy.transformations.negation import push_down_negation
from cpmpy.transformations.normalize import toplevel_list
from cpmpy.transformations.reification import only_bv_reifies, only_implies, reify_rewrite
from cpmpy.transformations.safening import no_partial_functions

import putlog
from putlog._flatzinc import CONSTRAINTS, FUNCTIONS, LINEAR, FlatZinc
from putlog._jobs import File
from putlog._runs import Run

EXIT_STATUSES = {
    "sat": ExitStatus.FEASIBLE,
    "bounds": ExitStatus.FEASIBLE,
    "optimal": ExitStatus.OPTIMAL,
    "all_solutions": ExitStatus.OPTIMAL,
    "unsat": ExitStatus.UNSATISFIABLE,
    "unknown": ExitStatus.UNKNOWN,
}


class CPM_putlog(SolverInterface):  # type: ignore[misc]
    """Each search writes a scaffold, so `verify()` can have its answer checked afterwards.

    `solve` and `solveAll` pass their other keywords, such as `threads` and `seed`, to `putlog.solve`.
    """

    supported_global_constraints = FUNCTIONS | CONSTRAINTS
    supported_reified_global_constraints: frozenset[str] = frozenset()

    @staticmethod
    def supported() -> bool:
        return True

    @staticmethod
    def version() -> str | None:
        try:
            return importlib.metadata.version("putlog")
        except importlib.metadata.PackageNotFoundError:
            return None

    def __init__(self, cpm_model: Any = None, subsolver: None = None) -> None:
        self._flat = FlatZinc()
        self._constraints: list[Any] = []
        self._objective: tuple[Any, bool] | None = None
        self._folder = tempfile.TemporaryDirectory(prefix="putlog-")
        self._runs: list[Run] = []  # Those that the last answer rests on.
        self._assumptions: list[Any] = []  # Of the last search.
        self._hint: list[tuple[Any, int]] = []
        super().__init__(name="putlog", cpm_model=cpm_model, subsolver=subsolver)

    @property
    def native_model(self) -> str:
        return self._text()

    def solver_var(self, cpm_var: Any) -> str:
        return self._flat.argument(cpm_var)

    def transform(self, cpm_expr: Any) -> list[Any]:
        shared = {"csemap": self._csemap}
        flat = push_down_negation(no_partial_functions(toplevel_list(cpm_expr)))
        flat = decompose_in_tree(
            flat, supported=self.supported_global_constraints, supported_reified=frozenset(), **shared
        )
        flat = reify_rewrite(flatten_constraint(flat, **shared), supported=LINEAR, **shared)
        flat = only_numexpr_equality(flat, supported=LINEAR, **shared)
        return list(only_implies(only_bv_reifies(flat, **shared), **shared))

    def add(self, cpm_expr: Any) -> "CPM_putlog":
        get_variables(cpm_expr, collect=self.user_vars)
        self._constraints += toplevel_list(cpm_expr, merge_and=False)
        self._post(cpm_expr)
        return self

    __add__ = add

    def objective(self, expr: Any, minimize: bool) -> None:
        if not (isinstance(expr, Expression) or is_int(expr)):
            raise NotSupportedError("putlog takes only an objective with integer coefficients")
        get_variables(expr, collect=self.user_vars)
        total = intvar(*get_bounds(expr))
        self._post(total == expr)
        self._objective = (total, minimize)

    def has_objective(self) -> bool:
        return self._objective is not None

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        """The search tries these values first."""
        self._hint = [(var, int(value)) for var, value in zip(flatlist([cpm_vars]), flatlist([vals]), strict=True)]

    def solve(
        self, time_limit: float | None = None, assumptions: Any = None, display: Any = None, **options: Any
    ) -> bool:
        """`assumptions` are Booleans that hold for this search alone. `display` sees each better solution."""
        self._runs, self._assumptions = [], list(assumptions if assumptions is not None else [])
        get_variables(self._assumptions, collect=self.user_vars)
        answer = self._search(self._text(), time_limit, display, options)
        self._show(answer.solution)
        return answer.solution is not None

    def solveAll(
        self,
        display: Any = None,
        time_limit: float | None = None,
        solution_limit: int | None = None,
        call_from_model: bool = False,
        assumptions: Any = None,
        **options: Any,
    ) -> int:
        """With an objective, finds all the optimal solutions."""
        self._runs, self._assumptions = [], list(assumptions if assumptions is not None else [])
        get_variables(self._assumptions, collect=self.user_vars)
        text, start = self._text(), time.monotonic()
        if self._objective is not None:
            is_solved = self.solve(time_limit, self._assumptions, **options)
            if not is_solved or self.cpm_status.exitstatus != ExitStatus.OPTIMAL:
                self.print_display(display if is_solved else None)
                return int(is_solved)
            at_optimum = f"constraint int_eq({self.solver_var(self._objective[0])}, {self.objective_value_});"
            text = f"{text[: text.rindex('solve ')]}{at_optimum}\nsolve satisfy;\n"
            time_limit = time_limit and max(time_limit - (time.monotonic() - start), 0.001)
        answer = self._search(
            text, time_limit, display, options | {"all_solutions": True, "solution_limit": solution_limit}
        )
        self._show(answer.solution)
        return len(answer.solutions)

    def get_core(self) -> list[Any]:
        """The assumptions that the last search needed, to find that there is no solution."""
        if not self._runs or self._runs[0].answer.status != "unsat":
            raise ValueError("get_core() needs a search that found that there is no solution")
        needed = self._runs[0].rests_on()
        first = self._runs[0].model.read_text().count("constraint ") - len(self._assumptions) + 1
        return [each for number, each in enumerate(self._assumptions, first) if number in needed]

    def verify(self, veripb: str | None = None, keep: File | None = None, bundle: File | None = None) -> bool:
        """Whether putlog confirms the last answer, with each solution that was shown. Without an answer it is False.

        `keep` and `bundle` keep the last search's certificate, as for `putlog.certify`. `keep` gets the model too.
        """
        if not self._runs or not all(run.is_confirmed(veripb) for run in self._runs):
            return False
        if keep is not None or bundle is not None:
            putlog.certify(self._runs[-1].scaffold, model=self._runs[-1].model, veripb=veripb, keep=keep, bundle=bundle)
        if keep is not None:
            shutil.copyfile(self._runs[-1].model, f"{os.fspath(keep)}.model.fzn")
        return True

    def conflict(self) -> list[Any]:
        """Some of the constraints, as they were added, that cannot hold together, and of which none can be dropped.

        Both are verified. The list is empty if there is a solution.
        """
        return list(self.mus_native(self._constraints))

    @classmethod
    def mus_native(cls, soft: Any, hard: Any = ()) -> list[Any]:
        def clashes(constraints: list[Any]) -> bool:
            solver = cls(Model([*hard, *constraints]))
            is_satisfiable = solver._search(solver._text(), None, None, {}).solution is not None
            if not solver.verify():
                raise putlog.NotCertified("VeriPB does not confirm an answer that the conflict rests on")
            return not is_satisfiable

        constraints = toplevel_list(soft, merge_and=False)
        guess = cls._guess_conflict(constraints, hard)
        core = guess if clashes(guess) else constraints
        if core is constraints and not clashes(core):
            return []
        for candidate in list(core):
            rest = [each for each in core if each is not candidate]
            core = rest if clashes(rest) else core
        return core

    @classmethod
    def _guess_conflict(cls, constraints: list[Any], hard: Any) -> list[Any]:
        """Those that a conflict among the flat constraints comes from. Each is translated by itself."""
        solver = cls(Model(list(hard)))
        owners: list[int | None] = [None] * len(solver._flat.constraints)
        for place, constraint in enumerate(constraints):
            solver._csemap = type(solver._csemap)()
            solver.add(constraint)
            owners += [place] * (len(solver._flat.constraints) - len(owners))
        places = {owners[each.line - 2] for each in putlog.explain(text=solver._text()).conflict if each.line > 1}
        return [constraint for place, constraint in enumerate(constraints) if place in places]

    def _post(self, expression: Any) -> None:
        for constraint in self.transform(expression):
            self._flat.post(constraint)

    def _text(self) -> str:
        goal, shown = "satisfy", sorted(self.user_vars, key=str)
        if self._objective is not None:
            goal = f"{'minimize' if self._objective[1] else 'maximize'} {self.solver_var(self._objective[0])}"
            shown.append(self._objective[0])
        if self._hint:
            variables, values = map(self._flat.argument, zip(*self._hint, strict=True))
            goal = f":: warm_start({variables}, {values}) {goal}"
        facts = [self.solver_var(each) for each in self._assumptions]
        return self._flat.text([self.solver_var(var) for var in shown], goal, facts)

    def _search(self, text: str, time_limit: float | None, display: Any, options: dict[str, Any]) -> putlog.Answer:
        def show(solution: putlog.Solution) -> None:
            self._show(solution)
            self.print_display(display)

        model, start = Path(self._folder.name, f"run-{len(self._runs)}.fzn"), time.monotonic()
        self._runs.append(Run(model, text, None if display is None else show, time_limit=time_limit, **options))
        self.cpm_status = SolverStatus(self.name)
        self.cpm_status.exitstatus = EXIT_STATUSES[self._runs[-1].answer.status]
        self.cpm_status.runtime = self.cpm_status.solve_time = time.monotonic() - start
        return self._runs[-1].answer

    def _show(self, solution: putlog.Solution | None) -> None:
        for var in self.user_vars:
            var._value = None if solution is None else solution[self.solver_var(var)]
        self.objective_value_ = solution[self.solver_var(self._objective[0])] if solution and self._objective else None


def register() -> None:
    """CPMpy has no other way to learn of a solver from outside."""
    known = SolverLookup.base_solvers()
    if all(name != "putlog" for name, _ in known):
        SolverLookup.base_solvers = classmethod(lambda _: [*known, ("putlog", CPM_putlog)])


register()
