#include "harness/instance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace putlog::testing {
namespace {

std::string text_of(const Operand& operand) {
  if (operand.var) return Instance::name(*operand.var);
  return !operand.is_boolean ? std::to_string(operand.constant) : operand.constant != 0 ? "true" : "false";
}

std::string text_of(const Argument& argument) {
  std::vector<std::string> items;
  for (const Operand& operand : argument.operands) {
    const bool is_singleton = argument.shape == Argument::Shape::array_of_singletons;
    items.push_back(is_singleton ? "{" + text_of(operand) + "}" : text_of(operand));
  }
  if (argument.shape == Argument::Shape::scalar) return items.front();
  return argument.shape == Argument::Shape::set ? fmt::format("{{{}}}", fmt::join(items, ","))
                                                : fmt::format("[{}]", fmt::join(items, ","));
}

}  // namespace

Operand Instance::variable(Numbers domain, bool is_boolean) {
  domains_.push_back(std::move(domain));
  is_boolean_.push_back(is_boolean);
  return {.var = domains_.size() - 1};
}

double Instance::assignments() const {
  double count = 1;
  for (const Numbers& domain : domains_) count *= static_cast<double>(domain.size());
  return count;
}

std::optional<Operand> Instance::old_variable(bool is_boolean, Number least) {
  if (domains_.empty() || percent_repeated_ == 0 || !(is_crowded() || chance(percent_repeated_))) return std::nullopt;
  for (int attempt = 0; attempt < 5; ++attempt) {
    const auto var = static_cast<std::size_t>(between(0, std::ssize(domains_) - 1));
    if (is_boolean_[var] == is_boolean && (least < 0 || domains_[var].front() >= 0)) return Operand{.var = var};
  }
  return std::nullopt;
}

Operand Instance::integer(Number least, Number most) {
  if (const std::optional<Operand> old = old_variable(false, least)) return *old;
  if (is_crowded() || chance(8)) return {.constant = between(least, most)};
  const Number first = between(least, least + (most - least) / 2), last = between(first + (most - first) / 2, most);
  const int percent_missing = chance(50) ? 0 : 35;
  Numbers domain{first};
  for (Number value = first + 1; value <= last; ++value) {
    if (!chance(percent_missing)) domain.push_back(value);
  }
  return variable(domain);
}

Operand Instance::boolean() {
  if (const std::optional<Operand> old = old_variable(true, 0)) return *old;
  if (chance(10) || (is_crowded() && chance(70))) return {.constant = between(0, 1), .is_boolean = true};
  return variable({0, 1}, true);
}

Argument Instance::integers(Number count, Number least, Number most) {
  Argument argument{Argument::Shape::array, {}};
  for (Number i = 0; i < count; ++i) argument.operands.push_back(integer(least, most));
  return argument;
}

Argument Instance::constants(Number count, Number least, Number most) {
  Numbers values(static_cast<std::size_t>(count));
  for (Number& value : values) value = between(least, most);
  return array(values);
}

Argument Instance::array(const Numbers& constants) {
  Argument argument{Argument::Shape::array, {}};
  for (const Number constant : constants) argument.operands.push_back({.constant = constant});
  return argument;
}

Argument Instance::set(Number least, Number most) {
  Argument argument{Argument::Shape::set, {}};
  for (Number value = least; value <= most; ++value) {
    if (chance(40)) argument.operands.push_back({.constant = value});
  }
  return argument;
}

Argument Instance::argument(char letter, Number length) {
  Argument booleans{Argument::Shape::array, {}};
  switch (letter) {
    case 'i': return scalar(integer());
    case 'n': return scalar(integer(0, 4));
    case 'b': return scalar(boolean());
    case 'c': return scalar(between(-3, 4));
    case 'S': return set(-4, 4);
    case 'I': return integers(length);
    case 'N': return integers(length, 0, 3);
    case 'C': return constants(length, -3, 3);
    default:
      for (Number i = 0; i < length; ++i) booleans.operands.push_back(boolean());
      return booleans;
  }
}

