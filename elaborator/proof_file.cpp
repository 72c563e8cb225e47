#include "elaborator/proof_file.hpp"

#include "support/runtime/ordered_tasks.hpp"

namespace putlog {

ProofFile::ProofFile(OutputFile& file, const pb::Formula& formula, std::size_t most_held_bytes)
    : file_(file), rows_(formula.row_count()), room_(most_held_bytes) {
  if (room_ == 0) release(1);
}

bool ProofFile::has_room_for(const pb::Fragment& fragment) {
  room_ -= std::min(room_, fragment.bytes());
  return room_ > 0;
}

void ProofFile::hold(pb::Fragment fragment, LinkedFragment linked, bool is_last) {
  held_.push_back({std::move(fragment), std::move(linked), is_last});
}

void ProofFile::write(std::string_view text) {
  if (is_holding_) release(1);
  file_.write(text);
}

void ProofFile::add(pb::Fragment fragment, LinkedFragment linked) {
  if (!has_room_for(fragment)) return write(linked.text(fragment, true));
  hold(std::move(fragment), std::move(linked), true);
}

Domain ProofFile::finish(const pb::Conclusion& conclusion, pb::ProofId evidence, std::size_t jobs) {
  Domain rows(1, static_cast<Value>(rows_));
  if (is_holding_) {
    rows = Domain(number_cited_rows());
    evidence = renumbered(evidence);
    for (auto& [fragment, linked, is_last] : held_) {
      linked.placement.row_ids = row_ids_;
      linked.first_id = renumbered(linked.first_id);
      for (pb::ProofId& id : linked.placement.ids) id = renumbered(id);
      for (pb::ProofId& id : linked.retired) id = renumbered(id);
    }
    release(jobs);
  }
  file_.write(conclusion.footer(evidence));
  return rows;
}

std::vector<Interval> ProofFile::number_cited_rows() {
  std::vector<bool> is_cited(rows_ + 1, false);
  for (const auto& [fragment, linked, is_last] : held_) {
    for (const std::uint32_t place : linked.order)
      fragment.for_each_row(place, [&](pb::Line row) { is_cited[index_of(row)] = true; });
    // A row may also be imported.
    for (const pb::ProofId id : linked.placement.ids) {
      if (index_of(id) <= rows_) is_cited[index_of(id)] = true;
    }
  }
  std::vector<Interval> cited;
  row_ids_.resize(rows_ + 1);
  for (std::size_t row = 1; row <= rows_; ++row) {
    if (!is_cited[row]) continue;
    cited.push_back({static_cast<Value>(row), static_cast<Value>(row)});
    row_ids_[row] = pb::ProofId{cited.size()};
  }
  rows_left_out_ = rows_ - cited.size();
  return cited;
}

pb::ProofId ProofFile::renumbered(pb::ProofId id) const {
  return index_of(id) <= rows_ ? row_ids_[index_of(id)] : pb::ProofId{index_of(id) - rows_left_out_};
}

void ProofFile::release(std::size_t jobs) {
  is_holding_ = false;
  file_.write(pb::proof_header(rows_ - rows_left_out_));
  OrderedTasks tasks;
  OrderedTasks::Section writing;
  tasks.run(held_.size(), jobs, [&](std::size_t task, std::size_t /*thread*/) {
    const Held held = std::move(held_[task]);
    const std::string text = held.linked.text(held.fragment, held.is_last);
    tasks.in_order(writing, task, [&] { file_.write(text); });
  });
  held_.clear();
}

}  // namespace putlog
