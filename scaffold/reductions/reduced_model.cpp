#include "scaffold/reductions/reduced_model.hpp"

#include <algorithm>

#include "scaffold/reductions/integer_symmetries.hpp"
#include "scaffold/reductions/reducer.hpp"

namespace putlog::opb {

std::shared_ptr<const Model> with_problem(const Model& given, Problem problem) {
  Model model = model_of(given.source, std::move(problem));
  model.edition = given.edition;
  model.assumptions = given.assumptions;
  return std::make_shared<const Model>(std::move(model));
}

std::shared_ptr<const Model> with_reductions(std::shared_ptr<const Model> model, std::vector<Reduction> reductions,
                                             std::string_view place) {
  if (std::ranges::equal(reductions_of(*model), reductions)) return model;
  if (model->unreduced) return with_reductions(model->unreduced, std::move(reductions), place);
  try {
    if (!model->zero_one) return std::make_shared<const Model>(with_lex_leaders(model, std::move(reductions)));
  } catch (const InputError& error) {
    throw InputError("{}: {}", place, error.what());
  }
  Problem problem{model->zero_one->original};
  if (reductions.empty()) return with_problem(*model, std::move(problem));
  Reducer reducer(*problem.original);
  std::size_t number = 0;
  try {
    while (number < reductions.size()) reducer.apply(reductions[number++]);
    problem.reduced = std::move(reducer).finish();
  } catch (const InputError& error) {
    throw InputError("{}: reduction {}: {}", place, number, error.what());
  }
  problem.reductions = std::make_shared<const std::vector<Reduction>>(std::move(reductions));
  return with_problem(*model, std::move(problem));
}

}  // namespace putlog::opb
