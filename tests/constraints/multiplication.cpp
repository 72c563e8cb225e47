#include "constraints/specs.hpp"

namespace putlog::testing {
namespace {

bool is_power(const Tuple& a) {
  if (a[0] == 0 && a[1] < 0) return false;
  __int128 power = 1;
  // Past these, a power is beyond every domain, or its base is -1, 0 or 1 and only the exponent's parity matters.
  const Number factors = std::min(std::abs(a[1]), 100 + std::abs(a[1]) % 2);
  for (Number i = 0; i < factors && power <= INT64_MAX && power >= INT64_MIN; ++i) power *= a[0];
  return a[2] == (a[1] < 0 ? 1 / power : power);
}

std::vector<Argument> wider_operands(Instance& instance) {
  return {Instance::scalar(instance.integer(-9, 9)), Instance::scalar(instance.integer(-7, 7)),
          Instance::scalar(instance.integer(-30, 30))};
}

std::vector<Argument> one_signed_operands(Instance& instance) {
  const auto operand = [&](Number reach) {
    return Instance::scalar(instance.chance(50) ? instance.integer(1, reach) : instance.integer(-reach, -1));
  };
  return {operand(9), operand(9), operand(40)};
}

std::vector<Argument> square_operands(Instance& instance) {
  const Argument side = Instance::scalar(instance.integer(-8, 8));
  return {side, side, Instance::scalar(instance.integer(-10, 60))};
}

std::vector<Argument> extreme_exponents(Instance& instance) {
  return {Instance::scalar(instance.integer(-2, 2)), Instance::scalar(instance.variable({-64, -1, 0, 2, 63, 64})),
          Instance::scalar(instance.integer(-2, 4))};
}

}  // namespace

std::vector<Spec> multiplication_specs() {
  using enum Promise;
  using A = const Tuple&;
  const auto times = [](A a) { return a[0] * a[1] == a[2]; };
  const auto divides = [](A a) { return a[1] != 0 && a[0] / a[1] == a[2]; };
  const auto leaves = [](A a) { return a[1] != 0 && a[0] % a[1] == a[2]; };
  return {
      {"int_times", "iii", times},
      {"int_times", "bbb", times, domain},
      {"int_times", "bii", times},
      {"int_times", "", times, none, false, "", wider_operands},
      {"int_times", "", times, none, false, "", one_signed_operands},
      {"int_times", "", times, none, false, "", square_operands},
      {"int_div", "iii", divides},
      {"int_div", "", divides, none, false, "", wider_operands},
      {"int_mod", "iii", leaves},
      {"int_mod", "", leaves, none, false, "", wider_operands},
      {"int_pow", "iii", is_power},
      {"int_pow", "", is_power, none, false, "", extreme_exponents},
      {"int_pow_fixed", "ici", is_power},
  };
}

}  // namespace putlog::testing
