// A lemma for each value says what that variable's terms then add up to. Two of those, and the bounds that the cited
// inferences give for the pair, cancel the negated claim down to a short clause. So a pair costs two short lines,
// however long the claim is.
#include "justifiers/linear_pairs.hpp"

#include "support/limits.hpp"

namespace putlog {
namespace {

class PairJustifier {
 public:
  PairJustifier(const Row& claim, std::span<const Lemma> narrowings, Prover& prover)
      : claim_(claim), narrowings_(narrowings), prover_(prover), variables_(prover.variables()) {}

  std::optional<pb::Line> run(FunctionRef<pb::Line(const Row&, Atom)> in_case) {
    if (!find_keys()) return std::nullopt;
    for (Key& key : keys_) list_values(key);
    index_lemmas();
    std::vector<Case> cases;
    for (const Choice& first : keys_[0].choices) {
      for (const Choice& second : keys_[1].choices) {
        if (!argue(first, second, cases.emplace_back())) return std::nullopt;
      }
    }
    for (Key& key : keys_) prove_shares(key, in_case);
    return write(cases);
  }

 private:
  using Step = pb::Fragment::Subproof::Step;

  struct Choice {
    Value value;
    Atom atom;
    Wide share;  // Of the claim's sum.
    pb::Literal denial = {};
    pb::Line line = pb::Line::none;
  };
  struct Key {
    VarId var;
    std::vector<Choice> choices = {};
    std::vector<pb::Line> has_value = {};  // These leave no value but the choices.
  };
  struct Case {
    std::vector<pb::Line> hints;
    std::optional<pb::Cut> bounds;  // Unless the hints alone rule the pair out.
  };

  bool is_term(VarId var) const { return std::ranges::count(claim_.terms, var, &Summand::var) > 0; }

  /// The variables of the claim's atoms, and then of the first inference about several.
  bool find_keys() {
    const auto add = [&](VarId var) {
      if (std::ranges::count(keys_, var, &Key::var) == 0) keys_.push_back({var});
    };
    for (const Indicator& indicator : claim_.indicators) add(indicator.atom.var);
    const auto first = std::ranges::find_if(narrowings_, [](const Lemma& each) { return each.atoms.size() > 1; });
    for (const Atom& atom : first != narrowings_.end() ? first->atoms : std::vector<Atom>()) {
      if (keys_.size() < 2) add(atom.var);
    }
    const auto is_bit = [&](const Summand& term) { return variables_.is_bit(term.var); };
    const auto can_list = [&](const Key& key) {
      return !is_term(key.var) && variables_.domain(key.var).size() <= limits::pairs_of_cases;
    };
    return keys_.size() == 2 && std::ranges::all_of(keys_, can_list) && std::ranges::none_of(claim_.terms, is_bit) &&
           variables_.domain(keys_[0].var).size() * variables_.domain(keys_[1].var).size() <= limits::pairs_of_cases;
  }

  void list_values(Key& key) {
    HashMap<Atom, pb::Line> removals;
    for (const Lemma& lemma : narrowings_) {
      if (lemma.atoms.size() == 1) removals.emplace(variables_.canonical(lemma.atoms.front()), lemma.line);
    }
    for (const Value value : variables_.domain(key.var).values()) {
      const Atom atom = variables_.canonical(equal(key.var, value));
      if (const auto removal = removals.find(atom); removal != removals.end()) {
        key.has_value.push_back(removal->second);
        continue;
      }
      Wide share = 0;
      for (const auto& [coefficient, own] : claim_.indicators)
        share += own.var == key.var && own.holds_for(value) ? coefficient : 0;
      key.choices.push_back({value, atom, share});
    }
  }

