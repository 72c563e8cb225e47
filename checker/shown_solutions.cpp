#include "checker/shown_solutions.hpp"

#include "encoders/pb/conclusion.hpp"
#include "support/input_file.hpp"

namespace putlog {
namespace {

/// Goes by the signs of the words alone. The caller writes the line again from these values, and compares.
Assignment values_on(std::string_view line, const Encoder& encoder) {
  const Model& model = encoder.model();
  Assignment values;
  std::size_t space = line.find(' ');
  for (const VarId var : model.variables.ids()) {
    Wide pattern = 0;
    for (std::uint32_t bit = 0; bit < encoder.variables().bit_count(var) && space < line.size(); ++bit) {
      if (!line.substr(space).starts_with(" ~")) pattern |= Wide{1} << bit;
      space = line.find(' ', space + 1);
    }
    values.push_back(clamp_to_value(encoder.variables().value_of_bits(var, pattern)));
  }
  return values;
}

}  // namespace

void read_shown_solutions(const gate::Proof& proof, std::uint64_t count, const Encoder& encoder,
                          FunctionRef<void(const Assignment&)> visit) {
  const Model& model = encoder.model();
  const InputFile file(proof.copy());
  std::string_view rest = file.bytes().substr(pb::proof_header(proof.demand().rows).size());
  for (std::uint64_t number = 1; number <= count; ++number) {
    const std::string_view line = rest.substr(0, rest.find('\n') + 1);
    Assignment values = values_on(line, encoder);
    if (line != pb::solution_line(encoder.formula(), encoder.literals_of(values), line.starts_with("soli"))) {
      throw NotCertified("{}:{}: expected solution {} of {}, with a value for each variable of {}",
                         proof.file().string(), number + 2, number, count, printable(model.source.name));
    }
    encoder.translation().complete(values);
    visit(values);
    rest.remove_prefix(line.size());
  }
}

}  // namespace putlog
