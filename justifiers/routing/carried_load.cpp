// The proof defines the flow on each arc, twice: as the arc times the load of its tail, and times the load of its head.
// Each is a bit-by-bit conjunction. A vertex's load is at least what enters it and at most what leaves it, so in the
// sum over a set the loads cancel. That is the flow formulation of Gavish and Graves (1978), and all sets share its
// lemmas.
#include "justifiers/routing/carried_load.hpp"

#include <map>

namespace putlog {
namespace {

/// A variable, or its negation.
struct Load {
  VarId var;
  bool is_negated;

  friend auto operator<=>(const Load&, const Load&) = default;
  Wide sign() const { return is_negated ? -1 : 1; }
  std::uint32_t number() const { return 2 * index_of(var) + (is_negated ? 1 : 0); }
  Comparison side(bool is_upper) const { return is_upper != is_negated ? Comparison::at_most : Comparison::at_least; }
};

/// If the arc is used, the head's load is at least the tail's, or zero, plus the gain.
struct Leg {
  std::vector<Load> terms;
  Wide gain;
  pb::Line line;
};

class LoadCarrier {
 public:
  LoadCarrier(const Degrees& degrees, const LinearArgument& argument)
      : degrees_(degrees),
        successors_(degrees.successors),
        argument_(argument),
        prover_(degrees.prover),
        variables_(prover_.variables()) {}

  std::optional<Row> row() {
    if (!std::ranges::all_of(argument_.premises, [&](const Row* premise) { return read(*premise); }))
      return std::nullopt;
    for (const auto& [vertex, legs] : legs_) {
      if (!find_load(vertex)) return std::nullopt;
    }
    for (const auto& [vertex, load] : loads_) add_vertex(vertex, load);
    variables_.normalise(row_);
    row_.line = prover_.derive(sum_);
    return row_;
  }

 private:
  using Vertex = std::uint32_t;
  using Subproof = pb::Fragment::Subproof;
  struct Bit {
    Wide weight;
    pb::Literal literal;
  };

  Atom arc(Vertex from, Vertex to) const { return variables_.canonical(successors_.arc(from, to)); }

  bool read(const Row& premise) {
    const auto is_unit = [](const Summand& term) { return magnitude(term.coefficient) == 1; };
    if (premise.indicators.size() != 1 || !std::ranges::all_of(premise.terms, is_unit)) return false;
    const auto [weight, atom] = premise.indicators.front();
    const auto from = static_cast<Vertex>(std::ranges::find(successors_.vars, atom.var) - successors_.vars.begin());
    Leg leg{{}, premise.at_least - weight, premise.line};
    for (const auto& [coefficient, var] : premise.terms) leg.terms.push_back({var, coefficient < 0});
    for (Vertex to = 0; from < successors_.size() && to < successors_.size(); ++to) {
      if (from != to && arc(from, to) == atom) return legs_[to].emplace(from, leg).second;
    }
    return false;
  }

  /// It is the one term that all the legs into the vertex have.
  bool find_load(Vertex vertex) {
    std::map<Load, std::size_t> counts;
    for (const auto& [from, leg] : legs_[vertex]) {
      for (const Load& term : leg.terms) ++counts[term];
      if (leg.terms.size() > 2) return false;
    }
    std::erase_if(counts, [&](const auto& each) { return each.second < legs_[vertex].size(); });
    for (Vertex other = 0; other < successors_.size(); ++other) {
      if (variables_.is_always_true(arc(vertex, other)) || variables_.is_always_true(arc(other, vertex))) return false;
    }
    return counts.size() == 1 && loads_.emplace(vertex, counts.begin()->first).second;
  }

  /// The load less this is the sum of its bits.
  Wide base_of(Load load) const {
    return load.is_negated ? -variables_.value_of_bits(load.var, (Wide{1} << variables_.bit_count(load.var)) - 1)
                           : variables_.offset(load.var);
  }
  Wide least_of(Load load) const {
    return load.is_negated ? -Wide{variables_.hull(load.var).upper} : variables_.hull(load.var).lower;
  }

  std::vector<Bit> bits_of(Load load) {
    std::vector<Bit> bits;
    const Wide unit = variables_.value_of_bits(load.var, 1) - variables_.offset(load.var);
    for (const pb::Term& term : prover_.expand({.terms = {{load.sign(), load.var}}}).terms)
      bits.push_back({unit << bits.size(), term.literal});
    return bits;
  }

