#include "encoders/families.hpp"

namespace putlog {

/// Only a 0-1 program has this family, and its rows are in the user's file. An empty one keeps the place for its
/// number.
Layout encode(const LargeSum& /*large*/, Encoder& encoder) {
  encoder.add({.at_least = 0});
  return {};
}

}  // namespace putlog
