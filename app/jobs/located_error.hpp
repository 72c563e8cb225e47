#pragma once

#include "checker/subject.hpp"

namespace putlog {

/// As `load_subject`, but restates a refusal of a flat model with the user's file and line, by flattening again.
Subject load_with_located_errors(const ModelFiles& files, Edition edition, const Poll& poll);

}  // namespace putlog
