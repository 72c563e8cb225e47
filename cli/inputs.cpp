#include "cli/inputs.hpp"

#include <algorithm>

#include "cli/minizinc.hpp"
#include "model/read_model.hpp"
#include "scaffold/reader.hpp"
#include "scaffold/text_reader.hpp"
#include "support/compression.hpp"

namespace putlog::cli {

std::shared_ptr<const Model> load_model(std::span<const std::filesystem::path> files, OutputItem* output) {
  const auto minizinc = std::ranges::find_if(files, [](const auto& file) { return has_extension(file, ".mzn"); });
  if (minizinc != files.end()) {
    std::string text = output != nullptr ? output->flatten_and_apply(files) : flatten(files);
    return std::make_shared<const Model>(parse_model({minizinc->string() + " (flattened)", std::move(text)}));
  }
  if (files.size() > 1) throw InputError("{}: only a .mzn model takes data files", files[1].string());
  if (is_scaffold(files.front()))
    throw InputError("{}: expected a model, but this is a scaffold", files.front().string());
  return std::make_shared<const Model>(read_model(files.front()));
}

bool is_scaffold(const std::filesystem::path& file) {
  if (has_extension(file, ".scaffold") || has_extension(file, ".scaffold.partial")) return true;
  // Looking into a pipe would use it up.
  std::error_code ignored;
  if (!is_regular_file(file, ignored)) return false;
  const InputFile input(file);
  if (Scaffold::is_binary_scaffold(input.bytes())) return true;
  // Compressed data cannot be cut, so a model's name spares expanding it twice.
  constexpr std::size_t bytes_looked_at = 8192;
  const bool is_packed = is_compressed(input.bytes());
  if (is_packed && (has_extension(file, ".fzn") || has_extension(file, ".json") || has_extension(file, ".opb")))
    return false;
  return TextReader::is_text_scaffold(
      decode_text(is_packed ? input.bytes() : input.bytes().substr(0, bytes_looked_at), file.string()));
}

void refuse_to_overwrite(const std::filesystem::path& output, std::span<const std::filesystem::path> inputs) {
  std::error_code ignored;
  if (std::ranges::any_of(inputs, [&](const auto& input) { return equivalent(output, input, ignored); })) {
    throw InputError("{}: this is an input, and would be overwritten; choose another name with -o", output.string());
  }
}

std::string describe_assumptions(const Model& model) {
  std::string text;
  for (const std::string& assumption : model.assumptions)
    text += fmt::format("% assumption: {}\n", printable(assumption));
  return text;
}

}  // namespace putlog::cli
