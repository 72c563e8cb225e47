import os
import signal
import threading
from pathlib import Path

import putlog
import pytest

CORPUS = Path(__file__).parents[2] / "corpus"
PAIRS = """var 1..3: x; var 1..3: y; array [1..2] of var int: both :: output_array([1..2]) = [x, y];
constraint int_lt(x, y);
solve satisfy;"""
PRIME = """var 2..2000000000: x :: output_var; var 2..2000000000: y;
constraint int_times(x, y, 1000000000000000003); solve satisfy;"""


def test_certify_takes_files_or_text():
    assert putlog.certify(CORPUS / "workshop.mzn").verdict == "the optimum is 32"
    result = putlog.certify(text="int: n; var 1..9: x; constraint x * x < n; solve maximize x;", data="n = 50")
    assert (result.status, result.verified, result.objective, result.solution) == ("optimal", True, 7, {"x": 7})


def test_solve_lists_the_solutions_and_leaves_a_scaffold(tmp_path):
    answer = putlog.solve(text=PAIRS, all_solutions=True, scaffold=tmp_path / "-odd name.scaffold")
    assert answer.status == "all_solutions"
    assert sorted(solution["both"] for solution in answer.solutions) == [[1, 2], [1, 3], [2, 3]]
    assert putlog.certify(tmp_path / "-odd name.scaffold").solution_count == 3


def test_explain_names_the_constraints():
    explanation = putlog.explain(text=PAIRS.replace("solve", "constraint int_lt(y, x);\nsolve"))
    assert [constraint.line for constraint in explanation.conflict] == [2, 3]
    assert explanation.minimal
    assert explanation.verified


def test_errors_have_the_messages_of_the_program():
    with pytest.raises(putlog.InputError, match="standard input:2:22: z is not declared"):
        putlog.solve(text=PAIRS.replace("(x, y)", "(x, z)"))
    with pytest.raises(putlog.EnvironmentFailure, match="cargo install veripb"):
        putlog.certify(text=PAIRS, veripb="/nowhere")


def test_a_time_limit_gives_no_answer():
    result = putlog.certify(text=PRIME, time_limit=0.02)
    assert (result.status, result.verified) == ("unknown", False)


def test_another_thread_runs_and_can_interrupt():
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        putlog.certify(text=PRIME)
    signal.signal(signal.SIGINT, previous)
