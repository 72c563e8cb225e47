#include "elaborator/linker.hpp"

#include <algorithm>

#include "justifiers/proof/deletions.hpp"

namespace putlog {
namespace {

/// A shared lemma is never deleted, since a later fragment may want it. Past this many, they last for one fragment.
constexpr std::size_t most_shared_lemmas = 200'000;
/// Deleting in batches turns most ids into a few ranges.
constexpr std::size_t deletion_batch = 2048;
constexpr std::uint32_t unused = LinkedFragment::never - 1;

/// Writes the deletions of one fragment's lines.
class Deletions {
 public:
  explicit Deletions(pb::ProofId first_id) : first_id_(index_of(first_id)) {}

  /// The ids before a line's own belong to its subproof, and are gone with it.
  void note_written(pb::ProofId id) {
    is_live_.resize(index_of(id) - first_id_, false);
    is_live_.push_back(true);
  }

  void note_dead(pb::ProofId id) {
    is_live_[index_of(id) - first_id_] = false;
    dead_.push_back(id);
  }

  std::size_t pending() const { return dead_.size(); }

  void write(std::string& text) {
    constexpr std::ptrdiff_t shortest_range = 4;
    std::ranges::sort(dead_);
    singles_.clear();
    for (auto first = dead_.begin(), end = first; first != dead_.end(); first = end) {
      for (++end; end != dead_.end() && is_clear_between(end[-1], *end);) ++end;
      if (end - first >= shortest_range) {
        pb::append_range_deletion(text, *first, end[-1]);
      } else {
        singles_.insert(singles_.end(), first, end);
      }
    }
    pb::append_deletion(text, singles_);
    dead_.clear();
  }

 private:
  bool is_clear_between(pb::ProofId first, pb::ProofId last) const {
    constexpr std::uint64_t longest_gap = 64;
    if (index_of(last) - index_of(first) > longest_gap) return false;
    for (std::uint64_t id = index_of(first) + 1; id < index_of(last); ++id) {
      if (is_live_[id - first_id_]) return false;
    }
    return true;
  }

