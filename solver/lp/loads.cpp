#include "solver/lp/loads.hpp"

#include <map>

#include "solver/rows/model_rows.hpp"
#include "solver/rows/tuning.hpp"
#include "solver/search/implications.hpp"

namespace putlog::solver {
namespace {

using Legs = std::vector<Leg>;
using Vertex = std::uint32_t;

class LegFinder {
 public:
  explicit LegFinder(Searcher& searcher)
      : searcher_(searcher), model_(searcher.model()), store_(searcher.store()), sum_(model_) {
    for_each_relation(model_, [&](const Linear& linear, const ConstraintMultiple& source) {
      if (linear.terms.size() > tuning::most_relations_in_leg || linear.conditions.size() > 1) return;
      for (const Value side : {1, -1}) {
        const RowRef row = side > 0 || linear.relation == Relation::equal ? stated_row(linear, source, side) : nullptr;
        if (row && !linear.conditions.empty())
          conditional_[linear.conditions.front().var].push_back({row, linear.conditions.front()});
        if (!row || !linear.conditions.empty()) continue;
        for (const Term& term : row->terms) unconditional_[term.var].push_back({row, {}});
      }
    });
    for_each_part<Element>(model_, [&](const Element& element, PartPlace place) {
      const auto is_constant = [&](VarId entry) { return model_.domain(entry).is_fixed(); };
      if (!std::ranges::all_of(element.entries, is_constant)) elements_[element.index].emplace_back(&element, place);
    });
  }

  Legs legs_of(Atom arc) {
    arc_ = arc;
    legs_.clear();
    switched_on_.clear();
    if (assume(searcher_, {&arc, 1})) {
      std::map<VarId, bool> changed{{arc.var, true}};
      for (std::size_t place = index_of(store_.end_of(Level::root)); place < index_of(store_.end()); ++place) {
        const Atom atom = store_[id_at<Position>(place)].atom;
        if (atom.comparison != Comparison::not_equal) changed[atom.var] = true;
      }
      for (const VarId var : changed | std::views::keys) switch_on(var);
      for (const Available& relation : switched_on_) extend({relation});
      for (const VarId var : changed | std::views::keys) add_bounds(var);
    }
    searcher_.restart();
    return legs_;
  }

 private:
  struct Available {
    RowRef row;
    std::optional<Atom> condition;
  };

  void switch_on(VarId var) {
    if (const auto found = conditional_.find(var); found != conditional_.end())
      std::ranges::copy_if(found->second, std::back_inserter(switched_on_),
                           [&](const Available& each) { return store_.holds(*each.condition); });
    if (!store_.is_fixed(var) || !elements_.contains(var)) return;
    for (const auto& [element, place] : elements_.at(var)) {
      const auto piece = static_cast<std::uint32_t>(store_.lower(var) - element->first);
      for (const Value sign : {1, -1}) {
        const ExactRow row{.terms = {{sign, element->result}, {-sign, element->entries[piece]}},
                           .stated = ConstraintMultiple{sign, place.constraint, place.part, piece}};
        switched_on_.push_back({std::make_shared<ExactRow>(row), equal(var, store_.lower(var))});
      }
    }
  }

  bool can_be_load(const Term& term) const {
    const auto [lower, upper] = model_.domain(term.var).hull();
    return magnitude(term.coefficient) == 1 && term.var != arc_.var &&
           std::max(magnitude(lower), magnitude(upper)) <= tuning::most_indicator_weight;
  }

  void add_implied(Atom atom, Leg& leg) const {
    if (atom != arc_ && !model_.domain(atom.var).entails(atom)) leg.implied.push_back(atom);
  }

  void add_bounds(VarId var) {
    for (const Value sign : {1, -1}) {
      const Atom bound = sign > 0 ? at_least(var, store_.lower(var)) : at_most(var, store_.upper(var));
      if (can_be_load({sign, var}) && !model_.domain(var).entails(bound))
        legs_.push_back({{sign, var}, {}, sign * bound.value, {}, {bound}});
    }
  }