  /// The bits of the arc times the load.
  struct Flow {
    struct Flag : Bit {
      pb::Literal own_bit;
      AtomDefinition definition;
      pb::Key key;

      pb::Line if_true() const { return definition.first_line; }
      pb::Line if_false() const { return id_at<pb::Line>(index_of(definition.first_line) + 1); }
    };
    pb::Literal arc;
    std::vector<Flag> flags = {};
  };

  Flow flow(Vertex from, Vertex to, Load load) {
    Flow result{prover_.literal(arc(from, to))};
    for (const Bit& bit : bits_of(load)) {
      const pb::Key key{index_of(Shared::flow), index_of(successors_.vars[from]), successors_.first + to, load.number(),
                        std::ssize(result.flags)};
      const AtomDefinition definition = prover_.conjunction(key, result.arc, bit.literal);
      result.flags.push_back({{bit.weight, pb::literal_of(definition.variable)}, bit.literal, definition, key});
    }
    return result;
  }

  /// The clause that the flag implies its arc, or its bit.
  pb::Line implication(const Flow::Flag& flag, pb::Literal implied) {
    pb::Key key = flag.key;
    key.kind = index_of(implied == flag.own_bit ? Shared::flow_needs_bit : Shared::flow_needs_arc);
    return prover_.shared(
        key, [&] { return prover_.fragment().rup(std::array{~flag.literal, implied}, std::array{flag.if_true()}); });
  }

  /// The claim holds without the arc, since the flows are then zero, and with it by the cut.
  pb::Line by_cases_of_arc(const pb::Inequality& claim, pb::Literal used, std::span<const pb::Line> definitions,
                           pb::Cut& cut, pb::Line fact = pb::Line::none) {
    Subproof subproof(prover_.fragment(), claim);
    const Subproof::Step is_used = subproof.rup(std::array{used}, definitions, std::array{Subproof::Step::negation});
    subproof.rup({}, std::array{fact}, std::array{is_used, subproof.add(cut)});
    return subproof.finish();
  }

  /// Takes the tail's flow from the claim.
  void subtract(const Flow& tail, pb::Inequality& claim, pb::Cut& cut, std::vector<pb::Line>& definitions) {
    for (const Flow::Flag& flag : tail.flags) {
      claim.add(-flag.weight, flag.literal);
      cut.add(implication(flag, flag.own_bit), flag.weight);
      definitions.push_back(flag.if_true());
    }
  }

  /// The head's flow is at least the tail's, if that is to cancel, plus the gain times the arc. Whether it does cancel.
  bool add_leg(Vertex from, Vertex to, Load head) {
    const auto given = legs_[to].find(from);
    const Leg leg = given != legs_[to].end()
                        ? given->second
                        : Leg{{head}, least_of(head), variables_.domain_line(head.var, head.side(false))};
    std::optional<Load> tail;
    for (const Load& term : leg.terms) tail = term != head ? Load{term.var, !term.is_negated} : tail;
    const bool cancels = tail && loads_.contains(from) && loads_.at(from) == tail;
    const Wide gain = leg.gain + (tail && !cancels ? least_of(*tail) : 0),
               in_bits = gain + (cancels ? base_of(*tail) : 0) - base_of(head);
    row_.indicators.push_back({-gain, arc(from, to)});
    const auto both =
        static_cast<std::int64_t>(std::uint64_t{head.number()} << 32 | (cancels ? tail->number() : head.number()));
    sum_.add(prover_.shared(
        {index_of(Shared::leg), index_of(successors_.vars[from]), successors_.first + to, both, clamp_to_value(gain)},
        [&] {
          pb::Inequality claim;
          pb::Cut cut(leg.line);
          std::vector<pb::Line> definitions;
          const Flow arriving = flow(from, to, head);
          for (const Flow::Flag& flag : arriving.flags) {
            claim.add(flag.weight, flag.literal);
            cut.add(flag.if_false(), flag.weight);
          }
          claim.add(-in_bits, arriving.arc);
          if (cancels) subtract(flow(from, to, *tail), claim, cut, definitions);
          if (tail && !cancels) cut.add(variables_.domain_line(tail->var, tail->side(false)));
          return by_cases_of_arc(claim, arriving.arc, definitions, cut);
        }));
    return cancels;
  }