void Instance::post(const Spec& spec, Form form) {
  std::vector<Argument> arguments = spec.make_arguments ? spec.make_arguments(*this) : std::vector<Argument>();
  const Number length = chance(15) ? between(0, 1) : between(2, 4);
  for (const char letter : spec.signature) arguments.push_back(argument(letter, length));
  if (form != Form::plain) arguments.push_back(scalar(boolean()));
  posted_.push_back({&spec, form, std::move(arguments)});
}

std::string Instance::flatzinc(const std::string& solve, const std::vector<bool>& is_output) const {
  std::string text;
  for (std::size_t var = 0; var < domains_.size(); ++var) {
    text +=
        fmt::format("var {}: {}{};\n", is_boolean_[var] ? "bool" : fmt::format("{{{}}}", fmt::join(domains_[var], ",")),
                    name(var), is_output.empty() || is_output[var] ? " :: output_var" : "");
  }
  for (const auto& [spec, form, arguments] : posted_) {
    std::vector<std::string> texts(arguments.size());
    std::ranges::transform(arguments, texts.begin(), [](const Argument& each) { return text_of(each); });
    const char* const suffix = form == Form::plain ? "" : form == Form::reified ? "_reif" : "_imp";
    text += fmt::format("constraint {}{}({}){}{};\n", spec->predicate, suffix, fmt::join(texts, ", "),
                        spec->annotation.empty() ? "" : " :: ", spec->annotation);
  }
  return text + "solve " + solve + ";\n";
}

bool Instance::holds(const Posted& posted, const Numbers& values, Tuple& scratch) {
  scratch.arguments.resize(posted.arguments.size());
  for (std::size_t place = 0; place < posted.arguments.size(); ++place) {
    Numbers& numbers = scratch.arguments[place];
    numbers.clear();
    for (const Operand& each : posted.arguments[place].operands)
      numbers.push_back(each.var ? values[*each.var] : each.constant);
  }
  const bool relation = posted.spec->holds(scratch);
  if (posted.form == Form::plain) return relation;
  const bool control = scratch.arguments.back().front() != 0;
  return posted.form == Form::reified ? relation == control : relation || !control;
}

Instance Instance::without_holes() const {
  Instance filled = *this;
  for (Numbers& domain : filled.domains_) {
    const Number first = domain.front();
    domain.resize(static_cast<std::size_t>(domain.back() - first + 1));
    std::iota(domain.begin(), domain.end(), first);
  }
  return filled;
}

std::vector<Numbers> Instance::solutions() const {
  std::vector<Numbers> solutions;
  Numbers values(domains_.size());
  Tuple scratch;
  const std::function<void(std::size_t)> extend = [&](std::size_t var) {
    if (var == values.size()) {
      if (std::ranges::all_of(posted_, [&](const Posted& each) { return holds(each, values, scratch); }))
        solutions.push_back(values);
      return;
    }
    for (const Number value : domains_[var]) {
      values[var] = value;
      extend(var + 1);
    }
  };
  extend(0);
  return solutions;
}

Instance Instance::with_only(const std::vector<std::size_t>& places) const {
  Instance part = *this;
  part.posted_.clear();
  for (const std::size_t place : places) part.posted_.push_back(posted_.at(place));
  return part;
}

Instance random_model(int seed, int percent_contradicting) {
  Instance instance(static_cast<std::uint64_t>(seed), 60);
  instance.variable({-2, -1, 0, 1, 2, 3});
  for (Number remaining = instance.between(2, 7); remaining > 0; --remaining) {
    const Spec& spec = all_specs()[static_cast<std::size_t>(instance.between(0, std::ssize(all_specs()) - 1))];
    const bool may_contradict = instance.chance(percent_contradicting);
    Instance extended = instance;
    extended.post(spec, spec.has_reified_forms ? static_cast<Form>(instance.between(0, 2)) : Form::plain);
    if (extended.assignments() < 20'000 && (may_contradict || !extended.solutions().empty())) instance = extended;
  }
  return instance;
}

}  // namespace putlog::testing
