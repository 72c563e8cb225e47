"""Functions of terms. Each has a value for all arguments, so the caller rules out those that make no sense."""

from collections.abc import Sequence
from functools import reduce

from putlog._translators.flat import LIMIT, RESULT, Flat
from putlog._translators.terms import FALSE, TRUE, Term, constant, merged
from putlog._translators.translator import Refusal


def product(flat: Flat, factors: Sequence[Term]) -> Term:
    def times(left: Term, right: Term) -> Term:
        if not left.weights or not right.weights:
            return left * right.constant if left.weights else right * left.constant
        corners = [one * other for one in (left.lower, left.upper) for other in (right.lower, right.upper)]
        return flat.define("int_times", [left, right], min(corners), max(corners))

    return reduce(times, factors, TRUE)


def maximum(flat: Flat, terms: Sequence[Term]) -> Term:
    lower, upper = max(term.lower for term in terms), max(term.upper for term in terms)
    return flat.define("array_int_maximum", [RESULT, terms], lower, upper)


def minimum(flat: Flat, terms: Sequence[Term]) -> Term:
    lower, upper = min(term.lower for term in terms), min(term.upper for term in terms)
    return flat.define("array_int_minimum", [RESULT, terms], lower, upper)


def at_least_zero(flat: Flat, term: Term) -> Term:
    return term if term.lower >= 0 else maximum(flat, [term, FALSE])


def magnitude(term: Term) -> int:
    return max(-term.lower, term.upper)


def absolute(flat: Flat, term: Term) -> Term:
    return flat.define("int_abs", [term], 0, magnitude(term))


def division(flat: Flat, dividend: Term, divisor: Term, is_remainder: bool) -> Term:
    """It truncates. A divisor of zero counts as one."""
    safe = divisor + flat.test(divisor, "eq", 0)
    reach = min(magnitude(dividend), magnitude(safe)) if is_remainder else magnitude(dividend)
    is_natural = dividend.lower >= 0 and safe.lower >= 0
    return flat.define("int_mod" if is_remainder else "int_div", [dividend, safe], 0 if is_natural else -reach, reach)


def power(flat: Flat, base: Term, exponent: Term) -> Term:
    if exponent.lower < 0:
        raise Refusal("a power's exponent may be negative, which is not supported")
    reach = max(magnitude(base), 1) ** min(exponent.upper, LIMIT.bit_length())
    return flat.define("int_pow", [base, exponent], 0 if base.lower >= 0 else -reach, reach)


def choice(flat: Flat, condition: Term, if_true: Term, if_false: Term) -> Term:
    if not condition.weights:
        return if_true if condition.constant else if_false
    return element(flat, [if_false, if_true], condition)


def all_or_nothing(flat: Flat, amount: Term, presence: Term) -> Term:
    """Their product. If it has only two values, its domain says so."""
    if amount.weights or not presence.weights:
        return product(flat, [amount, presence])
    return flat.define_among("int_times", [amount, presence], merged([(0, 0), (amount.constant, amount.constant)]))


def element(flat: Flat, items: Sequence[Term], index: Term) -> Term:
    """Counted from zero. An index that is out of range counts as zero."""
    if not items:
        return FALSE
    index = choice(flat, flat.is_in(index, [(0, len(items) - 1)]), index, FALSE)
    lower, upper = min(item.lower for item in items), max(item.upper for item in items)
    return flat.define("putlog_element_2d", [0, index, 0, 0, len(items), items], lower, upper)


def or_else(flat: Flat, terms: Sequence[Term], values: Sequence[int], when: Term) -> list[Term]:
    """The terms, or without the condition these values. That puts a condition on any constraint that they satisfy."""
    return [choice(flat, when, term, constant(value)) for term, value in zip(terms, values, strict=True)]
