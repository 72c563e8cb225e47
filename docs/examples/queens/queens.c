/* Counts the ways to place N queens, by backtracking, and logs a scaffold from which putlog certifies the count.
 * Usage: queens N. It writes queens.fzn and queens.scaffold. docs/solver-authors.md walks through it. */
#include <putlog.h>
#include <stdio.h>
#include <stdlib.h>

enum { most_queens = 16 };

/* q[x] - q[y] != gap, where q[x] is the row of the queen in column x. */
typedef struct {
  int x, y, gap;
} Constraint;

/* Bit v of rows[x] is set while q[x] can still be v. */
typedef struct {
  unsigned rows[most_queens];
} Domains;

static int n, constraint_count;
static Constraint constraints[3 * most_queens * most_queens];
static putlog_writer* proof;
static putlog_var q[most_queens];
static putlog_atom decisions[most_queens];
static int64_t placed[most_queens], solutions;

/* The model is what the certificate is about. Its constraints are in the same order as ours. */
static int write_model(const char* path) {
  FILE* file = fopen(path, "w");
  if (!file) return 0;
  for (int x = 0; x < n; ++x) fprintf(file, "var 0..%d: q%d :: output_var;\n", n - 1, x);
  for (int x = 0; x < n; ++x) {
    for (int y = x + 1; y < n; ++y) {
      for (int gap = x - y; gap <= y - x; gap += y - x) {
        constraints[constraint_count++] = (Constraint){x, y, gap};
        fprintf(file, "constraint int_lin_ne([1, -1], [q%d, q%d], %d);\n", x, y, gap);
      }
    }
  }
  fprintf(file, "solve satisfy;\n");
  return fclose(file) == 0;
}

/* Removes the squares that the queen in column x attacks. Returns 0 if a column has none left. */
static int propagate(Domains* domains, int x, int row) {
  for (int i = 0; i < constraint_count; ++i) {
    const Constraint c = constraints[i];
    const int attacked = row - c.gap;
    if (c.x != x || attacked < 0 || attacked >= n || !(domains->rows[c.y] >> attacked & 1)) continue;

    const putlog_atom reason = {q[x], PUTLOG_EQ, row}, conclusion = {q[c.y], PUTLOG_NE, attacked};
    putlog_inference(proof, (uint32_t)i + 1, "attack", &reason, 1, &conclusion);
    domains->rows[c.y] &= ~(1U << attacked);
    if (domains->rows[c.y] == 0) return 0;
  }
  return 1;
}

static void search(const Domains* domains, int x) {
  if (x == n) {
    putlog_solution(proof, q, placed, (size_t)n);
    ++solutions;
    return;
  }
  for (int row = 0; row < n; ++row) {
    if (!(domains->rows[x] >> row & 1)) continue;
    placed[x] = row;
    decisions[x] = (putlog_atom){q[x], PUTLOG_EQ, row};
    Domains below = *domains;
    if (propagate(&below, x, row)) search(&below, x + 1);
    /* Nothing is left under these decisions. putlog works out which steps show it. */
    putlog_nogood(proof, decisions, (size_t)x + 1, NULL, 0);
  }
}

int main(int argc, char** argv) {
  const long wanted = argc == 2 ? strtol(argv[1], NULL, 10) : 0;
  if (wanted < 1 || wanted > most_queens) return fprintf(stderr, "usage: queens N, from 1 to %d\n", most_queens), 2;
  n = (int)wanted;
  if (!write_model("queens.fzn")) return perror("queens.fzn"), 1;

  proof = putlog_open("queens.scaffold", "queens.fzn", "queens 1.0");
  Domains domains = {{0}};
  for (int x = 0; x < n; ++x) {
    char name[16];
    snprintf(name, sizeof name, "q%d", x);
    q[x] = putlog_variable(proof, name);
    domains.rows[x] = (1U << n) - 1;
  }
  search(&domains, 0);
  putlog_conclude(proof, PUTLOG_ALL_SOLUTIONS, solutions, NULL, 0);

  const int failed = putlog_error(proof) != NULL;
  if (failed) fprintf(stderr, "%s\n", putlog_error(proof));
  putlog_close(proof);
  printf("%lld solutions\n", (long long)solutions);
  return failed;
}
