#include "support/leftovers.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstring>
#include <mutex>

#include "support/descriptor.hpp"

namespace putlog::leftovers {
namespace {

/// A handler can neither lock nor allocate, so it reads a fixed table, and calls nothing but the system.
struct Slot {
  std::atomic<bool> is_used;
  Kind kind;
  std::array<char, PATH_MAX> path;
};

std::array<Slot, 64> slots;
std::mutex changing_slots;

void remove_tree(int parent, const char* name) {
  if (unlinkat(parent, name, 0) == 0 || errno != EISDIR) return;
  // Other threads run on, and may add a file meanwhile.
  constexpr int most_passes = 100;
  for (int pass = 0; pass < most_passes && unlinkat(parent, name, AT_REMOVEDIR) != 0 && errno == ENOTEMPTY; ++pass) {
    const Descriptor folder(openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
    alignas(dirent64) std::array<char, 4096> entries{};
    const ssize_t size = getdents64(folder.get(), entries.data(), entries.size());
    for (ssize_t at = 0; at < size;) {
      const auto* const entry = reinterpret_cast<const dirent64*>(entries.data() + at);
      if (const std::string_view own = entry->d_name; own != "." && own != "..")
        remove_tree(folder.get(), entry->d_name);
      at += entry->d_reclen;
    }
  }
}

void die_leaving_nothing(int signal) {
  for (const Slot& slot : slots) {
    if (slot.is_used && slot.kind == Kind::partial_file) unlink(slot.path.data());
  }
  die_keeping_partial_files(signal);
}

}  // namespace

void add(const std::filesystem::path& path, Kind kind) {
  const std::lock_guard lock(changing_slots);
  for (Slot& slot : slots) {
    if (slot.is_used || path.native().size() >= slot.path.size()) continue;
    std::memcpy(slot.path.data(), path.c_str(), path.native().size() + 1);
    slot.kind = kind;
    slot.is_used = true;
    return;
  }
}

void forget(const std::filesystem::path& path) {
  const std::lock_guard lock(changing_slots);
  for (Slot& slot : slots) {
    if (slot.is_used && path.native() == slot.path.data()) slot.is_used = false;
  }
}

void remove_on_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action{};
    if (sigaction(signal, nullptr, &action) != 0 || action.sa_handler == SIG_IGN) continue;
    action.sa_handler = signal == SIGHUP ? die_keeping_partial_files : die_leaving_nothing;
    sigaction(signal, &action, nullptr);
  }
}

void die_keeping_partial_files(int signal) {
  for (const Slot& slot : slots) {
    if (slot.is_used && slot.kind == Kind::scratch) remove_tree(AT_FDCWD, slot.path.data());
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace putlog::leftovers
