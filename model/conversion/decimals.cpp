#include "model/conversion/decimals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "model/conversion/doubles.hpp"
#include "model/conversion/float_items.hpp"

namespace putlog::conversion {
namespace {

/// Quickly, so that no other model is read twice.
bool declares_float(std::string_view text) {
  constexpr std::string_view keyword = "var ";
  for (std::size_t at = 0; (at = text.find(keyword, at)) != std::string_view::npos;) {
    const bool is_of_array = text.substr(0, at).ends_with("of ");
    const std::string_view type = text.substr(at += keyword.size());
    const std::string_view rest = type.substr(std::min(type.find_first_not_of("-0123456789"), type.size()));
    const bool is_real =
        rest.size() < type.size() && (rest.starts_with('e') || (rest.starts_with('.') && !rest.starts_with("..")));
    if (!is_of_array && (is_real || type.starts_with("float"))) return true;
  }
  return false;
}

class FloatScaler {
 public:
  explicit FloatScaler(const Source& source) : source_(source), items_(source) {}

  std::optional<std::string> run() {
    if (items_.variables.empty()) return std::nullopt;
    scaled_.resize(items_.variables.size());
    define_all();
    for (const FloatId id : items_.variables.ids()) declare(id);
    for (const FloatArray& array : items_.arrays) declare(array);
    for (const FloatRelation& relation : items_.relations) edits_[relation.span] += state(relation);
    std::string& solve = edits_[{items_.after_solve, items_.after_solve}] = ":: putlog_decimals ";
    if (items_.objective)
      solve += fmt::format(":: {} ", unit_of(scaled_[*items_.objective].denominator, items_.after_solve));

    std::string text;
    std::size_t copied = 0;
    for (const auto& [span, replacement] : edits_) {
      const std::string_view old = std::string_view(source_.text).substr(span.first, span.second - span.first);
      text.append(source_.text, copied, span.first - copied).append(replacement);
      text.append(static_cast<std::size_t>(std::ranges::count(old, '\n')), '\n');
      copied = span.second;
    }
    return text.append(source_.text, copied);
  }

 private:
  using Kind = FloatRelation::Kind;
  struct Scaled {
    mpz_class denominator = 0;  // Zero until something defines it.
    std::string integer = {};   // That it is a copy of, if any.
    double reach = 0;           // The size of the numbers that its bounds were computed from.
    /// The bounds that its equation gives, as MiniZinc would find them. The flat model's reader finds them exactly.
    std::array<std::optional<double>, 2> implied = {};
  };

  Place at(std::size_t offset) const { return {&source_, offset}; }
  std::string unit_of(const mpz_class& denominator, std::size_t offset) const {
    return fmt::format("putlog_unit(1,0,{})", integer_text(denominator, at(offset)));
  }
  mpz_class denominator_for(const FloatOperand& operand) const {
    return operand.var ? scaled_[*operand.var].denominator : operand.constant.get_den();
  }
  std::string name_of(FloatId id) const {
    return scaled_[id].integer.empty() ? std::string(items_.variables[id].name) : scaled_[id].integer;
  }

  /// Without the variables that are not defined yet. The constants go to the other side.
  Sum sum_of(const FloatRelation& relation, const Rational& factor, Rational& right) const {
    Sum sum;
    right = factor * relation.constant;
    for (std::size_t i = 0; const auto& [var, constant] : relation.operands) {
      const Rational weight = factor * relation.weights[i++];
      if (!var) right -= weight * constant;
      if (var && scaled_[*var].denominator != 0) sum.emplace_back(weight / scaled_[*var].denominator, name_of(*var));
    }
    return sum;
  }

  /// MiniZinc writes most definitions before their uses, so this takes few rounds.
  void define_all() {
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      for (const FloatRelation& relation : items_.relations) has_grown |= define_by(relation);
    }
  }

  bool define_by(const FloatRelation& relation) {
    const auto is_open = [&](const FloatOperand& operand) { return denominator_for(operand) == 0; };
    const auto open = std::ranges::find_if(relation.operands, is_open);
    if (std::ranges::count_if(relation.operands, is_open) != 1) return false;
    Scaled& own = scaled_[*open->var];
    if (relation.kind == Kind::linear) {
      const Rational& weight = relation.weights[static_cast<std::size_t>(open - relation.operands.begin())];
      if (relation.predicate != "eq" || !relation.form.empty() || weight == 0) return false;
      Rational right;
      const Sum sum = sum_of(relation, 1 / weight, right);
      note_implied_bounds(*open->var, relation, weight, right);
      own.denominator = denominator_of(sum, right);
    } else if (open + 1 == relation.operands.end()) {
      own.integer = relation.kind == Kind::conversion ? relation.integer : "";
      own.denominator = common_denominator(relation);
    }
    integer_text(own.denominator, at(relation.span.first));
    return own.denominator != 0;
  }

  /// Of the operands of a function, or for a product of that. The last operand is the result.
  mpz_class common_denominator(const FloatRelation& function) const {
    mpz_class common = 1;
    for (const FloatOperand& operand : std::span(function.operands).first(function.operands.size() - 1))
      common = function.kind == Kind::product ? mpz_class(common * denominator_for(operand))
                                              : mpz_class(lcm(common, denominator_for(operand)));
    return common;
  }

  void note_implied_bounds(FloatId id, const FloatRelation& equation, const Rational& own_weight,
                           const Rational& right) {
    Scaled& own = scaled_[id];
    own.implied = {right.get_d(), right.get_d()};
    own.reach = std::abs(right.get_d());
    for (std::size_t i = 0; const FloatOperand& operand : equation.operands) {
      const double weight = Rational(-equation.weights[i++] / own_weight).get_d();
      for (std::size_t side = 0; side < 2 && operand.var && operand.var != id; ++side) {
        const std::optional<Rational>& bound = items_.variables[*operand.var].bounds[weight < 0 ? 1 - side : side];
        own.implied[side] =
            bound && own.implied[side] ? std::optional(*own.implied[side] + weight * bound->get_d()) : std::nullopt;
        if (bound) own.reach += std::abs(weight * bound->get_d());
      }
    }
  }

