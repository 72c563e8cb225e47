#include "model/read_model.hpp"

#include "model/flatzinc/readers.hpp"
#include "support/input_file.hpp"

namespace putlog {

Model parse_model(Source source) {
  Model model;
  model.source = std::move(source);
  const std::size_t start = model.source.text.find_first_not_of(" \t\n");
  if (start != std::string::npos && model.source.text[start] == '{') {
    flatzinc::read_json(model);
  } else {
    flatzinc::read_items(model);
  }
  return model;
}

Model read_model(const std::filesystem::path& path) { return parse_model({path.string(), read_text(path)}); }

}  // namespace putlog
