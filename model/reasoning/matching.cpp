#include "model/reasoning/matching.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "support/ids.hpp"

namespace putlog {

void Matching::reset(std::span<const std::int64_t> capacities) {
  reset(capacities.size(), 0);
  std::ranges::copy(capacities, spare_.begin());
}

void Matching::reset(std::size_t right_vertices, std::int64_t capacity) {
  starts_.assign(1, 0);
  edges_.clear();
  spare_.assign(right_vertices, capacity);
}

Matching::Vertex Matching::add_left() {
  starts_.push_back(starts_.back());
  return size32(starts_) - 2;
}

bool Matching::match_all() {
  partners_.assign(left_count(), nobody);
  users_.resize(spare_.size());
  for (std::vector<Vertex>& users : users_) users.clear();
  reached_.clear();
  reached_from_.assign(spare_.size(), nobody);
  order_.resize(left_count());
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::sort(order_, {}, [&](Vertex left) { return std::pair(neighbours(left).size(), left); });
  return std::ranges::all_of(order_, [&](Vertex left) { return augment(left); });
}

/// Searches breadth first for a right vertex with room, and shifts the matching along the path to it.
bool Matching::augment(Vertex left) {
  for (const Vertex right : reached_) reached_from_[right] = nobody;
  reached_.clear();
  queue_.assign(1, left);
  for (std::size_t head = 0; head < queue_.size(); ++head) {
    for (Vertex right : neighbours(queue_[head])) {
      if (reached_from_[right] != nobody) continue;
      reached_from_[right] = queue_[head];
      reached_.push_back(right);
      if (spare_[right] <= 0) {
        queue_.insert(queue_.end(), users_[right].begin(), users_[right].end());
        continue;
      }
      for (--spare_[right]; right != nobody;) {
        const Vertex mover = reached_from_[right];
        users_[right].push_back(mover);
        right = std::exchange(partners_[mover], right);
        if (right != nobody) std::erase(users_[right], mover);
      }
      return true;
    }
  }
  return false;
}

/// An arc says that a user of one right vertex could move to another. A last vertex stands for spare capacity.
void Matching::find_alternatives() {
  const Vertex sink = size32(spare_);
  moves_.resize(sink + 1);
  moves_[sink].clear();
  for (Vertex right = 0; right < sink; ++right) {
    std::vector<Vertex>& moves = moves_[right];
    moves.clear();
    for (const Vertex user : users_[right]) moves.insert(moves.end(), neighbours(user).begin(), neighbours(user).end());
    if (spare_[right] > 0) moves.push_back(sink);
    if (!users_[right].empty()) moves_[sink].push_back(right);
  }
  components_ = strong_components(moves_);
}

// Tarjan's algorithm, with a stack of its own.
std::vector<std::uint32_t> strong_components(const std::vector<std::vector<std::uint32_t>>& successors) {
  constexpr std::uint32_t unknown = UINT32_MAX;
  struct Visit {
    std::uint32_t vertex, number, next_edge;
  };
  std::vector<std::uint32_t> components(successors.size(), unknown), lowest(successors.size(), unknown), open;
  std::vector<Visit> path;
  std::uint32_t visited = 0;
  const auto enter = [&](std::uint32_t vertex) {
    path.push_back({vertex, lowest[vertex] = visited++, 0});
    open.push_back(vertex);
  };
  for (std::uint32_t start = 0; start < successors.size(); ++start) {
    if (lowest[start] == unknown) enter(start);
    while (!path.empty()) {
      auto& [vertex, number, next_edge] = path.back();
      if (next_edge == successors[vertex].size()) {
        for (; lowest[vertex] == number && components[vertex] == unknown; open.pop_back())
          components[open.back()] = number;
        path.pop_back();
      } else if (const std::uint32_t target = successors[vertex][next_edge]; lowest[target] == unknown) {
        enter(target);
      } else {
        if (components[target] == unknown) lowest[vertex] = std::min(lowest[vertex], lowest[target]);
        ++next_edge;
      }
    }
  }
  return components;
}

}  // namespace putlog