  /// The tail's flow is at most the arc times the greatest load that the narrowings allow.
  void add_limit(Vertex from, Vertex to, Load load) {
    const auto [known, is_new] = limits_.try_emplace(from);
    if (is_new) {
      prover_.deduce([&](Deduction& deduction) {
        for (const Lemma& narrowing : argument_.narrowings) deduction.apply(narrowing);
        known->second = load.is_negated ? deduction.lower(load.var) : deduction.upper(load.var);
      });
    }
    const Atom bound{load.var, load.side(true), known->second};
    row_.indicators.push_back({load.sign() * bound.value, arc(from, to)});
    sum_.add(prover_.shared({index_of(Shared::flow_limit), index_of(successors_.vars[from]), successors_.first + to,
                             load.number(), bound.value},
                            [&] {
                              const Lemma fact = prover_.lemma({~bound}, [&](Deduction& deduction) {
                                for (const Lemma& narrowing : argument_.narrowings) deduction.apply(narrowing);
                              });
                              pb::Inequality claim;
                              pb::Cut cut(prover_.bound_line(load.var, bound.comparison, bound.value));
                              std::vector<pb::Line> definitions;
                              const Flow leaving = flow(from, to, load);
                              claim.add(load.sign() * bound.value - base_of(load), leaving.arc);
                              subtract(leaving, claim, cut, definitions);
                              return by_cases_of_arc(claim, leaving.arc, definitions, cut, fact.line);
                            }));
  }

  std::vector<Flow> flows_at(Vertex vertex, Load load, bool are_entering) {
    std::vector<Flow> flows;
    for (Vertex other = 0; other < successors_.size(); ++other) {
      const auto [from, to] = are_entering ? std::pair(other, vertex) : std::pair(vertex, other);
      if (degrees_.has_arc(from, to)) flows.push_back(flow(from, to, load));
    }
    return flows;
  }

  /// What leaves the vertex is at least what enters it, since each bit of its load lies between them.
  pb::Line balance(Vertex vertex, Load load) {
    const std::vector<Flow> entering = flows_at(vertex, load, true), leaving = flows_at(vertex, load, false);
    pb::Cut sum;
    for (std::size_t place = 0; const auto& [weight, bit] : bits_of(load)) {
      std::vector<pb::Literal> clause{~bit};
      std::vector<pb::Line> hints;
      for (const Flow& each : leaving) {
        clause.push_back(each.flags[place].literal);
        hints.push_back(each.flags[place].if_false());
      }
      hints.push_back(degrees_.some_leaves(vertex));
      sum.add(prover_.fragment().rup(clause, hints), weight);

      pb::Inequality claim{{{1, bit}}, 0};
      pb::Cut at_most_one(degrees_.at_most_one_enters(vertex));
      hints.clear();
      for (const Flow& each : entering) {
        claim.add(-1, each.flags[place].literal);
        at_most_one.add(implication(each.flags[place], each.arc));
        hints.push_back(each.flags[place].if_true());
      }
      sum.add(prover_.fragment().by_contradiction(claim, {&at_most_one, 1}, hints), weight);
      ++place;
    }
    // As many arcs enter as leave, so each may carry the base too.
    const Wide base = base_of(load);
    if (base > 0) sum.add(degrees_.some_leaves(vertex), base).add(degrees_.at_most_one_enters(vertex), base);
    if (base < 0) sum.add(degrees_.at_most_one_leaves(vertex), -base).add(degrees_.some_enters(vertex), -base);
    return prover_.derive(sum);
  }

  void add_vertex(Vertex vertex, Load load) {
    sum_.add(
        prover_.shared(degrees_.key(Shared::balance, vertex, load.number()), [&] { return balance(vertex, load); }));
    for (Vertex other = 0; other < successors_.size(); ++other) {
      if (other == vertex) continue;
      if (degrees_.has_arc(vertex, other) && !loads_.contains(other)) add_limit(vertex, other, load);
      if (degrees_.has_arc(other, vertex) && !add_leg(other, vertex, load) && loads_.contains(other))
        add_limit(other, vertex, loads_.at(other));
    }
  }

  const Degrees& degrees_;
  const Successors& successors_;
  const LinearArgument& argument_;
  Prover& prover_;
  const EncodedVariables& variables_;
  std::map<Vertex, std::map<Vertex, Leg>> legs_;  // By head, and then by tail.
  std::map<Vertex, Load> loads_;
  std::map<Vertex, Value> limits_;
  Row row_{.at_least = 0};
  pb::Cut sum_;
};

}  // namespace

std::optional<Row> carried_load_row(const Degrees& degrees, const LinearArgument& argument) {
  return LoadCarrier(degrees, argument).row();
}

}  // namespace putlog
