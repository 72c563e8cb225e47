// Writes what checker/bundle.hpp reads.
#pragma once

#include "app/jobs/certify.hpp"

struct archive;

namespace putlog {

class BundleWriter {
 public:
  /// Claims the name at once, so that a search is not lost for want of a place. Nothing appears there before `commit`.
  BundleWriter(const std::filesystem::path& path, std::span<const std::filesystem::path> inputs);

  /// The certificate that the verdict is about, with the flat model and its sources. It comes first.
  void add_main(const Certification& certification, const std::filesystem::path& veripb);
  /// With its flat model, if that is another.
  void add(const std::string& name, const Certification& certification);
  void commit();

 private:
  void add_sources(const MiniZincInputs& inputs);
  void add_file(const std::string& name, std::string_view bytes);
  void require(bool has_succeeded) const;

  OutputFile file_;
  std::exception_ptr failure_;  // It cannot be thrown through the library.
  std::unique_ptr<archive, int (*)(archive*)> archive_;
  std::shared_ptr<const Model> main_model_;
  std::uint64_t files_ = 0, bytes_ = 0;
};

}  // namespace putlog
