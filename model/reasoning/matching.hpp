// Bipartite matching in which each left vertex needs one partner and each right vertex has a capacity.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace putlog {

class Matching {
 public:
  using Vertex = std::uint32_t;

  /// Starts a graph with these right vertices and no left ones.
  void reset(std::span<const std::int64_t> capacities);
  void reset(std::size_t right_vertices, std::int64_t capacity);
  /// Adds a left vertex, which the calls of `add_edge` that follow are about.
  Vertex add_left();
  void add_edge(Vertex right) {
    edges_.push_back(right);
    ++starts_.back();
  }

  std::size_t left_count() const { return starts_.size() - 1; }
  std::span<const Vertex> neighbours(Vertex left) const {
    return {edges_.data() + starts_[left], edges_.data() + starts_[left + 1]};
  }

  /// Matches every left vertex, those with few neighbours first. If that fails, the two sets below say why.
  bool match_all();
  /// Left vertices that outnumber the capacity of all their neighbours: a Hall violator.
  std::span<const Vertex> crowded() const { return queue_; }
  std::span<const Vertex> full() const { return reached_; }

  /// After `match_all`, finds which other choices a complete matching could make.
  void find_alternatives();
  bool is_usable(Vertex left, Vertex right) const { return components_[partners_[left]] == components_[right]; }
  /// Whether some complete matching leaves the right vertex below its capacity.
  bool can_spare(Vertex right) const { return spare_[right] > 0 || components_[right] == components_.back(); }

 private:
  static constexpr Vertex nobody = UINT32_MAX;

  bool augment(Vertex left);

  std::vector<Vertex> starts_{0}, edges_;
  std::vector<std::int64_t> spare_;
  std::vector<Vertex> partners_;
  std::vector<std::vector<Vertex>> users_;
  std::vector<Vertex> order_, queue_, reached_, reached_from_;
  std::vector<std::vector<Vertex>> moves_;
  std::vector<std::uint32_t> components_;
};

/// The strongly connected component of each vertex.
std::vector<std::uint32_t> strong_components(const std::vector<std::vector<std::uint32_t>>& successors);

}  // namespace putlog
