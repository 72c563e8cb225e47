#pragma once

#include "app/cli/options.hpp"
#include "app/jobs/bundle_writer.hpp"
#include "support/program.hpp"

namespace putlog::cli {

/// The names that -o and --bundle give, held from the start of a run.
struct KeptFiles {
  KeptFiles(const Invocation& invocation, const std::optional<std::filesystem::path>& base,
            std::span<const std::filesystem::path> inputs) {
    if (base) lock.emplace(*base);
    if (const std::optional<std::string> file = invocation.text(bundle_option)) bundle.emplace(*file, inputs);
  }

  /// Writes the bundle, if one is wanted and there is a certificate. `add_others` adds any further ones.
  void write_bundle(
      const Certification* main, const std::filesystem::path& veripb,
      FunctionRef<void(BundleWriter&)> add_others = [](BundleWriter&) {}) {
    if (!bundle) return;
    if (main == nullptr || !main->is_verified())
      return print_error("putlog: nothing was certified, so no bundle is written\n");
    bundle->add_main(*main, veripb);
    add_others(*bundle);
    bundle->commit();
  }

  std::optional<BaseLock> lock;
  std::optional<BundleWriter> bundle;
};

}  // namespace putlog::cli
