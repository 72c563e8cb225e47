#include "support/runtime/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

#include "support/process.hpp"

namespace putlog {

void prefer_huge_pages() {
#ifdef __GLIBC__
  constexpr int reserved_bytes = 256 << 20, largest_kept_block = 32 << 20, usual_padding = 128 << 10;
  constexpr std::uintptr_t huge_page = 2 << 20;
  // The reserve costs only addresses, but these limits count them.
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return;
  }
  mallopt(M_MMAP_THRESHOLD, largest_kept_block);
  mallopt(M_TRIM_THRESHOLD, 2 * reserved_bytes);
  // A few threads gain more from sharing these pages than they lose to the allocator's lock.
  if (available_cores() <= 4) mallopt(M_ARENA_MAX, 1);

  char* const start = static_cast<char*>(sbrk(0));
  mallopt(M_TOP_PAD, reserved_bytes);
  void* volatile grows_the_heap = std::malloc(huge_page);
  std::free(grows_the_heap);
  mallopt(M_TOP_PAD, usual_padding);
  char* const first_page = start + -reinterpret_cast<std::uintptr_t>(start) % huge_page;
  if (char* const end = static_cast<char*>(sbrk(0)); first_page < end) {
    madvise(first_page, static_cast<std::size_t>(end - first_page), MADV_HUGEPAGE);
  }
#endif
}

}  // namespace putlog
