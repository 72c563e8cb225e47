// A Hall violator: each of its variables takes some value, and each of the fewer values is taken at most once.
#include "justifiers/families.hpp"
#include "justifiers/hall.hpp"
#include "support/sort.hpp"

namespace putlog {
namespace {

pb::Line not_both(const Distinct& distinct, std::size_t i, std::size_t j, Value value, Prover& prover) {
  const RowId first_pair = distinct.layout.by_pair[j * (j - 1) / 2];
  const std::size_t exception_rows = distinct.layout.exception_rows;
  const auto argue = [&](Deduction& deduction) {
    deduction.settle(distinct.encoded.rows.subspan(index_of(first_pair) - exception_rows, exception_rows));
    deduction.settle(distinct.encoded.from(first_pair + 2 * i, 2));
  };
  return prover.lemma({equal(distinct.vars[i], value), equal(distinct.vars[j], value)}, argue).line;
}

class HallRefuter {
 public:
  HallRefuter(const AllDifferent& all_different, const AllDifferentLayout& layout, const EncodedPart& encoded,
              Deduction& deduction)
      : vars_(all_different.vars),
        exceptions_(all_different.exceptions),
        layout_(layout),
        encoded_(encoded),
        deduction_(deduction) {}

  bool refute_by_clash() {
    std::vector<std::pair<Value, std::size_t>> fixed;
    for (std::size_t i = 0; i < vars_.size(); ++i) {
      if (deduction_.is_fixed(vars_[i])) fixed.emplace_back(deduction_.lower(vars_[i]), i);
    }
    std::ranges::sort(fixed);
    for (std::size_t k = 1; k < fixed.size(); ++k) {
      const auto [value, j] = fixed[k];
      if (value != fixed[k - 1].first || exceptions_.contains(value)) continue;
      const std::size_t i = fixed[k - 1].second;
      const pb::Line line = layout_.by_pair.empty()
                                ? encoded_[layout_.by_value.at(value)].line
                                : not_both({vars_, layout_, encoded_}, i, j, value, deduction_.prover());
      deduction_.contradict(std::array{equal(vars_[i], value), equal(vars_[j], value)}, {&line, 1});
      return true;
    }
    return false;
  }

  void refute_by_violator() {
    std::vector<std::size_t> members;
    std::vector<std::vector<Value>> domains;
    std::vector<Value> values;
    for (std::size_t i = 0; i < vars_.size(); ++i) {
      std::vector<Value> domain = confined_domain(vars_[i]);
      if (domain.empty()) continue;
      members.push_back(i);
      values.insert(values.end(), domain.begin(), domain.end());
      domains.push_back(std::move(domain));
    }
    sort_unique(values);
    Matching matching;
    matching.reset(values.size(), 1);
    for (const std::vector<Value>& domain : domains) {
      matching.add_left();
      for (const Value value : domain)
        matching.add_edge(static_cast<Matching::Vertex>(std::ranges::lower_bound(values, value) - values.begin()));
    }
    if (matching.match_all()) return;

    // In a fixed order, so that the same sets give the same line.
    CountingArgument argument;
    for (const Matching::Vertex left : sorted(matching.crowded()))
      argument.add_some_value(vars_[members[left]], deduction_);
    for (const Matching::Vertex right : sorted(matching.full()))
      argument.sum.add(taken_at_most_once({vars_, layout_, encoded_}, values[right], deduction_.prover()));
    argument.contradict(deduction_);
  }

 private:
  static std::vector<Matching::Vertex> sorted(std::span<const Matching::Vertex> vertices) {
    std::vector<Matching::Vertex> copy(vertices.begin(), vertices.end());
    std::ranges::sort(copy);
    return copy;
  }

  /// Empty for a variable that can always find a value, and so is in no violator.
  std::vector<Value> confined_domain(VarId var) const {
    std::vector<Value> domain;
    for (Value value = deduction_.lower(var); value <= deduction_.upper(var);
         value = deduction_.next_value(var, value)) {
      if (domain.size() + 1 == vars_.size() || exceptions_.contains(value)) return {};
      domain.push_back(value);
    }
    return domain;
  }

  const std::vector<VarId>& vars_;
  const Domain& exceptions_;
  const AllDifferentLayout& layout_;
  const EncodedPart& encoded_;
  Deduction& deduction_;
};

}  // namespace

pb::Line taken_at_most_once(const Distinct& distinct, Value value, Prover& prover) {
  const AllDifferentLayout& layout = distinct.layout;
  if (layout.by_pair.empty()) {
    const auto row = layout.by_value.find(value);
    return row == layout.by_value.end() ? pb::Line::none : distinct.encoded[row->second].line;
  }
  const auto owner = index_of(distinct.encoded[layout.by_pair.front()].conditions.back().var);
  return prover.shared({index_of(Shared::at_most_one), owner, value}, [&] {
    std::vector<std::size_t> takers;
    for (std::size_t i = 0; i < distinct.vars.size(); ++i) {
      if (prover.variables().domain(distinct.vars[i]).contains(value)) takers.push_back(i);
    }
    return at_most_one(takers.size(), prover, [&](std::size_t a, std::size_t b) {
      return not_both(distinct, takers[a], takers[b], value, prover);
    });
  });
}

void refute_by_hall(const AllDifferent& all_different, const AllDifferentLayout& layout, const EncodedPart& encoded,
                    Deduction& deduction) {
  HallRefuter refuter(all_different, layout, encoded, deduction);
  if (!deduction.is_refuted() && !refuter.refute_by_clash()) refuter.refute_by_violator();
}

void refute(const AllDifferent& all_different, const EncodedPart& encoded, Deduction& deduction) {
  refute_by_hall(all_different, std::get<AllDifferentLayout>(encoded.layout), encoded, deduction);
}

}  // namespace putlog
