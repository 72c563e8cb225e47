// A bundle is a compressed tar file that holds certificates, their flat models and the sources. It may come from
// anyone.
#pragma once

#include <vector>

#include "support/output_file.hpp"
#include "support/source.hpp"

namespace putlog {

namespace bundle_format {

inline constexpr std::uint64_t version = 1;
inline constexpr std::string_view manifest = "bundle.txt", sources = "sources";
/// The base of the certificate that the verdict is about. Any other is about a flat model of its own, if it has one.
inline constexpr std::string_view main_base = "run";

bool is_short_enough(const std::filesystem::path& name);
bool is_small_enough(const std::filesystem::path& name, std::uint64_t bytes);

}  // namespace bundle_format

/// By its name, or else as a compressed file, unless it is the base of a certificate.
bool is_bundle(const std::filesystem::path& path);

/// Unpacked in a scratch folder.
class Bundle {
 public:
  /// Throws an InputError for a name that leaves the folder, for all but plain files, and past the limits.
  explicit Bundle(const std::filesystem::path& file);

  /// What the sender says that the model is called.
  const std::string& model_name() const { return model_name_; }
  const std::filesystem::path& folder() const { return folder_.path(); }
  /// The names of the certificates other than the main one, sorted.
  std::vector<std::string> further_bases() const;
  std::vector<Source> sources() const;

  /// A message about the unpacked files, with the bundle's name in place of the folder's.
  std::string in_users_names(std::string message) const;

 private:
  std::filesystem::path file_;
  ScratchFolder folder_;
  std::string model_name_;
};

}  // namespace putlog
