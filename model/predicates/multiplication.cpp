// Division, remainder and power, all in terms of products.
#include <algorithm>
#include <array>
#include <bit>

#include "model/predicates/predicates.hpp"

namespace putlog::flatzinc {
namespace {

Value reach_of(const Domain& domain) { return std::max(-domain.lower(), domain.upper()); }

void product(Statement& s, VarId left, VarId right, VarId result) {
  if (s.domain(right).is_fixed() || right == result) std::swap(left, right);
  if (s.domain(right).is_fixed()) std::swap(left, right);
  if (s.domain(left).is_fixed())
    return s.linear({}, {{s.domain(left).lower(), right}, {-1, result}}, Relation::equal, 0);
  if (left == result) return s.clause({equal(left, 0), equal(right, 1)});
  if (s.hull(std::array{left, right, result}) == Interval{0, 1}) {
    s.all_of({{is_true(result)}, true}, {is_true(left), is_true(right)});
    return s.all_of({{is_false(result)}, false}, {is_true(left), is_true(right)});
  }
  s.add(Product{left, right, result});
}

/// A new variable for the product, whose magnitude is known to be at most `reach`.
VarId product_within(Statement& s, VarId left, VarId right, Value reach) {
  const Interval a = s.domain(left).hull(), b = s.domain(right).hull();
  const auto [lower, upper] =
      std::minmax({Wide{a.lower} * b.lower, Wide{a.lower} * b.upper, Wide{a.upper} * b.lower, Wide{a.upper} * b.upper});
  const auto clamped = [&](Wide bound) { return std::clamp<Wide>(bound, -reach, reach); };
  const VarId result = s.auxiliary(clamped(left == right ? std::max<Wide>(lower, 0) : lower), clamped(upper));
  product(s, left, right, result);
  return result;
}

/// `part` is zero, or has the sign of `whole`.
void follow_sign(Statement& s, VarId part, VarId whole) {
  s.clause({at_most(whole, -1), at_least(part, 0)});
  s.clause({at_least(whole, 1), at_most(part, 0)});
}

/// The dividend is the divisor times the quotient, plus a remainder that is smaller than the divisor. Both parts have
/// the dividend's sign; for the product that follows from the rest, but bounds would converge on it only slowly.
void division(Statement& s, VarId dividend, VarId divisor, VarId quotient, VarId remainder) {
  s.clause({not_equal(divisor, 0)});
  if (dividend == divisor) return s.all_of({}, {equal(quotient, 1), equal(remainder, 0)});
  if (dividend == quotient) return s.clause({equal(dividend, 0), equal(divisor, 1)});
  Term multiple{s.domain(divisor).lower(), quotient};
  if (!s.domain(divisor).is_fixed()) {
    multiple = {1, product_within(s, divisor, quotient, reach_of(s.domain(dividend)))};
    follow_sign(s, multiple.var, dividend);
  }
  s.linear({}, {multiple, {1, remainder}, {-1, dividend}}, Relation::equal, 0);
  follow_sign(s, remainder, dividend);
  for (const Value sign : {1, -1}) {
    s.linear({{at_least(divisor, 0)}, true}, {{sign, remainder}, {-1, divisor}}, Relation::at_most, -1);
    s.linear({{at_most(divisor, -1)}, true}, {{sign, remainder}, {1, divisor}}, Relation::at_most, -1);
  }
}

void int_times(Statement& s, const Arguments& a) { product(s, a.var(0), a.var(1), a.var(2)); }

void int_div(Statement& s, const Arguments& a) {
  const VarId dividend = a.var(0), divisor = a.var(1);
  const auto [lower, upper] = s.domain(dividend).hull();
  const Value reach = std::max<Value>(reach_of(s.domain(divisor)) - 1, 0);
  const VarId remainder = s.auxiliary(std::clamp<Value>(lower, -reach, 0), std::clamp<Value>(upper, 0, reach));
  division(s, dividend, divisor, a.var(2), remainder);
}

void int_mod(Statement& s, const Arguments& a) {
  const VarId dividend = a.var(0), divisor = a.var(1);
  const auto [lower, upper] = s.domain(divisor).hull();
  const Value reach = reach_of(s.domain(dividend)) / std::max<Value>({1, lower, -upper});
  const VarId quotient = s.auxiliary(s.domain(dividend).lower() >= 0 && lower >= 0 ? 0 : -reach, reach);
  division(s, dividend, divisor, quotient, a.var(2));
}

// No lower power of a base is greater in magnitude than the result, or than 1, so none can overflow.

void fixed_power(Statement& s, VarId base, Value exponent, VarId result) {
  const Value reach = std::max<Value>(1, reach_of(s.domain(result)));
  VarId power = base;
  for (int bit = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(exponent))) - 2; bit >= 0; --bit) {
    const bool is_odd = (exponent >> bit & 1) != 0;
    if (is_odd) power = product_within(s, power, power, reach);
    const VarId other = is_odd ? base : power;
    if (bit == 0) return product(s, power, other, result);
    power = product_within(s, power, other, reach);
  }
  s.equate({}, base, result);
}

