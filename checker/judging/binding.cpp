#include "checker/judging/binding.hpp"

#include <algorithm>
#include <charconv>

#include "checker/judging/dzn.hpp"
#include "support/sort.hpp"

namespace putlog {
namespace {

/// JSON nests an array for each dimension.
void append_flat(const PrintedValue& value, std::vector<const PrintedValue*>& items) {
  if (!value.is_array()) return items.push_back(&value);
  for (const PrintedValue& item : value) append_flat(item, items);
}

}  // namespace

std::vector<Atom> ClaimedSolution::all_atoms(const Model& model) const {
  std::vector<Atom> all = atoms;
  if (objective && !model.variables[model.objective].name.empty()) all.push_back(equal(model.objective, *objective));
  return all;
}

Binder::Binder(const Model& model, std::string_view output_model, const EnumValues& enums, const Source& printed)
    : model_(model), enums_(enums), printed_(printed) {
  for (const Output& output : model_.outputs) outputs_[output.name] = &output;
  // Its declarations are a line each: `TYPE: NAME = DEFINITION;`.
  constexpr std::string_view array = "array [";
  for (const auto range : output_model | std::views::split('\n')) {
    const std::string_view line(range.begin(), range.end());
    if (line.starts_with("function ") || line.starts_with("output ") || line.find(": ") == std::string_view::npos)
      continue;
    const std::optional<DznAssignment> assignment = read_dzn_assignment(line, line.find(": ") + 2);
    if (!assignment) continue;
    Declared& declared = declared_[assignment->name] = {1, assignment->value};
    if (line.starts_with(array))
      std::from_chars(line.data() + array.size(), line.data() + line.size(), declared.first_index);
  }
}

ClaimedSolution Binder::bind(const PrintedSolution& solution) {
  offset_ = solution.offset;
  bound_ = {};
  for (const auto& [name, value] : solution.values) {
    name_ = name;
    if (name != printed_objective) {
      bind_name(name, value);
    } else if (model_.goal != Goal::satisfy) {
      add(equal(model_.objective, number_of(value)));
    }
  }
  sort_unique(bound_.atoms);
  return std::move(bound_);
}

void Binder::add_flat_names(const PrintedValue& name, std::set<std::string>& names) const {
  if (name.is_structured()) {
    for (const PrintedValue& part : name.contains("of") ? name["of"] : name) add_flat_names(part, names);
  } else if (name.is_string() && declared_.contains(name.get<std::string>())) {
    add_flat_names(declared_.at(name).definition, names);
  } else if (name.is_string() && (outputs_.contains(name.get<std::string>()) || own_variable(name))) {
    names.insert(name);
  }
}

/// Never one that putlog added, though a solver may have a variable of that name.
std::optional<VarId> Binder::own_variable(const std::string& name) const {
  if (name.starts_with('$') || (model_.zero_one && !outputs_.contains(name))) return std::nullopt;
  return model_.find_variable(name);
}

void Binder::bind_name(const std::string& name, const PrintedValue& value) {
  if (const auto found = declared_.find(name); found != declared_.end())
    return bind_to(found->second.definition, value);
  if (const std::optional<VarId> var = own_variable(name)) return add(equal(*var, number_of(value)));
  const auto output = outputs_.find(name);
  if (output == outputs_.end()) throw error("the model has no such variable; is this the answer to another model?");
  const std::vector<VarId>& vars = output->second->vars;
  std::vector<const PrintedValue*> items;
  append_flat(value, items);
  if (items.size() != vars.size())
    throw error(fmt::format("expected {} values, but there are {}", vars.size(), items.size()));
  for (std::size_t i = 0; i < vars.size(); ++i) add(equal(vars[i], number_of(*items[i])));
}

void Binder::bind_to(const PrintedValue& definition, const PrintedValue& value) {
  const std::string call = definition.contains("call") ? definition["call"].get<std::string>() : "";
  if (definition.is_string()) {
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
    add(number_of(value) != 0 ? not_equal(*var, 0) : equal(*var, 0));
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

void Binder::add(Atom atom) {
  const Variable& variable = model_.variables[atom.var];
  if (variable.name.empty() && !atom.holds_for(variable.domain.lower())) mismatch();
  if (model_.goal != Goal::satisfy && atom == equal(model_.objective, bound_.objective.value_or(atom.value))) {
    bound_.objective = atom.value;
  } else if (!variable.name.empty()) {
    bound_.atoms.push_back(atom);
  }
}

Value Binder::number_of(const PrintedValue& value) const {
  if (value.is_boolean()) return value.get<bool>() ? 1 : 0;
  if (value.is_number_integer() &&
      fits_value(value.is_number_unsigned() ? Wide{value.get<std::uint64_t>()} : value.get<Value>()))
    return value.get<Value>();
  if (const std::optional<Value> member = enums_.find(value)) return *member;
  throw error("expected an integer within the limit of 2^62, a Boolean, or a member of an enum");
}

InputError Binder::error(std::string_view cause) const {
  return printed_.error_at(
      printed_.text.find(name_, offset_) == std::string::npos ? offset_ : printed_.text.find(name_, offset_),
      fmt::format("{}: {}", printable(name_), cause));
}

}  // namespace putlog
