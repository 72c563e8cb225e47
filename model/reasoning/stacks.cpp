#include "model/reasoning/stacks.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace putlog {
namespace {

constexpr std::size_t least_tasks = 3;

struct Task {
  Value duration;
  VarId start;

  friend auto operator<=>(const Task&, const Task&) = default;
};

class StackFinder {
 public:
  StackFinder(const Constraint& constraint, const Model& model) : parts_(constraint.parts), model_(model) {
    for (std::size_t place = 0; place < parts_.size(); ++place) {
      if (const auto* const linear = std::get_if<Linear>(&parts_[place])) note_relation(*linear, place);
      if (const auto* const clause = std::get_if<Clause>(&parts_[place])) note_if_unit(*clause, place);
    }
    for (std::size_t place = 0; place < parts_.size(); ++place) {
      if (const auto* const clause = std::get_if<Clause>(&parts_[place])) note_if_pair(*clause, place);
    }
  }

  std::vector<Stack> stacks() const {
    std::vector<Stack> stacks;
    std::set<Task> used;
    for (const auto& [first, neighbours] : pairs_) {
      if (used.contains(first)) continue;
      std::vector<Task> members{first};
      for (const auto& neighbour : neighbours) {
        const Task task = neighbour.first;
        const auto is_apart = [&](Task member) { return pairs_.at(task).contains(member); };
        if (!used.contains(task) && std::ranges::all_of(members, is_apart)) members.push_back(task);
      }
      if (members.size() < least_tasks) continue;
      used.insert(members.begin(), members.end());
      stacks.push_back(stack_of(members));
    }
    return stacks;
  }

 private:
  struct Precedence {
    Task first;
    VarId second;
    std::size_t part;
  };

  void note_relation(const Linear& linear, std::size_t place) {
    if (linear.conditions.size() != 1 || linear.relation != Relation::at_most) return;
    Wide least = 0;
    for (const auto& [coefficient, var] : linear.terms)
      least += Wide{coefficient} * (coefficient > 0 ? model_.domain(var).lower() : model_.domain(var).upper());
    if (least > linear.constant) refuters_[linear.conditions.front()] = place;
    if (linear.terms.size() != 2 || linear.constant >= 0 || !fits_value(linear.constant)) return;
    const auto [second, first] = std::ranges::minmax(linear.terms, {}, &Term::coefficient);
    if (first.coefficient != 1 || second.coefficient != -1) return;
    precedences_[linear.conditions.front()] = {{static_cast<Value>(-linear.constant), first.var}, second.var, place};
  }

  bool is_possible(Atom atom) const { return !model_.domain(atom.var).entails(~atom); }

  void note_if_unit(const Clause& clause, std::size_t place) {
    auto open = clause.atoms | std::views::filter([&](Atom atom) { return is_possible(atom); });
    if (std::ranges::distance(open) == 1) refuters_[~open.front()] = place;
  }

  void note_if_pair(const Clause& clause, std::size_t place) {
    std::vector<Precedence> ways;
    std::vector<std::size_t> implying;
    for (const Atom& atom : clause.atoms) {
      if (refuters_.contains(atom)) {
        implying.push_back(refuters_.at(atom));
      } else if (precedences_.contains(atom)) {
        ways.push_back(precedences_.at(atom));
      } else if (is_possible(atom)) {
        return;
      }
    }
    if (ways.size() != 2 || ways[0].first.start != ways[1].second || ways[1].first.start != ways[0].second) return;
    implying.push_back(place);
    pairs_[ways[0].first][ways[1].first] = {ways[0].part, implying};
    pairs_[ways[1].first][ways[0].first] = {ways[1].part, implying};
  }

  /// One Boolean of each pair decides its order.
  Stack stack_of(std::span<const Task> members) const {
    Stack stack;
    for (std::size_t i = 0; i < members.size(); ++i) {
      stack.tasks.starts.push_back(members[i].start);
      stack.tasks.durations.push_back(members[i].duration);
      for (std::size_t j = 0; j < i; ++j) {
        const Stack::Source &before = pairs_.at(members[i]).at(members[j]),
                            &after = pairs_.at(members[j]).at(members[i]);
        const auto& stated = std::get<Linear>(parts_[before.precedence]);
        Linear otherwise = std::get<Linear>(parts_[after.precedence]);
        otherwise.conditions = {~stated.conditions.front()};
        stack.tasks.precedences.insert(stack.tasks.precedences.end(), {stated, otherwise});
        stack.sources.insert(stack.sources.end(), {{before.precedence, {}}, after});
      }
    }
    return stack;
  }

  template <typename Mapped>
  using LongestFirst = std::map<Task, Mapped, std::greater<>>;

  const std::vector<Part>& parts_;
  const Model& model_;
  HashMap<Atom, std::size_t> refuters_;              // A part that the atom breaks within the declared domains.
  HashMap<Atom, Precedence> precedences_;            // By their conditions.
  LongestFirst<LongestFirst<Stack::Source>> pairs_;  // That the one task ends before the other.
};

}  // namespace

std::vector<Stack> stacks_of(const Constraint& constraint, const Model& model) {
  // Each pair takes a clause and two precedences.
  constexpr std::size_t least_parts = 3 * least_tasks;
  return constraint.parts.size() < least_parts ? std::vector<Stack>() : StackFinder(constraint, model).stacks();
}

}  // namespace putlog
