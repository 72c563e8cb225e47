#pragma once

#include <mutex>

#include "checker/check.hpp"
#include "elaborator/elaborate.hpp"
#include "support/stopwatch.hpp"

namespace putlog {

/// Has each segment checked as soon as it is written.
class SegmentChecker : public SegmentSink {
 public:
  SegmentChecker(Subject subject, std::filesystem::path base, std::filesystem::path veripb)
      : subject_(std::move(subject)), base_(std::move(base)), veripb_(std::move(veripb)) {}

  void begin(const Claim& claim) override {
    checking_.emplace(subject_, claim, base_, veripb_);
    links_.clear();
  }

  void take(const Segment& segment) override {
    const Stopwatch stopwatch;
    Link link = checking_->chain().verify(segment);
    const std::lock_guard lock(mutex_);
    checking_->chain().add(links_.emplace_back(std::move(link)));
    thread_seconds_ += stopwatch.seconds();
  }

  Checking& checking() { return *checking_; }
  const std::vector<Link>& links() const { return links_; }
  double thread_seconds() const { return thread_seconds_; }

 private:
  Subject subject_;
  std::filesystem::path base_, veripb_;
  std::optional<Checking> checking_;
  std::mutex mutex_;
  std::vector<Link> links_;
  double thread_seconds_ = 0;
};

}  // namespace putlog
