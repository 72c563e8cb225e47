#include "model/flatzinc/builder.hpp"

#include <algorithm>

#include "model/old_editions/first_ranges.hpp"
#include "model/predicates/predicates.hpp"
#include "model/ranges/unbounded.hpp"

namespace putlog::flatzinc {
namespace {

const Expression* find_annotation(std::span<const Expression> annotations, std::string_view name) {
  const auto found = std::ranges::find_if(annotations, [&](const Expression& each) { return each.is_named(name); });
  return found == annotations.end() ? nullptr : &*found;
}

Consistency consistency_of(std::span<const Expression> annotations) {
  for (const Expression& each : annotations) {
    if (each.is_named("domain") || each.is_named("domain_propagation")) return Consistency::domain;
    if (each.is_named("bounds") || each.is_named("bounds_propagation")) return Consistency::bounds;
    if (each.is_named("value_propagation")) return Consistency::value;
  }
  return Consistency::unspecified;
}

/// `putlog_unit(MULTIPLIER, OFFSET, DENOMINATOR)`.
std::optional<Unit> unit_in(std::span<const Expression> annotations, const Source& source) {
  const Expression* const call = find_annotation(annotations, "putlog_unit");
  if (call == nullptr) return std::nullopt;
  const std::vector<Expression>& items = call->items;
  const auto is_integer = [](const Expression& item) { return item.kind == Expression::Kind::integer; };
  if (items.size() != 3 || !std::ranges::all_of(items, is_integer) || items[0].number <= 0 || items[2].number <= 0)
    throw source.error_at(call->offset, "expected a positive multiplier, an offset and a positive denominator");
  return Unit{items[0].number, items[1].number, items[2].number};
}

/// `putlog_name("x(1,2)")`, or nothing.
std::string label_in(std::span<const Expression> annotations) {
  const Expression* const call = find_annotation(annotations, "putlog_name");
  std::string label(call != nullptr && !call->items.empty() ? call->items[0].text : "");
  for (std::size_t at = 0; (at = label.find('\\', at)) != std::string::npos; ++at) label.erase(at, 1);
  return label;
}

}  // namespace

void Builder::add_parameter(const Declaration& declaration) {
  const Argument value = resolve(*declaration.value);
  if (std::holds_alternative<VarId>(value.held)) {
    throw model_.source.error_at(declaration.value->offset, "a parameter cannot be a variable");
  }
  declare(declaration.name, value);
}

void Builder::add_variable(const Declaration& declaration) {
  const std::string name(declaration.name.text);
  if (name.empty() || name.front() == '$') {
    throw model_.source.error_at(declaration.name.offset, "a name cannot be empty or start with '$'");
  }
  const Value reach = model_.edition == Edition::first ? limits::magnitude : open_side;
  const Domain widest = declaration.is_boolean ? Domain(0, 1) : Domain(-reach, reach);
  const VarId var = variables_.add(name, declaration.domain ? declaration.domain->intersection(widest) : widest);
  declared_boolean_.resize(model_.variables.size());
  declared_at_.resize(model_.variables.size());
  declared_boolean_[var] = declaration.is_boolean;
  declared_at_[var] = declaration.name.offset;
  if (!declaration.is_boolean && !declaration.domain) unbounded_.push_back(var);
  if (declaration.oversized_at) oversized_.emplace_back(var, *declaration.oversized_at);

  declare(declaration.name, {var});
  if (declaration.value) assign(declaration.name, *declaration.value);
  if (declaration.is_output || find_annotation(declaration.annotations, "output_var") != nullptr) {
    model_.outputs.push_back({name, {var}, {}, declaration.is_boolean, label_in(declaration.annotations)});
  }
  if (const std::optional<Unit> unit = unit_in(declaration.annotations, model_.source)) model_.units[var] = *unit;
}

void Builder::assign(const Expression& name, const Expression& value) {
  const VarId var = var_of(resolve(name), name);
  const Argument target = resolve(value);
  if (const auto* number = std::get_if<Value>(&target.held)) {
    variables_.restrict(var, Domain(*number, *number));
  } else {
    variables_.merge(var_of(target, value), var);
  }
}

void Builder::add_array(const Declaration& declaration, const std::optional<Expression>& index_set) {
  const Argument value = resolve(*declaration.value);
  const auto* array = std::get_if<Argument::Array>(&value.held);
  if (array == nullptr) throw model_.source.error_at(declaration.value->offset, "expected an array");
  const std::vector<Argument>& items = **array;
  if (index_set && set_of(*index_set) != Domain(1, std::ssize(items))) {
    throw model_.source.error_at(index_set->offset, fmt::format("expected 1..{}, to match the values", items.size()));
  }
  for (const Argument& item : declaration.domain ? items : std::vector<Argument>()) {
    if (const auto* var = std::get_if<VarId>(&item.held)) variables_.restrict(*var, *declaration.domain);
    if (const auto* number = std::get_if<Value>(&item.held); number && !declaration.domain->contains(*number)) {
      throw model_.source.error_at(declaration.value->offset, fmt::format("{} is outside the array's type", *number));
    }
  }
  declare(declaration.name, value);
  add_array_output(declaration, items);
}

void Builder::add_array_output(const Declaration& declaration, const std::vector<Argument>& items) {
  const Expression* annotation = find_annotation(declaration.annotations, "output_array");
  if (annotation == nullptr && !declaration.is_output) return;
  Output output{std::string(declaration.name.text), vars_of(*declaration.value), {}, declaration.is_boolean};
  // The JSON form gives arrays no type.
  if (!items.empty() && !declaration.value->items.empty()) {
    const VarId* first = std::get_if<VarId>(&items.front().held);
    output.is_boolean |=
        declaration.is_output && (first != nullptr ? bool{declared_boolean_[*first]}
                                                   : declaration.value->items[0].kind == Expression::Kind::boolean);
  }
  if (annotation != nullptr && annotation->items.size() == 1) {
    for (const Expression& range : annotation->items[0].items) {
      const Domain indices = set_of(range);
      output.index_sets.push_back(indices.empty() ? Interval{1, 0} : indices.hull());
    }
  }
  if (output.index_sets.empty()) output.index_sets.push_back({1, std::ssize(items)});
  model_.outputs.push_back(std::move(output));
}

void Builder::add_constraint(const Expression& call, std::span<const Expression> annotations) {
  Call resolved{.predicate = call.text, .arguments = {}, .offset = call.offset};
  resolved.arguments.reserve(call.items.size());
  for (const Expression& argument : call.items) resolved.arguments.push_back(resolve(argument));
  resolved.consistency = consistency_of(annotations);
  if (const Expression* label = find_annotation(annotations, "mzn_constraint_name"); label && !label->items.empty()) {
    resolved.label = label->items[0].text;
  }
  calls_.push_back(std::move(resolved));
}

void Builder::set_objective(Goal goal, const Expression& objective) {
  model_.goal = goal;
  model_.objective = var_of(resolve(objective), objective);
}

void Builder::set_search(std::span<const Expression> annotations) {
  model_.objective_unit = unit_in(annotations, model_.source).value_or(Unit{});
  add_searches(annotations);
}

void Builder::add_searches(std::span<const Expression> annotations) {
  for (const Expression& call : annotations) {
    const std::vector<Expression>& arguments = call.items;
    if ((call.is_named("seq_search") || call.is_named("warm_start_array")) && arguments.size() == 1) {
      add_searches(arguments[0].items);
      continue;
    }
    Annotation& annotation = model_.annotations.emplace_back(Annotation{std::string(call.text), {}});
    for (const Expression& each : arguments)
      annotation.words.push_back(each.is_number() ? std::to_string(each.number) : std::string(each.text));
    if ((call.is_named("int_search") || call.is_named("bool_search")) && arguments.size() >= 3)
      annotation.arrays = {vars_of(arguments[0])};
    try {
      if (call.is_named("warm_start") && arguments.size() == 2 && model_.edition > Edition::first)
        annotation.arrays = {vars_of(arguments[0]), vars_of(arguments[1])};
    } catch (const InputError&) {
      continue;  // It is about floats or sets.
    }
  }
}

void Builder::finish() {
  impose_given();
  mask_optional_outputs();
  merge_conversions();
  use_representatives();
  std::optional<Constraint> contradiction = replace_empty_domains();
  if (model_.edition == Edition::first) {
    bound_as_first_edition(unbounded_, calls_, variables_, model_);
  } else {
    bound_open_sides(calls_, variables_, model_);
    refuse_oversized_domains();
  }

  LineCounter lines(model_.source.text);
  model_.constraints.reserve(calls_.size());
  for (const Call& call : calls_) {
    std::vector<Part> parts = parts_of(call, model_.constraints.next_id(), model_.source, variables_);
    model_.constraints.add(
        {std::string(call.predicate), std::string(call.label), lines.line_at(call.offset), std::move(parts)});
  }
  if (contradiction) model_.constraints.add(std::move(*contradiction));
}

/// As domains, and before the ranges are found, so that a range which the values imply is not assumed.
void Builder::impose_given() {
  for (const auto& [name, comparison, value] : model_.question.given) {
    const std::optional<VarId> var = model_.find_variable(name);
    if (!var) throw InputError("{}: the model has no variable {}", model_.source.name, printable(name));
    const Atom atom{*var, comparison, value};
    std::vector<Interval> allowed;
    for (const Interval side : {Interval{-open_side, value - 1}, {value, value}, {value + 1, open_side}}) {
      if (atom.holds_for(side.lower)) allowed.push_back(side);
    }
    variables_.restrict(*var, Domain(std::move(allowed)));
  }
}

/// `putlog_output_if(occurs, value)` shows the output `value` as zero unless it occurs, and constrains nothing.
void Builder::mask_optional_outputs() {
  HashMap<VarId, VarId> masks;
  for (Call& call : calls_) {
    if (call.predicate != "putlog_output_if") continue;
    const Arguments arguments(call, model_.source, variables_);
    arguments.require(arguments.size() == 2, "expected 2 arguments");
    arguments.boolean(0);
    const VarId value = arguments.var(1);
    const VarId masked = variables_.add(fmt::format("${}.1", &call - calls_.data() + 1), Domain(-open_side, open_side));
    masks[value] = masked;
    call.predicate = "int_times";
    call.arguments.push_back({masked});
  }
  for (Output& output : model_.outputs) {
    if (!output.index_sets.empty()) continue;
    if (const auto mask = masks.find(variables_.representative(output.vars.front())); mask != masks.end())
      output.vars = {mask->second};
  }
}

/// A Boolean is already a 0-1 integer, so bool2int only gives it a second name.
void Builder::merge_conversions() {
  for (const Call& call : calls_) {
    if (call.predicate != "bool2int" || call.arguments.size() != 2) continue;
    const VarId* boolean = std::get_if<VarId>(&call.arguments[0].held);
    const VarId* integer = std::get_if<VarId>(&call.arguments[1].held);
    if (boolean != nullptr && integer != nullptr && declared_boolean_[*boolean]) variables_.merge(*boolean, *integer);
  }
}

void Builder::refuse_oversized_domains() {
  for (const auto& [var, offset] : oversized_) {
    if (std::ranges::count(model_.assumed_ranges, variables_.representative(var), &AssumedRange::var) > 0) {
      throw model_.source.error_at(offset, "this integer is beyond the limit of 2^62 in magnitude");
    }
  }
}

void Builder::use_representatives() {
  const auto replace = [&](VarId& var) { var = variables_.representative(var); };
  for (auto name = model_.names.begin(); name != model_.names.end(); ++name) replace(name.value());
  for (Output& output : model_.outputs) std::ranges::for_each(output.vars, replace);
  for (Annotation& annotation : model_.annotations)
    std::ranges::for_each(annotation.arrays | std::views::join, replace);
  if (model_.goal != Goal::satisfy) replace(model_.objective);
}

std::optional<Constraint> Builder::replace_empty_domains() {
  std::optional<Constraint> contradiction;
  for (const VarId var : declared_at_.ids()) {
    Variable& variable = model_.variables[var];
    if (!variable.domain.empty()) continue;
    variable.domain = Domain(0, 0);
    if (contradiction) continue;
    const std::size_t line = LineCounter(model_.source.text).line_at(declared_at_[var]);
    contradiction = Constraint{"empty domain", variable.name, line, {Clause{}}};
  }
  return contradiction;
}

void Builder::declare(const Expression& name, Argument meaning) {
  if (!symbols_.emplace(name.text, std::move(meaning)).second) {
    throw model_.source.error_at(name.offset, fmt::format("{} is declared twice", printable(name.text)));
  }
}

Argument Builder::resolve(const Expression& expression) {
  using Kind = Expression::Kind;
  switch (expression.kind) {
    case Kind::integer:
    case Kind::boolean: return {expression.number};
    case Kind::real: return {Argument::Real{}};
    case Kind::range:
    case Kind::set: return {std::make_shared<const Domain>(set_of(expression))};
    case Kind::array: {
      std::vector<Argument> items;
      items.reserve(expression.items.size());
      for (const Expression& item : expression.items) items.push_back(resolve(item));
      return {std::make_shared<const std::vector<Argument>>(std::move(items))};
    }
    case Kind::name:
    case Kind::access: break;
    default: throw model_.source.error_at(expression.offset, "expected a value, a name or an array");
  }
  const auto symbol = symbols_.find(expression.text);
  if (symbol == symbols_.end()) {
    throw model_.source.error_at(expression.offset, fmt::format("{} is not declared", printable(expression.text)));
  }
  if (expression.kind == Kind::name) return symbol->second;
  const auto* array = std::get_if<Argument::Array>(&symbol->second.held);
  if (array == nullptr || expression.number < 1 || expression.number > std::ssize(**array)) {
    throw model_.source.error_at(expression.offset, "there is no such array element");
  }
  return (**array)[static_cast<std::size_t>(expression.number - 1)];
}

Domain Builder::set_of(const Expression& expression) const {
  const auto integer = [&](const Expression& item) {
    if (item.kind == Expression::Kind::real) throw refuse_float(item.offset);
    if (!item.is_number()) throw model_.source.error_at(item.offset, "expected an integer");
    return item.number;
  };
  const auto interval = [&](const Expression& item) {
    if (item.kind == Expression::Kind::range && model_.edition == Edition::first &&
        !(fits_value(item.items[0].number) && fits_value(item.items[1].number))) {
      throw model_.source.error_at(item.offset, "the first edition has no range beyond the limit of 2^62");
    }
    return item.kind == Expression::Kind::range ? Interval{integer(item.items[0]), integer(item.items[1])}
                                                : Interval{integer(item), integer(item)};
  };
  if (expression.kind == Expression::Kind::range) return Domain({interval(expression)});
  if (expression.kind != Expression::Kind::set) throw model_.source.error_at(expression.offset, "expected a set");
  std::vector<Interval> intervals;
  intervals.reserve(expression.items.size());
  for (const Expression& item : expression.items) intervals.push_back(interval(item));
  return Domain(std::move(intervals));
}

VarId Builder::var_of(const Argument& argument, const Expression& place) {
  if (const auto* var = std::get_if<VarId>(&argument.held)) return *var;
  if (const auto* value = std::get_if<Value>(&argument.held)) return variables_.constant(*value);
  if (std::holds_alternative<Argument::Real>(argument.held)) throw refuse_float(place.offset);
  throw model_.source.error_at(place.offset, "expected an integer or a Boolean");
}

std::vector<VarId> Builder::vars_of(const Expression& expression) {
  const Argument argument = resolve(expression);
  const auto* array = std::get_if<Argument::Array>(&argument.held);
  if (array == nullptr) return {var_of(argument, expression)};
  std::vector<VarId> vars;
  vars.reserve((*array)->size());
  for (const Argument& item : **array) vars.push_back(var_of(item, expression));
  return vars;
}

InputError Builder::refuse_float(std::size_t offset) const {
  return model_.source.error_at(
      offset, "floats are not supported here: putlog takes only those that follow from integers, and not as JSON");
}

InputError Builder::refuse_set_variable(std::size_t offset) const {
  return model_.source.error_at(
      offset, "set variables are not supported in FlatZinc: `putlog flatten` turns them into Booleans");
}

}  // namespace putlog::flatzinc
