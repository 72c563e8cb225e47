"""Writes CPMpy's flat normal form as FlatZinc.

This is trusted, as are CPMpy's own transformations before it: VeriPB cannot see a mistake made here.
"""

from collections.abc import Iterable
from typing import Any

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import BoolVal, Comparison, Operator
from cpmpy.expressions.utils import get_bounds, is_any_list, is_bool, is_int
from cpmpy.expressions.variables import NegBoolView, _BoolVarImpl, _NumVarImpl

FUNCTIONS = frozenset({"min", "max", "abs", "mul", "div", "mod", "pow", "element", "count", "among", "nvalue"})
CONSTRAINTS = frozenset(
    {
        "alldifferent",
        "alldifferent_except_n",
        "circuit",
        "cumulative",
        "cumulative_optional",
        "gcc",
        "inverse",
        "lex_less",
        "lex_lesseq",
        "negative_table",
        "no_overlap",
        "no_overlap_optional",
        "regular",
        "table",
        "xor",
    }
)
LINEAR = frozenset({"sum", "wsum", "sub"})

# For each comparison: the predicate's ending, the sign of the sum, and the constant.
RELATIONS = {
    "==": ("eq", 1, 0),
    "!=": ("ne", 1, 0),
    "<=": ("le", 1, 0),
    "<": ("le", 1, -1),
    ">=": ("le", -1, 0),
    ">": ("le", -1, -1),
}


class IntegerSet(frozenset[int]):
    """A constant set, as opposed to an array."""


class Introduced(str):
    """The name of a variable that CPMpy does not know of."""


