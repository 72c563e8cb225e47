#include "cli/run.hpp"

int main(int count, char** words) { return putlog::index_of(putlog::cli::run({words, words + count})); }