  /// Takes the sum of the relations if it is a difference, and then each sum with one more that cancels a variable.
  void extend(std::vector<Available> relations) {
    if (legs_.size() >= tuning::most_legs_of_arc) return;
    Leg leg{};
    for (const auto& [row, condition] : relations) {
      sum_.add(1, row);
      if (condition) add_implied(*condition, leg);
    }
    searcher_.engine().charge(4 * relations.size());
    const RowRef sum = sum_.take();
    if (!sum) return;
    std::vector<Term> open;
    Wide gain = sum->at_least;
    for (const auto& [coefficient, var] : sum->terms) {
      if (!store_.is_fixed(var)) open.push_back({coefficient, var});
      if (!store_.is_fixed(var)) continue;
      gain -= Wide{coefficient} * store_.lower(var);
      add_implied(coefficient > 0 ? at_most(var, store_.lower(var)) : at_least(var, store_.lower(var)), leg);
    }
    if (open.size() != 2 || !can_be_load(open[0]) || !can_be_load(open[1]) ||
        magnitude(gain) > tuning::most_indicator_weight)
      return;
    for (const auto& [head, other] : {std::pair(open[0], open[1]), {open[1], open[0]}}) {
      const Term tail{-other.coefficient, other.var};
      const auto is_known = [&, own = head](const Leg& known) {
        return known.head == own && known.tail == tail && known.gain >= gain;
      };
      if (std::ranges::any_of(legs_, is_known)) return;
      legs_.push_back({head, tail, static_cast<Value>(gain), sum->multiples, leg.implied});
    }
    if (relations.size() == tuning::most_relations_in_leg) return;
    for (const auto& [coefficient, var] : open) {
      for (const std::vector<Available>* const candidates : {&switched_on_, &unconditional_[var]}) {
        for (const Available& next : *candidates) {
          if (std::ranges::count(next.row->terms, Term{-coefficient, var}) == 0) continue;
          relations.push_back(next);
          extend(relations);
          relations.pop_back();
        }
      }
    }
  }

  Searcher& searcher_;
  const Model& model_;
  const Store& store_;
  RowSum sum_;
  std::map<VarId, std::vector<Available>> conditional_, unconditional_;
  std::map<VarId, std::vector<std::pair<const Element*, PartPlace>>> elements_;  // By index.
  Atom arc_{};
  std::vector<Available> switched_on_;
  Legs legs_;
};

/// The loads of one circuit.
class LoadFinder {
 public:
  LoadFinder(const Successors& successors, PartPlace place, Searcher& searcher, LegFinder& finder,
             std::uint64_t work_limit)
      : successors_(successors),
        place_(place),
        searcher_(searcher),
        store_(searcher.store()),
        finder_(finder),
        work_limit_(work_limit) {}

  void find(std::vector<Loads>& found) {
    if (!has_chain()) return;
    for (Vertex to = 0; to < size(); ++to) heads_.push_back(heads_at(to));
    for (Vertex start = 0; start < size() && searcher_.work() < work_limit_ && !searcher_.is_exhausted(); ++start) {
      while (!heads_[start].empty()) {
        Loads loads{successors_, place_, std::vector<std::optional<Loads::Vertex>>(size())};
        spread(start, heads_[start].front(), loads);
        for (std::optional<Loads::Vertex>& vertex : loads.vertices) {
          if (vertex && has_one_tail(*vertex)) vertex.reset();
        }
        if (std::ranges::count_if(loads.vertices, &std::optional<Loads::Vertex>::has_value) > 1)
          found.push_back(std::move(loads));
      }
    }
  }

 private:
  Vertex size() const { return successors_.size(); }
  bool is_possible(Vertex from, Vertex to) const { return from != to && !store_.holds(~successors_.arc(from, to)); }

  const Legs& legs_of(Vertex from, Vertex to) {
    const auto [legs, is_new] = legs_.try_emplace({from, to});
    if (is_new && is_possible(from, to) && searcher_.work() < work_limit_)
      legs->second = finder_.legs_of(successors_.arc(from, to));
    return legs->second;
  }

