"""XCSP3's expressions and conditions as terms."""

from collections.abc import Sequence
from itertools import combinations, pairwise

from putlog._translators import functions
from putlog._translators.flat import Flat
from putlog._translators.terms import (
    COMPARED_WITH_ZERO,
    TRUE,
    Ranges,
    Term,
    complement,
    constant,
    contains,
    merged,
    total,
)
from putlog._translators.translator import Refusal
from putlog._translators.xcsp3_model import Call, Condition, Expression, Var

LOGICAL = frozenset({"not", "and", "or", "xor", "iff", "imp"})
RELATIONAL = frozenset({*COMPARED_WITH_ZERO, "in", "notin"})


class Expressions:
    def __init__(self, flat: Flat, domains: Sequence[Ranges]) -> None:
        self.flat, self.domains = flat, domains

    def terms(self, expressions: Sequence[Expression], is_guarded: bool = False) -> list[Term]:
        return [self.term(expression, is_guarded) for expression in expressions]

    def term(self, expression: Expression, is_guarded: bool = False) -> Term:
        """It is guarded if the constraint could hold although a comparison with it fails."""
        if isinstance(expression, int | Var):
            return constant(expression) if isinstance(expression, int) else self.flat.variables[expression.number]
        flat, operator, operands = self.flat, expression.operator, expression.operands
        if operator in RELATIONAL:
            return flat.all_of(flat.is_in(*relation) for relation in self.relations(expression, is_guarded=True))
        if operator in LOGICAL:
            return self.logic(operator, [self.truth(operand) for operand in operands])
        if operator == "if":
            return functions.choice(flat, self.truth(operands[0]), *self.terms(operands[1:], is_guarded=True))
        if operator in ("div", "mod"):
            dividend, divisor = self.terms(operands, is_guarded)
            domain = (
                self.domains[operands[1].number] if isinstance(operands[1], Var) else [(divisor.lower, divisor.upper)]
            )
            if is_guarded and contains(domain, 0):
                raise Refusal("within a logical expression, XCSP3 does not say what a divisor of zero means")
            if not is_guarded:
                flat.relate(divisor, "ne", 0)
            return functions.division(flat, dividend, divisor, operator == "mod")
        return self.arithmetic(operator, self.terms(operands, is_guarded))

    def truth(self, expression: Expression) -> Term:
        term = self.term(expression, is_guarded=True)
        return term if 0 <= term.lower <= term.upper <= 1 else self.flat.test(term, "ne", 0)

    def arithmetic(self, operator: str, terms: list[Term]) -> Term:
        match operator:
            case "add":
                return total(terms)
            case "neg" | "sub":
                return total(terms[:-1]) - terms[-1]
            case "abs" | "dist":
                return functions.absolute(self.flat, terms[0] - total(terms[1:]))
            case "mul" | "sqr":
                return functions.product(self.flat, terms * 2 if operator == "sqr" else terms)
            case "pow":
                return functions.power(self.flat, *terms)
            case "min" | "max":
                return (functions.minimum if operator == "min" else functions.maximum)(self.flat, terms)
        raise Refusal("a set can only follow in or notin")

    def logic(self, operator: str, truths: list[Term]) -> Term:
        match operator:
            case "not":
                return ~truths[0]
            case "and":
                return self.flat.all_of(truths)
            case "or":
                return self.flat.any_of(truths)
            case "imp":
                return self.flat.any_of([~truths[0], truths[1]])
            case "iff":
                return self.flat.all_of(self.flat.test(one, "eq", other) for one, other in pairwise(truths))
        return self.flat.is_in(total(truths), [(odd, odd) for odd in range(1, len(truths) + 1, 2)])

    def relations(self, call: Call, is_guarded: bool) -> list[tuple[Term, Ranges]]:
        """The comparison holds if each of these terms is in its set."""
        if call.operator in COMPARED_WITH_ZERO:
            terms = self.terms(call.operands, is_guarded)
            pairs = combinations(terms, 2) if call.operator == "ne" else pairwise(terms)
            return [(left - right, COMPARED_WITH_ZERO[call.operator]) for left, right in pairs]
        subject, members = self.term(call.operands[0], is_guarded), call.operands[1]
        if not isinstance(members, Call) or members.operator != "set":
            raise Refusal(f"expected a set after {call.operator}")
        count = self.is_among(subject, self.terms(members.operands, is_guarded))
        return [(count, COMPARED_WITH_ZERO["gt" if call.operator == "in" else "eq"])]

    def is_among(self, term: Term, members: Sequence[Term]) -> Term:
        fixed = merged((member.constant, member.constant) for member in members if not member.weights)
        tests = [self.flat.test(term, "eq", member) for member in members if member.weights]
        return self.flat.any_of([self.flat.is_in(term, fixed), *tests])

    def state(self, expression: Expression) -> None:
        operator = expression.operator if isinstance(expression, Call) else ""
        if isinstance(expression, Call) and operator in RELATIONAL:
            for relation in self.relations(expression, is_guarded=False):
                self.flat.require(*relation)
        elif isinstance(expression, Call) and operator == "and":
            for operand in expression.operands:
                self.state(operand)
        else:
            options = expression.operands if isinstance(expression, Call) and operator == "or" else [expression]
            self.flat.clause(map(self.truth, options))

    def condition_on(self, term: Term, condition: Condition) -> tuple[Term, Ranges]:
        operator, operand = condition
        if operator in COMPARED_WITH_ZERO:
            return term - self.term(operand), COMPARED_WITH_ZERO[operator]
        return term, operand if operator == "in" else complement(operand)

    def meet(self, term: Term, condition: Condition, when: Term = TRUE) -> None:
        self.flat.require(*self.condition_on(term, condition), when)
