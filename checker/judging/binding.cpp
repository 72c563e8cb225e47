#include "checker/judging/binding.hpp"

#include <algorithm>
#include <charconv>

#include "checker/judging/dzn.hpp"
#include "support/sort.hpp"

namespace putlog {
namespace {

/// The least and the greatest of a range, or nothing for the name of an enum.
std::optional<Interval> range_in(const PrintedValue& indices) {
  const PrintedValue range = indices.contains("set") && indices["set"].size() == 1 ? indices["set"][0] : PrintedValue();
  if (!range.is_array() || !range[0].is_number_integer() || !range[1].is_number_integer()) return std::nullopt;
  return Interval{range[0].get<Value>(), range[1].get<Value>()};
}

}  // namespace

std::vector<Atom> ClaimedSolution::all_atoms(const Model& model) const {
  std::vector<Atom> all = atoms;
  if (objective && !model.variables[model.objective].name.empty()) all.push_back(equal(model.objective, *objective));
  sort_unique(all);
  return all;
}

bool ClaimedSolution::is_objective_alone(const Model& model) const {
  return objective && !mismatch &&
         std::ranges::all_of(atoms, [&](Atom atom) { return atom == equal(model.objective, *objective); });
}

Binder::Binder(const Model& model, std::string_view output_model, const EnumValues& enums, const Source& printed)
    : model_(model), enums_(enums), printed_(printed) {
  for (const Output& output : model_.outputs) {
    outputs_[output.name] = &output;
    if (!output.label.empty()) labelled_[output.label] = output.vars.front();
  }
  // Its declarations are a line each: `TYPE: NAME = DEFINITION;`.
  constexpr std::string_view array = "array [";
  for (const auto range : output_model | std::views::split('\n')) {
    const std::string_view line(range.begin(), range.end());
    if (line.starts_with("function ") || line.starts_with("output ") || line.find(": ") == std::string_view::npos)
      continue;
    const std::size_t start = line.find(": ") + 2, sign = line.find(" = ", start);
    if (sign == std::string_view::npos) continue;
    const std::optional<DznAssignment> assignment = read_dzn_assignment(line, start);
    Declared& declared = declared_[assignment ? assignment->name : std::string(line.substr(start, sign - start))];
    if (assignment) declared.definition = assignment->value;
    if (line.starts_with(array))
      std::from_chars(line.data() + array.size(), line.data() + line.size(), declared.first_index);
  }
}

bool Binder::is_bindable(const PrintedValue& definition) const {
  const auto are_bindable = [&](const PrintedValue& items) {
    return std::ranges::all_of(items, [&](const PrintedValue& item) { return is_bindable(item); });
  };
  if (definition.is_string()) return !is_computed(definition);
  if (definition.is_array()) return are_bindable(definition);
  if (definition.contains("items")) return are_bindable(definition["items"]);
  if (!definition.contains("call")) return !definition.is_number_float() && !definition.contains("text");
  const std::string call = definition["call"];
  const PrintedValue of = definition.value("of", PrintedValue::array());
  if (call == "int_ne") return of.size() == 2 && of[1] == 0 && of[0].is_string() && own_variable(of[0]);
  if (call == "reverse_map_ab2si")
    return of.size() == 1 && of[0].is_string() && declared_.contains(of[0].get<std::string>()) && are_bindable(of);
  return call.starts_with("reverse_map_var_opt") && of.size() == 2 && are_bindable(of);
}

bool Binder::is_computed(const std::string& name) const {
  return declared_.contains(name) && !own_variable(name) && !outputs_.contains(name) &&
         !is_bindable(declared_.at(name).definition);
}

ClaimedSolution Binder::bind(const PrintedSolution& solution) {
  offset_ = solution.offset;
  bound_ = {};
  for (const auto& [name, value] : solution.values) {
    name_ = name;
    if (name != printed_objective) {
      if (!is_computed(name)) bind_name(name, value);
    } else if (model_.goal != Goal::satisfy) {
      if (bound_.objective) throw error("it is given twice");
      bound_.objective = value_in(model_.objective_unit, value);
      if (bound_.objective && model_.variables[model_.objective].name.empty())
        add(equal(model_.objective, *bound_.objective));
    }
  }
  sort_unique(bound_.atoms);
  for (const Atom& atom : bound_.atoms) {
    if (model_.goal != Goal::satisfy && !bound_.objective && atom == equal(model_.objective, atom.value))
      bound_.objective = atom.value;
  }
  return std::move(bound_);
}

/// Row by row. Whatever the value says of its shape and its indices must be what the model has, as far as that is
/// known.
std::vector<const PrintedValue*> Binder::items_of(const PrintedValue& value, std::size_t count,
                                                  std::span<const Interval> index_sets) const {
  const auto require = [&](bool is_alike) {
    if (!is_alike) throw error("its shape or its indices are not the model's, in the model's order");
  };
  const PrintedValue no_indices = PrintedValue::array();
  for (std::size_t dimension = 0;
       const PrintedValue& indices : value.contains("indices") ? value["indices"] : no_indices) {
    const std::optional<Interval> own =
        dimension < index_sets.size() ? std::optional(index_sets[dimension]) : std::nullopt;
    if (const std::optional<Interval> range = range_in(indices)) require(count == 0 || own.value_or(*range) == *range);
    for (std::size_t i = 0; indices.is_array() && i < indices.size(); ++i)
      require(number_of(indices[i]) == Wide{own ? own->lower : number_of(indices[0])} + i);
    ++dimension;
  }
  std::vector<const PrintedValue*> items{value.contains("items") ? &value["items"] : &value};
  for (std::size_t dimension = 0; !items.empty() && items.front()->is_array(); ++dimension) {
    std::vector<const PrintedValue*> inner;
    for (const PrintedValue* const list : items) {
      require(list->is_array() && (dimension == 0 || index_sets.empty() ||
                                   (dimension < index_sets.size() && list->size() == index_sets[dimension].size())));
      for (const PrintedValue& item : *list) inner.push_back(&item);
    }
    items = std::move(inner);
  }
  if (items.size() != count) throw error(fmt::format("expected {} values, but there are {}", count, items.size()));
  return items;
}

void Binder::add_flat_names(const PrintedValue& name, std::set<std::string>& names) const {
  if (name.is_structured()) {
    for (const PrintedValue& part : name.contains("of") ? name["of"] : name.contains("items") ? name["items"] : name)
      add_flat_names(part, names);
  } else if (name.is_string() && declared_.contains(name.get<std::string>()) &&
             is_bindable(declared_.at(name).definition)) {
    add_flat_names(declared_.at(name).definition, names);
  } else if (name.is_string() && (outputs_.contains(name.get<std::string>()) || own_variable(name))) {
    names.insert(labelled_.contains(name.get<std::string>()) ? model_.variables[labelled_.at(name)].name
                                                             : name.get<std::string>());
  }
}

/// Never one that putlog added, though a solver may have a variable of that name.
std::optional<VarId> Binder::own_variable(const std::string& name) const {
  if (labelled_.contains(name)) return labelled_.at(name);
  if (name.starts_with('$') || (model_.zero_one && !outputs_.contains(name))) return std::nullopt;
  return model_.find_variable(name);
}

void Binder::bind_name(const std::string& name, const PrintedValue& value) {
  if (const auto found = declared_.find(name); found != declared_.end() && is_bindable(found->second.definition))
    return bind_to(found->second.definition, value);
  if (const std::optional<VarId> var = own_variable(name)) return add_value(*var, value);
  const auto output = outputs_.find(name);
  if (output == outputs_.end()) throw error("the model has no such variable; is this the answer to another model?");
  const std::vector<VarId>& vars = output->second->vars;
  const std::vector<const PrintedValue*> items = items_of(value, vars.size(), output->second->index_sets);
  for (std::size_t i = 0; i < vars.size(); ++i) add_value(vars[i], *items[i]);
}

void Binder::bind_to(const PrintedValue& definition, const PrintedValue& value) {
  const std::string call = definition.contains("call") ? definition["call"].get<std::string>() : "";
  if (definition.is_string()) {
    bind_name(definition, value);
  } else if (definition.is_array() || definition.contains("items")) {
    const PrintedValue& parts = definition.is_array() ? definition : definition["items"];
    std::vector<Interval> index_sets;
    for (const PrintedValue& indices : definition.is_array() ? PrintedValue::array() : definition["indices"])
      index_sets.push_back(range_in(indices).value_or(Interval{1, 0}));
    if (std::ranges::count(index_sets, Interval{1, 0}) > 0) index_sets.clear();
    for (std::size_t i = 0; const PrintedValue* const item : items_of(value, parts.size(), index_sets))
      bind_to(parts[i++], *item);
  } else if (call.starts_with("reverse_map_var_opt")) {
    bind_to(definition["of"][0], !value.is_null());
    if (!value.is_null()) bind_to(definition["of"][1], value);
  } else if (call == "int_ne") {
    add({*own_variable(definition["of"][0]), number_of(value) != 0 ? Comparison::not_equal : Comparison::equal, 0});
  } else if (call == "reverse_map_ab2si" || definition.contains("set")) {
    bind_set(call.empty() ? definition : definition["of"][0], value);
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
  const auto& [first, definition] = declared_.at(members);
  const PrintedValue& booleans = definition.contains("items") ? definition["items"] : definition;
  if (!set.without(Domain(first, first + std::ssize(booleans) - 1)).empty()) mismatch();
  for (Value member = first; const PrintedValue& boolean : booleans) bind_to(boolean, set.contains(member++));
}

void Binder::add(Atom atom) {
  const Variable& variable = model_.variables[atom.var];
  if (variable.name.empty() && !atom.holds_for(variable.domain.lower())) mismatch();
  if (!variable.name.empty()) bound_.atoms.push_back(atom);
}

void Binder::add_value(VarId var, const PrintedValue& value) {
  const auto unit = model_.units.find(var);
  const std::optional<Value> number = unit == model_.units.end() ? number_of(value) : value_in(unit->second, value);
  if (number) add(equal(var, *number));
}

/// Nothing, and a mismatch, if no integer stands for that number.
std::optional<Value> Binder::value_in(const Unit& unit, const PrintedValue& value) {
  if (unit == Unit{} && !value.is_number_float()) return number_of(value);
  const std::optional<Value> found =
      unit.value_for(value.is_number_float() ? value.get<long double>() : number_of(value));
  if (!found) mismatch();
  return found;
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