  /// Whether, on one walk, a leg starts from the load that the one before it ends in. That spares most models the rest.
  bool has_chain() {
    const Legs* before = nullptr;
    for (Vertex from = 0, steps = 0; steps < size(); ++steps) {
      Vertex to = (from + 1) % size();
      while (to != from && !is_possible(from, to)) to = (to + 1) % size();
      const Legs& legs = legs_of(std::exchange(from, to), to);
      const auto goes_on = [&](const Leg& first) {
        return first.tail && std::ranges::count(legs, std::optional(first.head), &Leg::tail) > 0;
      };
      if (before != nullptr && std::ranges::any_of(*before, goes_on)) return true;
      before = &legs;
    }
    return false;
  }

  /// The terms that are the head of a difference on two arcs into the vertex, and on a third of them.
  std::vector<Term> heads_at(Vertex to) {
    std::map<std::pair<VarId, Value>, std::map<Vertex, bool>> tails;
    std::size_t arcs = 0;
    for (Vertex from = 0; from < size(); ++from) {
      if (store_.declared(successors_.vars[from]).entails(successors_.arc(from, to)) ||
          store_.declared(successors_.vars[to]).is_fixed())
        return {};
      for (const Leg& leg : legs_of(from, to)) {
        if (leg.tail) tails[{leg.head.var, leg.head.coefficient}][from] = true;
      }
      arcs += is_possible(from, to) ? 1U : 0U;
    }
    std::vector<Term> heads;
    for (const auto& [head, own] : tails) {
      if (own.size() > 1 && 3 * own.size() >= arcs) heads.push_back({head.second, head.first});
    }
    return heads;
  }

  /// Gives the vertex this load, and its predecessors the loads that its legs come from.
  void spread(Vertex to, Term load, Loads& loads) {
    std::erase(heads_[to], load);
    Loads::Vertex& vertex = loads.vertices[to].emplace(Loads::Vertex{load, std::vector<std::optional<Leg>>(size())});
    for (Vertex from = 0; from < size(); ++from) {
      const auto is_linked = [&](const Leg& leg) {
        return leg.tail && (loads.vertices[from] ? loads.vertices[from]->load == leg.tail
                                                 : std::ranges::count(heads_[from], leg.tail) > 0);
      };
      const auto merit = [&](const Leg& leg) { return std::pair(is_linked(leg), leg.gain); };
      std::optional<Leg>& chosen = vertex.legs[from];
      for (const Leg& leg : legs_of(from, to)) {
        if (leg.head == load && (!leg.tail || is_linked(leg)) && (!chosen || merit(leg) > merit(*chosen))) chosen = leg;
      }
      if (chosen && chosen->tail && !loads.vertices[from]) spread(from, *chosen->tail, loads);
    }
  }

  /// A proof tells a vertex's load by its being the only term that all the legs share.
  static bool has_one_tail(const Loads::Vertex& vertex) {
    const auto first = std::ranges::find_if(vertex.legs, &std::optional<Leg>::has_value);
    return std::ranges::all_of(
        vertex.legs, [&](const std::optional<Leg>& leg) { return !leg || (leg->tail && leg->tail == (*first)->tail); });
  }

  Successors successors_;
  PartPlace place_;
  Searcher& searcher_;
  const Store& store_;
  LegFinder& finder_;
  std::uint64_t work_limit_;
  std::map<std::pair<Vertex, Vertex>, Legs> legs_;
  std::vector<std::vector<Term>> heads_;  // For each vertex, those that no loads have taken yet.
};

}  // namespace

std::vector<Loads> find_loads(Searcher& searcher) {
  const Model& model = searcher.model();
  const std::uint64_t work_limit = searcher.work() + tuning::most_work_for_loads;
  std::optional<LegFinder> legs;
  std::vector<Loads> found;
  for (const ConstraintId id : model.constraints.ids()) {
    for (std::uint32_t number = 0; const Part& part : model.constraints[id].parts) {
      const PartPlace place{id, number++};
      const std::optional<Successors> successors = successors_in(part, model);
      if (!successors || successors->size() > tuning::most_routed_vertices) continue;
      LoadFinder(*successors, place, searcher, legs ? *legs : legs.emplace(searcher), work_limit).find(found);
    }
  }
  return found;
}

}  // namespace putlog::solver
