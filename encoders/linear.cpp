#include "encoders/families.hpp"

namespace putlog {

Layout encode(const Linear& linear, Encoder& encoder) {
  const Row row = at_least_constant(linear);
  switch (linear.relation) {
    case Relation::at_most: encoder.add(row.mirrored()); break;
    case Relation::equal: encoder.add_equation(row); break;
    case Relation::not_equal: {
      const Atom is_below = encoder.add_flag();
      encoder.add(row.opposite().given(is_below));
      encoder.add(row.mirrored().opposite().given(~is_below));
      break;
    }
  }
  return {};
}

}  // namespace putlog
