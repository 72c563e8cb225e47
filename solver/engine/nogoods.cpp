#include "solver/engine/nogoods.hpp"

#include <cstring>
#include <memory>

#include "support/sort.hpp"

namespace putlog::solver {
namespace {

constexpr std::uint32_t id_mask = (1U << 31) - 1;

}  // namespace

NogoodId Nogoods::add(std::span<const Literal> literals, Header header) {
  if (arena_.size() + header_words + literals.size() > id_mask) throw std::bad_alloc();
  const NogoodId id = end();
  arena_.resize(arena_.size() + header_words);
  arena_.insert(arena_.end(), literals.begin(), literals.end());
  header.size = size32(literals);
  std::construct_at(&this->header(id), header);
  if (header.glue > 0) {
    ++learned_;
    first_learned_ = std::min(first_learned_, id);
  } else {
    for (const Literal literal : literals) store_.pin(literal);
  }
  watches_.resize(store_.literal_count());
  watch(id);
  return id;
}

void Nogoods::fail_with(std::span<Literal> literals, Header header) {
  std::ranges::sort(literals, std::greater(), [&](Literal literal) { return store_.premise(literal).position; });
  std::ignore = store_.fail({Cause::Kind::nogood, index_of(add(literals, header))});
}

void Nogoods::watch(NogoodId id) {
  const std::span<const Literal> own = literals(id);
  if (own.size() < 2) return;
  watches_[own[0]].push_back({index_of(id) & id_mask, own.size() == 2, own[1]});
  watches_[own[1]].push_back({index_of(id) & id_mask, own.size() == 2, own[0]});
}

bool Nogoods::propagate() {
  while (const std::optional<Literal> literal = store_.next_true_literal()) {
    if (watches_.has(*literal) && !visit(*literal)) return false;
  }
  return true;
}

bool Nogoods::visit(Literal literal) {
  std::vector<Watch>& watches = watches_[literal];
  auto kept = watches.begin(), next = watches.begin();
  const auto end = watches.end();
  bool consistent = true;
  while (next != end && consistent) {
    const Watch watch = *kept++ = *next++;
    if (store_.is_false(watch.blocker)) continue;
    const NogoodId id{watch.nogood};
    if (watch.is_binary) {
      consistent = refute(id, watch.blocker);
      continue;
    }
    ++visits_;
    const std::span<Literal> own = literals(id);
    const Literal other{index_of(own[0]) ^ index_of(own[1]) ^ index_of(literal)};
    kept[-1].blocker = other;
    if (store_.is_false(other)) continue;

    // The search goes round from where it last ended (Gent, 2013).
    const auto resume = own.begin() + header(id).resume;
    auto open = resume;
    while (open != own.end() && store_.is_true(*open)) ++open;
    if (open == own.end()) {
      for (open = own.begin() + 2; open != resume && store_.is_true(*open);) ++open;
      if (open == resume) {
        consistent = refute(id, other);
        continue;
      }
    }
    header(id).resume = static_cast<std::uint32_t>(open - own.begin());
    if (store_.is_false(*open)) {
      kept[-1].blocker = *open;
    } else {
      own[0] = other;
      own[1] = std::exchange(*open, literal);
      watches_[own[1]].push_back(*--kept);
    }
  }
  watches.erase(kept, next);
  return consistent;
}

std::vector<NogoodId> Nogoods::least_useful(std::uint32_t now, const HashMap<NogoodId, NogoodId>& in_use) {
  const Position root_end = store_.end_of(Level::root);
  const auto is_false_at_root = [&](Literal literal) {
    return store_.is_false(literal) && store_.premise(~literal).position < root_end;
  };
  std::vector<NogoodId> doomed;
  std::vector<std::pair<std::uint64_t, NogoodId>> candidates;
  for (NogoodId id = first_learned_; index_of(id) < arena_.size(); id = after(id)) {
    const Header& each = header(id);
    if (each.glue == 0 || in_use.contains(id)) continue;
    if (std::ranges::any_of(literals(id), is_false_at_root)) {
      doomed.push_back(id);
    } else if (each.size > 2) {
      candidates.emplace_back(std::uint64_t{each.glue} * each.glue * (now - each.last_used + 1), id);
    }
  }
  const auto middle = candidates.begin() + std::ssize(candidates) / 2;
  std::ranges::nth_element(candidates, middle);
  for (auto each = middle; each != candidates.end(); ++each) doomed.push_back(each->second);
  std::ranges::sort(doomed);
  return doomed;
}

/// Visits only the lists that hold such a watch, since the model's own clauses can number millions.
void Nogoods::unwatch_from(NogoodId first) {
  std::vector<Literal> watched;
  for (NogoodId id = first; index_of(id) < arena_.size(); id = after(id)) {
    if (header(id).size >= 2) watched.insert(watched.end(), {literals(id)[0], literals(id)[1]});
  }
  sort_unique(watched);
  for (const Literal literal : watched) {
    std::erase_if(watches_[literal], [&](const Watch& watch) { return NogoodId{watch.nogood} >= first; });
  }
}

void Nogoods::forget_from(NogoodId first) {
  unwatch_from(first);
  for (NogoodId id = first; id < end(); id = after(id)) learned_ -= header(id).glue > 0 ? 1 : 0;
  arena_.resize(index_of(first));
}

void Nogoods::release_unused_literals() {
  std::vector<bool> is_used(store_.literal_count() / 4, false);
  for (NogoodId id = first_learned_; index_of(id) < arena_.size(); id = after(id)) {
    for (const Literal literal : literals(id)) is_used[index_of(literal) / 4] = true;
  }
  store_.release_literals(is_used);
}

void Nogoods::forget(std::uint32_t now) {
  const auto for_each_cause = [&](const auto& visit) {
    for (std::size_t position = 1; position < index_of(store_.end()); ++position) {
      Cause& cause = store_.cause_at(id_at<Position>(position));
      if (cause.kind == Cause::Kind::nogood && NogoodId{cause.source} >= first_learned_) visit(cause.source);
    }
  };
  HashMap<NogoodId, NogoodId> moved;
  for_each_cause([&](std::uint32_t source) { moved[NogoodId{source}] = {}; });
  const std::vector<NogoodId> doomed = least_useful(now, moved);
  learned_ -= doomed.size();

  unwatch_from(first_learned_);
  NogoodId target = first_learned_;
  auto next_doomed = doomed.begin();
  for (NogoodId id = first_learned_, next{}; index_of(id) < arena_.size(); id = next) {
    next = after(id);
    if (next_doomed != doomed.end() && *next_doomed == id) {
      ++next_doomed;
      continue;
    }
    std::memmove(&arena_[index_of(target)], &arena_[index_of(id)], (index_of(next) - index_of(id)) * sizeof(Literal));
    if (const auto used = moved.find(id); used != moved.end()) used.value() = target;
    watch(target);
    target = after(target);
  }
  arena_.resize(std::min<std::size_t>(arena_.size(), index_of(target)));
  for_each_cause([&](std::uint32_t& source) { source = index_of(moved[NogoodId{source}]); });
}

}  // namespace putlog::solver
