// The one way from a certificate's files to VeriPB. A formula is parsed and written again, and a proof is admitted only
// if all of it is on the list in rules.cpp.
#pragma once

#include <filesystem>

#include "checker/gate/rules.hpp"
#include "model/opb/program.hpp"

namespace putlog::gate {

/// What a proof is there to show, which decides the rules that it may use.
enum class Purpose {
  solutions,  // That those which it lists are solutions.
  answer,     // All of the claim, or of an enumeration that there is no other solution.
  segment,
};

/// What the checker holds a proof to.
struct Demand {
  Purpose purpose;
  pb::Conclusion conclusion;
  std::size_t rows;          // Of its formula.
  bool may_rewrite = false;  // Only a 0-1 program, with all its rows.
};

/// A proof that VeriPB may be given. It is a private copy, since the sender's file could change once it has been read.
class Proof {
 public:
  Proof(std::filesystem::path file, std::filesystem::path copy, const Demand& demand);

  const std::filesystem::path& file() const { return file_; }
  const std::filesystem::path& copy() const { return copy_; }
  const Demand& demand() const { return demand_; }

 private:
  std::filesystem::path file_, copy_;
  Demand demand_;
};

/// Throws NotCertified unless this part of a certificate is a plain file.
std::filesystem::path existing_part(std::filesystem::path file);

struct BoundaryRows {
  std::string text;
  std::size_t count = 0;
};

/// The rows of a boundary, in normal form. `name` is for messages.
BoundaryRows rewrite_boundary(std::string_view text, std::string name);

/// Writes the reduced program again as `copy`. It must be linear, and have the goal of the original.
void rewrite_reduced_program(const std::filesystem::path& file, const opb::Program& original,
                             const std::filesystem::path& copy);

}  // namespace putlog::gate
