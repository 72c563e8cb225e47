#pragma once

#include <string>
#include <string_view>

#include "support/stopwatch.hpp"

namespace putlog {

/// A line on standard error that follows a long stage. It appears only on a terminal, only once the stage has run for
/// a moment, and is erased at the end.
class Progress {
 public:
  /// Until a program asks for it, no progress is shown, so that the library prints nothing.
  static void allow();

  explicit Progress(std::string stage);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { erase(); }

  /// Draws a bar and the time left, given the fraction that is done.
  void show(double fraction, std::string_view detail = {});
  /// For a stage whose end cannot be foreseen.
  void show_detail(std::string_view detail);
  /// Clears the line for other output. The next `show` draws it again.
  void erase();

 private:
  bool is_due();

  std::string stage_;
  Stopwatch stopwatch_;
  double next_draw_ = 0.5;
  bool on_terminal_;
  bool drawn_ = false;
};

}  // namespace putlog
