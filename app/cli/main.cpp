#include "app/cli/run.hpp"
#include "support/leftovers.hpp"
#include "support/program.hpp"
#include "support/runtime/heap.hpp"
#include "support/runtime/progress.hpp"

int main(int count, char** words) {
  putlog::prefer_huge_pages();
  putlog::leftovers::remove_on_signals();
  putlog::Progress::allow();
  return putlog::run_program("putlog", [&] { return putlog::cli::run({words, words + count}); });
}
