#include "justifiers/scheduling/waiting.hpp"

namespace putlog {
namespace {

/// The lemmas of the whole machine, with time running in one direction.
class Orders {
 public:
  Orders(const MachineRows& rows, Direction direction, Prover& prover)
      : rows_(rows), machine_(rows.machine), direction_(direction), prover_(prover) {}

  /// If the others begin from `begin` on, so does the task's shifted start. `anchor` says that the task itself begins
  /// no earlier, or else that one of the others is before it.
  Row waits(std::size_t task, std::span<const std::size_t> others, Wide begin, Atom anchor) {
    Row claim{{anchor}, {}, {}, begin};
    add_shifted_start(claim, 1, task, others, machine_, direction_);
    std::vector<pb::Cut> sums;
    for (const std::size_t other : others) {
      claim.conditions.push_back(machine_.begins_from(other, begin, direction_));
      sums.push_back(spacing_among(others, other, task).add(bound_line(claim.conditions.back())));
    }
    sums.emplace_back(anchor.var == machine_.starts[task] ? bound_line(anchor) : pb::Line::none);
    const pb::Inequality expanded = prover_.expand(claim);
    if (!expanded.is_trivial()) claim.line = one_is_first(task, others, expanded, sums);
    return claim;
  }

 private:
  using Step = pb::Fragment::Subproof::Step;

  Atom is_before(std::size_t first, std::size_t second) const { return machine_.is_before(first, second, direction_); }
  pb::Line bound_line(Atom bound) { return prover_.bound_line(bound.var, bound.comparison, bound.value); }

  pb::Key key_of(Shared kind, std::size_t first, std::size_t second, std::size_t third) const {
    return {index_of(kind), index_of(machine_.orders.front().var), static_cast<std::int64_t>(first),
            static_cast<std::int64_t>(second), static_cast<std::int64_t>(third)};
  }

  /// With one Boolean for each pair, a spacing backwards is that of the opposite pair forwards.
  pb::Line spacing(std::size_t first, std::size_t second) {
    const bool is_mirrored = direction_ == Direction::backwards && machine_.presences.empty();
    const Direction direction = is_mirrored ? Direction::forwards : direction_;
    const auto key = [&](std::size_t one, std::size_t other) {
      return key_of(Shared::spacing, one, other, index_of(direction));
    };
    if (is_mirrored) std::swap(first, second);
    if (const std::optional<pb::Line> known = prover_.find_shared(key(first, second))) return *known;

    std::vector<std::size_t> all(machine_.starts.size());
    std::iota(all.begin(), all.end(), 0);
    Spacings spacings(rows_, all, direction, prover_);
    for (std::size_t out = 0; out < all.size(); ++out) spacings.take_out(0);
    for (const std::size_t one : all) {
      for (const std::size_t other : all) {
        pb::Cut copy(spacings.of(one, other));
        prover_.shared(key(one, other),
                       [&] { return copy.empty() ? pb::Line::none : prover_.fragment().derive(copy); });
      }
    }
    return prover_.find_shared(key(first, second)).value_or(pb::Line::none);
  }

  /// The spacing with only those tasks taken out.
  pb::Cut spacing_among(std::span<const std::size_t> out, std::size_t first, std::size_t second) {
    pb::Cut sum(spacing(first, second));
    for (std::size_t task = 0; task < machine_.starts.size(); ++task) {
      if (task != second && std::ranges::count(out, task) == 0)
        sum.add(transitivity(task, first, second), machine_.durations[task]);
    }
    return sum;
  }

  /// The clause that the first is before the third, if the second lies between them. If those two are one task, it says
  /// that the orders of a pair exclude each other.
  pb::Line transitivity(std::size_t first, std::size_t second, std::size_t third) {
    if (first == third && is_before(first, second) == ~is_before(second, first)) return pb::Line::none;
    std::array cycle{first, second, third};
    if (direction_ == Direction::backwards) std::ranges::reverse(cycle);
    if (machine_.presences.empty()) std::ranges::rotate(cycle, std::ranges::min_element(cycle));
    return prover_.shared(key_of(Shared::transitivity, cycle[0], cycle[1], cycle[2]), [&] {
      const auto [a, b, c] = cycle;
      std::vector<Atom> atoms{machine_.is_before(a, b), machine_.is_before(b, c)};
      pb::Cut around = pb::Cut(rows_.precedence(a, b)).add(rows_.precedence(b, c));
      std::vector<pb::Line> hints;
      if (a != c) {
        atoms.push_back(~machine_.is_before(a, c));
        around.add(rows_.precedence(c, a));
        for (const auto& [one, other] : {std::pair(a, b), {b, c}, {a, c}}) rows_.add_links(one, other, hints);
      }
      hints.push_back(prover_.fragment().derive(around));
      return prover_.rup(atoms, hints);
    });
  }