  /// An inference goes by its atoms on the two keys, or else by its first.
  void index_lemmas() {
    for (const Lemma& lemma : narrowings_) {
      std::vector<Atom> reason, rest;
      for (const Atom& atom : lemma.atoms) {
        if (!variables_.is_always_true(atom))
          (std::ranges::count(keys_, atom.var, &Key::var) > 0 ? reason : rest).push_back(variables_.canonical(atom));
      }
      if (reason.empty() && !rest.empty()) {
        reason = {rest.front()};
        rest.erase(rest.begin());
      }
      std::ranges::sort(reason);
      if (rest.size() <= 1)
        consequences_.emplace(reason,
                              std::pair(lemma.line, rest.empty() ? std::nullopt : std::optional(~rest.front())));
    }
  }

  /// What the pair implies may imply one thing more, as an index does an entry.
  bool argue(const Choice& first, const Choice& second, Case& own) {
    std::vector reason{std::min(first.atom, second.atom), std::max(first.atom, second.atom)};
    std::optional<Atom> implied;
    for (int depth = 0; depth < 2 && consequences_.contains(reason); ++depth) {
      const auto& [line, atom] = consequences_.at(reason);
      own.hints.push_back(line);
      if (!atom) return true;
      reason = {*(implied = atom)};
    }
    pb::Cut& cut = own.bounds.emplace();
    Wide least = first.share + second.share;
    for (const auto& [coefficient, var] : claim_.terms) {
      const Interval hull = variables_.hull(var);
      Atom bound = coefficient > 0 ? at_least(var, hull.lower) : at_most(var, hull.upper);
      if (implied && implied->var == var && implied->comparison == bound.comparison) bound = *implied;
      if (bound.comparison == Comparison::at_most) bound.value = variables_.at_or_below(var, bound.value);
      least += coefficient * bound.value;
      cut.add(prover_.bound_line(var, bound.comparison, bound.value), magnitude(coefficient));
    }
    return least >= claim_.at_least;
  }

  void prove_shares(Key& key, FunctionRef<pb::Line(const Row&, Atom)> in_case) {
    Row row;
    Wide least = 0;
    for (const Indicator& indicator : claim_.indicators) {
      if (indicator.atom.var != key.var) continue;
      row.indicators.push_back(indicator);
      least += std::min<Wide>(indicator.coefficient, 0);
    }
    for (Choice& choice : key.choices) {
      row.at_least = choice.share;
      if (choice.share > least) choice.line = in_case(row, equal(key.var, choice.value));
      choice.denial = prover_.literal(~choice.atom);
    }
    std::vector<Atom> no_value;
    for (const Value value : variables_.domain(key.var).values()) no_value.push_back(not_equal(key.var, value));
    key.has_value.push_back(prover_.lemma(std::move(no_value), [](Deduction& /*refuted*/) {}).line);
  }

  pb::Line write(std::span<Case> cases) {
    pb::Fragment::Subproof subproof(prover_.fragment(), prover_.expand(claim_));
    std::vector<Step> no_first;
    for (auto own = cases.begin(); const Choice& first : keys_[0].choices) {
      std::vector<Step> no_pair;
      for (const Choice& second : keys_[1].choices) {
        const Step sum = own->bounds ? subproof.add(own->bounds->add(first.line).add(second.line)) : Step::negation;
        no_pair.push_back(
            subproof.rup(std::array{first.denial, second.denial}, own->hints, {&sum, own->bounds ? 1U : 0U}));
        ++own;
      }
      no_first.push_back(subproof.rup({&first.denial, 1}, keys_[1].has_value, no_pair));
    }
    subproof.rup({}, keys_[0].has_value, no_first);
    return subproof.finish();
  }

  const Row& claim_;
  std::span<const Lemma> narrowings_;
  Prover& prover_;
  const EncodedVariables& variables_;
  std::vector<Key> keys_;
  /// The line, and what it implies. Without that, the reason is impossible.
  std::map<std::vector<Atom>, std::pair<pb::Line, std::optional<Atom>>> consequences_;
};

}  // namespace

std::optional<pb::Line> by_pairs(const Row& claim, std::span<const Lemma> narrowings, Prover& prover,
                                 FunctionRef<pb::Line(const Row&, Atom)> in_case) {
  return PairJustifier(claim, narrowings, prover).run(in_case);
}

}  // namespace putlog
