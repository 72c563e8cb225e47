// Bounds propagation for a product. Each factor is split at zero, and within a pair of signs the corners decide.
//
// A reason is found by weakening: each bound is dropped, or reduced to a sign, as long as the products still miss the
// result. So where the signs are known, two bounds remain, not four.
#include <cmath>

#include "solver/propagators/families.hpp"

namespace putlog::solver {
namespace {

struct Box {
  Interval left, right, result;
};

struct Span {
  Wide lower = Wide{1} << 126, upper = -(Wide{1} << 126);

  void include(Wide first, Wide second) {
    lower = std::min({lower, first, second});
    upper = std::max({upper, first, second});
  }
};

Wide floor_sqrt(Wide number) {
  auto root = static_cast<Wide>(std::sqrt(static_cast<long double>(number)));
  while (root * root > number) --root;
  while ((root + 1) * (root + 1) <= number) ++root;
  return root;
}

/// The magnitudes of the values with that sign, which may be none.
Interval magnitudes(Interval range, int sign) {
  if (sign == 0) return range.contains(0) ? Interval{0, 0} : Interval{1, 0};
  return sign > 0 ? Interval{std::max<Value>(range.lower, 1), range.upper}
                  : Interval{std::max<Value>(-range.upper, 1), -range.lower};
}

class ProductBounds final : public Propagator {
 public:
  explicit ProductBounds(const Product& product)
      : vars_{product.left, product.right, product.result}, is_square_(product.left == product.right) {}

  bool propagate(Store& store) override {
    std::array<Span, 3> supported;
    for_each_feasible_signs(box_of(store), [&](int left_sign, int right_sign, const Box& box) {
      const auto [left, right, result] = box;
      const auto include_factor = [&](Span& span, int sign, Interval own, Interval other) {
        if (sign != 0 && other.lower > 0) {
          own.lower = std::max(own.lower, static_cast<Value>(is_square_ ? floor_sqrt(result.lower - 1) + 1
                                                                        : ceil_div(result.lower, other.upper)));
          own.upper = std::min(own.upper,
                               static_cast<Value>(is_square_ ? floor_sqrt(result.upper) : result.upper / other.lower));
        }
        span.lower = std::min<Wide>(span.lower, sign >= 0 ? own.lower : -own.upper);
        span.upper = std::max<Wide>(span.upper, sign >= 0 ? own.upper : -own.lower);
      };
      include_factor(supported[0], left_sign, left, right);
      include_factor(supported[1], right_sign, right, left);
      const Wide sign = left_sign * right_sign;
      supported[2].include(sign * left.lower * right.lower, sign * left.upper * right.upper);
    });
    if (supported[2].lower > supported[2].upper) return store.fail(0);
    for (const std::size_t i : {2U, 0U, 1U}) {
      if (!store.infer(at_least(vars_[i], clamp_to_value(supported[i].lower)), 0) ||
          !store.infer(at_most(vars_[i], clamp_to_value(supported[i].upper)), 0)) {
        return false;
      }
    }
    return true;
  }

  std::string_view explain(Explanation& reason) override {
    Box box = box_of(reason);
    const std::optional<Atom> denial = reason.denial();
    std::array<Interval*, 3> ranges{&box.left, &box.right, &box.result};
    const auto bound_in_box = [&](std::size_t i, Comparison side) -> Value& {
      return side == Comparison::at_least ? ranges[i]->lower : ranges[i]->upper;
    };
    for (std::size_t i = 0; i < 3; ++i) {
      if (denial && denial->var == vars_[i]) bound_in_box(i, denial->comparison) = denial->value;
    }
    for (const std::size_t i : {2U, 1U, 0U}) {
      for (const Comparison side : {Comparison::at_least, Comparison::at_most}) {
        if ((i == 1 && is_square_) || (denial && denial->var == vars_[i] && denial->comparison == side)) continue;
        weaken(box, bound_in_box(i, side), side == Comparison::at_least ? 1 : -1, reason.declared(vars_[i]));
        reason.add({vars_[i], side, bound_in_box(i, side)});
      }
    }
    return "product";
  }

 private:
  Box box_of(const auto& domains) const {
    const auto range = [&](VarId var) { return Interval{domains.lower(var), domains.upper(var)}; };
    return {range(vars_[0]), range(vars_[1]), range(vars_[2])};
  }

  /// Visits, as magnitudes, each pair of signs whose products are not all above or all below the result.
  void for_each_feasible_signs(const Box& box, const auto& visit) const {
    for (const int left_sign : {-1, 0, 1}) {
      const Interval left = magnitudes(box.left, left_sign);
      for (int right_sign = -1; right_sign <= 1 && left.lower <= left.upper; ++right_sign) {
        if (is_square_ && right_sign != left_sign) continue;
        const Interval right = is_square_ ? left : magnitudes(box.right, right_sign);
        const Interval result = magnitudes(box.result, left_sign * right_sign);
        if (right.lower <= right.upper && result.lower <= result.upper &&
            Wide{left.lower} * right.lower <= result.upper && Wide{left.upper} * right.upper >= result.lower) {
          visit(left_sign, right_sign, Box{left, right, result});
        }
      }
    }
  }

  /// `direction` is 1 for a lower bound, and -1 for an upper one.
  void weaken(const Box& box, Value& bound, Value direction, const Domain& declared) const {
    const Value actual = bound;
    for (const Value weaker : {direction > 0 ? declared.lower() : declared.upper(), Value{0}, direction}) {
      if (direction * weaker >= direction * actual) continue;
      bound = weaker;
      bool is_feasible = false;
      for_each_feasible_signs(box, [&](int, int, const Box&) { is_feasible = true; });
      if (!is_feasible) return;
    }
    bound = actual;
  }

  std::array<VarId, 3> vars_;
  bool is_square_;
};

}  // namespace

void post(const Product& product, Engine& engine) {
  const auto is_boolean = [&](VarId var) { return engine.store().declared(var).hull() == Interval{0, 1}; };
  if (is_boolean(product.left) && is_boolean(product.right) && is_boolean(product.result)) {
    for (const VarId factor : {product.left, product.right})
      engine.forbid({is_false(factor), is_true(product.result)}, "product");
    return engine.forbid({is_true(product.left), is_true(product.right), is_false(product.result)}, "product");
  }
  engine.add(std::make_unique<ProductBounds>(product), Cost::medium);
  for (const VarId var : {product.left, product.right, product.result}) {
    engine.subscribe(var, Change::lower);
    engine.subscribe(var, Change::upper);
  }
}

}  // namespace putlog::solver
