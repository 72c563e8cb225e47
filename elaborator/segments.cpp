#include "elaborator/segments.hpp"

#include <atomic>
#include <deque>

#include "elaborator/boundary.hpp"
#include "elaborator/ending.hpp"
#include "support/runtime/ordered_tasks.hpp"
#include "support/runtime/progress.hpp"

namespace putlog {
namespace {

class SegmentWriter {
 public:
  SegmentWriter(const ChunkContext& context, const SegmentPlan& plan, pb::Line better,
                const std::filesystem::path& base, const ElaborateOptions& options)
      : context_(context),
        plan_(plan),
        better_(better),
        base_(base),
        options_(options),
        boundary_(std::make_shared<const Boundary>(context.encoding, context.definitions)) {}

  std::uint64_t run() {
    const std::pair<SegmentId, SegmentId> wanted = options_.sink != nullptr
                                                       ? options_.sink->wanted(plan_.size())
                                                       : std::pair(SegmentId{1}, id_at<SegmentId>(plan_.size() + 1));
    const std::size_t first = index_of(wanted.first) - 1, count = index_of(wanted.second) - index_of(wanted.first);
    // What is live at a boundary follows from the steps before it, which need not be justified for that.
    for (std::size_t number = 0; number < first && count > 0; ++number) advance(decode(number));

    std::deque<DeductionPool> pools;
    while (pools.size() < std::min(options_.jobs, count)) pools.emplace_back(context_.encoding.variables());
    Progress progress("segments");
    OrderedTasks tasks;
    OrderedTasks::Section advancing;
    std::size_t done = 0;
    tasks.run(count, options_.jobs, [&](std::size_t task, std::size_t thread) {
      std::deque<Chunk> chunks = decode(first + task);
      std::shared_ptr<const Boundary> before, after;
      tasks.in_order(advancing, task, [&] {
        before = boundary_;
        chunks = advance(std::move(chunks));
        after = boundary_;
      });
      write({id_at<SegmentId>(first + task + 1), before->text(), after->text(), {}}, std::move(chunks), *before, *after,
            pools[thread]);
      const std::lock_guard lock(mutex_);
      ++done;
      progress.show(static_cast<double>(done) / static_cast<double>(count), fmt::format("{} of {} done", done, count));
    });
    if (!unjustified_.steps.empty()) throw UnjustifiedStep(std::move(unjustified_.steps), unjustified_.message);
    return bytes_;
  }

 private:
  std::deque<Chunk> decode(std::size_t number) const {
    std::deque<Chunk> chunks;
    for (std::size_t chunk = plan_.first_chunks[number]; chunk < plan_.first_chunks[number + 1]; ++chunk) {
      chunks.emplace_back(context_, plan_.chunks[chunk], plan_.chunks[chunk + 1]);
    }
    return chunks;
  }

  std::deque<Chunk> advance(std::deque<Chunk> chunks) {
    for (Chunk& chunk : chunks) chunk.exchange(live_);
    boundary_ = std::make_shared<const Boundary>(*boundary_, live_);
    return chunks;
  }

  void write(Segment segment, std::deque<Chunk> chunks, const Boundary& before, const Boundary& after,
             DeductionPool& pool) {
    const pb::Formula& formula = context_.encoding.formula();
    const bool is_last = index_of(segment.id) == plan_.size();
    Linker linker(formula);
    linker.share_line(objective_bound_key, pb::ProofId{index_of(better_)});
    before.open(linker);
    after.reserve_variables(linker);

    OutputFile proof(segment.proof = segment_file(base_, segment.id, ".pbp"));
    proof.write(pb::proof_header(formula.row_count() + before.rows()));
    pb::ProofId evidence = pb::ProofId::none;
    for (; !chunks.empty(); chunks.pop_front()) {
      Chunk& chunk = chunks.front();
      chunk.justify(pool);
      if (!note(chunk.unjustified())) continue;
      const LinkedFragment linked = linker.link(chunk.fragment(), chunk.roots());
      proof.write(linked.text(chunk.fragment(), chunks.size() == 1));
      if (chunk.evidence() != pb::Line::none)
        evidence = linked.placement.ids[chunk.fragment().place_of(chunk.evidence())];
    }
    if (!note({})) return;
    using Kind = pb::Conclusion::Kind;
    if (!is_last) proof.write(after.close(before, linker, pool));
    if (is_last && context_.answer.bound) {
      const Ending ending = contradict_bound(context_.encoding, *context_.answer.bound, better_, evidence, linker);
      proof.write(ending.linked.text(ending.fragment, true));
      evidence = ending.evidence;
    }
    proof.write(pb::Conclusion{is_last ? Kind::unsatisfiable : Kind::derivable}.footer(evidence));
    proof.commit();
    bytes_ += proof.size();

    if (options_.keeps_segments && !is_last) write_file(segment_file(base_, segment.id, ".boundary"), segment.after);
    if (options_.sink != nullptr) options_.sink->take(segment);
    if (!options_.keeps_segments) remove(segment.proof);
  }

  /// Whether every step so far is justified. If not, the rest are only gone through, so that one pass finds them all.
  bool note(const Unjustified& found) {
    const std::lock_guard lock(mutex_);
    if (!found.steps.empty() &&
        (unjustified_.steps.empty() || found.steps.front() < std::ranges::min(unjustified_.steps)))
      unjustified_.message = found.message;
    std::ranges::copy(found.steps, std::back_inserter(unjustified_.steps));
    return unjustified_.steps.empty();
  }

  const ChunkContext& context_;
  const SegmentPlan& plan_;
  pb::Line better_;
  const std::filesystem::path& base_;
  const ElaborateOptions& options_;

  LiveSteps live_;
  std::shared_ptr<const Boundary> boundary_;
  std::mutex mutex_;
  Unjustified unjustified_;
  std::atomic<std::uint64_t> bytes_ = 0;
};

}  // namespace

std::uint64_t write_segments(const ChunkContext& context, const SegmentPlan& plan, pb::Line better,
                             const std::filesystem::path& base, const ElaborateOptions& options) {
  return SegmentWriter(context, plan, better, base, options).run();
}

}  // namespace putlog
