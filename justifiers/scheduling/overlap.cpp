#include "justifiers/scheduling/overlap.hpp"

namespace putlog {
namespace {

class Overlap {
 public:
  Overlap(const Cumulative& cumulative, const EncodedPart& encoded, std::span<const std::size_t> tasks,
          Deduction& deduction)
      : encoded_(encoded),
        layout_(std::get<CumulativeLayout>(encoded.layout)),
        tasks_(tasks),
        prover_(deduction.prover()) {
    add_bound(at_most(cumulative.capacity, deduction.upper(cumulative.capacity)));
    for (const std::size_t task : tasks) {
      const auto [start, duration, demand] = cumulative.tasks[task];
      add_bound(at_least(duration, 1));
      add_bound(at_least(demand, deduction.lower(demand)));
    }
  }

  Lemma lemma() {
    std::vector<Atom> premises = bounds_;
    for (std::size_t i = 0; i < tasks_.size(); ++i) {
      for (std::size_t j = 0; j < tasks_.size(); ++j) {
        if (i != j) premises.push_back(pair(i, j).has_not_ended.flag);
      }
    }
    return prover_.shared_clause(premises, [&] { return one_is_last(premises); });
  }

 private:
  using Step = pb::Fragment::Subproof::Step;

  const CumulativeLayout::Pair& pair(std::size_t i, std::size_t j) const { return layout_.pairs[tasks_[i]][tasks_[j]]; }

  void add_bound(Atom bound) {
    bound = prover_.variables().canonical(bound);
    if (!prover_.variables().is_always_true(bound)) bounds_.push_back(bound);
  }

  /// Lines by which the task's load row fails, if the premises hold and the others have started by its start.
  void add_overload(std::size_t j, std::vector<pb::Line>& lines) {
    std::vector<Atom> atoms = bounds_;
    for (std::size_t i = 0; i < tasks_.size(); ++i) {
      if (i != j) atoms.insert(atoms.end(), {pair(i, j).has_not_ended.flag, pair(i, j).has_started.flag});
    }
    const auto argue = [&](Deduction& deduction) {
      for (std::size_t i = 0; i < tasks_.size(); ++i) {
        const CumulativeLayout::Pair& seen = pair(i, j);
        if (i != j) deduction.settle(encoded_.from(seen.first_row, index_of(seen.end_row) - index_of(seen.first_row)));
      }
      deduction.settle(encoded_.from(layout_.loads[tasks_[j]], 1));
    };
    lines.push_back(prover_.lemma(std::move(atoms), argue).line);
  }

  /// No task is the last to start, by its load row. Nor is one the last among the first `count`, since the next task
  /// would have to start later, and so be the last of one more.
  pb::Line one_is_last(std::span<const Atom> premises) {
    const std::size_t size = tasks_.size();
    std::vector<pb::Line> hints;
    for (std::size_t j = 0; j < size; ++j) add_overload(j, hints);
    for (std::size_t count = size - 1; count > 0; --count) {
      for (std::size_t j = 0; j < count; ++j) {
        for (std::size_t i = 0; i < count; ++i)
          hints.push_back(order_is_transitive(layout_, {tasks_[i], tasks_[j], tasks_[count]}, prover_));
      }
    }
    const pb::Inequality claim = prover_.expand({.conditions = {premises.begin(), premises.end()}});
    std::vector<pb::Literal> clause;
    const auto is_not_last = [&](std::size_t j, std::size_t count) {
      clause.clear();
      for (std::size_t i = 0; i < count; ++i) {
        if (i != j) clause.push_back(prover_.literal(~pair(i, j).has_started.flag));
      }
      return std::span(clause);
    };

    pb::Fragment::Subproof subproof(prover_.fragment(), claim);
    std::span<const pb::Line> unused = hints;
    const auto take = [&](std::size_t count) { return std::exchange(unused, unused.subspan(count)).first(count); };
    std::vector<Step> steps;
    steps.reserve(size);
    for (std::size_t j = 0; j < size; ++j)
      steps.push_back(subproof.rup(is_not_last(j, size), take(1), std::array{Step::negation}));
    for (std::size_t count = size - 1; count > 0; --count) {
      for (std::size_t j = 0; j < count; ++j)
        steps[j] = subproof.rup(is_not_last(j, count), take(count), std::array{steps[j], steps[count]});
    }
    return subproof.finish();
  }

  const EncodedPart& encoded_;
  const CumulativeLayout& layout_;
  std::span<const std::size_t> tasks_;
  Prover& prover_;
  std::vector<Atom> bounds_;
};

}  // namespace

Lemma overlap_lemma(const Cumulative& cumulative, const EncodedPart& encoded, std::span<const std::size_t> tasks,
                    Deduction& deduction) {
  return Overlap(cumulative, encoded, tasks, deduction).lemma();
}

pb::Line order_is_transitive(const CumulativeLayout& layout, std::array<std::size_t, 3> tasks, Prover& prover) {
  const auto [i, j, k] = tasks;
  const SharedFlag &later = layout.pairs[k][j].has_started, &wanted = layout.pairs[i][k].has_started;
  const SharedFlag* const known = i != j ? &layout.pairs[i][j].has_started : nullptr;
  const pb::Key key{index_of(Shared::order_of_starts), index_of(later.flag.var), index_of(wanted.flag.var),
                    known != nullptr ? index_of(known->flag.var) : 0};
  return prover.shared(key, [&] {
    const Encoding& encoding = prover.encoding();
    std::vector<Atom> atoms{~later.flag, ~wanted.flag};
    pb::Cut sum = pb::Cut(encoding.row(later.if_false).line).add(encoding.row(wanted.if_false).line);
    if (known != nullptr) {
      atoms.push_back(known->flag);
      sum.add(encoding.row(known->if_true).line);
    }
    return prover.rup(atoms, std::array{prover.derive(sum)});
  });
}

}  // namespace putlog
