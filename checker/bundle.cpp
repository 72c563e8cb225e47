#include "checker/bundle.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <set>

#include "checker/fields.hpp"
#include "support/compression.hpp"
#include "support/input_file.hpp"

namespace putlog {
namespace {

class Unpacker {
 public:
  Unpacker(const std::filesystem::path& file, std::filesystem::path folder)
      : file_(file.string()), bytes_(file), folder_(std::move(folder)) {
    if (!archive_) throw std::bad_alloc();
    archive_read_support_format_tar(archive_.get());
    for (const auto support : {archive_read_support_filter_zstd, archive_read_support_filter_gzip,
                               archive_read_support_filter_xz, archive_read_support_filter_bzip2})
      support(archive_.get());
    if (archive_read_open_memory(archive_.get(), bytes_.bytes().data(), bytes_.bytes().size()) != ARCHIVE_OK)
      throw damaged();
  }

  void run() {
    archive_entry* entry = nullptr;
    // A warning is about a name that the locale cannot show. Its bytes are still there.
    for (int result = 0; (result = archive_read_next_header(archive_.get(), &entry)) != ARCHIVE_EOF;) {
      if (result != ARCHIVE_OK && result != ARCHIVE_WARN) throw damaged();
      if (++entries_ > limits::bundle_files)
        throw InputError("{}: it holds more files than the limit of {}", file_, limits::bundle_files);
      const std::filesystem::path name = name_of(entry);
      if (archive_entry_filetype(entry) == AE_IFDIR) continue;
      admit(entry, name);
      write(name);
    }
  }

 private:
  InputError damaged() const {
    const char* const cause = archive_error_string(archive_.get());
    return InputError("{}: this is not a whole bundle ({})", file_, cause != nullptr ? cause : "it is cut short");
  }

  InputError refusal(const std::filesystem::path& name, std::string_view cause) const {
    return InputError("{}: {}: {}", file_, printable(name.native()), cause);
  }

  std::filesystem::path name_of(archive_entry* entry) const {
    const char* const text = archive_entry_pathname(entry);
    const std::filesystem::path name = text != nullptr ? text : "";
    if (name.empty() || name.is_absolute() || std::ranges::count(name, "..") > 0)
      throw refusal(name, "this name leaves the bundle's folder");
    if (!bundle_format::is_short_enough(name)) throw refusal(name, "this name is longer than the limit");
    return name.lexically_normal();
  }

  /// By its header alone, so that nothing is written of a file that is too large.
  void admit(archive_entry* entry, const std::filesystem::path& name) {
    if (archive_entry_filetype(entry) != AE_IFREG || archive_entry_hardlink(entry) != nullptr)
      throw refusal(name, "a bundle holds only plain files, and no links");
    const auto size = static_cast<std::uint64_t>(archive_entry_size(entry));
    if (!bundle_format::is_small_enough(name, size)) throw refusal(name, "this file is longer than the limit of 2 GiB");
    bytes_unpacked_ += std::min(size, limits::bundle_bytes + 1);
    if (bytes_unpacked_ > limits::bundle_bytes)
      throw refusal(name,
                    fmt::format("the bundle unpacks to more than the limit of {} GiB", limits::bundle_bytes >> 30));
    if (archive_entry_sparse_count(entry) > 0)
      throw refusal(name, "a bundle holds only plain files, and none with holes");
    if (size > space(folder_).available)
      throw EnvironmentError("{}: there is no room to unpack it in {}; set TMPDIR", file_, folder_.string());
  }

  void write(const std::filesystem::path& name) {
    std::error_code clash;
    create_directories((folder_ / name).parent_path(), clash);
    // Programs that unpack it would differ on which of two files counts.
    if (clash || !name.has_filename() || exists(folder_ / name)) throw refusal(name, "this name is taken twice");
    std::ofstream file(folder_ / name, std::ios::binary);
    while (const la_ssize_t count = archive_read_data(archive_.get(), buffer_.data(), buffer_.size())) {
      if (count < 0) throw damaged();
      file.write(buffer_.data(), count);
    }
    file.close();
    if (!file) throw EnvironmentError("{}: cannot unpack it in {}; set TMPDIR", file_, folder_.string());
  }

  std::string file_;
  InputFile bytes_;
  std::filesystem::path folder_;
  std::unique_ptr<archive, decltype(&archive_read_free)> archive_{archive_read_new(), archive_read_free};
  std::array<char, 1 << 16> buffer_{};
  std::uint64_t entries_ = 0, bytes_unpacked_ = 0;
};

}  // namespace

bool bundle_format::is_short_enough(const std::filesystem::path& name) {
  constexpr std::size_t longest_name = 1024, longest_part = 240;
  const auto is_long = [](const std::filesystem::path& part) { return part.native().size() > longest_part; };
  return name.native().size() <= longest_name && std::ranges::none_of(name, is_long);
}

bool bundle_format::is_small_enough(const std::filesystem::path& name, std::uint64_t bytes) {
  return bytes <= limits::text_bytes || name.extension() == ".pbp" || name.extension() == ".assignments";
}

bool is_bundle(const std::filesystem::path& path) {
  std::error_code ignored;
  if (exists(with_suffix(path, ".claim"), ignored) && !is_regular_file(path, ignored)) return false;
  if (has_extension(path, ".putlog")) return true;
  return !exists(with_suffix(path, ".claim"), ignored) && is_regular_file(path, ignored) &&
         is_compressed(InputFile(path).bytes());
}

Bundle::Bundle(const std::filesystem::path& file) : file_(file) {
  Unpacker(file, folder()).run();
  const std::filesystem::path manifest = folder() / bundle_format::manifest;
  const std::string name = in_users_names(manifest);
  if (!is_regular_file(manifest)) throw InputError("{}: this part of the bundle is missing", name);
  Fields fields({name, decode_text(InputFile(manifest).bytes(), name)});
  if (fields.count("putlog bundle") != bundle_format::version)
    throw InputError("{}: the bundle has a newer format; upgrade putlog", file_.string());
  // The lines after this one are for people.
  model_name_ = printable(fields.text("model"));
}

std::vector<std::string> Bundle::further_bases() const {
  std::set<std::string> bases;
  for (const std::filesystem::path& file : std::filesystem::directory_iterator(folder())) {
    if (file.extension() == ".claim" && file.stem() != bundle_format::main_base) bases.insert(file.stem());
  }
  return {bases.begin(), bases.end()};
}

std::vector<Source> Bundle::sources() const {
  std::vector<Source> sources;
  std::error_code none;
  for (const std::filesystem::path& file :
       std::filesystem::recursive_directory_iterator(folder() / bundle_format::sources, none)) {
    if (is_regular_file(file)) sources.push_back({in_users_names(file), std::string(InputFile(file).bytes())});
  }
  return sources;
}

std::string Bundle::in_users_names(std::string message) const {
  return replaced(std::move(message), folder().native() + '/', file_.string() + ": ");
}

}  // namespace putlog
