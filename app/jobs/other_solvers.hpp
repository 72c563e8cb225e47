// Runs another solver with its own logging, and certifies that run.
#pragma once

#include "app/jobs/certify.hpp"
#include "app/jobs/importing.hpp"

namespace putlog {

struct OtherSolver {
  std::string_view name, program, where_to_get;
  Library library;
  LogFormat format;
  std::string_view log;  // In the folder where it runs.
  std::array<std::string_view, 2> logging_flags;
  std::string_view logging_setting = {};  // For its environment.
  bool reads_json = false;
  std::string_view empty_log = {};  // If it writes no file when it needs no search.
};

/// Throws an InputError that lists the names.
const OtherSolver& other_solver_named(std::string_view name);

/// The FlatZinc in the form that the solver reads.
std::string model_text_for(const OtherSolver& solver, const Model& model);

struct CertifiedRun {
  Certification certification;
  Provenance provenance;
};

CertifiedRun certify_run_of(const OtherSolver& solver, const SolveJob& job, CertifyOptions options, Observer& observer);

}  // namespace putlog
