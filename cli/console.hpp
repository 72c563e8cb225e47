#pragma once

#include <string_view>

namespace putlog::cli {

/// To standard output. A failed write is an EnvironmentError.
void print(std::string_view text);
void flush_output();
/// To standard error, after whatever standard output holds.
void print_error(std::string_view text);

/// "putlog 1.2.3".
std::string_view version();

}  // namespace putlog::cli
