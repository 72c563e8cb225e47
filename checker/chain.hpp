// A long proof is cut into segments, which VeriPB checks apart. Each starts from the same formula plus a *boundary*,
// the constraints that earlier segments left, and shows: if that has a solution, so has the formula plus the next
// boundary. The first boundary is empty, and the last segment ends in a contradiction, so the formula has no solution.
//
// The formula has no objective, since a segment could then bound it unseen, with `soli`.
#pragma once

#include <map>

#include "checker/veripb.hpp"

namespace putlog {

/// Counted from 1.
enum class SegmentId : std::uint32_t {};

struct Segment {
  SegmentId id;
  std::string before, after;  // The boundaries, as rows of OPB.
  std::filesystem::path proof;
};

/// Where a kept segment's files are. `.boundary` is the one after it.
std::filesystem::path segment_file(const std::filesystem::path& base, SegmentId id, std::string_view suffix);

/// What VeriPB has confirmed of one segment, with each text as its SHA-256.
struct Link {
  SegmentId id;
  std::string formula, before;
  std::string after;  // Or `contradiction`.
};

class Chain {
 public:
  Chain(std::filesystem::path formula, std::size_t rows, std::size_t segments, std::filesystem::path veripb);

  /// Runs VeriPB, and may be called from several threads.
  Link verify(const Segment& segment, const OnWait& on_wait = {}) const;
  void add(Link link);
  /// Verifies and adds the segments that are kept under `base`, so many at a time.
  void verify_kept(const std::filesystem::path& base, std::size_t jobs);
  /// Throws NotCertified unless the links lead from the formula alone to a contradiction.
  void require_whole() const;

 private:
  std::filesystem::path formula_;
  std::string formula_digest_;
  std::size_t rows_, segments_;
  std::filesystem::path veripb_;
  std::map<SegmentId, Link> links_;
};

}  // namespace putlog
