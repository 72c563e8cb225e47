#include "pipeline/claims/binding.hpp"

#include <algorithm>
#include <charconv>

#include "pipeline/claims/dzn.hpp"
#include "support/sort.hpp"

namespace putlog {
namespace {

/// JSON nests an array for each dimension.
void append_flat(const PrintedValue& value, std::vector<const PrintedValue*>& items) {
  if (!value.is_array()) return items.push_back(&value);
  for (const PrintedValue& item : value) append_flat(item, items);
}

}  // namespace

Binder::Binder(const Subject& subject, const Source& printed) : model_(*subject.model), printed_(printed) {
  for (const Output& output : model_.outputs) outputs_[output.name] = &output;
  if (subject.flattening) read_output_model(subject.flattening->output_model());
}

/// Its declarations are a line each: `TYPE: NAME = DEFINITION;`.
void Binder::read_output_model(std::string_view text) {
  constexpr std::string_view array = "array [", enum_names = "_enum_to_string_";
  for (const auto range : text | std::views::split('\n')) {
    const std::string_view line(range.begin(), range.end());
    if (line.starts_with("function ") || line.starts_with("output ") || line.find(": ") == std::string_view::npos)
      continue;
    const std::optional<DznAssignment> assignment = read_dzn_assignment(line, line.find(": ") + 2);
    if (!assignment) continue;
    Declared& declared = declared_[assignment->name] = {1, assignment->value};
    if (line.starts_with(array))
      std::from_chars(line.data() + array.size(), line.data() + line.size(), declared.first_index);
    // An enum that is made of several parts numbers them on, which only its first part can be read without.
    const bool is_later_part = assignment->name.size() > enum_names.size() + 1 &&
                               std::isdigit(static_cast<unsigned char>(assignment->name[enum_names.size()])) != 0 &&
                               assignment->name[enum_names.size()] != '0';
    if (!assignment->name.starts_with(enum_names) || is_later_part || !assignment->value.is_array()) continue;
    for (Value number = 1; const PrintedValue& each : assignment->value) {
      if (each.is_string()) enum_values_[each.get<std::string>()] = number;
      ++number;
    }
  }
}

Bound Binder::bind(const PrintedSolution& solution) {
  offset_ = solution.offset;
  bound_ = {};
  for (const auto& [name, value] : solution.values) bind_name(name_ = name, value);
  if (solution.objective && model_.goal != Goal::satisfy) {
    name_ = "the objective";
    bind_variable(model_.objective, *solution.objective);
  }
  sort_unique(bound_.atoms);
  return std::move(bound_);
}

void Binder::bind_name(const std::string& name, const PrintedValue& value) {
  if (const auto found = declared_.find(name); found != declared_.end())
    return bind_to(found->second.definition, value);
  if (const std::optional<VarId> var = model_.find_variable(name)) return bind_variable(*var, value);
  const auto output = outputs_.find(name);
  // A header may number variables that no clause has.
  if (output == outputs_.end() && model_.zero_one && name.starts_with('x') &&
      name.find_first_not_of("0123456789", 1) == std::string::npos)
    return;
  if (output == outputs_.end()) throw error("the model has no such variable; is this the answer to another model?");
  const std::vector<VarId>& vars = output->second->vars;
  std::vector<const PrintedValue*> items;
  append_flat(value, items);
  if (items.size() != vars.size())
    throw error(fmt::format("expected {} values, but there are {}", vars.size(), items.size()));
  for (std::size_t i = 0; i < vars.size(); ++i) bind_variable(vars[i], *items[i]);
}

void Binder::bind_to(const PrintedValue& definition, const PrintedValue& value) {
  const std::string call = definition.contains("call") ? definition["call"].get<std::string>() : "";
  if (definition.is_string() && !enum_values_.contains(definition.get<std::string>())) {
    bind_name(definition, value);
  } else if (definition.is_array()) {
    std::vector<const PrintedValue*> items;
    append_flat(value, items);
    if (items.size() != definition.size())
      throw error(fmt::format("expected {} values, but there are {}", definition.size(), items.size()));
    for (std::size_t i = 0; i < items.size(); ++i) bind_to(definition[i], *items[i]);
  } else if (call.starts_with("reverse_map_var_opt") && definition["of"].size() == 2) {
    bind_to(definition["of"][0], !value.is_null());
    if (!value.is_null()) bind_to(definition["of"][1], value);
  } else if (call == "int_ne" && definition["of"][1] == 0) {
    const std::optional<VarId> var =
        model_.find_variable(definition["of"][0].is_string() ? definition["of"][0].get<std::string>() : "");
    if (!var) throw error("putlog cannot tell which flat variables it is made of");
    bound_.atoms.push_back(number_of(value) != 0 ? not_equal(*var, 0) : equal(*var, 0));
  } else if (call == "reverse_map_ab2si" || definition.contains("set")) {
    bind_set(call.empty() ? definition : definition["of"][0], value);
  } else if (!call.empty()) {
    throw error("putlog cannot tell which flat variables it is made of");
  } else if (definition.is_null() || value.is_null() ? definition != value
                                                     : number_of(definition) != number_of(value)) {
    mismatch();
  }
}

/// `members` is a fixed set, or names an array with a Boolean for each possible member.
void Binder::bind_set(const PrintedValue& members, const PrintedValue& value) {
  const auto set_of = [&](const PrintedValue& printed) {
    if (!printed.contains("set") || !printed["set"].is_array()) throw error("expected a set");
    std::vector<Interval> intervals;
    for (const PrintedValue& part : printed["set"]) {
      const bool is_range = part.is_array() && part.size() == 2;
      intervals.push_back({number_of(is_range ? part[0] : part), number_of(is_range ? part[1] : part)});
    }
    return Domain(std::move(intervals));
  };
  const Domain set = set_of(value);
  if (members.contains("set")) return set == set_of(members) ? void() : mismatch();
  const auto found = members.is_string() ? declared_.find(members.get<std::string>()) : declared_.end();
  if (found == declared_.end() || !found->second.definition.is_array())
    throw error("putlog cannot tell which flat variables it is made of");
  const auto& [first, booleans] = found->second;
  if (!set.without(Domain(first, first + std::ssize(booleans) - 1)).empty()) mismatch();
  for (Value member = first; const PrintedValue& boolean : booleans) bind_to(boolean, set.contains(member++));
}

void Binder::bind_variable(VarId var, const PrintedValue& value) {
  const Value number = number_of(value);
  if (model_.domain(var).contains(number)) return bound_.atoms.push_back(equal(var, number));
  for (const AssumedRange& assumed : model_.assumed_ranges) {
    if (assumed.var == var && (number < model_.domain(var).lower() ? assumed.is_lower_open : assumed.is_upper_open)) {
      throw error("this value is outside the range that putlog assumes; give the variable a domain");
    }
  }
  mismatch();
}

void Binder::mismatch() {
  if (!bound_.mismatch)
    bound_.mismatch =
        fmt::format("{} has a value that its domain and the constraints on it rule out", printable(name_));
}

Value Binder::number_of(const PrintedValue& value) const {
  if (value.is_boolean()) return value.get<bool>() ? 1 : 0;
  if (value.is_number_integer() &&
      fits_value(value.is_number_unsigned() ? Wide{value.get<std::uint64_t>()} : value.get<Value>()))
    return value.get<Value>();
  const PrintedValue& word = value.contains("e") && !value.contains("c") ? value["e"] : value;
  const auto found = word.is_string() ? enum_values_.find(word.get<std::string>()) : enum_values_.end();
  if (found == enum_values_.end())
    throw error("expected an integer within the limit of 2^62, a Boolean, or a member of a plain enum");
  return found->second;
}

InputError Binder::error(std::string_view cause) const {
  return printed_.error_at(
      printed_.text.find(name_, offset_) == std::string::npos ? offset_ : printed_.text.find(name_, offset_),
      fmt::format("{}: {}", printable(name_), cause));
}

}  // namespace putlog
