/* Writes a scaffold: the log of a solver's run, which `putlog certify` turns into a proof that VeriPB checks.
 *
 * Open a writer, log inferences, nogoods and solutions as they happen, conclude, and close. After the first error every
 * call does nothing, so it is enough to ask `putlog_error` once, before closing. A writer belongs to one thread at a
 * time, and keeps no pointer that it is given.
 */
#ifndef PUTLOG_H
#define PUTLOG_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PUTLOG_API_VERSION 2

typedef struct putlog_writer putlog_writer;

/* From `putlog_variable`. */
typedef uint32_t putlog_var;

/* Steps are numbered from 1. A function that logs one returns its number, or 0 after an error. */
typedef uint32_t putlog_step;

typedef enum { PUTLOG_GE = 0, PUTLOG_LE = 1, PUTLOG_EQ = 2, PUTLOG_NE = 3 } putlog_comparison;

/* `var >= value`, and so on. A Boolean is 0 or 1. */
typedef struct {
  putlog_var var;
  putlog_comparison comparison;
  int64_t value;
} putlog_atom;

typedef struct {
  int64_t coefficient;
  putlog_var var;
} putlog_term;

/* Counts its coefficient if the atom holds. */
typedef struct {
  int64_t coefficient;
  putlog_atom atom;
} putlog_atom_term;

/* The terms of both kinds add up to `at_least` or more. */
typedef struct {
  const putlog_term* terms;
  size_t term_count;
  const putlog_atom_term* atom_terms;
  size_t atom_term_count;
  int64_t at_least;
} putlog_inequality;

/* A multiple of an earlier step, or if that is 0 of a constraint. A negative multiplier reads an equation as "at most".
 * With a multiplier of 0, a step that states one atom narrows a domain. */
typedef struct {
  int64_t multiplier;
  putlog_step step;
  uint32_t constraint;
  uint32_t part; /* From 0. An equation of an OPB file has two: "at least", then "at most". */
} putlog_multiple;

typedef enum {
  PUTLOG_UNKNOWN = 0,
  PUTLOG_SAT = 1,
  PUTLOG_UNSAT = 2,
  PUTLOG_BOUND = 3,        /* No solution has an objective better than `number`. */
  PUTLOG_ALL_SOLUTIONS = 4 /* The `number` solutions logged are all there are. */
} putlog_claim;

/* Starts a scaffold at `path` for the model in the FlatZinc file `model_path`. `producer` names your solver, and may
 * be NULL. The result is NULL only if memory ran out, which the other functions treat as an error. */
putlog_writer* putlog_open(const char* path, const char* model_path, const char* producer);

/* The variable that has this name in the model. */
putlog_var putlog_variable(putlog_writer* writer, const char* name);

/* A propagation: under `constraint`, the reason implies the conclusion, or false if that is NULL. Constraints are
 * counted from 1 in the order of the model, and 0 leaves putlog to find them. `rule` is a name for your algorithm, for
 * messages and statistics, and may be NULL. */
putlog_step putlog_inference(putlog_writer* writer, uint32_t constraint, const char* rule, const putlog_atom* reason,
                             size_t reason_size, const putlog_atom* conclusion);

/* A propagation of an earlier linear step or definition, and not of a constraint. */
putlog_step putlog_inference_from(putlog_writer* writer, putlog_step source, const char* rule,
                                  const putlog_atom* reason, size_t reason_size, const putlog_atom* conclusion);

/* A derived inequality: the sum of the multiples, divided by `divisor` and rounded, implies it within the domains.
 * NULL for `multiples` leaves putlog to find them. */
putlog_step putlog_linear(putlog_writer* writer, const putlog_inequality* inequality, const putlog_multiple* multiples,
                          size_t multiple_count, int64_t divisor);

/* A new variable that equals the sum of the terms, and is stored in `*var`. Later steps cite this one as an equation.
 */
putlog_step putlog_definition(putlog_writer* writer, const putlog_term* terms, size_t size, putlog_var* var);

/* The atoms cannot all hold: a failed branch, or a learned nogood. `antecedents` are earlier steps that show it by
 * propagation; NULL leaves putlog to find them. */
putlog_step putlog_nogood(putlog_writer* writer, const putlog_atom* atoms, size_t size, const putlog_step* antecedents,
                          size_t antecedent_count);

/* A solution, in which `vars[i]` is `values[i]`; putlog finds values for the variables left out. Later steps may rely
 * on the objective being better than here, or without an objective, on the outputs being different. */
putlog_step putlog_solution(putlog_writer* writer, const putlog_var* vars, const int64_t* values, size_t size);

/* The last step, at which the file takes its name. `number` matters for a bound and a count. `antecedents` are as for
 * a nogood. */
putlog_step putlog_conclude(putlog_writer* writer, putlog_claim claim, int64_t number, const putlog_step* antecedents,
                            size_t antecedent_count);

/* Hands the steps so far to the system. If the process is killed later, `--salvage` finds them in PATH.partial. */
void putlog_checkpoint(putlog_writer* writer);

/* The first error, or NULL. The text lasts until the writer is closed. */
const char* putlog_error(const putlog_writer* writer);

/* Frees the writer. A scaffold without a conclusion is removed. */
void putlog_close(putlog_writer* writer);

#ifdef __cplusplus
}
#endif

#endif
