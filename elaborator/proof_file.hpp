// Writes the linked fragments of a proof that is one file.
//
// With rows on demand, the numbers of all lines depend on how many rows the whole proof cites. So the fragments are
// held back until the end. A proof too long for that keeps every row of its constraints, which cost little beside it.
#pragma once

#include <deque>

#include "elaborator/linker.hpp"
#include "model/domain.hpp"

namespace putlog {

class ProofFile {
 public:
  /// If it may hold nothing, the header is written at once, and every row is kept.
  ProofFile(OutputFile& file, const pb::Formula& formula, std::size_t most_held_bytes);

  /// Must be asked of each fragment in order. A fragment goes to `hold` if so, and otherwise its text to `write`.
  bool has_room_for(const pb::Fragment& fragment);
  void hold(pb::Fragment fragment, LinkedFragment linked, bool is_last);
  void write(std::string_view text);
  /// Both of those, for a caller that has no other thread.
  void add(pb::Fragment fragment, LinkedFragment linked);

  /// Gives the rows that the formula must have.
  Domain finish(const pb::Conclusion& conclusion, pb::ProofId evidence, std::size_t jobs);

 private:
  struct Held {
    pb::Fragment fragment;
    LinkedFragment linked;
    bool is_last;
  };

  std::vector<Interval> number_cited_rows();
  pb::ProofId renumbered(pb::ProofId id) const;
  void release(std::size_t jobs);

  OutputFile& file_;
  std::size_t rows_, rows_left_out_ = 0;
  std::size_t room_;  // In bytes.
  bool is_holding_ = true;
  std::deque<Held> held_;
  std::vector<pb::ProofId> row_ids_;  // By a row's line, once the rows are chosen.
};

}  // namespace putlog
