// The list of what a proof may hold. VeriPB knows many more rules and an older syntax, and some of those let a false
// proof through. So it only gets text that matches this grammar, which is what putlog's elaborator writes.
#pragma once

#include "checker/gate/words.hpp"
#include "encoders/pb/conclusion.hpp"

namespace putlog::gate {

/// The groups of rules that one proof may use.
struct Allowed {
  /// `sol`. A solution changes nothing.
  bool solutions = false;
  /// `soli`, after which everything holds only below that solution's objective. Only a conclusion of bounds says so.
  bool improving = false;
  /// What follows from the rows, the definition of a variable, and deletion.
  bool deriving = false;
  /// `core`, which decides what a proof leaves.
  bool keeping = false;
  /// Those that change a 0-1 program: any redundance, dominance, checked deletion and objective updates.
  bool rewriting = false;
};

/// Reads all that follows the header. Throws NotCertified unless that is allowed rules, and then this conclusion.
void read_proof_body(Words words, Allowed allowed, const pb::Conclusion& conclusion);

}  // namespace putlog::gate