/// Beyond this exponent only the bases -1, 0 and 1 have powers that fit.
constexpr Value greatest_exponent = 62;

/// A negative exponent means `1 div base^-exponent`.
void extreme_power(Statement& s, VarId base, VarId exponent, VarId result) {
  const auto [lower, upper] = s.domain(exponent).hull();
  const VarId half = s.auxiliary(floor_div(lower, 2), floor_div(upper, 2)), odd = s.auxiliary_boolean();
  s.linear({}, {{2, half}, {1, odd}, {-1, exponent}}, Relation::equal, 0);
  s.clause({not_equal(base, 1), equal(result, 1)});
  s.clause({not_equal(base, -1), is_true(odd), equal(result, 1)});
  s.clause({not_equal(base, -1), is_false(odd), equal(result, -1)});

  const Sense negative{{at_most(exponent, -1)}, true}, huge{{at_least(exponent, greatest_exponent + 1)}, true};
  s.any_of(negative, {not_equal(base, 0)});
  s.any_of(negative, {at_most(base, 1), equal(result, 0)});
  s.any_of(negative, {at_least(base, -1), equal(result, 0)});
  s.all_of(huge, {at_least(base, -1), at_most(base, 1)});
  s.any_of(huge, {not_equal(base, 0), equal(result, 0)});
}

/// A product of factors, each the base if the exponent reaches that far, and otherwise 1.
void int_pow(Statement& s, const Arguments& a) {
  const VarId base = a.var(0), exponent = a.var(1), result = a.var(2), one = s.constant(1);
  const auto [lower, upper] = s.domain(exponent).hull();
  if (lower == upper && lower >= 1) return fixed_power(s, base, lower, result);
  if (lower < 0 || upper > greatest_exponent) extreme_power(s, base, exponent, result);

  const Interval factor_range = s.hull(std::array{base, one});
  VarId power = one;
  for (Value count = 1; count <= std::min(upper, greatest_exponent); ++count) {
    const VarId factor = s.auxiliary(factor_range.lower, factor_range.upper);
    s.equate({{at_least(exponent, count)}, true}, factor, base);
    s.clause({at_least(exponent, count), equal(factor, 1)});
    power = count == 1 ? factor : product_within(s, power, factor, std::max<Value>(1, reach_of(s.domain(result))));
  }
  s.equate({{at_least(exponent, 0), at_most(exponent, greatest_exponent)}, true}, power, result);
}

void bound_times(RangeRules& r, const Arguments& a) {
  const VarId x = a.var(0), y = a.var(1), z = a.var(2);
  r.bound(z, {x, y}, [=](const ImpliedRanges& of) { return times(of[x], of[y]); });
  if (x == y) r.confine({z}, naturals);
  for (const std::pair<VarId, VarId>& factors : {std::pair(x, y), std::pair(y, x)}) {
    r.bound(factors.first, {factors.second, z}, [=](const ImpliedRanges& of) {
      return x == y || !of[factors.second].contains(0) || !of[z].contains(0) ? within(of[z].reach()) : Range{};
    });
  }
}

void bound_div(RangeRules& r, const Arguments& a) {
  const VarId x = a.var(0), y = a.var(1), z = a.var(2);
  r.bound(z, {x, y}, [=](const ImpliedRanges& of) { return times({of[y].lower < 0 ? -1 : 0, 1}, of[x]); });
  r.bound(x, {y, z}, [=](const ImpliedRanges& of) { return within(times(of[y].reach(), of[z].reach() + 1)); });
}

void bound_mod(RangeRules& r, const Arguments& a) {
  const VarId x = a.var(0), y = a.var(1), z = a.var(2);
  r.bound(z, {x}, [=](const ImpliedRanges& of) { return times({0, 1}, of[x]); });
  r.bound(z, {y}, [=](const ImpliedRanges& of) { return within(of[y].reach()); });
}

void bound_pow(RangeRules& r, const Arguments& a) {
  const VarId x = a.var(0), y = a.var(1), z = a.var(2);
  r.bound(z, {x, y}, [=](const ImpliedRanges& of) { return power(of[x], of[y]); });
  r.bound(x, {y, z}, [=](const ImpliedRanges& of) { return of[y].lower >= 1 ? within(of[z].reach()) : Range{}; });
}

constexpr Predicate multiplication_table[] = {
    {"int_times", 3, int_times, bound_times}, {"int_div", 3, int_div, bound_div},
    {"int_mod", 3, int_mod, bound_mod},       {"int_pow", 3, int_pow, bound_pow},
    {"int_pow_fixed", 3, int_pow, bound_pow},
};

}  // namespace

std::span<const Predicate> multiplication_predicates() { return multiplication_table; }

}  // namespace putlog::flatzinc
