#include "checker/subject.hpp"

#include "model/read_model.hpp"

namespace putlog {
namespace {

void refuse_data(const ModelFiles& files) {
  if (files.paths.size() > 1 || !files.data.empty()) {
    throw InputError("{}: only a .mzn model takes data files",
                     (files.data.empty() ? files.paths[1] : files.data[0]).string());
  }
  if (!files.definitions.empty()) throw InputError("{}: only a .mzn model takes -D", files.name());
}

}  // namespace

Subject Subject::asked(const Question& question) const {
  if (question == model->question) return *this;
  return {std::make_shared<const Model>(parse_model(model->source, model->edition, question)), flattening, custody,
          bundled_output_model, conversion};
}

ModelText flatten(const ModelFiles& files, Edition edition, const Poll& poll) {
  if (!files.is_minizinc()) {
    refuse_data(files);
    const std::shared_ptr<const Conversion> conversion = convert(files.model(), files.name(), poll);
    return {{files.name() + std::string(translated_suffix), conversion->flatzinc()}, nullptr, conversion};
  }
  auto flattening = std::make_shared<Flattening>(files, edition);
  Source source{files.name() + std::string(flattened_suffix), flattening->run(poll)};
  return {std::move(source), std::move(flattening)};
}

Subject subject_of(ModelText text, Edition edition) {
  return {.model = std::make_shared<const Model>(parse_model(std::move(text.source), edition)),
          .flattening = std::move(text.flattening),
          .conversion = std::move(text.conversion)};
}

Subject load_subject(const ModelFiles& files, Edition edition, const Poll& poll) {
  if (files.needs_flattening()) return subject_of(flatten(files, edition, poll), edition);
  refuse_data(files);
  return {std::make_shared<const Model>(read_model(files.paths.front(), edition, files.name()))};
}

}  // namespace putlog
