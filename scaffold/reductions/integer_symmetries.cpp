#include "scaffold/reductions/integer_symmetries.hpp"

#include <map>
#include <set>

#include "support/error.hpp"

namespace putlog::opb {
namespace {

/// The product of the ranges that one constraint compares. Part of the scaffold format.
constexpr Wide most_combinations = Wide{1} << 50;

/// `left` times the factor, plus `right`.
Linear combined(const Linear& left, Value factor, const Linear& right) {
  std::map<VarId, Value> sum;
  for (const auto& [coefficient, var] : left.terms) sum[var] += factor * coefficient;
  for (const auto& [coefficient, var] : right.terms) sum[var] += coefficient;
  Linear result{{}, {}, Relation::at_most, factor * left.constant + right.constant};
  for (const auto& [var, coefficient] : sum) {
    if (coefficient != 0) result.terms.push_back({coefficient, var});
  }
  return result;
}

void check_form(const Reduction& reduction, bool is_first, const Model& model) {
  const auto& [kind, literals, rows] = reduction;
  if (kind != (is_first ? Reduction::Kind::order : Reduction::Kind::symmetry))
    throw InputError("a model that is no 0-1 program takes only an order, and then symmetries");
  if (!rows.empty() || literals.empty() || literals.size() > shape_of(kind).most_literals ||
      (!is_first && literals.size() % 2 != 0))
    throw InputError("it has the wrong number of literals");
  std::array<std::set<VarId>, 2> seen;
  for (std::size_t place = 0; place < literals.size(); ++place) {
    const VarId var = var_of(literals[place]);
    if (!model.variables.has(var) || model.domain(var).is_fixed())
      throw InputError("it names a constant, or no variable");
    if (!seen[is_first ? 0 : place % 2].insert(var).second) throw InputError("it names a variable twice");
    if (is_first && (is_negated(literals[place]) || !can_be_ordered(model.domain(var))))
      throw InputError("an order takes no negation, and no variable of two values with a gap between them");
    if (!is_first && place % 2 == 1 &&
        model.domain(var).hull().size() != model.domain(var_of(literals[place - 1])).hull().size())
      throw InputError("a variable and its image differ in range");
  }
  if (!is_first && seen[0] != seen[1]) throw InputError("it is no permutation");
}

}  // namespace

IntegerLexLeader::IntegerLexLeader(const Model& model, const Permutation& permutation, std::span<const Literal> order) {
  Wide combinations = 1;
  for (const Literal own : order) {
    const Literal image = permutation(own);
    if (image == own) continue;
    const Interval range = model.domain(var_of(own)).hull(), other = model.domain(var_of(image)).hull();
    const Linear from_image = is_negated(image) ? Linear{{}, {{1, var_of(image)}}, Relation::at_most, other.upper}
                                                : Linear{{}, {{-1, var_of(image)}}, Relation::at_most, -other.lower};
    Link link{var_of(own), image, combined({{}, {{1, var_of(own)}}, Relation::at_most, range.lower}, 1, from_image)};
    const auto earlier = std::ranges::find(links, literal_of(link.own), &Link::image);
    if (earlier != links.end() && image == literal_of(earlier->own)) link.mirror = earlier - links.begin();
    if (compared == links.size() && (link.mirror || range.size() <= most_combinations / combinations)) {
      ++compared;
      combinations *= link.mirror ? 1 : range.size();
      if (!link.mirror) constraint = combined(constraint, static_cast<Value>(range.size()), link.comparison);
    }
    links.push_back(std::move(link));
  }
}

Model with_lex_leaders(const std::shared_ptr<const Model>& given, std::vector<Reduction> reductions) {
  Model model = *given;
  for (std::size_t number = 0; number < reductions.size(); ++number) {
    try {
      check_form(reductions[number], number == 0, model);
      if (number == 0) continue;
      const IntegerLexLeader leader(model, Permutation(reductions[number].literals), reductions.front().literals);
      if (leader.constraint.terms.empty()) throw InputError("it moves no variable of the order that can be compared");
      model.constraints.push_back({std::string(lex_leader_predicate), "", 0, {leader.constraint}});
    } catch (const InputError& error) {
      throw InputError("reduction {}: {}", number + 1, error.what());
    }
  }
  model.unreduced = given;
  model.symmetries = std::make_shared<const std::vector<Reduction>>(std::move(reductions));
  return model;
}

}  // namespace putlog::opb
