#include "app/jobs/bundle_writer.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <algorithm>
#include <ctime>
#include <set>

#include "checker/bundle.hpp"
#include "checker/goals.hpp"
#include "checker/tool.hpp"
#include "support/program.hpp"

namespace putlog {
namespace {

std::filesystem::path unless_an_input(const std::filesystem::path& path,
                                      std::span<const std::filesystem::path> inputs) {
  refuse_to_overwrite(path, inputs);
  return path;
}

/// Closing would write the rest of a bundle that is about to be removed.
int abandon(archive* unfinished) {
  archive_write_fail(unfinished);
  return archive_write_free(unfinished);
}

std::string manifest_of(const Certification& certification, const std::filesystem::path& veripb) {
  const Subject& subject = certification.subject;
  const std::filesystem::path name = subject.model->source.name;
  std::string text = fmt::format("putlog bundle {}\nmodel {}\nmade by {}\n", bundle_format::version,
                                 printable(name.filename().native()), version());
  if (subject.flattening)
    text += fmt::format("flattened by MiniZinc {}\n", subject.flattening->minizinc().version_name());
  if (const std::optional<Version> checker = version_of(veripb))
    text += fmt::format("checked by VeriPB {}\n", fmt::join(*checker, "."));
  return text + fmt::format("it claims that {}\nto check it: putlog-check [MODEL [DATA...]] FILE.putlog\n",
                            describe_answer(certification.verdict, subject));
}

/// The deepest folder that holds them all, so that includes still resolve, and the sender's own folders do not show.
std::filesystem::path common_folder(std::span<const std::filesystem::path> files) {
  std::filesystem::path folder = files.empty() ? "" : files.front().parent_path();
  for (const std::filesystem::path& file : files) {
    while (*file.lexically_relative(folder).begin() == "..") folder = folder.parent_path();
  }
  return folder;
}

}  // namespace

BundleWriter::BundleWriter(const std::filesystem::path& path, std::span<const std::filesystem::path> inputs)
    : file_(unless_an_input(path, inputs)), archive_(archive_write_new(), abandon) {
  if (!archive_) throw std::bad_alloc();
  const auto write = [](archive* /*archive*/, void* self, const void* bytes, std::size_t size) -> la_ssize_t {
    auto& writer = *static_cast<BundleWriter*>(self);
    try {
      writer.file_.write({static_cast<const char*>(bytes), size});
      return static_cast<la_ssize_t>(size);
    } catch (...) {
      writer.failure_ = std::current_exception();
      return -1;
    }
  };
  require(archive_write_set_format_gnutar(archive_.get()) == ARCHIVE_OK &&
          archive_write_add_filter_zstd(archive_.get()) == ARCHIVE_OK &&
          archive_write_set_options(archive_.get(), "zstd:compression-level=6") == ARCHIVE_OK &&
          archive_write_set_bytes_in_last_block(archive_.get(), 1) == ARCHIVE_OK &&
          archive_write_open(archive_.get(), this, nullptr, write, nullptr) == ARCHIVE_OK);
}

void BundleWriter::add_main(const Certification& certification, const std::filesystem::path& veripb) {
  add_file(std::string(bundle_format::manifest), manifest_of(certification, veripb));
  if (certification.subject.flattening) add_sources(certification.subject.flattening->inputs());
  if (const std::shared_ptr<const Conversion>& conversion = certification.subject.conversion) {
    const std::filesystem::path name =
        bundle_format::sources / without_compression_suffix(conversion->original.name).filename();
    add_file(bundle_format::is_short_enough(name) ? name : name.parent_path() / "model", conversion->original.text);
  }
  add(std::string(bundle_format::main_base), certification);
  main_model_ = certification.subject.model;
  for (std::size_t number = 1; const Certification& goal : certification.goals)
    add(std::string(bundle_format::main_base) + goal_suffix(number++), goal);
}

void BundleWriter::add(const std::string& name, const Certification& certification) {
  const Model& model = *certification.subject.model;
  if (!main_model_ || main_model_->source.text != model.source.text) {
    add_file(name + std::string(flat_model_suffix(model)), model.source.text);
    if (std::ranges::any_of(model.outputs, is_introduced, &Output::name))
      add_file(name + ".model.ozn", certification.subject.output_model());
  }
  const CertificateFiles& files = certification.files.value();
  for (const std::string& suffix : files.suffixes)
    add_file(name + suffix, InputFile(with_suffix(files.base, suffix)).bytes());
}

void BundleWriter::add_sources(const MiniZincInputs& inputs) {
  const auto is_file = [&](const Source& source) {
    return !source.name.empty() && !(inputs.files().scratch && source.name == inputs.files().paths.front());
  };
  const auto place_of = [](const Source& source) { return std::filesystem::absolute(source.name).lexically_normal(); };
  std::vector<std::filesystem::path> places;
  std::ranges::transform(inputs.sources() | std::views::filter(is_file), std::back_inserter(places), place_of);
  const std::filesystem::path folder = common_folder(places), sources = bundle_format::sources;

  std::set<std::filesystem::path> taken;
  for (std::size_t number = 1; const Source& source : inputs.sources()) {
    const std::filesystem::path plain = without_compression_suffix(source.name);
    std::filesystem::path name =
        is_file(source) ? sources / without_compression_suffix(place_of(source)).lexically_relative(folder) : "";
    while (name.empty() || !bundle_format::is_short_enough(name) || !taken.insert(name).second)
      name = sources / fmt::format("text-{}{}", number++,
                                   has_extension(plain, ".mzn")    ? ".mzn"
                                   : has_extension(plain, ".json") ? ".json"
                                                                   : ".dzn");
    add_file(name, source.text);
  }
}

void BundleWriter::add_file(const std::string& name, std::string_view bytes) {
  bytes_ += bytes.size();
  if (++files_ > limits::bundle_files || bytes_ > limits::bundle_bytes ||
      !bundle_format::is_small_enough(name, bytes.size()))
    throw InputError("{}: {} takes the certificate past the limits of a bundle; -o keeps any", file_.path().string(),
                     name);
  const std::unique_ptr<archive_entry, decltype(&archive_entry_free)> entry(archive_entry_new(), archive_entry_free);
  if (!entry) throw std::bad_alloc();
  archive_entry_set_pathname(entry.get(), name.c_str());
  archive_entry_set_mode(entry.get(), AE_IFREG | 0644);
  archive_entry_set_size(entry.get(), std::ssize(bytes));
  archive_entry_set_mtime(entry.get(), std::time(nullptr), 0);
  require(archive_write_header(archive_.get(), entry.get()) >= ARCHIVE_WARN);
  while (!bytes.empty()) {
    const la_ssize_t count = archive_write_data(archive_.get(), bytes.data(), bytes.size());
    require(count > 0);
    bytes.remove_prefix(static_cast<std::size_t>(count));
  }
}

void BundleWriter::commit() {
  require(archive_write_close(archive_.get()) == ARCHIVE_OK);
  file_.commit();
}

void BundleWriter::require(bool has_succeeded) const {
  if (failure_) std::rethrow_exception(failure_);
  if (has_succeeded) return;
  const char* const cause = archive_error_string(archive_.get());
  throw EnvironmentError("{}: cannot write: {}", file_.path().string(), cause != nullptr ? cause : "libarchive failed");
}

}  // namespace putlog
