"""One search of a flat model, with the scaffold that lets its answer be checked later."""

import json
from collections.abc import Callable
from pathlib import Path

import putlog
from putlog._jobs import Option, certification_of, run_job


class Run:
    def __init__(
        self, model: Path, text: str, on_solution: Callable[[putlog.Solution], None] | None, **options: Option
    ) -> None:
        self.model, self.scaffold = model, model.with_suffix(".scaffold")
        model.write_text(text)
        self.answer = putlog.solve(model, scaffold=self.scaffold, on_solution=on_solution, **options)

    def rests_on(self) -> set[int]:
        """The constraints, counted from 1, that the scaffold's conclusion needs."""
        return set(json.loads(run_job("inspect", [self.scaffold], None, None, None, {"json": True}))["rests_on"])

    def is_confirmed(self, veripb: str | None = None) -> bool:
        """The answer, with each of its solutions."""
        answer, base = self.answer, self.model.with_suffix("")
        options = {"json": True, "model": self.model, "veripb": veripb, "output": base, "rows-on-demand": True}
        try:
            checked = certification_of(json.loads(run_job("certify", [self.scaffold], None, None, None, options)))
        except putlog.NotCertified:
            return False
        # A bound can reach the objective just as the search stops.
        agrees = checked.status == answer.status or (answer.status, checked.status) == ("bounds", "optimal")
        if not (
            checked.verified and agrees and (checked.objective, checked.solution) == (answer.objective, answer.solution)
        ):
            return False
        if answer.objective is not None:
            # The certificate has only the best.
            return all(self.is_solution(earlier, veripb) for earlier in answer.solutions[:-1])
        return not answer.solutions or self.are_listed_in(base.with_suffix(".assignments"))

    def are_listed_in(self, assignments: Path) -> bool:
        """That file has the names of the variables, and then a line for each solution that the checker evaluated."""
        names, *rows = (line.split() for line in assignments.read_text().splitlines())
        places = {name: place for place, name in enumerate(names)}
        shown = list(self.answer.solutions[0])
        listed = sorted([int(row[places[name]]) for name in shown] for row in rows)
        return listed == sorted([int(solution[name]) for name in shown] for solution in self.answer.solutions)

    def is_solution(self, solution: putlog.Solution, veripb: str | None) -> bool:
        claim = self.model.with_suffix(".claimed")
        claim.write_text(json.dumps(solution))
        return putlog.certify(self.model, claim=claim, veripb=veripb).claim == "confirmed"
