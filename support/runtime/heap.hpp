#pragma once

namespace putlog {

/// Has the allocator keep what is freed, and take its memory in huge pages where the system offers them on request.
/// Page faults are otherwise a quarter of an elaboration. It is for a program's start, not for a library.
void prefer_huge_pages();

}  // namespace putlog
