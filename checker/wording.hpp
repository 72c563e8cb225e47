// Variables and values in the user's own names, and few enough for one line.
#pragma once

#include "checker/subject.hpp"

namespace putlog {

/// "a", "a and b", "a, b and c", or of a long list the first few and "and 7 more". `unnamed` further ones are counted.
std::string list_in_words(std::span<const std::string> items, std::size_t unnamed = 0);

/// The variables and arrays that tell solutions apart. Empty if there is none that can vary.
std::string describe_outputs(const Subject& subject);

/// "x[1] = 3, x[2] = 1 and the objective 4".
std::string describe_values(const Subject& subject, std::span<const Atom> atoms);

}  // namespace putlog
