#include "support/output_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "support/error.hpp"
#include "support/leftovers.hpp"

namespace putlog {
namespace {

constexpr std::size_t buffer_bytes = 1 << 16;

/// Opens the file, and locks it for as long as it is open. `subject` is what a message calls it.
Descriptor open_locked(const std::filesystem::path& path, const std::filesystem::path& subject) {
  while (true) {
    Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666));
    if (!file.is_open()) throw EnvironmentError("{}: cannot write: {}", subject.string(), std::strerror(errno));
    // Some cluster file systems have no locks.
    if (flock(file.get(), LOCK_EX | LOCK_NB) != 0) {
      if (errno != EWOULDBLOCK) return file;
      throw EnvironmentError("{}: another process is writing it", subject.string());
    }
    // Its last holder may have renamed or removed it just before it let go.
    struct stat held{}, named{};
    if (fstat(file.get(), &held) != 0 || (stat(path.c_str(), &named) == 0 && held.st_ino == named.st_ino)) return file;
  }
}

}  // namespace

OutputFile::OutputFile(std::filesystem::path path) : path_(std::move(path)) {
  struct stat status{};
  if (stat(path_.c_str(), &status) == 0 && !S_ISREG(status.st_mode)) {
    file_ = Descriptor(open(path_.c_str(), O_WRONLY | O_CLOEXEC));
    if (!file_.is_open()) fail();
    return;
  }
  // Renaming onto a link would replace the link, not the file that the user means.
  std::error_code ignored;
  if (is_symlink(path_, ignored) && exists(path_, ignored)) path_ = canonical(path_);

  const std::filesystem::path partial = with_suffix(path_, ".partial");
  file_ = open_locked(partial, path_);
  if (ftruncate(file_.get(), 0) != 0) fail();
  partial_ = partial;
  leftovers::add(partial_, leftovers::Kind::partial_file);
}

OutputFile::~OutputFile() {
  if (partial_.empty()) return;
  unlink(partial_.c_str());
  leftovers::forget(partial_);
}

void OutputFile::write(std::string_view bytes) {
  size_ += bytes.size();
  if (buffer_.size() + bytes.size() > buffer_bytes) flush();
  if (bytes.size() > buffer_bytes) {
    write_through(bytes);
  } else {
    buffer_ += bytes;
  }
}

void OutputFile::flush() {
  write_through(buffer_);
  buffer_.clear();
}

void OutputFile::commit() {
  flush();
  // Closing a copy reports delayed write errors, while the lock is held until the rename is done.
  if (!Descriptor(dup(file_.get())).close()) fail();
  if (!partial_.empty() && rename(partial_.c_str(), path_.c_str()) != 0) fail();
  leftovers::forget(partial_);
  partial_.clear();
  file_.close();
}

void OutputFile::write_through(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(file_.get(), bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail();
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
}

void OutputFile::fail() const { throw EnvironmentError("{}: cannot write: {}", path_.string(), std::strerror(errno)); }

BaseLock::BaseLock(const std::filesystem::path& base)
    : path_(with_suffix(base, ".lock")), file_(open_locked(path_, base)) {
  if (std::error_code ignored; is_empty(path_, ignored)) leftovers::add(path_, leftovers::Kind::scratch);
}

BaseLock::~BaseLock() {
  leftovers::forget(path_);
  // A file of this name that holds something is not ours.
  if (std::error_code ignored; is_empty(path_, ignored)) unlink(path_.c_str());
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

std::filesystem::path with_suffix(std::filesystem::path base, std::string_view suffix) {
  base += suffix;
  return base;
}

ScratchFolder::ScratchFolder() {
  const char* const parent = std::getenv("TMPDIR");
  std::string pattern = fmt::format("{}/putlog-XXXXXX", parent != nullptr && *parent != 0 ? parent : "/tmp");
  if (mkdtemp(pattern.data()) == nullptr) {
    throw EnvironmentError("{}: cannot make a scratch folder: {}; set TMPDIR", pattern, std::strerror(errno));
  }
  path_ = std::filesystem::absolute(pattern);
  leftovers::add(path_, leftovers::Kind::scratch);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  remove_all(path_, ignored);
  leftovers::forget(path_);
}

}  // namespace putlog