  /// Were the claim false, the sums would say that the task has a predecessor among the others, and that each of its
  /// predecessors has one. That stays so as the others are left out one by one, until none is left.
  pb::Line one_is_first(std::size_t task, std::span<const std::size_t> others, const pb::Inequality& claim,
                        std::span<pb::Cut> sums) {
    struct Lemma {
      std::size_t own, left_out;
      std::vector<pb::Literal> clause = {};
      std::vector<pb::Line> hints = {};
    };
    std::vector<Lemma> lemmas;
    for (std::size_t left = others.size(); left-- > 0;) {
      for (std::size_t own = 0; own <= left; ++own) {
        const std::size_t later = own < left ? others[own] : task;
        Lemma& lemma = lemmas.emplace_back(Lemma{own < left ? own : others.size(), left});
        if (later != task) {
          lemma.clause.push_back(prover_.literal(~is_before(later, task)));
          lemma.hints.push_back(transitivity(others[left], later, task));
        }
        for (const std::size_t earlier : others.first(left)) {
          if (earlier != later) lemma.clause.push_back(prover_.literal(is_before(earlier, later)));
          lemma.hints.push_back(transitivity(earlier, others[left], later));
        }
      }
    }
    pb::Fragment::Subproof subproof(prover_.fragment(), claim);
    std::vector<Step> steps;
    for (pb::Cut& sum : sums) steps.push_back(subproof.add(sum));
    for (const auto& [own, left_out, clause, hints] : lemmas)
      steps[own] = subproof.rup(clause, hints, std::array{Step::negation, steps[own], steps[left_out]});
    return subproof.finish();
  }

  const MachineRows& rows_;
  const Machine& machine_;
  Direction direction_;
  Prover& prover_;
};

}  // namespace

/// One of the tasks waits for those before it, and leaves time for those after it.
void refute_by_waiting(const MachineRows& rows, const Overload& overload, Deduction& deduction) {
  const Machine& machine = rows.machine;
  const std::size_t task = overload.tasks.front();
  const std::span<const std::size_t> others = std::span(overload.tasks).subspan(1);
  std::vector<Atom> premises;
  pb::Cut sum;
  for (const auto& [direction, begin] :
       {std::pair(Direction::forwards, overload.window.begin), {Direction::backwards, -overload.window.end}}) {
    const Row row = Orders(rows, direction, deduction.prover())
                        .waits(task, others, begin, machine.begins_from(task, begin, direction));
    premises.insert(premises.end(), row.conditions.begin(), row.conditions.end());
    sum.add(row.line);
  }
  for (const std::size_t other : machine.presences.empty() ? std::span<const std::size_t>() : overload.tasks) {
    premises.push_back(is_true(machine.presences[other]));
    std::vector<pb::Line> links;
    if (other != task) rows.add_links(task, other, links);
    if (!links.empty()) sum.add(links.back(), machine.durations[other]);
  }
  const pb::Line line = deduction.prover().derive(sum);
  deduction.contradict(premises, {&line, 1});
}

void refute_by_predecessors(const MachineRows& rows, std::span<const std::size_t> candidates, Deduction& deduction) {
  const Machine& machine = rows.machine;
  std::vector<std::size_t> before;
  for (const std::size_t task : candidates) {
    for (const Direction direction : {Direction::forwards, Direction::backwards}) {
      const auto begin_of = [&](std::size_t each) { return machine.window(each, deduction, direction).begin; };
      before.clear();
      for (std::size_t other = 0; other < machine.starts.size(); ++other) {
        if (other != task && deduction.holds(machine.is_before(other, task, direction))) before.push_back(other);
      }
      std::ranges::stable_sort(before, std::greater(), begin_of);
      Wide room = machine.window(task, deduction, direction).end - machine.durations[task];
      for (std::size_t count = 1; count <= before.size(); ++count) {
        const std::size_t first = before[count - 1];
        room -= machine.durations[first];
        if (room >= begin_of(first)) continue;
        return deduction.apply(deduction.keep(Orders(rows, direction, deduction.prover())
                                                  .waits(task, std::span(before).first(count), begin_of(first),
                                                         machine.is_before(first, task, direction))));
      }
    }
  }
}

}  // namespace putlog
