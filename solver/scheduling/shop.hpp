// The job shop within a model: operations that take turns on machines, and precedences that lead to the objective. It
// leaves out every other constraint, so a schedule of it is only a suggestion.
#pragma once

#include <optional>
#include <vector>

#include "model/model.hpp"

namespace putlog::solver {

enum class EventId : std::uint32_t { none = UINT32_MAX };
enum class MachineId : std::uint32_t {};

struct Shop {
  struct Option {
    MachineId machine;
    std::uint32_t task;  // Its place in the machine's part.
    Value duration;
  };
  /// The later event comes at least `lag` after the earlier one starts, or ends.
  struct Arc {
    EventId other;
    Value lag;
    bool is_from_end;
  };
  /// The start of an operation, or without options any other time.
  struct Event {
    VarId var;
    Value release;
    std::vector<Option> options = {};
    std::optional<VarId> length = {};  // That follows the option.
    std::vector<Arc> before = {}, after = {};
  };

  IdVector<EventId, Event> events;
  IdVector<MachineId, const Disjunctive*> machines;
  EventId makespan;
};

/// Nothing, unless the objective is such a makespan and each operation takes one machine.
std::optional<Shop> shop_of(const Model& model);

}  // namespace putlog::solver
