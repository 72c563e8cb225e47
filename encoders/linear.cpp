#include "encoders/families.hpp"

namespace putlog {

Layout encode(const Linear& linear, Encoding& encoding) {
  const Row row = at_least_constant(linear);
  switch (linear.relation) {
    case Relation::at_most: encoding.add(row.mirrored()); break;
    case Relation::equal: encoding.add_equation(row); break;
    case Relation::not_equal: {
      const Atom is_below = encoding.add_flag();
      encoding.add(row.opposite().given(is_below));
      encoding.add(row.mirrored().opposite().given(~is_below));
      break;
    }
  }
  return {};
}

}  // namespace putlog
