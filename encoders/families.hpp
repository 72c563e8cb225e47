// How each family is stated as rows. Each is in the file of its name.
//
// The flags and integers that an encoder adds must follow from the model's variables by unit propagation, wherever a
// row depends on them, because a proof's solutions give only the model's own.
#pragma once

#include "encoders/encoding.hpp"

namespace putlog {

Layout encode(const Clause& clause, Encoding& encoding);
Layout encode(const Linear& linear, Encoding& encoding);
Layout encode(const Parity& parity, Encoding& encoding);
Layout encode(const Element& element, Encoding& encoding);
Layout encode(const Maximum& maximum, Encoding& encoding);

}  // namespace putlog