  std::uint64_t first_id_;
  std::vector<bool> is_live_;
  std::vector<pb::ProofId> dead_, singles_;
};

}  // namespace

Linker::Linker(const pb::Formula& formula) : last_id_(formula.row_count()), variables_(formula.variable_count()) {}

void Linker::add_external(const pb::Key& key) { known_[key] = {pb::ProofId{++last_id_}}; }

void Linker::add_external_definition(const pb::Key& key) {
  known_[key] = {pb::ProofId{last_id_ + 1}, reserved_variables_.at(key)};
  last_id_ += 2;
}

void Linker::reserve_variable(const pb::Key& key, std::size_t number) {
  reserved_variables_[key] = number;
  variables_ = std::max(variables_, number + 1);
}

LinkedFragment Linker::link(const pb::Fragment& fragment, const Roots& roots) {
  const std::size_t size = fragment.lines().size();
  LinkedFragment linked;
  linked.first_id = pb::ProofId{last_id_ + 1};
  linked.placement.ids.resize(size);
  linked.last_use.resize(size, unused);
  for (const pb::Line line : roots.checked) {
    if (fragment.is_own(line))
      linked.last_use[fragment.place_of(line)] = static_cast<std::uint32_t>(fragment.place_of(line));
  }
  for (const pb::Line line : roots.lasting) linked.last_use[fragment.place_of(line)] = LinkedFragment::never;

  std::vector<bool> is_written(size, false);
  find_needed(fragment, linked, is_written);
  place_definitions(fragment, linked, is_written);
  place_derivations(fragment, linked, is_written);
  for (const pb::Key& key : roots.retiring) {
    linked.retired.push_back(known_.at(key).id);
    known_.erase(key);
  }
  return linked;
}

void Linker::find_needed(const pb::Fragment& fragment, LinkedFragment& linked, std::vector<bool>& is_written) const {
  using Role = pb::Fragment::Role;
  const auto lines = fragment.lines();
  for (auto place = size32(lines); place-- > 0;) {
    if (linked.last_use[place] == unused) continue;
    const pb::Fragment::LineInfo& line = lines[place];
    if (line.key != pb::Fragment::no_key) {
      if (const auto found = known_.find(fragment.key(line)); found != known_.end()) {
        linked.placement.ids[place] = found->second.id;
        continue;
      }
    } else if (line.role == Role::definition) {
      linked.last_use[place - 1] = place;  // The second half of a definition goes with the first.
      continue;
    }
    if (line.role == Role::imported) throw std::logic_error("a fragment imports a line that none derived");
    is_written[place] = true;
    fragment.for_each_dependency(place, [&](std::size_t cited) {
      std::uint32_t& last_use = linked.last_use[cited];
      if (last_use == unused || last_use < place) last_use = place;
    });
  }
}

/// Definitions come first, because each `red` makes VeriPB index all that was derived since the last one.
void Linker::place_definitions(const pb::Fragment& fragment, LinkedFragment& linked,
                               const std::vector<bool>& is_written) {
  pb::Placement& placement = linked.placement;
  placement.longest_name = fragment.formula().longest_name();
  for (const auto& [place, readable_name] : fragment.definitions()) {
    std::string& name = placement.names.emplace_back();
    if (linked.last_use[place] == unused) continue;
    const pb::Key& key = fragment.key(fragment.lines()[place]);
    if (is_written[place]) {
      const auto reserved = reserved_variables_.find(key);
      known_[key] = {pb::ProofId{last_id_ + 1},
                     reserved != reserved_variables_.end() ? reserved->second : variables_++};
      last_id_ += 2;
      linked.order.insert(linked.order.end(), {place, place + 1});
    }
    const Known& definition = known_.at(key);
    placement.ids[place] = definition.id;
    placement.ids[place + 1] = pb::ProofId{index_of(definition.id) + 1};
    linked.last_use[place] = linked.last_use[place + 1] = LinkedFragment::never;
    name = readable_name.empty() ? pb::short_name(definition.variable) : readable_name;
    placement.longest_name = std::max(placement.longest_name, name.size());
  }
}

void Linker::place_derivations(const pb::Fragment& fragment, LinkedFragment& linked,
                               const std::vector<bool>& is_written) {
  const auto lines = fragment.lines();
  for (std::uint32_t place = 0; place < lines.size(); ++place) {
    const pb::Fragment::LineInfo& line = lines[place];
    if (!is_written[place] || line.role != pb::Fragment::Role::derived) continue;
    last_id_ += line.ids;
    linked.placement.ids[place] = pb::ProofId{last_id_};
    linked.order.push_back(place);
    if (line.key == pb::Fragment::no_key) continue;
    if (linked.last_use[place] != LinkedFragment::never && ++shared_lemmas_ > most_shared_lemmas) continue;
    known_[fragment.key(line)] = {pb::ProofId{last_id_}};
    linked.last_use[place] = LinkedFragment::never;
  }
}

std::string LinkedFragment::text(const pb::Fragment& fragment, bool is_last) const {
  // The lines that die after each line, as linked lists.
  std::vector<std::uint32_t> first_dying(last_use.size(), never), next_dying(last_use.size());
  for (const std::uint32_t place : order) {
    if (last_use[place] != never) next_dying[place] = std::exchange(first_dying[last_use[place]], place);
  }
  std::string text;
  Deletions deletions(first_id);
  for (const std::uint32_t place : order) {
    fragment.write(place, placement, text);
    deletions.note_written(placement.ids[place]);
    for (std::uint32_t dying = first_dying[place]; dying != never; dying = next_dying[dying]) {
      deletions.note_dead(placement.ids[dying]);
    }
    if (deletions.pending() >= deletion_batch) deletions.write(text);
  }
  if (!is_last) {
    deletions.write(text);
    pb::append_deletion(text, retired);
  }
  return text;
}

}  // namespace putlog
