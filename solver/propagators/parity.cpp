// Parity says nothing until one variable is left.
#include "solver/propagators/families.hpp"

namespace putlog::solver {
namespace {

class OddParity final : public Propagator {
 public:
  explicit OddParity(const Parity& parity) : vars_(parity.vars) {}

  bool propagate(Store& store) override {
    Value missing = 1;
    const VarId* open = nullptr;
    for (const VarId& var : vars_) {
      if (store.is_fixed(var)) {
        missing ^= store.lower(var);
      } else if (std::exchange(open, &var) != nullptr) {
        return true;
      }
    }
    return open != nullptr ? store.infer(equal(*open, missing), 0) : missing == 0 || store.fail(0);
  }

  std::string_view explain(Explanation& reason) override {
    for (const VarId var : vars_) {
      if (reason.is_fixed(var)) reason.add_value(var);
    }
    return "parity";
  }

 private:
  const std::vector<VarId>& vars_;
};

}  // namespace

void post(const Parity& parity, Engine& engine) {
  engine.add(std::make_unique<OddParity>(parity), Cost::low);
  engine.subscribe(parity.vars, Change::fixed);
}

}  // namespace putlog::solver
