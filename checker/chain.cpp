#include "checker/chain.hpp"

#include <algorithm>
#include <deque>
#include <future>

#include "encoders/pb/conclusion.hpp"
#include "support/error.hpp"
#include "support/input_file.hpp"
#include "support/sha256.hpp"

namespace putlog {
namespace {

constexpr std::string_view contradiction = "contradiction";

std::string kept_text(const std::filesystem::path& file) {
  return std::string(InputFile(gate::existing_part(file)).bytes());
}

}  // namespace

std::filesystem::path segment_file(const std::filesystem::path& base, SegmentId id, std::string_view suffix) {
  return with_suffix(base, fmt::format(".{:04}{}", index_of(id), suffix));
}

Chain::Chain(std::filesystem::path formula, std::size_t rows, std::size_t segments, std::filesystem::path veripb)
    : formula_(std::move(formula)),
      formula_digest_(sha256(InputFile(formula_).bytes())),
      rows_(rows),
      segments_(segments),
      veripb_(std::move(veripb)) {}

Link Chain::verify(const Segment& segment, const OnWait& on_wait) const {
  using Kind = pb::Conclusion::Kind;
  const bool is_last = index_of(segment.id) == segments_;
  const pb::Conclusion conclusion{is_last ? Kind::unsatisfiable : Kind::derivable};
  const ScratchFolder scratch;
  // Gives the number of rows.
  const auto write_with = [&](std::string_view boundary, std::string_view side) {
    const gate::BoundaryRows rows =
        gate::rewrite_boundary(boundary, fmt::format("the boundary {} {}", side, segment.proof.string()));
    OutputFile file(scratch / side);
    file.write(InputFile(formula_).bytes());
    file.write(rows.text);
    file.commit();
    return rows_ + rows.count;
  };
  const gate::Demand demand{gate::Purpose::segment, conclusion, write_with(segment.before, "before")};
  if (!is_last) write_with(segment.after, "after");
  const Check check{scratch / "before", {segment.proof, scratch / "proof", demand}, is_last ? "" : scratch / "after"};
  run_veripb(veripb_, {&check, 1}, on_wait);
  return {segment.id, formula_digest_, sha256(segment.before),
          is_last ? std::string(contradiction) : sha256(segment.after)};
}

void Chain::add(Link link) { links_.insert_or_assign(link.id, std::move(link)); }

void Chain::verify_kept(const std::filesystem::path& base, std::size_t jobs) {
  std::deque<std::future<Link>> running;
  std::string boundary;
  for (std::size_t number = 1; number <= segments_ || !running.empty();) {
    if (number > segments_ || running.size() == jobs) {
      add(running.front().get());
      running.pop_front();
      continue;
    }
    const auto id = id_at<SegmentId>(number++);
    Segment segment{id, boundary, number > segments_ ? "" : kept_text(segment_file(base, id, ".boundary")),
                    segment_file(base, id, ".pbp")};
    boundary = segment.after;
    running.push_back(std::async(std::launch::async, [this, own = std::move(segment)] { return verify(own); }));
  }
}

void Chain::require_whole() const {
  std::string boundary = sha256("");
  for (std::size_t number = 1; number <= segments_; ++number) {
    const auto found = links_.find(id_at<SegmentId>(number));
    if (found == links_.end()) throw NotCertified("segment {} of {} has not been checked", number, segments_);
    const Link& link = found->second;
    if (link.formula != formula_digest_) throw NotCertified("segment {} was checked against another formula", number);
    if (link.before != boundary)
      throw NotCertified("the boundary before segment {} differs between its two sides", number);
    boundary = link.after;
  }
  if (boundary != contradiction) throw NotCertified("the last segment does not end in a contradiction");
}

}  // namespace putlog
