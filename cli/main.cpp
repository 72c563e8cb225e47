#include "cli/run.hpp"
#include "support/leftovers.hpp"
#include "support/runtime/heap.hpp"

int main(int count, char** words) {
  putlog::prefer_huge_pages();
  putlog::leftovers::remove_on_signals();
  return putlog::index_of(putlog::cli::run({words, words + count}));
}