class FlatZinc:
    def __init__(self) -> None:
        self.names: dict[str, str] = {}  # From CPMpy's, which may be any text.
        self.types: dict[str, str] = {}
        self.constraints: list[str] = []
        self.negations: list[str] = []

    def text(self, outputs: Iterable[str], goal: str, facts: Iterable[str] = ()) -> str:
        """The declarations and the negations share the first line, so constraint i is on line i + 2.

        The `facts` are Booleans that are to hold, each by a further constraint.
        """
        shown = set(outputs)
        first = [f"var {kind}: {name}{' :: output_var' * (name in shown)};" for name, kind in self.types.items()]
        # Without an output, a text that is also MiniZinc would be taken for that.
        first.append("var bool: unit :: output_var = true;")
        clauses = [f"constraint bool_clause([{fact}], []);" for fact in facts]
        return "\n".join([" ".join(first + self.negations), *self.constraints, *clauses, f"solve {goal};\n"])

    def variable(self, var: Any) -> str:
        key = f"~{self.variable(var._bv)}" if isinstance(var, NegBoolView) else f"={var.name}"
        if key not in self.names:
            name = self.names[key] = f"v{len(self.names)}"
            self.types[name] = "bool" if var.is_bool() else f"{var.lb}..{var.ub}"
            if isinstance(var, NegBoolView):
                self.negations.append(f"constraint bool_not({key[1:]}, {name});")
        return self.names[key]

    def argument(self, value: Any) -> str:
        if isinstance(value, _NumVarImpl):
            return self.variable(value)
        if isinstance(value, Introduced):
            return value
        if isinstance(value, IntegerSet):
            return "{" + ", ".join(str(int(member)) for member in sorted(value)) + "}"
        if is_any_list(value):
            return "[" + ", ".join(self.argument(item) for item in value) + "]"
        if isinstance(value, BoolVal) or is_bool(value):
            return "1" if bool(value) else "0"
        if is_int(value):
            return str(int(value))
        raise NotSupportedError(f"putlog takes integers and Booleans, not {value}")

    def call(self, predicate: str, *arguments: Any) -> None:
        self.constraints.append(f"constraint {predicate}({', '.join(self.argument(each) for each in arguments)});")

    def post(self, constraint: Any, conditions: tuple[Any, ...] = ()) -> None:
        """States that the constraint holds if the one condition does, or outright."""
        is_operator = isinstance(constraint, Operator)
        if is_operator and constraint.name == "->" and not conditions:
            self.post(constraint.args[1], (constraint.args[0],))
        elif is_operator and constraint.name == "->":
            self.call("bool_clause", [constraint.args[1]], [constraint.args[0], *conditions])
        elif is_operator and constraint.name == "and":
            for member in constraint.args:
                self.post(member, conditions)
        elif is_operator and constraint.name == "or":
            self.call("bool_clause", constraint.args, conditions)
        elif isinstance(constraint, _BoolVarImpl | BoolVal) or is_bool(constraint):
            self.call("bool_clause", [constraint], conditions)
        elif isinstance(constraint, Comparison) and (terms := linear_terms(constraint.args[0])) is not None:
            ending, sign, constant = RELATIONS[constraint.name]
            terms.append((-1, constraint.args[1]))
            weights, operands = [sign * weight for weight, _ in terms], [operand for _, operand in terms]
            self.call(f"int_lin_{ending}{'_imp' * len(conditions)}", weights, operands, constant, *conditions)
        elif conditions:
            raise NotSupportedError(f"putlog cannot reify {constraint}")
        elif isinstance(constraint, Comparison) and constraint.name == "==":
            self.post_function(constraint.args[0].name, constraint.args[0].args, constraint.args[1])
        else:
            self.post_global(constraint)

    def post_function(self, name: str, args: Any, result: Any) -> None:
        if name in ("min", "max"):
            self.call(f"array_int_{name}imum", result, args)
        elif name in ("abs", "mul", "div", "mod", "pow"):
            self.call("int_times" if name == "mul" else f"int_{name}", *args, result)
        elif name == "element":
            # FlatZinc counts from 1, but the matrix form takes any first index.
            self.call("putlog_element_2d", 0, args[1], 0, 0, len(args[0]), args[0], result)
        elif name == "count":
            self.call("fzn_count_eq", args[0], args[1], result)
        elif name == "among":
            self.call("fzn_among", result, args[0], IntegerSet(args[1]))
        elif name == "nvalue":
            self.call("fzn_nvalue", result, args)
        else:
            raise NotSupportedError(f"putlog has no function {name}")

    def post_global(self, constraint: Any) -> None:
        name, args = constraint.name, constraint.args
        if name in ("alldifferent", "xor"):
            self.call("fzn_all_different_int" if name == "alldifferent" else "array_bool_xor", args)
        elif name == "alldifferent_except_n":
            self.call("fzn_alldifferent_except", args[0], IntegerSet(args[1]))
        elif name == "circuit":
            self.call("putlog_circuit", args, 0)
        elif name == "inverse":
            self.call("putlog_inverse", args[0], 0, args[1], 0)
        elif name in ("lex_less", "lex_lesseq"):
            self.call(f"fzn_{name}_int", *args)
        elif name in ("table", "negative_table"):
            predicate = "putlog_table" if name == "table" else "putlog_negative_table_flat"
            self.call(predicate, args[0], [value for row in args[1] for value in row])
        elif name == "gcc":
            self.call(f"fzn_global_cardinality{'_closed' * constraint.closed}", *args)
        elif name == "regular":
            self.post_automaton(*args)
        elif name == "cumulative":
            self.post_ends(*args[:-2])
            self.call("fzn_cumulative", args[0], args[1], args[-2], args[-1])
        elif name == "no_overlap":
            self.post_ends(*args)
            self.call("fzn_disjunctive", args[0], args[1])
        elif name == "cumulative_optional":
            durations = self.post_optional_tasks(args[-1], *args[:-3])
            demands = [self.if_present(*pair) for pair in zip(args[-3], args[-1], strict=True)]
            self.call("fzn_cumulative", args[0], durations, demands, args[-2])
        elif name == "no_overlap_optional":
            self.call("putlog_optional_disjunctive", args[-1], args[0], self.post_optional_tasks(args[-1], *args[:-1]))
        else:
            raise NotSupportedError(f"putlog has no constraint {constraint}")

    def post_ends(self, starts: Any, durations: Any, ends: Any = ()) -> None:
        for start, duration, end in zip(starts, durations, ends, strict=False):
            self.call("int_plus", start, duration, end)

    def post_optional_tasks(self, presences: Any, starts: Any, durations: Any, ends: Any = ()) -> list[Any]:
        """Gives durations that are never negative, which that of an absent task may be."""
        for presence, *task in zip(presences, starts, durations, ends, strict=False):
            self.call("int_lin_eq_imp", [1, 1, -1], task, 0, presence)
        pairs = zip(durations, presences, strict=True)
        return [each if get_bounds(each)[0] >= 0 else self.if_present(each, presence) for each, presence in pairs]

    def if_present(self, amount: Any, presence: Any) -> Introduced:
        """A variable that is the amount, which must then not be negative, or else zero."""
        least, most = (max(int(bound), 0) for bound in get_bounds(amount))
        result = Introduced(f"t{len(self.types)}")
        self.types[result] = self.argument(IntegerSet([0, most])) if least == most else f"0..{most}"
        self.call("int_lin_eq_imp", [1, -1], [result, amount], 0, presence)
        self.call("int_lin_le", [1, -most], [result, presence], 0)
        return result

    def post_automaton(self, word: Any, transitions: Any, start: Any, accepting: Any) -> None:
        """As a decision diagram, whose labels may be any integers. Node 1 is its root, and node 0 its terminal."""
        nodes = {(0, start): 1}
        edges: list[tuple[int, IntegerSet, int]] = []
        for level in range(len(word)):
            for source, label, target in transitions:
                if (level, source) not in nodes or (level + 1 == len(word) and target not in accepting):
                    continue
                end = 0 if level + 1 == len(word) else nodes.setdefault((level + 1, target), len(nodes) + 1)
                edges.append((nodes[level, source], IntegerSet([label]), end))
        columns = [[edge[place] for edge in edges] for place in range(3)]
        self.call("fzn_mdd", word, len(nodes), [level + 1 for level, _ in nodes], len(edges), *columns)


def linear_terms(expression: Any) -> list[tuple[int, Any]] | None:
    if isinstance(expression, _NumVarImpl | BoolVal) or is_int(expression):
        return [(1, expression)]
    name = getattr(expression, "name", None)
    if name == "wsum":
        return list(zip(*expression.args, strict=True))
    if name in ("sum", "sub"):
        return [(-1 if name == "sub" and place > 0 else 1, each) for place, each in enumerate(expression.args)]
    return None
