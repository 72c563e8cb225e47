#include "solver/rows/exclusions.hpp"

#include <unordered_set>

#include "solver/rows/tuning.hpp"
#include "support/sort.hpp"

namespace putlog::solver {
namespace {

/// Past this many, the known cliques are forgotten.
constexpr std::size_t most_known_cliques = 200'000;

std::uint64_t key_of(Choice first, Choice second) {
  return std::uint64_t{index_of(std::min(first, second))} << 32 | index_of(std::max(first, second));
}

}  // namespace

Exclusions::Exclusions(const RowDomains& domains, std::span<const RowRef> rows)
    : domains_(domains), groups_of_(2 * domains.size()), neighbours_(groups_of_.size()) {
  for (const RowRef& row : rows) {
    add_group(row, 1);
    if (row->is_equation) add_group(row, -1);
  }
  for (std::vector<Choice>& around : neighbours_) sort_unique(around);
}

void Exclusions::add_pair(Choice first, Choice second, FunctionRef<StepId()> log) {
  if (common_group(std::array{first, second}) != nullptr) return;
  const RowRef row = blank_row(std::array{first, second});
  row->step = log();
  add_group(row, 1);
  for (const Choice choice : {first, second})
    std::ranges::inplace_merge(neighbours_[choice], neighbours_[choice].end() - 1);
}

void Exclusions::extend(std::vector<Choice>& clique) {
  std::vector<Choice> candidates = neighbours_[clique.front()], common;
  for (std::size_t place = 1; place < clique.size() && !candidates.empty(); ++place) {
    const std::vector<Choice>& around = neighbours_[clique[place]];
    steps_ += candidates.size() + around.size();
    common.clear();
    std::ranges::set_intersection(candidates, around, std::back_inserter(common));
    std::swap(candidates, common);
    if (place + 1 < clique.size()) continue;
    const auto is_new = [&](Choice choice) {
      return std::ranges::count(clique, variable_of(choice), variable_of) == 0;
    };
    if (const auto next = std::ranges::find_if(candidates, is_new); next != candidates.end()) clique.push_back(*next);
  }
  std::ranges::sort(clique);
}

void Exclusions::merge_pairs(std::vector<RowRef>& rows) {
  std::unordered_set<std::uint64_t> covered;
  std::unordered_set<const ExactRow*> replaced;
  for (const auto& [reason, choices, least_weight] : groups_) {
    if (choices.size() != 2 || reason.row->terms.size() != 2 || reason.row != not_both(choices[0], choices[1]) ||
        reason.row->is_equation)
      continue;
    if (!covered.contains(key_of(choices[0], choices[1]))) {
      std::vector<Choice> clique = choices;
      if (steps_ < tuning::most_setup_steps) extend(clique);
      if (clique.size() == 2) continue;
      constexpr std::size_t steps_per_pair = 10;
      steps_ += steps_per_pair * clique.size() * clique.size();
      for (auto first = clique.begin(); first != clique.end(); ++first) {
        for (auto second = clique.begin(); second != first; ++second) covered.insert(key_of(*first, *second));
      }
      rows.push_back(at_most_one(clique));
    }
    replaced.insert(reason.row.get());
  }
  std::erase_if(rows, [&](const RowRef& row) { return replaced.contains(row.get()); });
}

/// Two choices exclude each other if each takes more than half of the slack.
void Exclusions::add_group(const RowRef& row, Value sign) {
  Wide slack = -Wide{sign} * row->at_least;
  for (const auto& [coefficient, var] : row->terms) {
    const auto [lower, upper] = domains_.declared(var);
    slack += Wide{sign} * coefficient * (sign * coefficient > 0 ? upper : lower);
  }
  std::vector<Choice> choices;
  Value least_weight = limits::magnitude;
  for (const auto& [coefficient, var] : row->terms) {
    if (domains_.declared(var) == Interval{0, 1} && 2 * magnitude(coefficient) > slack) {
      choices.push_back(choice_of(var, sign * coefficient < 0));
      least_weight = std::min(least_weight, std::abs(coefficient));
    }
  }
  if (choices.size() < 2) return;
  if (choices.size() == 2) {
    neighbours_[choices[0]].push_back(choices[1]);
    neighbours_[choices[1]].push_back(choices[0]);
  }
  for (const Choice choice : choices) groups_of_[choice].push_back(groups_.next_id());
  groups_.push_back({{sign, row}, std::move(choices), least_weight});
}

std::vector<VertexSet> Exclusions::graph_of(std::span<const Choice> choices) const {
  HashMap<GroupId, std::vector<std::size_t>> members;
  for (std::size_t place = 0; place < choices.size(); ++place) {
    for (const GroupId group : groups_of_[choices[place]]) members[group].push_back(place);
  }
  std::vector<VertexSet> graph(choices.size(), VertexSet(choices.size()));
  for (const auto& [group, places] : members) {
    for (const std::size_t first : places) {
      for (const std::size_t second : places) graph[first][second] |= first != second;
    }
  }
  return graph;
}

RowRef Exclusions::blank_row(std::span<const Choice> clique) const {
  auto row = std::make_shared<ExactRow>(ExactRow{.at_least = -1});
  for (const Choice choice : clique) {
    row->terms.push_back({is_upper(choice) ? -1 : 1, variable_of(choice)});
    if (!is_upper(choice)) ++row->at_least;
  }
  return row;
}

const Exclusions::Group* Exclusions::common_group(std::span<const Choice> clique) const {
  for (const GroupId id : groups_of_[clique.front()]) {
    const auto is_member = [&](Choice choice) { return std::ranges::binary_search(groups_of_[choice], id); };
    if (groups_[id].choices.size() >= clique.size() && std::ranges::all_of(clique.subspan(1), is_member))
      return &groups_[id];
  }
  return nullptr;
}

RowRef Exclusions::not_both(Choice first, Choice second) {
  RowRef& known = pairs_[key_of(first, second)];
  if (known) return known;
  const ExactRow::Multiple& reason = common_group(std::array{first, second})->reason;
  known = blank_row(std::array{first, second});
  if (reason.multiplier == 1 && reason.row->at_least == known->at_least &&
      std::ranges::is_permutation(reason.row->terms, known->terms)) {
    return known = reason.row;
  }
  known->multiples = {reason};
  return known;
}

/// If at most one of the first k holds, then k - 1 times that, plus the next choice's pairs, divides by k.
RowRef Exclusions::at_most_one(std::span<const Choice> clique) {
  if (clique.size() == 2) return not_both(clique[0], clique[1]);
  std::uint64_t hash = 0;
  for (const Choice choice : clique) hash = mix_hash(hash, index_of(choice));
  RowRef row = blank_row(clique);
  if (const auto known = cliques_.find(hash); known != cliques_.end() && known->second->terms == row->terms) {
    return known->second;
  }
  if (const Group* const group = common_group(clique)) {
    row->multiples = {group->reason};
    row->divisor = group->least_weight;
    return row;
  }
  const std::span<const Choice> earlier = clique.first(clique.size() - 1);
  row->divisor = std::ssize(earlier);
  row->multiples.push_back({row->divisor - 1, at_most_one(earlier)});
  for (const Choice choice : earlier) row->multiples.push_back({1, not_both(choice, clique.back())});
  if (cliques_.size() == most_known_cliques) cliques_.clear();
  return cliques_[hash] = row;
}

}  // namespace putlog::solver
