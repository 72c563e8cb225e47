// Bounds of a product, in one step for each bit of the multiplier x.
//
// Let y be the multiplicand and b one of its bounds, so that y - b has a known sign. Then so has each bit of x times
// y - b, and each complement of a bit times y - b; both are linear in the partial products. Where x is non-negative it
// is a positive sum of its bits, and where it is negative, minus a positive sum of their complements. Adding up gives
// the sign of x(y - b), which is `z - b x`: a linear row, from which the bounds of all three variables follow. The row
// depends only on b and on the sign of x, so every event with those shares it.
#include "justifiers/families.hpp"

namespace putlog {
namespace {

class ProductRefuter {
 public:
  ProductRefuter(const Product& product, const EncodedPart& encoded, Deduction& deduction)
      : encoded_(encoded),
        layout_(std::get<ProductLayout>(encoded.layout)),
        deduction_(deduction),
        prover_(deduction.prover()),
        x_(layout_.multiplier),
        y_(layout_.multiplicand),
        z_(product.result),
        offset_(deduction.variables().offset(x_)) {}

  /// Splits the factors at zero until the corners of each box show that its products miss the result.
  void refute() {
    while (!deduction_.is_refuted() && !refute_box()) {
      const std::optional<Atom> part = first_sign_part(x_) ? first_sign_part(x_) : first_sign_part(y_);
      if (!part || !deduction_.rule_out(*part, [&] { refute(); })) return;
    }
  }

 private:
  /// `sign * (y - value) >= 0`.
  struct Bound {
    Wide sign;
    Value value;
    Atom atom;
    pb::Line line;
  };

  std::optional<Atom> first_sign_part(VarId var) const {
    const Value lower = deduction_.lower(var), upper = deduction_.upper(var);
    if (lower < 0 && upper >= 0) return at_most(var, -1);
    if (lower == 0 && upper > 0) return at_most(var, 0);
    return std::nullopt;
  }

  bool refute_box() {
    const Value x_lower = deduction_.lower(x_), x_upper = deduction_.upper(x_);
    if (x_lower < 0 && x_upper >= 0) return false;
    const Wide x_sign = x_lower >= 0 ? 1 : -1;
    for (const Wide y_sign : {1, -1}) {
      const Value b = y_sign > 0 ? deduction_.lower(y_) : deduction_.upper(y_);
      const Wide sign = x_sign * y_sign, z = sign > 0 ? deduction_.upper(z_) : deduction_.lower(z_);
      if (sign * (z - Wide{b} * x_lower) >= 0 || sign * (z - Wide{b} * x_upper) >= 0) continue;
      apply_row(x_sign, y_sign, b);
      return true;
    }
    return false;
  }

  void apply_row(Wide x_sign, Wide y_sign, Value b) {
    const Atom atom = y_sign > 0 ? at_least(y_, b) : at_most(y_, b);
    const Wide sign = x_sign * y_sign;
    Row row{{atom}, {{sign, z_}, {-sign * b, x_}}, {}, 0};
    if (offset_ < 0) {
      // The top bit of a two's complement is set exactly when the number is non-negative, which holds of any bits.
      const VarId top = layout_.bits.back().bit;
      const Row is_set_if_non_negative{.terms = {{-offset_, top}, {-1, x_}}, .at_least = 1};
      const Row is_clear_if_negative{.terms = {{offset_, top}, {1, x_}}, .at_least = offset_};
      deduction_.apply(deduction_.keep(x_sign > 0 ? is_set_if_non_negative : is_clear_if_negative));
      row.conditions.push_back(x_sign > 0 ? is_true(top) : is_false(top));
    }
    const pb::Key key{index_of(Shared::product_bound), index_of(layout_.bits.front().partial), b, x_sign > 0,
                      y_sign > 0};
    row.line = prover_.shared(
        key, [&] { return derive_row(x_sign, {y_sign, b, atom, prover_.bound_line(y_, atom.comparison, b)}); });
    deduction_.settle({&deduction_.keep(std::move(row)), 1});
  }

  /// The half of an equation that says `sign * sum >= 0`.
  pb::Line half(RowId equation, Wide sign) const { return encoded_[equation + (sign > 0 ? 0U : 1U)].line; }

  pb::Line derive_row(Wide x_sign, const Bound& bound) {
    pb::Cut sum(half(layout_.sum, x_sign * bound.sign));
    const std::size_t value_bits = layout_.bits.size() - (offset_ < 0 ? 1 : 0);
    for (std::size_t i = 0; i < value_bits; ++i) {
      sum.add(x_sign > 0 ? times_bit(layout_.bits[i], bound) : times_complement(layout_.bits[i], bound), Wide{1} << i);
    }
    const ProductLayout::Bit& top = layout_.bits.back();
    if (offset_ >= 0) {
      sum.add(bound.line, offset_);
    } else if (x_sign > 0) {
      sum.add(half(top.if_set, bound.sign), -offset_);
    } else {
      sum.add(half(top.if_clear, -bound.sign), -offset_).add(bound.line);
    }
    return prover_.derive(sum);
  }

  // In both of these, the cases are that the bit is set, and that it is clear.

  pb::Line times_bit(const ProductLayout::Bit& bit, const Bound& bound) {
    const Wide sign = bound.sign;
    // If y is never negative and the bound cancels its bits, the degree is the bound, and saturation does the rest.
    if (sign > 0 && deduction_.variables().offset(y_) >= 0 && bound.value > deduction_.variables().offset(y_)) {
      return prover_.derive(pb::Cut(half(bit.if_set, sign)).add(bound.line).saturate());
    }
    return prover_.by_cases({{bound.atom}, {{sign, bit.partial}, {-sign * bound.value, bit.bit}}, {}, 0},
                            {pb::Cut(half(bit.if_set, sign)).add(bound.line), pb::Cut(half(bit.if_clear, sign))});
  }

  pb::Line times_complement(const ProductLayout::Bit& bit, const Bound& bound) {
    const Wide sign = bound.sign;
    return prover_.by_cases(
        {{bound.atom}, {{sign, y_}, {-sign, bit.partial}, {sign * bound.value, bit.bit}}, {}, sign * bound.value},
        {pb::Cut(half(bit.if_set, -sign)), pb::Cut(half(bit.if_clear, -sign)).add(bound.line)});
  }

  const EncodedPart& encoded_;
  const ProductLayout& layout_;
  Deduction& deduction_;
  Prover& prover_;
  VarId x_, y_, z_;
  Wide offset_;
};

}  // namespace

void refute(const Product& product, const EncodedPart& encoded, Deduction& deduction) {
  const auto& layout = std::get<ProductLayout>(encoded.layout);
  if (!layout.bits.empty()) return ProductRefuter(product, encoded, deduction).refute();
  deduction.refute_each_value(layout.multiplier, [&](Value /*value*/) { deduction.settle(encoded.rows); });
}

}  // namespace putlog
