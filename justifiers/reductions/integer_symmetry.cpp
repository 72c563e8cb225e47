// Dominance gives one inequality over the whole order, with vast weights. The solver's constraint is its first part,
// with small ones. If that were false, no prefix of it would be positive. So each link in turn is a tie: it is at least
// zero by the vast inequality, and at most zero by its prefix. Then all of it is zero, and so it is true.
#include "justifiers/reductions/integer_symmetry.hpp"

#include "encoders/program.hpp"
#include "justifiers/reductions/formula_symmetries.hpp"
#include "justifiers/reductions/symmetry.hpp"
#include "scaffold/reduction_forms.hpp"
#include "scaffold/reductions/integer_symmetries.hpp"

namespace putlog {
namespace {

class LeaderJustifier {
 public:
  LeaderJustifier(const Encoding& encoding, const FormulaSymmetries& formula, std::span<const opb::Literal> order,
                  pb::Rewriter& rewriter)
      : model_(encoding.model()), variables_(encoding.variables()), rewriter_(rewriter), formula_(formula) {
    for (Integer weight = 1; const opb::Literal literal : order | std::views::reverse) {
      weights_[var_of(literal)] = weight;
      for (std::size_t bit = 0; bit < formula.bits_of(var_of(literal)).size(); ++bit) weight = weight * 2;
    }
  }

  pb::Line derive(const opb::IntegerLexLeader& leader, pb::Line dominance) {
    const std::span<const Link> links = leader.links;
    Row claim = at_least_constant(leader.constraint).mirrored();
    variables_.normalise(claim);
    const pb::Line negation = rewriter_.suppose_opposite(variables_.expand(claim, [](Atom) { return pb::Literal{}; }));

    // For each link: that the later ones add up to little, and that the prefix up to it is not positive.
    std::vector<pb::Sum> later(links.size() + 1);
    std::vector<pb::Line> not_positive(leader.compared);
    pb::Line prefix = negation;
    for (std::size_t place = links.size(); place-- > 0;) {
      const Link& link = links[place];
      later[place] = {{rewriter_.add_up(joined(later[place + 1], bound_on(link, true, weights_.at(link.own))))}};
      if (place >= leader.compared || link.mirror) continue;
      not_positive[place] = prefix;
      if (place > 0) prefix = rewriter_.divide(joined({{prefix}}, bound_on(link, false, 1)), range_of(link));
    }

    std::vector<pb::Line> not_negative(leader.compared);
    pb::Sum ties, not_below;
    for (std::size_t place = 0; place < leader.compared; ++place) {
      const Link& link = links[place];
      const Integer& weight = weights_.at(link.own);
      if (link.mirror) {
        ties.push_back({not_negative[*link.mirror], weight});
        continue;
      }
      dominance = ties.empty() ? dominance : rewriter_.add_up(joined({{dominance}}, std::exchange(ties, {})));
      not_negative[place] = rewriter_.divide(joined({{dominance}}, later[place + 1]), weight);
      for (pb::Multiple& earlier : not_below) earlier.times = range_of(link);
      if (not_positive[place] == negation)
        return rewriter_.end_supposition(joined(not_below, {{not_negative[place]}, {negation}}));
      ties.push_back({rewriter_.add_up(joined(not_below, {{not_positive[place]}})), weight});
      not_below = {{rewriter_.add_up(joined(not_below, {{not_negative[place]}}))}};
    }
    throw std::logic_error("a lex-leader constraint compares no link");
  }

 private:
  using Link = opb::IntegerLexLeader::Link;

  static pb::Sum joined(pb::Sum first, const pb::Sum& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
  }

  Integer range_of(const Link& link) const { return model_.domain(link.own).hull().size(); }

  /// The declared bound of a variable, from its row or else from its bits.
  pb::Sum bound_on(VarId var, bool is_upper, Integer times) const {
    const pb::Line line = variables_.domain_line(var, is_upper ? Comparison::at_most : Comparison::at_least);
    if (line != pb::Line::none) return {{line, times}};
    pb::Sum axioms;
    for (const opb::Literal bit : formula_.bits_of(var)) {
      axioms.push_back({as_pb(is_upper ? ~bit : bit), times});
      times = times * 2;
    }
    return axioms;
  }

  /// That the image less the variable is at most its greatest value, or at least its least.
  pb::Sum bound_on(const Link& link, bool is_upper, const Integer& times) const {
    return joined(bound_on(var_of(link.image), is_upper != is_negated(link.image), times),
                  bound_on(link.own, !is_upper, times));
  }

  const Model& model_;
  const EncodedVariables& variables_;
  pb::Rewriter& rewriter_;
  const FormulaSymmetries& formula_;
  HashMap<VarId, Integer> weights_;
};

}  // namespace

void justify_lex_leaders(Encoding& encoding, std::string_view place, OutputFile& proof) {
  const Model& model = encoding.model();
  const std::span<const opb::Reduction> reductions = *model.symmetries;
  const std::span<const opb::Literal> order = reductions.front().literals;
  const FormulaSymmetries formula(*model.unreduced);
  std::vector<opb::Literal> digits;
  for (const opb::Literal literal : order)
    std::ranges::reverse_copy(formula.bits_of(var_of(literal)), std::back_inserter(digits));
  pb::Rewriter rewriter(encoding.formula(), encoding.formula().row_count(), proof);
  SymmetryJustifier dominance(formula.program(), digits, rewriter);
  for (std::size_t number = 1; number < reductions.size(); ++number) {
    try {
      dominance.add(formula.on_formula(reductions[number].literals));
    } catch (const NotCertified& error) {
      throw NotCertified("{}: reduction {} ({}) cannot be justified: {}", place, number + 1,
                         format_reduction(model, reductions[number]), error.what());
    }
  }
  rewriter.unload_order();
  LeaderJustifier justifier(encoding, formula, order, rewriter);
  std::vector<pb::Line> lines;
  for (const pb::Line inequality : dominance.inequalities())
    lines.push_back(
        justifier.derive({model, opb::Permutation(reductions[lines.size() + 1].literals), order}, inequality));
  if (!lines.empty()) rewriter.discard(dominance.inequalities());
  encoding.number_lex_leaders(lines, rewriter.last_number());
}

}  // namespace putlog
