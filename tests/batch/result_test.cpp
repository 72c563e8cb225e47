#include "app/batch/result.hpp"

#include <gtest/gtest.h>

namespace putlog::testing {
namespace {

TEST(BatchResult, AFloatInPlaceOfAnIntegerIsDamage) {
  EXPECT_EQ(batch::Result::from_json(R"({"verdict": "verified", "bytes": {"opb": 7}})", {}).value().opb_bytes, 7U);
  EXPECT_FALSE(batch::Result::from_json(R"({"verdict": "verified", "bytes": {"opb": -1e19}})", {}));
}

}  // namespace
}  // namespace putlog::testing
