#include "app/jobs/archive.hpp"

#include <list>
#include <set>

#include "app/jobs/inputs.hpp"
#include "support/output_file.hpp"
#include "support/runtime/compressor.hpp"
#include "support/runtime/ordered_tasks.hpp"
#include "support/runtime/progress.hpp"

namespace putlog {
namespace {

/// A zstd file may hold many frames, so threads compress pieces of it apart.
void compress_in_pieces(std::string_view bytes, OutputFile& file, std::size_t jobs) {
  constexpr std::size_t piece_bytes = 8 << 20;
  constexpr int level = 6;
  const std::size_t pieces = bytes.size() / piece_bytes + 1;
  Progress progress("compressing");
  OrderedTasks tasks;
  OrderedTasks::Section writing;
  tasks.run(pieces, jobs, [&](std::size_t piece, std::size_t /*thread*/) {
    const std::string frame = Compressor(level).frame(bytes.substr(piece * piece_bytes, piece_bytes));
    tasks.in_order(writing, piece, [&] {
      file.write(frame);
      progress.show(static_cast<double>(piece + 1) / static_cast<double>(pieces));
    });
  });
  file.flush();
}

}  // namespace

Archive write_archive(const std::filesystem::path& base, std::span<const std::filesystem::path> inputs,
                      std::size_t jobs, FunctionRef<Elaborated(const std::filesystem::path&)> elaborate) {
  const ScratchFolder scratch;
  Elaborated certificate = elaborate(scratch.path() / base.filename());
  const auto unpacked = [&](const std::filesystem::path& plain) { return base.parent_path() / plain.filename(); };

  std::list<OutputFile> files;
  std::vector<std::filesystem::path> names;
  for (const std::filesystem::path& plain : std::set<std::filesystem::path>(
           std::filesystem::directory_iterator(scratch.path()), std::filesystem::directory_iterator())) {
    const std::filesystem::path packed = with_suffix(unpacked(plain), ".zst");
    refuse_to_overwrite(packed, inputs);
    compress_in_pieces(InputFile(plain).bytes(), files.emplace_back(packed), jobs);
    names.push_back(packed);
  }
  for (OutputFile& file : files) file.commit();
  for (std::filesystem::path& operand : certificate.checks | std::views::join) operand = unpacked(operand);
  return {std::move(certificate), std::move(names)};
}

}  // namespace putlog
