#include "checker/subject.hpp"

#include "model/read_model.hpp"

namespace putlog {

Subject Subject::asked(const Question& question) const {
  if (question == model->question) return *this;
  return {std::make_shared<const Model>(parse_model(model->source, model->edition, question)), flattening, custody,
          bundled_output_model};
}

ModelText flatten(const ModelFiles& files, Edition edition, const Poll& poll) {
  auto flattening = std::make_shared<Flattening>(files, edition);
  Source source{files.name() + std::string(flattened_suffix), flattening->run(poll)};
  return {std::move(source), std::move(flattening)};
}

Subject subject_of(ModelText text, Edition edition) {
  return {std::make_shared<const Model>(parse_model(std::move(text.source), edition)), std::move(text.flattening)};
}

Subject load_subject(const ModelFiles& files, Edition edition, const Poll& poll) {
  if (!files.is_minizinc()) {
    if (files.paths.size() > 1 || !files.data.empty()) {
      throw InputError("{}: only a .mzn model takes data files",
                       (files.data.empty() ? files.paths[1] : files.data[0]).string());
    }
    if (!files.definitions.empty()) throw InputError("{}: only a .mzn model takes -D", files.name());
    return {std::make_shared<const Model>(read_model(files.paths.front(), edition, files.name()))};
  }
  return subject_of(flatten(files, edition, poll), edition);
}

}  // namespace putlog
