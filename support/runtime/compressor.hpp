#pragma once

#include <memory>
#include <string>
#include <string_view>

struct ZSTD_CCtx_s;

namespace putlog {

/// Makes checksummed zstd frames.
class Compressor {
 public:
  explicit Compressor(int level);
  std::string frame(std::string_view bytes);

 private:
  std::shared_ptr<ZSTD_CCtx_s> context_;
};

}  // namespace putlog
