#include "app/jobs/distributed.hpp"

#include <sstream>

#include "app/jobs/segment_checker.hpp"
#include "app/jobs/verified_checker.hpp"
#include "scaffold/writer.hpp"

namespace putlog {
namespace {

class RangeChecker final : public SegmentChecker {
 public:
  RangeChecker(Subject subject, std::filesystem::path base, std::filesystem::path veripb,
               std::optional<SegmentRange> range)
      : SegmentChecker(std::move(subject), std::move(base), std::move(veripb)), range_(range) {}

  std::pair<SegmentId, SegmentId> wanted(std::size_t segments) const override {
    if (!range_) return {SegmentId{1}, SegmentId{1}};
    if (range_->first < SegmentId{1} || range_->first > range_->last || index_of(range_->last) > segments) {
      throw InputError("the proof has the segments 1 to {}, not {} to {}", segments, index_of(range_->first),
                       index_of(range_->last));
    }
    return {range_->first, id_at<SegmentId>(index_of(range_->last) + 1)};
  }

  void take(const Segment& segment) override {
    SegmentChecker::take(segment);
    if (segment.id == range_->first) first_boundary_ = segment.before;
  }

  /// The one before the first segment, which another job leaves.
  const std::string& first_boundary() const { return first_boundary_; }

 private:
  std::optional<SegmentRange> range_;
  std::string first_boundary_;
};

void add_links(const Source& links, Chain& chain) {
  std::istringstream lines(links.text);
  Link link;
  for (std::uint32_t number = 0; lines >> number >> link.formula >> link.before >> link.after; chain.add(link))
    link.id = SegmentId{number};
  if (!lines.eof()) throw InputError("{}: a link is damaged; delete the folder and run again", links.name);
}

}  // namespace

std::string check_segments(const ScaffoldFiles& files, SegmentRange range, const CertifyOptions& options,
                           Observer& observer) {
  const OpenScaffold open = open_scaffold(files, observer);
  const ScratchFolder scratch;
  RangeChecker checker(open.subject, scratch / "run", options.veripb, range);
  ElaborateOptions elaborating = options.elaborating;
  elaborating.writes_formula = false;
  elaborating.keeps_segments = options.verified_checker.has_value();
  elaborating.sink = &checker;
  if (elaborate(open.given->binary(), scratch / "run", elaborating).claim.segments == 0) {
    throw InputError("{}: its proof has no segments at this --segment-size", files.scaffold.string());
  }
  if (options.verified_checker) {
    write_file(segment_file(scratch / "run", id_at<SegmentId>(index_of(range.first) - 1), ".boundary"),
               checker.first_boundary());
    confirm_segments_formally(*options.verified_checker, *open.subject.model, scratch / "run", range.first, range.last,
                              elaborating.jobs);
  }
  std::string text;
  for (const auto& [id, formula, before, after] : checker.links())
    text += fmt::format("{} {} {} {}\n", index_of(id), formula, before, after);
  return text;
}

std::optional<Certification> certify_distributed(const ScaffoldFiles& files, const CertifyOptions& options,
                                                 Distribute distribute, Observer& observer) {
  const std::filesystem::path& base = *options.base;
  const OpenScaffold open = open_scaffold(files, observer);
  if (options.verified_checker) require_covered(*options.verified_checker, *open.subject.model);
  Recovering recovering(*open.given, options.recovering);
  const Scaffold& scaffold = recovering.fill_gaps();
  RangeChecker checker(open.subject, base, options.veripb, std::nullopt);
  ElaborateOptions elaborating = about(open.subject, options.elaborating);
  elaborating.sink = &checker;
  const Elaborated elaborated = elaborate(scaffold, base, elaborating);
  if (elaborated.claim.segments == 0) return certify(open.subject, *open.given, options, observer);

  std::filesystem::path shared = files.scaffold;
  if (&scaffold != &open.given->binary() || !is_regular_file(shared) || !has_extension(shared, ".scaffold")) {
    ScaffoldWriter writer(shared = with_suffix(base, ".whole.scaffold"), scaffold.model(), scaffold.producer());
    scaffold.for_each_step([&](StepId /*id*/, const Step& step) { writer.add(step); });
  }
  const Stopwatch stopwatch;
  const std::optional<Source> links = distribute(absolute(shared), elaborated.claim.segments);
  if (!links) return std::nullopt;
  add_links(*links, checker.checking().chain());
  return Certification{.subject = open.subject,
                       .searched = scaffold.shared_model(),
                       .verdict = checker.checking().verdict(),
                       .recovered = recovering.counts(),
                       .seconds = {.check = stopwatch.seconds()},
                       .scaffold_bytes = open.given->bytes(),
                       .segments = elaborated.claim.segments,
                       .is_formally_verified = options.verified_checker.has_value()};
}

}  // namespace putlog
