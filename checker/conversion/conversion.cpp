#include "checker/conversion/conversion.hpp"

#include "model/read_model.hpp"
#include "support/compression.hpp"
#include "support/input_file.hpp"

namespace putlog {

std::shared_ptr<const Conversion> convert(const std::filesystem::path& file, const std::string& name,
                                          const Poll& poll) {
  if (!is_of_other_system(file)) return nullptr;
  const InputFile input(file);
  const std::string_view bytes = input.bytes();
  if (has_extension(file, ".pb"))
    return convert_in_python(
        {name, is_compressed(bytes) ? decompress(bytes, limits::text_bytes, name) : std::string(bytes)}, "cpsat", poll);
  Source original{name, decode_text(bytes, name)};
  refuse_if_empty(original);
  make_utf8(original.text);
  if (has_extension(file, ".mps") || has_extension(file, ".lp"))
    return convert_program(std::move(original), has_extension(file, ".mps"));
  return convert_in_python(std::move(original), has_extension(file, ".xml") ? "xcsp3" : "cpsat-text", poll);
}

Evaluation passed_in_original(std::size_t solutions) {
  return {Evaluation::Outcome::passed,
          fmt::format("{} been checked against the original model too",
                      solutions == 1 ? "the solution has" : fmt::format("a sample of {} solutions has", solutions))};
}

}  // namespace putlog
