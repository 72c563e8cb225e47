#include "model/read_model.hpp"

#include "model/flatzinc/readers.hpp"
#include "model/opb/problem.hpp"
#include "model/opb/read_clauses.hpp"
#include "model/opb/read_program.hpp"
#include "support/input_file.hpp"

namespace putlog {

Model parse_model(Source source, Edition edition) {
  const bool are_clauses = opb::looks_like_clauses(source.text);
  if (are_clauses || opb::looks_like_program(source.text)) {
    make_utf8(source.text);  // VeriPB would drop the rest of the file at a byte that is not.
    auto program =
        std::make_shared<const opb::Program>(are_clauses ? opb::read_clauses(source) : opb::read_program(source));
    Model model = opb::model_of(std::move(source), {.original = std::move(program)});
    model.edition = edition;
    return model;
  }
  Model model;
  model.source = std::move(source);
  model.edition = edition;
  const std::size_t start = model.source.text.find_first_not_of(" \t\n");
  if (start != std::string::npos && model.source.text[start] == '{') {
    flatzinc::read_json(model);
  } else {
    flatzinc::read_items(model);
  }
  return model;
}

Model read_model(const std::filesystem::path& path, Edition edition, std::string name) {
  if (name.empty()) name = path.string();
  const InputFile file(path);
  Model model = parse_model({name, decode_text(file.bytes(), name)}, edition);
  if (model.zero_one && model.zero_one->original->reason_for_copy.empty() && model.source.text != file.bytes()) {
    // The name goes into scaffolds, so a later check says so too.
    model.source.name += " (decoded copy)";
    model.assumptions.emplace_back("the file is not plain UTF-8 with LF line ends, so VeriPB checks a decoded copy");
  }
  return model;
}

}  // namespace putlog
