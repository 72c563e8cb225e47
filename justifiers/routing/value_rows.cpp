#include "justifiers/routing/value_rows.hpp"

#include "justifiers/routing/carried_load.hpp"

namespace putlog {

std::optional<Row> value_row_of(const ConstraintMultiple& multiple, const LinearArgument& argument, Prover& prover) {
  const Model& model = prover.encoding().model();
  const std::vector<Part>& parts = model.constraints[multiple.constraint].parts;
  if (multiple.part >= parts.size()) return std::nullopt;
  const auto* const all_different = std::get_if<AllDifferent>(&parts[multiple.part]);
  const auto* const circuit = std::get_if<Circuit>(&parts[multiple.part]);
  if (all_different == nullptr && circuit == nullptr) return std::nullopt;
  const std::vector<VarId>& vars = circuit != nullptr ? circuit->successors : all_different->vars;
  const EncodedPart encoded = prover.encoding().part(multiple.constraint, multiple.part);
  const Distinct distinct{vars,
                          circuit != nullptr ? std::get<CircuitLayout>(encoded.layout).all_different
                                             : std::get<AllDifferentLayout>(encoded.layout),
                          encoded};
  std::optional<Degrees> degrees;
  if (const std::optional<Successors> successors = successors_in(parts[multiple.part], model))
    degrees.emplace(Degrees{*successors, distinct, {multiple.constraint, multiple.part}, prover});
  const bool is_mirrored = multiple.multiplier < 0;
  if (is_mirrored && (!degrees || multiple.piece >= vars.size())) return std::nullopt;
  if (degrees && multiple.piece == vars.size()) return carried_load_row(*degrees, argument);

  const auto lower = [&](VarId var) { return model.domain(var).lower(); };
  const Value value = std::ranges::min(vars | std::views::transform(lower)) + multiple.piece;
  if (circuit != nullptr ? value < circuit->first || Wide{value} - circuit->first >= vars.size()
                         : all_different->exceptions.contains(value))
    return std::nullopt;
  Row row{.at_least = -1};
  for (const VarId var : vars) row.indicators.push_back({-1, equal(var, value)});
  if (is_mirrored) row = row.mirrored();
  prover.variables().normalise(row);
  row.line = is_mirrored ? degrees->some_enters(multiple.piece) : taken_at_most_once(distinct, value, prover);
  return row;
}

}  // namespace putlog
