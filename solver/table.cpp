// Compact-table (Demeulenaere and others, 2016): the live tuples are a bit set, and each value has the set of its
// tuples. A reason covers the tuples in question with removed values, the earliest first.
#include <map>

#include "solver/families.hpp"

namespace putlog::solver {
namespace {

class CompactTable final : public Propagator {
 public:
  explicit CompactTable(const Table& table) : live_((table.tuples.size() + 63) / 64, 0) {
    for (std::size_t column = 0; column < table.vars.size(); ++column) {
      std::map<Value, std::vector<Word>> tuples;
      for (std::uint32_t tuple = 0; tuple < table.tuples.size(); ++tuple) {
        std::vector<Word>& words = tuples[table.tuples[tuple][column]];
        if (words.empty() || words.back().index != tuple / 64) words.push_back({0, tuple / 64});
        words.back().bits |= std::uint64_t{1} << tuple % 64;
        live_[tuple / 64] |= words.back().bits;
      }
      for (auto& [value, words] : tuples) supports_.push_back({not_equal(table.vars[column], value), std::move(words)});
    }
    is_applied_.resize((supports_.size() + 63) / 64, 0);
  }

  bool propagate(Store& store) override {
    for (std::size_t i = 0; i < supports_.size(); ++i) {
      if (is_applied(i) || !store.holds(supports_[i].removal)) continue;
      mark_applied(store, i);
      for (const auto& [bits, index] : supports_[i].words) {
        if ((live_[index] & bits) != 0) store.set_reversibly(live_[index], live_[index] & ~bits);
      }
    }
    for (std::uint32_t i = 0; i < supports_.size(); ++i) {
      if (is_applied(i) || is_supported(supports_[i])) continue;
      mark_applied(store, i);
      if (!store.infer(supports_[i].removal, i)) return false;
    }
    return true;
  }

  std::string_view explain(Explanation& reason) override {
    const Support& concluded = supports_[reason.detail()];
    uncovered_.assign(live_.size(), 0);
    for (const auto& [bits, index] : concluded.words) uncovered_[index] = bits;
    removed_.clear();
    for (const Support& support : supports_) {
      if (support.removal.var == concluded.removal.var) continue;
      if (const std::optional<Position> time = reason.held_since(support.removal))
        removed_.emplace_back(*time, &support);
    }
    std::ranges::sort(removed_);
    for (const auto& [time, support] : removed_) {
      std::uint64_t covered = 0;
      for (const auto& [bits, index] : support->words)
        covered |= bits & std::exchange(uncovered_[index], uncovered_[index] & ~bits);
      if (covered != 0) reason.add(support->removal);
    }
    return "table";
  }

 private:
  struct Word {
    std::uint64_t bits;
    std::uint32_t index;
  };
  struct Support {
    Atom removal;
    std::vector<Word> words;  // Those that are not zero.
    std::size_t residue = 0;  // The one in which a live tuple was last found.
  };

  bool is_applied(std::size_t i) const { return (is_applied_[i / 64] >> i % 64 & 1) != 0; }
  void mark_applied(Store& store, std::size_t i) {
    store.set_reversibly(is_applied_[i / 64], is_applied_[i / 64] | std::uint64_t{1} << i % 64);
  }

  bool is_supported(Support& support) const {
    const auto is_live = [&](const Word& word) { return (live_[word.index] & word.bits) != 0; };
    if (is_live(support.words[support.residue])) return true;
    const auto found = std::ranges::find_if(support.words, is_live);
    if (found != support.words.end()) support.residue = static_cast<std::size_t>(found - support.words.begin());
    return found != support.words.end();
  }

  std::vector<Support> supports_;
  std::vector<std::uint64_t> live_, is_applied_;  // Restored on backtracking.
  std::vector<std::uint64_t> uncovered_;
  std::vector<std::pair<Position, const Support*>> removed_;
};

}  // namespace

void post(const Table& table, Engine& engine) {
  for (std::size_t column = 0; column < table.vars.size(); ++column) {
    std::vector<Value> values(table.tuples.size());
    std::ranges::transform(table.tuples, values.begin(),
                           [&](const std::vector<Value>& tuple) { return tuple[column]; });
    engine.restrict_to(table.vars[column], Domain::of_values(values), "table");
  }
  engine.add(std::make_unique<CompactTable>(table), Cost::medium);
  engine.subscribe(table.vars, Change::removal);
}

}  // namespace putlog::solver
