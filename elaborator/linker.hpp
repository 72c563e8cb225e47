// Joins fragments into one proof: drops the lines that nothing needs or that an earlier fragment derived, numbers the
// rest, and deletes each after its last use.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "justifiers/proof/fragment.hpp"

namespace putlog {

/// A fragment with its place in the proof. Writing it needs nothing else, so it can happen in parallel.
struct LinkedFragment {
  static constexpr std::uint32_t never = UINT32_MAX;

  pb::Placement placement;
  std::vector<std::uint32_t> order;     // The lines to write.
  std::vector<std::uint32_t> last_use;  // For each line, the line after which it can go.
  pb::ProofId first_id{};
  std::vector<pb::ProofId> retired;  // Of earlier fragments, which go at the end.

  /// After the last fragment the checker exits, so what is still to delete there is left.
  std::string text(const pb::Fragment& fragment, bool is_last) const;
};

class Linker {
 public:
  explicit Linker(const pb::Formula& formula);

  /// Numbers a constraint that is written outside any fragment, which can then import it.
  void add_external(const pb::Key& key);
  /// The same for the two lines of a definition. Its variable must have been reserved.
  void add_external_definition(const pb::Key& key);
  /// Lets fragments import a line that has its number already.
  void share_line(const pb::Key& key, pb::ProofId id) { known_[key] = {id}; }
  /// Whenever this is defined, its variable has this number, which no other gets.
  void reserve_variable(const pb::Key& key, std::size_t number);
  /// Of a line that lasts, or of the first line of a definition.
  pb::ProofId id_of(const pb::Key& key) const { return known_.at(key).id; }

  struct Roots {
    std::vector<pb::Line> checked;  // Written even if nothing cites them.
    std::vector<pb::Line> lasting;  // Also never deleted here. Later fragments can import those with keys.
    std::vector<pb::Key> retiring;  // Lasting lines of earlier fragments that no later one needs.
  };

  /// Fragments must come in the order of the proof.
  LinkedFragment link(const pb::Fragment& fragment, const Roots& roots);

 private:
  struct Known {
    pb::ProofId id;
    std::size_t variable = 0;  // For a definition.
  };

  void find_needed(const pb::Fragment& fragment, LinkedFragment& linked, std::vector<bool>& is_written) const;
  void place_definitions(const pb::Fragment& fragment, LinkedFragment& linked, const std::vector<bool>& is_written);
  void place_derivations(const pb::Fragment& fragment, LinkedFragment& linked, const std::vector<bool>& is_written);

  HashMap<pb::Key, Known> known_;
  HashMap<pb::Key, std::size_t> reserved_variables_;
  std::uint64_t last_id_;
  std::size_t variables_;
  std::size_t shared_lemmas_ = 0;
};

}  // namespace putlog
