#include "model/conversion/float_items.hpp"

#include <algorithm>

#include "model/conversion/doubles.hpp"
#include "model/flatzinc/syntax.hpp"

namespace putlog::conversion {
namespace {

using flatzinc::Expression;

class FloatItemReader {
 public:
  FloatItemReader(const Source& source, FloatItems& items) : source_(source), parser_(source), items_(items) {}

  void read() {
    while (!parser_.at_end() && !parser_.accept("solve")) {
      start_ = parser_.offset();
      if (parser_.accept("predicate")) {
        parser_.skip_item();
      } else {
        parser_.accept("constraint") ? read_constraint() : read_declaration();
      }
    }
    items_.after_solve = parser_.offset();
    parser_.annotations();
    if (!parser_.accept("minimize") && !parser_.accept("maximize")) return;
    if (const Expression objective = parser_.expression(); symbols_.contains(objective.text)) {
      items_.objective = operand_of(objective).var;
      if (!items_.objective) throw source_.error_at(objective.offset, "a float objective must be a variable");
    }
  }

 private:
  using Kind = FloatRelation::Kind;
  using Operands = std::vector<FloatOperand>;

  std::string read_annotations() {
    const std::size_t first = parser_.offset();
    parser_.annotations();
    return source_.text.substr(first, parser_.offset() - first);
  }

  Span end_item() {
    const Span span{start_, parser_.offset() + 1};
    parser_.expect(";");
    return span;
  }

  Rational printed(const Expression& number) const {
    if (number.kind == Expression::Kind::integer) return number.number;
    const std::optional<Rational> value =
        number.kind == Expression::Kind::real ? parse_decimal(number.text) : std::nullopt;
    if (!value) throw source_.error_at(number.offset, "expected a float");
    return *value;
  }

  Operands operands_of(const Expression& expression) const {
    if (expression.kind == Expression::Kind::name && symbols_.contains(expression.text))
      return symbols_.find(expression.text)->second;
    if (expression.kind != Expression::Kind::array) return {operand_of(expression)};
    Operands operands;
    for (const Expression& item : expression.items) operands.push_back(operand_of(item));
    return operands;
  }

  FloatOperand operand_of(const Expression& expression) const {
    if (const auto found = symbols_.find(expression.text); found != symbols_.end()) {
      const bool is_access = expression.kind == Expression::Kind::access;
      const auto place = is_access ? static_cast<std::size_t>(expression.number - 1) : 0;
      if (place < found->second.size() && (is_access || found->second.size() == 1)) return found->second[place];
    }
    return {{}, meant_by(printed(expression), {&source_, expression.offset})};
  }

  Rational constant_of(const FloatOperand& operand, const Expression& place) const {
    if (operand.var)
      throw source_.error_at(place.offset, "expected a constant float here; only a product may have two variables");
    return operand.constant;
  }

  void read_declaration() {
    const bool is_array = parser_.accept("array");
    if (is_array && parser_.accept("[")) {
      parser_.expression();
      parser_.expect("]");
      parser_.expect("of");
    }
    const bool is_variable = parser_.accept("var");
    if (parser_.accept("set")) parser_.expect("of");
    const Expression type = parser_.expression();
    const auto is_real = [](const Expression& end) { return end.kind == Expression::Kind::real; };
    const bool is_range = type.kind == Expression::Kind::range && std::ranges::any_of(type.items, is_real);
    parser_.expect(":");
    const std::string_view name = parser_.name().text;
    const std::string annotations = read_annotations();
    const std::optional<Expression> value = parser_.accept("=") ? std::optional(parser_.expression()) : std::nullopt;
    const Span span = end_item();
    if (!type.is_named("float") && !is_range) return;

    const Operands values = value ? operands_of(*value) : Operands();
    if (is_array || !is_variable) {
      if (is_range && is_variable) throw source_.error_at(type.offset, "an array of floats cannot have a domain");
      items_.arrays.push_back({span, name, annotations, values});
      return void(symbols_[std::string(name)] = values);
    }
    FloatVariable variable{span, name, annotations};
    for (std::size_t side = 0; side < 2 && is_range; ++side) {
      if (!type.items[side].text.empty()) variable.bounds[side] = printed(type.items[side]);
    }
    const FloatOperand own{items_.variables.add(std::move(variable))};
    if (value)
      items_.relations.push_back({.kind = Kind::linear,
                                  .predicate = "eq",
                                  .operands = {own, operand_of(*value)},
                                  .weights = {1, -1},
                                  .span = span});
    symbols_[std::string(name)] = {own};
  }

