#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace putlog::cli {

/// To standard output. A failed write is an EnvironmentError.
void print(std::string_view text);
void flush_output();
/// To standard error, after whatever standard output holds.
void print_error(std::string_view text);

/// A file's name as one operand of a command that the user may paste into a shell.
std::string shell_word(const std::filesystem::path& file);

/// "putlog 1.2.3".
std::string_view version();

}  // namespace putlog::cli
