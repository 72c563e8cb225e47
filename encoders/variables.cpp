#include "encoders/variables.hpp"

#include <algorithm>
#include <bit>

namespace putlog {
namespace {

std::uint32_t bits_for(Wide greatest) {
  return static_cast<std::uint32_t>(std::bit_width(static_cast<std::uint64_t>(greatest)));
}

}  // namespace

EncodedVariables::EncodedVariables(const Model& model, const Translation& translation, pb::Formula& formula,
                                   Naming naming)
    : model_(model), translation_(translation), formula_(formula), naming_(naming) {
  variables_.reserve(model.variables.size());
  translation.add_variables(*this);
}

void EncodedVariables::add_named_bit(const std::string& name) {
  add_encoded({.domain = &model_.domain(variables_.next_id()), .first_bit = formula_.add_variable(name), .bits = 1});
}

void EncodedVariables::add_sum(std::span<const Term> terms, Value constant) {
  Encoded view{.domain = &model_.domain(variables_.next_id()), .offset = constant};
  for (const auto& [coefficient, var] : terms) view.view_of.push_back({coefficient, var});
  add_encoded(std::move(view));
}

VarId EncodedVariables::add_encoded(Encoded encoded) {
  const bool is_bit = encoded.bits == 1;
  shapes_.push_back({encoded.domain->hull(), encoded.domain->has_holes(), is_bit});
  return variables_.add(std::move(encoded));
}

VarId EncodedVariables::add_bits(const Domain& domain) {
  const auto [lower, upper] = domain.hull();
  Encoded encoded{.domain = &domain, .offset = lower, .first_bit = id_at<pb::Variable>(formula_.variable_count())};
  if (domain.size() <= 2) {
    encoded.bits = lower == upper ? 0 : 1;
    encoded.unit = Wide{upper} - lower;
  } else if (lower >= 0) {
    encoded.bits = bits_for(upper - lower);
  } else {
    encoded.bits = bits_for(std::max(-lower - 1, upper)) + 1;
    encoded.offset = -(Wide{1} << (encoded.bits - 1));
  }
  const VarId var = variables_.next_id();
  for (std::uint32_t bit = 0; bit < encoded.bits; ++bit) {
    formula_.add_variable(naming_ == Naming::readable ? readable_name(var, fmt::format("bit{}", bit)) : "");
  }
  return add_encoded(std::move(encoded));
}

void EncodedVariables::state_domains() {
  for (const VarId var : model_.variables.ids()) state_domain(var);
}

void EncodedVariables::state_domain(VarId var) {
  if (bit_count(var) <= 1) return;
  variables_[var].domain_lines = {write({.terms = {{1, var}}, .at_least = hull(var).lower}),
                                  write({.terms = {{-1, var}}, .at_least = -hull(var).upper})};
  for (const Interval& interval : domain(var).intervals().subspan(1)) formula_literal(at_least(var, interval.lower));
}

VarId EncodedVariables::add(Value lower, Value upper) {
  const VarId var = add_bits(added_domains_.emplace_back(lower, upper));
  state_domain(var);
  return var;
}

VarId EncodedVariables::add_view(std::vector<Summand> terms) {
  // The margin of one keeps even a constant sum apart from the variables that are a single bit.
  Wide lower = -1, upper = 1;
  for (const auto& [coefficient, var] : terms) {
    const Encoded& encoded = variables_[var];
    if (!encoded.view_of.empty()) {
      lower += std::min(coefficient * hull(var).lower, coefficient * hull(var).upper);
      upper += std::max(coefficient * hull(var).lower, coefficient * hull(var).upper);
      continue;
    }
    const Wide least = coefficient * encoded.offset;
    const Wide other = least + coefficient * encoded.unit * ((Wide{1} << encoded.bits) - 1);
    lower += std::min(least, other);
    upper += std::max(least, other);
  }
  const Domain& domain = added_domains_.emplace_back(static_cast<Value>(lower), static_cast<Value>(upper));
  return add_encoded({.domain = &domain, .view_of = std::move(terms)});
}

VarId EncodedVariables::add_bit_view(VarId var, std::uint32_t bit) {
  const auto variable = id_at<pb::Variable>(index_of(variables_[var].first_bit) + bit);
  return add_encoded({.domain = &added_domains_.emplace_back(0, 1), .first_bit = variable, .bits = 1});
}

std::pair<Atom, Atom> EncodedVariables::bounds_of(Atom equality) const {
  return {at_least(equality.var, equality.value), canonical(at_most(equality.var, equality.value))};
}

Row EncodedVariables::meaning(Atom atom) const {
  const auto [var, comparison, value] = atom;
  if (comparison == Comparison::at_least) return {.terms = {{1, var}}, .at_least = value};
  if (comparison == Comparison::at_most) return {.terms = {{-1, var}}, .at_least = -at_or_below(var, value)};
  const auto [from, to] = bounds_of(atom);
  const Row both{.indicators = {{1, from}, {1, to}}, .at_least = 2};
  return comparison == Comparison::equal ? both : both.opposite();
}

pb::Literal EncodedVariables::formula_literal(Atom atom) {
  if (is_bit(atom.var)) return bit_literal(atom);
  const Atom positive = AtomDefinition::positive(atom);
  if (const AtomDefinition* known = find_definition(positive)) return known->literal(atom);

  if (!positive.is_bound()) {
    const auto [from, to] = bounds_of(positive);
    for (const Atom bound : {from, to}) formula_literal(bound);
  }
  const pb::Variable variable = formula_.add_variable(name_of(positive));
  const auto write_half = [&](bool truth) {
    return formula_.add([&] {
      pb::Inequality half =
          expand(meaning(truth ? positive : ~positive), [&](Atom part) { return formula_literal(part); });
      half.only_if(pb::literal_of(variable, truth));
      return half;
    });
  };
  const AtomDefinition definition{variable, write_half(true)};
  write_half(false);
  definitions_.emplace(positive, definition);
  return definition.literal(atom);
}

pb::Line EncodedVariables::write(const Row& row) {
  // The atoms are defined first, so that they get the same numbers whether or not the row is made.
  pb::Integer least = 0;
  for (const auto& [coefficient, var] : row.terms) least += least_of_bits(coefficient, var);
  for (const auto& [coefficient, atom] : row.indicators) {
    least += std::min<Wide>(coefficient, 0);
    formula_literal(atom);
  }
  if (least >= row.at_least) return pb::Line::none;
  for (const Atom& condition : row.conditions) formula_literal(condition);
  return formula_.add([&] { return expand(row, [&](Atom atom) { return formula_literal(atom); }); });
}

pb::Integer EncodedVariables::least_of_bits(const pb::Integer& coefficient, VarId var) const {
  const Encoded& encoded = variables_[var];
  const Wide span = encoded.unit * ((Wide{1} << encoded.bits) - 1);
  pb::Integer least = coefficient * (encoded.offset + (coefficient.is_negative() ? span : 0));
  for (const Summand& term : encoded.view_of) least += least_of_bits(coefficient * term.coefficient, term.var);
  return least;
}

const AtomDefinition* EncodedVariables::find_definition(Atom positive) const {
  const auto found = definitions_.find(positive);
  return found == definitions_.end() ? nullptr : &found->second;
}

void EncodedVariables::normalise(Row& row) const {
  for (Atom& condition : row.conditions) condition = canonical(condition);
  std::erase_if(row.conditions, [&](Atom condition) { return is_always_true(condition); });
  if (std::ranges::any_of(row.conditions, [&](Atom condition) { return is_always_false(condition); })) {
    row = {.at_least = 0};
  }
  for (Indicator& indicator : row.indicators) {
    indicator.atom = canonical(indicator.atom);
    if (is_always_true(indicator.atom)) row.at_least -= indicator.coefficient;
  }
  std::erase_if(row.indicators, [&](const Indicator& each) {
    return each.coefficient == 0 || is_always_true(each.atom) || is_always_false(each.atom);
  });

  std::ranges::sort(row.terms, {}, &Summand::var);
  for (std::size_t i = 0; i < row.terms.size(); ++i) {
    auto& [coefficient, var] = row.terms[i];
    if (hull(var).size() == 1) row.at_least -= std::exchange(coefficient, 0) * hull(var).lower;
    if (i > 0 && row.terms[i - 1].var == var) coefficient += std::exchange(row.terms[i - 1].coefficient, 0);
  }
  std::erase_if(row.terms, [](const Summand& term) { return term.coefficient == 0; });
}

void EncodedVariables::add_term(pb::Inequality& inequality, const pb::Integer& coefficient, VarId var) const {
  const Encoded& encoded = variables_[var];
  for (const Summand& term : encoded.view_of) add_term(inequality, coefficient * term.coefficient, term.var);
  inequality.degree = inequality.degree - coefficient * encoded.offset;
  for (std::uint32_t bit = 0; bit < encoded.bits; ++bit) {
    const auto variable = id_at<pb::Variable>(index_of(encoded.first_bit) + bit);
    inequality.add(coefficient * (encoded.unit << bit), pb::literal_of(variable));
  }
}

pb::Inequality EncodedVariables::expand(const Row& row, LiteralOf literal_of) const {
  pb::Inequality inequality{.terms = {}, .degree = row.at_least};
  inequality.terms.reserve(8 * row.terms.size() + row.indicators.size() + row.conditions.size() + 1);
  for (const auto& [coefficient, var] : row.terms) add_term(inequality, coefficient, var);
  for (const auto& [coefficient, atom] : row.indicators) inequality.add(coefficient, literal_of(atom));
  if (inequality.is_trivial()) return inequality;
  for (const Atom& condition : row.conditions) inequality.only_if(literal_of(condition));
  return inequality;
}

void EncodedVariables::append_bits(VarId var, Value value, std::vector<pb::Literal>& literals) const {
  const Encoded& encoded = variables_[var];
  const Wide pattern = encoded.bits == 1 ? Wide{value != encoded.offset} : value - encoded.offset;
  for (std::uint32_t bit = 0; bit < encoded.bits; ++bit) {
    literals.push_back(
        pb::literal_of(id_at<pb::Variable>(index_of(encoded.first_bit) + bit), (pattern >> bit & 1) != 0));
  }
}

std::string EncodedVariables::readable_name(VarId var, std::string_view suffix) const {
  const std::string_view own = model_.variables.has(var) ? model_.variables[var].name : std::string_view();
  const auto is_allowed = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  const bool is_usable = !own.empty() && std::isdigit(static_cast<unsigned char>(own.front())) == 0 &&
                         std::ranges::all_of(own, is_allowed);
  return is_usable ? fmt::format("{}[{}]", own, suffix) : fmt::format("aux^{}[{}]", index_of(var), suffix);
}

}  // namespace putlog
