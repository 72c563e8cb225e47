#include "model/flatzinc/call.hpp"

namespace putlog::flatzinc {
namespace {

template <typename Item>
std::vector<Item> convert_each(const std::vector<Argument>& array, const auto& convert) {
  std::vector<Item> items;
  items.reserve(array.size());
  for (const Argument& argument : array) items.push_back(convert(argument));
  return items;
}

}  // namespace

VarId Variables::add(std::string name, Domain domain) {
  const VarId var = model_.variables.next_id();
  if (!name.empty()) model_.names.emplace(name, var);
  model_.variables.add({std::move(name), std::move(domain)});
  return merged_into_.add(var);
}

VarId Variables::constant(Value value) {
  if (const auto known = constants_.find(value); known != constants_.end()) return known->second;
  return constants_[value] = add("", Domain(value, value));
}

VarId Variables::representative(VarId var) {
  while (merged_into_[var] != var) var = merged_into_[var] = merged_into_[merged_into_[var]];
  return var;
}

void Variables::restrict(VarId var, const Domain& allowed) {
  Domain& domain = model_.variables[representative(var)].domain;
  domain = domain.intersection(allowed);
}

void Variables::merge(VarId kept, VarId dropped) {
  kept = representative(kept);
  dropped = representative(dropped);
  if (kept == dropped) return;
  restrict(kept, model_.domain(dropped));
  merged_into_[dropped] = kept;
  model_.variables[dropped] = {"", Domain(0, 0)};
}

std::vector<Value> Arguments::integers(std::size_t place) const {
  return convert_each<Value>(array(place), [&](const Argument& item) { return integer(place, item); });
}

std::vector<VarId> Arguments::vars(std::size_t place) const {
  return convert_each<VarId>(array(place), [&](const Argument& item) { return var(place, item); });
}

std::vector<VarId> Arguments::booleans(std::size_t place) const {
  return convert_each<VarId>(array(place), [&](const Argument& item) { return boolean(place, item); });
}

std::vector<Domain> Arguments::sets(std::size_t place) const {
  return convert_each<Domain>(array(place), [&](const Argument& item) { return set(place, item); });
}

std::vector<Term> Arguments::terms(std::size_t place) const {
  const std::vector<Argument>&coefficients = array(place), &operands = array(place + 1);
  require(coefficients.size() == operands.size(), "the coefficients and the variables differ in number");
  std::vector<Term> terms;
  terms.reserve(operands.size() + 1);
  for (std::size_t i = 0; i < operands.size(); ++i) {
    terms.push_back({integer(place, coefficients[i]), var(place + 1, operands[i])});
  }
  return terms;
}

void Arguments::require(bool condition, std::string_view cause) const {
  if (!condition) throw error(cause);
}

InputError Arguments::error(std::string_view cause) const {
  return source_.error_at(call_.offset, fmt::format("{}: {}", printable(call_.predicate), cause));
}

const Argument& Arguments::at(std::size_t place) const {
  require(place < size(), "too few arguments");
  return call_.arguments[place];
}

InputError Arguments::wrong_type(std::size_t place, std::string_view wanted) const {
  return error(fmt::format("expected {} in argument {}", wanted, place + 1));
}

const std::vector<Argument>& Arguments::array(std::size_t place) const {
  if (const auto* array = std::get_if<Argument::Array>(&at(place).held)) return **array;
  throw wrong_type(place, "an array");
}

Value Arguments::integer(std::size_t place, const Argument& argument) const {
  if (const auto* value = std::get_if<Value>(&argument.held)) return *value;
  if (const auto* var = std::get_if<VarId>(&argument.held); var != nullptr && variables_.domain(*var).size() == 1) {
    return variables_.domain(*var).lower();
  }
  throw wrong_type(place, "a fixed integer");
}

VarId Arguments::var(std::size_t place, const Argument& argument) const {
  if (const auto* var = std::get_if<VarId>(&argument.held)) return variables_.representative(*var);
  if (const auto* value = std::get_if<Value>(&argument.held)) return variables_.constant(*value);
  throw wrong_type(place, "an integer or a Boolean");
}

VarId Arguments::boolean(std::size_t place, const Argument& argument) const {
  const VarId found = var(place, argument);
  const Domain& domain = variables_.domain(found);
  if (!domain.empty() && (domain.lower() < 0 || domain.upper() > 1)) throw wrong_type(place, "a Boolean");
  return found;
}

const Domain& Arguments::set(std::size_t place, const Argument& argument) const {
  if (const auto* set = std::get_if<Argument::Set>(&argument.held)) return **set;
  throw wrong_type(place, "a fixed set");
}

void Arguments::require_room_for(Wide rows) const {
  require(rows <= limits::formula_rows, fmt::format("it takes more rows than the limit of {}", limits::formula_rows));
}

}  // namespace putlog::flatzinc
