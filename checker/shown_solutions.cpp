#include "checker/shown_solutions.hpp"

#include "encoders/pb/conclusion.hpp"
#include "model/opb/problem.hpp"
#include "support/input_file.hpp"

namespace putlog {
namespace {

/// Goes by the signs of the words alone. The caller writes the line again from these values, and compares.
Assignment values_on(std::string_view line, const Encoding& encoding) {
  const Model& model = encoding.model();
  Assignment values;
  std::size_t space = line.find(' ');
  for (const VarId var : model.variables.ids()) {
    Wide pattern = 0;
    for (std::uint32_t bit = 0; bit < encoding.variables().bit_count(var) && space < line.size(); ++bit) {
      if (!line.substr(space).starts_with(" ~")) pattern |= Wide{1} << bit;
      space = line.find(' ', space + 1);
    }
    values.push_back(clamp_to_value(encoding.variables().value_of_bits(var, pattern)));
  }
  return values;
}

}  // namespace

void read_shown_solutions(const gate::Proof& proof, std::uint64_t count, const Encoding& encoding,
                          FunctionRef<void(const Assignment&)> visit) {
  const Model& model = encoding.model();
  const InputFile file(proof.copy());
  // The objective of a 0-1 program has no bits of its own.
  const std::optional<opb::Objective> sum =
      model.zero_one ? opb::small_objective(*model.zero_one->original) : std::nullopt;
  std::string_view rest = file.bytes().substr(pb::proof_header(proof.demand().rows).size());
  for (std::uint64_t number = 1; number <= count; ++number) {
    const std::string_view line = rest.substr(0, rest.find('\n') + 1);
    Assignment values = values_on(line, encoding);
    if (line != pb::solution_line(encoding.formula(), encoding.literals_of(values), line.starts_with("soli"))) {
      throw NotCertified("{}:{}: expected solution {} of {}, with a value for each variable of {}",
                         proof.file().string(), number + 2, number, count, printable(model.source.name));
    }
    for (const auto& [coefficient, var] : sum ? sum->terms : std::span<const Term>()) {
      values[model.objective] += coefficient * values[var];
    }
    visit(values);
    rest.remove_prefix(line.size());
  }
}

}  // namespace putlog
