// The rule by which strategies share a thread.
#include "solver/strategies/gains.hpp"

#include <gtest/gtest.h>

namespace putlog::testing {
namespace {

using solver::Gains;
using solver::OwnBound;

constexpr std::uint64_t trial_work = 1000;

Gains after_fruitless_work(std::uint64_t work, double nogood_merit = 0) {
  Gains gains(trial_work);
  gains.add_turn(work, nogood_merit, false);
  return gains;
}

TEST(Gains, AShareFallsWithoutSolutionsAndReturnsWithOne) {
  const double fresh = Gains(trial_work).share(0, {}, {});
  Gains gains = after_fruitless_work(1'000'000);
  EXPECT_GT(gains.share(0, {}, {}), 0);
  EXPECT_LT(gains.share(0, {}, {}), fresh / 10);
  gains.add_turn(1, 0, true);
  EXPECT_EQ(gains.share(0, {}, {}), fresh);
}

TEST(Gains, NogoodsCountByTheirRate) {
  const Gains fast = after_fruitless_work(1'000'000, 300), slow = after_fruitless_work(3'000'000, 300);
  const double all = fast.merit_per_work() + slow.merit_per_work();
  EXPECT_GT(fast.share(all, {}, {}), 2 * slow.share(all, {}, {}));
}

TEST(Gains, ABoundCountsByTheGapThatItCloses) {
  const Gains gains = after_fruitless_work(1'000'000);
  const auto share_with = [&](double start, double reached) { return gains.share(0, OwnBound{start, reached}, 100); };
  EXPECT_EQ(share_with(50, 50), gains.share(0, {}, 100));
  EXPECT_GT(share_with(0, 90), 4 * share_with(0, 45));
  EXPECT_LT(share_with(-1'000'000, 0), share_with(0, 60));
}

}  // namespace
}  // namespace putlog::testing
