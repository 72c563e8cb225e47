#include "checker/chain.hpp"

#include <algorithm>
#include <deque>
#include <future>

#include "pb/conclusion.hpp"
#include "support/error.hpp"
#include "support/input_file.hpp"
#include "support/sha256.hpp"

namespace putlog {
namespace {

constexpr std::string_view contradiction = "contradiction";

std::string kept_text(const std::filesystem::path& file) {
  if (!exists(file)) throw NotCertified("{}: this part of the certificate is missing", file.string());
  return std::string(InputFile(file).bytes());
}

}  // namespace

std::filesystem::path segment_file(const std::filesystem::path& base, SegmentId id, std::string_view suffix) {
  return with_suffix(base, fmt::format(".{:04}{}", index_of(id), suffix));
}

Chain::Chain(std::filesystem::path formula, std::size_t segments, std::filesystem::path veripb)
    : formula_(std::move(formula)),
      formula_digest_(sha256(InputFile(formula_).bytes())),
      segments_(segments),
      veripb_(std::move(veripb)) {}

Link Chain::verify(const Segment& segment, const OnWait& on_wait) const {
  using Kind = pb::Conclusion::Kind;
  const bool is_last = index_of(segment.id) == segments_;
  const pb::Conclusion conclusion{is_last ? Kind::unsatisfiable : Kind::derivable};
  if (!exists(segment.proof)) throw NotCertified("{}: this part of the certificate is missing", segment.proof.string());
  // VeriPB gives the same verdict on a proof whose output is implicit, and then ignores the file.
  if (!is_last && !InputFile(segment.proof).bytes().ends_with('\n' + conclusion.footer(pb::ProofId::none))) {
    throw NotCertified("{}: the segment does not end in the next one's formula", segment.proof.string());
  }
  const ScratchFolder scratch;
  const auto with_boundary = [&](std::string_view name, std::string_view boundary) {
    // An objective has a colon, and VeriPB drops the rest of a formula at a line that is not UTF-8.
    if (std::ranges::any_of(boundary, [](unsigned char c) { return c == ':' || c > '~' || (c < ' ' && c != '\n'); })) {
      throw NotCertified("{}: a boundary of this segment holds more than rows", segment.proof.string());
    }
    OutputFile file(scratch / name);
    file.write(InputFile(formula_).bytes());
    file.write(boundary);
    file.commit();
    return file.path();
  };
  const Check check{with_boundary("before.opb", segment.before), segment.proof, conclusion.verdict(),
                    is_last ? "" : with_boundary("after.opb", segment.after), Deletion::unchecked};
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