  /// A bound may be MiniZinc's own, or a constraint that it has folded in.
  std::optional<mpz_class> scaled_bound(FloatId id, std::size_t side) const {
    const std::optional<Rational>& printed = items_.variables[id].bounds[side];
    const Scaled& own = scaled_[id];
    if (!printed) return std::nullopt;
    const int sign = side == 0 ? -1 : 1;
    const Rational steps = sign * *printed * own.denominator;
    if (is_as_written(*printed)) return sign * floor_of(steps);
    const double tolerance = drift * std::max({1.0, own.reach, std::abs(printed->get_d())});
    if (own.implied[side] && std::abs(*own.implied[side] - printed->get_d()) <= tolerance) return std::nullopt;
    if (!(tolerance * own.denominator.get_d() < 0.25))
      throw at(items_.variables[id].span.first)
          .error(
              fmt::format("a bound of {} has more digits than MiniZinc's floats keep; use a coarser unit, or integers",
                          items_.variables[id].name));
    return sign * floor_of(steps + Rational(tolerance) * own.denominator);
  }

  void declare(FloatId id) {
    const FloatVariable& variable = items_.variables[id];
    const std::size_t offset = variable.span.first;
    if (scaled_[id].denominator == 0) {
      // The user's own variable is the better one to name.
      for (const FloatId other : items_.variables.ids()) {
        if (is_introduced(variable.name) && !is_introduced(items_.variables[other].name) &&
            scaled_[other].denominator == 0)
          declare(other);
      }
      throw at(offset).error(
          fmt::format("{} is continuous, and putlog takes only floats that follow from integers; make it an "
                      "integer in a smaller unit, such as cents",
                      variable.name));
    }
    edits_[variable.span] =
        fmt::format("var {}: {} :: {} {};", range_text(scaled_bound(id, 0), scaled_bound(id, 1), at(offset)),
                    variable.name, unit_of(scaled_[id].denominator, offset), variable.annotations);
  }

  /// Only an output is kept.
  void declare(const FloatArray& array) {
    std::string& text = edits_[array.span];
    if (array.annotations.find("output_array") == std::string_view::npos) return;
    std::vector<std::string> names;
    for (const auto& [var, constant] : array.items) {
      const std::string value = integer_text(constant.get_num(), at(array.span.first));
      const std::string unit = fmt::format(" :: {}", unit_of(constant.get_den(), array.span.first));
      names.push_back(var ? std::string(items_.variables[*var].name)
                          : introduce(fmt::format("{0}..{0}", value), unit, text));
    }
    text += fmt::format("array [1..{}] of var int: {} {} = [{}];", names.size(), array.name, array.annotations,
                        fmt::join(names, ","));
  }

  std::string introduce(std::string_view type, std::string_view annotation, std::string& text) {
    std::string name = fmt::format("X_INTRODUCED_SCALED_{}_", introduced_++);
    text += fmt::format("var {}: {}{}; ", type, name, annotation);
    return name;
  }

  std::string state(const FloatRelation& relation) {
    const Place place = at(relation.span.first);
    std::string text;
    const auto add = [&](const std::string& call) {
      text += fmt::format("constraint {} {}; ", call, relation.annotations);
    };
    if (relation.kind == Kind::linear) {
      Rational right;
      const Sum sum = sum_of(relation, 1, right);
      add(linear_call(sum, relation.predicate, right, place, relation.form, relation.integer));
      return text;
    }
    // An integer that is the operand times the denominator.
    const auto scale = [&](const FloatOperand& operand, const mpz_class& denominator, bool is_result = false) {
      if (!operand.var && Rational(operand.constant * denominator).get_den() == 1)
        return integer_text(floor_of(operand.constant * denominator), place);
      std::string own = !operand.var ? ""
                        : is_result  ? std::string(items_.variables[*operand.var].name)
                                     : name_of(*operand.var);
      if (operand.var && denominator == denominator_for(operand)) return own;
      std::string name = introduce("int", "", text);
      Sum sum{{Rational(1) / denominator, name}};
      if (operand.var) sum.emplace_back(Rational(-1) / denominator_for(operand), own);
      add(linear_call(sum, "eq", operand.constant, place));
      return name;
    };
    const mpz_class common = common_denominator(relation);
    std::vector<std::string> names;
    for (const FloatOperand& operand : std::span(relation.operands).first(relation.operands.size() - 1))
      names.push_back(scale(operand, relation.kind == Kind::product ? denominator_for(operand) : common));
    const std::string list = fmt::format("{}", fmt::join(names, ",")),
                      result = scale(relation.operands.back(), common, true);
    add(relation.kind == Kind::conversion ? fmt::format("int_eq({},{})", relation.integer, result)
        : relation.kind == Kind::element
            ? fmt::format("array_var_int_element({},[{}],{})", relation.integer, list, result)
            : fmt::format("{}({},{})", relation.predicate, list, result));
    return text;
  }

  const Source& source_;
  FloatItems items_;
  IdVector<FloatId, Scaled> scaled_;
  std::map<Span, std::string> edits_;
  std::size_t introduced_ = 0;
};

}  // namespace

std::optional<std::string> without_floats(const Source& flatzinc) {
  if (flatzinc.text.starts_with('{') || !declares_float(flatzinc.text)) return std::nullopt;
  return FloatScaler(flatzinc).run();
}

}  // namespace putlog::conversion
