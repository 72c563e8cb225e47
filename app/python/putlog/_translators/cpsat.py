"""CP-SAT's models and responses, as the comments of cp_model.proto and its solution checker define them."""

import re
from collections.abc import Sequence
from fractions import Fraction

import ortools
from google.protobuf import message, text_format
from ortools.sat import cp_model_pb2

from putlog._translators import cpsat_meaning
from putlog._translators.cpsat_constraints import Constraints
from putlog._translators.cpsat_meaning import Proto, ranges_of
from putlog._translators.flat import Flat, flat_names
from putlog._translators.terms import TRUE, Term
from putlog._translators.translator import Refusal


def parse_text(text: str, proto: Proto) -> Proto:
    try:
        return text_format.Parse(text, proto)
    except text_format.ParseError as error:
        raise Refusal(re.sub(r"^\d+:\d+ : ", "", str(error)), error.GetLine() or 0) from None


def parse_binary(contents: bytes) -> Proto:
    model = cp_model_pb2.CpModelProto()
    try:
        model.ParseFromString(contents)
    except message.DecodeError:
        raise Refusal("this is not a whole CpModelProto; its text form must end in .pb.txt or .pbtxt") from None
    for name, part in [*((f"constraint {i}", each) for i, each in enumerate(model.constraints)), ("the model", model)]:
        size = part.ByteSize()
        part.DiscardUnknownFields()
        if part.ByteSize() != size:
            raise Refusal(f"{name} has a field that OR-Tools {ortools.__version__} does not know")
    return model


def lines_of(field: str, text: str) -> list[int]:
    """Where each entry of this field of the model starts."""
    lines, line = [], 1
    for token in re.finditer(rf"""\n|#.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\b{field}\b""", text):
        line += token[0] == "\n"
        if token[0] == field:
            lines.append(line)
    return lines


def fraction_of(number: float) -> Fraction:
    """A simple fraction that gives this very double, or else the shortest decimal that does."""
    if not abs(number) < float("inf"):
        raise Refusal("the objective has a number that is not finite")
    simple = Fraction(number).limit_denominator(10**6)
    return simple if float(simple) == number else Fraction(repr(number))


class CpSat:
    description = f"putlog's translator for CP-SAT, on OR-Tools {ortools.__version__},"

    def __init__(self, contents: str | bytes) -> None:
        is_text = isinstance(contents, str)
        self.model = (
            parse_binary(contents) if isinstance(contents, bytes) else parse_text(contents, cp_model_pb2.CpModelProto())
        )
        self.text = str(contents) if is_text else ""
        self.names = [variable.name for variable in self.model.variables]
        if not self.model.ByteSize():
            raise Refusal("the model is empty")

    def goal(self) -> tuple[list[tuple[Fraction, int]], Fraction, bool] | None:
        """The weights of the variables, the constant, and whether it is a maximum."""
        whole, real = self.model.objective, self.model.floating_point_objective
        if self.model.HasField("objective") and self.model.HasField("floating_point_objective"):
            raise Refusal("the model has two objectives")
        if self.model.HasField("objective"):
            scale = fraction_of(whole.scaling_factor or 1)
            weights = [(scale * weight, var) for weight, var in zip(whole.coeffs, whole.vars, strict=True)]
            return weights, scale * fraction_of(whole.offset), scale < 0
        if self.model.HasField("floating_point_objective"):
            weights = [(fraction_of(weight), var) for weight, var in zip(real.coeffs, real.vars, strict=True)]
            return weights, fraction_of(real.offset), real.maximize
        return None

    def flatzinc(self) -> str:
        line, place = 0, "the variables"
        try:
            domains = [ranges_of(variable.domain) for variable in self.model.variables]
            if [] in domains:
                raise Refusal(f"variable {domains.index([])} has an empty domain")
            flat = Flat(self.names, domains)
            constraints = Constraints(self.model, flat)
            lines = iter(lines_of("constraints", self.text))
            for number, constraint in enumerate(self.model.constraints):
                line, place = next(lines, line), f"constraint {number} ({constraint.WhichOneof('constraint')})"
                words = text_format.MessageToString(constraint, as_one_line=True, use_short_repeated_primitives=True)
                flat.start_item(line, constraint.name, f"constraints[{number}]: {words}")
                constraints.post(constraint)
            line, place = next(iter(lines_of("assumptions", self.text)), 0), "the assumptions"
            for number, reference in enumerate(self.model.assumptions):
                flat.start_item(line, "", f"assumptions[{number}]: {reference}")
                flat.clause([constraints.literal(reference)])
            line, place = 0, "the objective or the hint"
            return self.finish(flat, constraints)
        except (Refusal, ValueError, IndexError) as error:
            cause = error if isinstance(error, Refusal) else "its lists differ in length, or an index is out of range"
            raise Refusal(f"{place}: {cause}", line) from None

    def finish(self, flat: Flat, constraints: Constraints) -> str:
        if self.model.objective.domain:
            flat.start_item(0, "", "objective.domain")
            flat.require(constraints.linear(self.model.objective), ranges_of(self.model.objective.domain))
        hint = self.model.solution_hint
        start = flat.warm_start([*zip(map(constraints.variable, hint.vars), hint.values, strict=True)])
        if (goal := self.goal()) is None:
            return flat.finish(None, False, start)
        weights, offset, is_maximised = goal
        terms: list[tuple[Fraction, Term]] = [(weight, constraints.variable(var)) for weight, var in weights]
        return flat.finish([*terms, (offset, TRUE)], is_maximised, start)

    def broken_constraint(self, values: Sequence[int]) -> str | None:
        return cpsat_meaning.Solution(self.model, values).broken_constraint()

    def objective(self, values: Sequence[int]) -> Fraction | None:
        if (goal := self.goal()) is None:
            return None
        solution = cpsat_meaning.Solution(self.model, values)
        return goal[1] + sum(weight * solution.variable(var) for weight, var in goal[0])

    def read_answer(self, text: str, notes: list[str]) -> str:
        if not re.search(r"^\s*status\s*:", text, re.MULTILINE):
            return text
        response = parse_text(text, cp_model_pb2.CpSolverResponse())
        if response.status not in (cp_model_pb2.OPTIMAL, cp_model_pb2.FEASIBLE):
            return "=====UNSATISFIABLE=====\n" if response.status == cp_model_pb2.INFEASIBLE else ""
        if len(response.solution) != len(self.names):
            raise Refusal(f"expected {len(self.names)} values; is this the answer to another model?")
        answer = "".join(
            f"{name} = {value}; " for name, value in zip(flat_names(self.names), response.solution, strict=True)
        )
        if (objective := self.objective(response.solution)) is None:
            return f"{answer}\n----------\n"
        # The stated objective is a double, which the values make exact if they agree with it.
        if not abs(response.objective_value - objective) <= 1e-9 * max(1.0, abs(float(objective))):
            answer += f"_objective = {response.objective_value!r};"
        if response.status == cp_model_pb2.FEASIBLE:
            notes.append("the response's bound is not judged, only its solution")
        return f"{answer}\n----------\n" + ("==========\n" if response.status == cp_model_pb2.OPTIMAL else "")
