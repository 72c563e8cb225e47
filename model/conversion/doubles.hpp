// MiniZinc computes in doubles, so 1.4 - 1.1 arrives as 0.2999999999999998. This says what such a number is taken for.
#pragma once

#include "model/conversion/scaling.hpp"

namespace putlog::conversion {

/// How far a double may have drifted, as a part of its size, or of 1 if that is more.
inline constexpr double drift = 1e-13;

/// Whether it is whole, or has at most 12 significant digits. It is then taken as written.
bool is_as_written(const Rational& printed);

/// That, or else the simplest fraction within the drift. Throws if that is no simpler than chance would give.
Rational meant_by(const Rational& printed, Place place);

/// Whether a number in the text is too long to be as written, and each is a double printed with 17 digits, as by HiGHS.
bool has_printed_doubles(std::string_view text);

}  // namespace putlog::conversion