  void read_constraint() {
    const Expression call = parser_.expression();
    const std::string annotations = read_annotations();
    const Span span = end_item();
    if (call.text.find("float") == std::string_view::npos) return;
    std::string_view name = call.text;
    std::span<const Expression> arguments = call.items;
    std::string form, control;
    for (const std::string_view ending : {"_reif", "_imp"}) {
      if (!name.ends_with(ending) || arguments.empty() || !form.empty()) continue;
      name.remove_suffix((form = ending).size());
      control = text_of(arguments.back());
      arguments = arguments.first(arguments.size() - 1);
    }
    std::optional<FloatRelation> relation = linear_of(name, arguments);
    if (relation) std::tie(relation->form, relation->integer) = std::pair(form, control);
    if (!relation && form.empty()) relation = function_of(name, arguments);
    if (!relation)
      throw source_.error_at(
          call.offset,
          fmt::format("{} is not supported; putlog takes floats in sums, products, arrays, min, max and abs",
                      call.text));
    std::tie(relation->span, relation->annotations) = std::pair(span, annotations);
    items_.relations.push_back(std::move(*relation));
  }

  static std::string text_of(const Expression& integer) {
    return integer.kind == Expression::Kind::access ? fmt::format("{}[{}]", integer.text, integer.number)
                                                    : std::string(integer.text);
  }

  Operands each_of(std::span<const Expression> arguments) const {
    Operands operands;
    for (const Expression& argument : arguments) operands.push_back(operand_of(argument));
    return operands;
  }

  std::optional<FloatRelation> linear_of(std::string_view name, std::span<const Expression> a) const {
    for (const std::string relation : {"eq", "ne", "le", "lt"}) {
      if (name == "float_" + relation && a.size() == 2)
        return FloatRelation{Kind::linear, relation, each_of(a), {1, -1}};
      if (name != "float_lin_" + relation || a.size() != 3) continue;
      FloatRelation linear{Kind::linear, relation, operands_of(a[1]), {}, constant_of(operand_of(a[2]), a[2])};
      for (const FloatOperand& weight : operands_of(a[0])) linear.weights.push_back(constant_of(weight, a[0]));
      if (linear.weights.size() != linear.operands.size())
        throw source_.error_at(a[0].offset, "the arrays differ in length");
      return linear;
    }
    if (name == "float_plus" && a.size() == 3) return FloatRelation{Kind::linear, "eq", each_of(a), {1, 1, -1}};
    if (name != "float_div" || a.size() != 3) return std::nullopt;
    const Rational divisor = constant_of(operand_of(a[1]), a[1]);
    if (divisor == 0) throw source_.error_at(a[1].offset, "this divides by zero");
    return FloatRelation{Kind::linear, "eq", {operand_of(a[0]), operand_of(a[2])}, {1, -divisor}};
  }

  std::optional<FloatRelation> function_of(std::string_view name, std::span<const Expression> a) const {
    if (name == "int2float" && a.size() == 2)
      return FloatRelation{
          .kind = Kind::conversion, .predicate = "", .operands = each_of(a.last(1)), .integer = text_of(a[0])};
    if (name == "float_abs" && a.size() == 2) return FloatRelation{Kind::selection, "int_abs", each_of(a)};
    if (a.size() != 3) return std::nullopt;
    if (name == "float_times") return FloatRelation{Kind::product, "int_times", each_of(a)};
    if (name == "float_max" || name == "float_min")
      return FloatRelation{Kind::selection, fmt::format("int{}", name.substr(name.find('_'))), each_of(a)};
    if (name != "array_float_element" && name != "array_var_float_element") return std::nullopt;
    FloatRelation element{
        .kind = Kind::element, .predicate = "", .operands = operands_of(a[1]), .integer = text_of(a[0])};
    element.operands.push_back(operand_of(a[2]));
    return element;
  }

  const Source& source_;
  flatzinc::Parser parser_;
  FloatItems& items_;
  NameMap<Operands> symbols_;
  std::size_t start_ = 0;  // Of the item.
};

}  // namespace

FloatItems::FloatItems(const Source& source) { FloatItemReader(source, *this).read(); }

}  // namespace putlog::conversion
