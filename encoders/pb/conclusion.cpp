#include "encoders/pb/conclusion.hpp"

#include <fmt/format.h>

namespace putlog::pb {
namespace {

std::string bound_text(std::optional<std::int64_t> bound) { return bound ? std::to_string(*bound) : "INF"; }

}  // namespace

std::string proof_header(std::size_t rows) { return fmt::format("{}f {};\n", version_line, rows); }

std::string solution_line(const Formula& formula, std::span<const Literal> literals, bool improving) {
  std::string text = improving ? "soli " : "sol ";
  for (const Literal literal : literals) {
    formula.append(text, literal);
    text += ' ';
  }
  return text + ";\n";
}

std::string Conclusion::footer(ProofId evidence) const {
  std::string claim = "NONE";
  if (kind == Kind::satisfiable) claim = "SAT";
  if (kind == Kind::unsatisfiable) claim = fmt::format("UNSAT : {}", index_of(evidence));
  if (kind == Kind::bounds) {
    claim = fmt::format("BOUNDS {} : {} {}", bound_text(lower), index_of(evidence), bound_text(upper));
  }
  const std::string_view output = kind == Kind::equioptimal       ? "EQUIOPTIMAL FILE"
                                  : kind == Kind::derivable       ? "DERIVABLE FILE"
                                  : kind == Kind::equisatisfiable ? "EQUISATISFIABLE FILE"
                                                                  : "NONE";
  return fmt::format("output {};\nconclusion {};\nend pseudo-Boolean proof;\n", output, claim);
}

std::string Conclusion::verdict() const {
  switch (kind) {
    case Kind::satisfiable: return "s VERIFIED SATISFIABLE";
    case Kind::unsatisfiable: return "s VERIFIED UNSATISFIABLE";
    case Kind::bounds: return fmt::format("s VERIFIED BOUNDS {} <= obj <= {}", bound_text(lower), bound_text(upper));
    case Kind::derivable: return "s VERIFIED OUTPUT DERIVABLE";
    case Kind::equisatisfiable: return "s VERIFIED OUTPUT EQUISATISFIABLE";
    case Kind::equioptimal: return "s VERIFIED OUTPUT EQUIOPTIMAL FOR obj < ?\?\?";
    default: return "s VERIFIED NO CONCLUSION";
  }
}

}  // namespace putlog::pb
