"""The translation of XCSP3 is trusted, so it is compared with ACE, and with the specification's definitions."""

import importlib.util
import itertools
import re
import subprocess
import sys
from pathlib import Path

import putlog
import pytest
from seeded import certified_solutions, own_process, seeds
from xcsp3_models import FORMS, Maker, element

ACE = next(Path(importlib.util.find_spec("pycsp3").origin).parent.glob("solvers/ace/*.jar"))


def translated(text):
    """With the solutions by the specification's definitions."""
    sys.argv = ["", "-nocompile"]
    from putlog._translators.xcsp3 import Xcsp3

    translator = Xcsp3(text)
    domains = [[value for low, high in own for value in range(low, high + 1)] for own in translator.instance.domains]
    return translator.flatzinc(), {
        each for each in itertools.product(*domains) if not translator.broken_constraint(each)
    }


def ace(file, *flags):
    quick_start = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
    command = ["java", *quick_start, "-jar", ACE, file.name, "-npc", *flags]
    return subprocess.run(command, cwd=file.parent, capture_output=True, text=True).stdout


def is_solution(file, values):
    listed = element("instantiation", element("list", "x[] b[]"), element("values", " ".join(map(str, values))))
    command = ["java", "-cp", ACE, "org.xcsp.parser.callbacks.SolutionChecker", file]
    return "\nOK" in subprocess.run(command, input=listed, capture_output=True, text=True, check=True).stdout


@pytest.fixture(scope="module")
def parser():
    with own_process() as process:
        yield process


@pytest.mark.parametrize("seed", seeds(len(FORMS)))
def test_has_the_solutions_of_ace(seed, parser, tmp_path):
    text = Maker(seed).text
    flatzinc, defined = parser.submit(translated, text).result()
    assert certified_solutions(flatzinc, tmp_path) == defined
    (tmp_path / "m.xml").write_text(text)
    printed = ace(tmp_path / "m.xml", "-s=all", "-xe", "-xc=false")
    if "d COMPLETE EXPLORATION" not in printed and seed >= len(FORMS):
        pytest.xfail("ACE stops with an error of its own on about one model in fifty")
    assert "d COMPLETE EXPLORATION" in printed, text
    listed = {tuple(map(int, each.split())) for each in re.findall("<values>(.*)</values>", printed)}
    assert listed == defined or seed >= len(FORMS), text
    # ACE's list is wrong for about one model in three hundred, as the format's own checker shows.
    for values in sorted(listed ^ defined)[:10]:
        assert is_solution(tmp_path / "m.xml", values) == (values in defined), text


def instance(constraints, objective="", variables='<array id="x" size="[3]"> 0..2 </array>'):
    parts = ["\n", element("variables", variables), "\n", element("constraints", "\n", constraints), "\n"]
    goal = objective and element("objectives", objective)
    return element("instance", *parts, goal, format="XCSP3", type="COP" if objective else "CSP")


# Forms that ACE lacks or reads in its own way. The counts are from the specification.
@pytest.mark.parametrize(
    ("constraint", "count"),
    [
        ("<noOverlap><origins> x[] </origins><lengths> 3 0 1 </lengths></noOverlap>", 9),
        ('<noOverlap zeroIgnored="false"><origins> x[0] x[1] </origins><lengths> 2 0 </lengths></noOverlap>', 21),
        ("<circuit><list> x[] </list><size> 2 </size></circuit>", 3),
        ('<circuit><list startIndex="1"> x[0] x[1] </list></circuit>', 3),
        ("<intension> eq(div(neg(x[0]),x[1]),-1) </intension>", 6),
        ("<intension> eq(mod(sub(x[0],3),2),-1) </intension>", 18),
        ("<allDifferent> x[0] x[1] x[0] </allDifferent>", 0),
        ("<allEqual><list> x[] </list><except> 0 </except></allEqual>", 15),
        ("<nValues><list> x[] </list><except> 0 </except><condition> (eq,2) </condition></nValues>", 12),
        ("<extension><list> x[] </list><conflicts> (0,*,1)(*,2,*) </conflicts></extension>", 16),
        ("<extension><list> x[] </list><supports/></extension>", 0),
        ("<element><list> x[] </list><value> 2 </value></element>", 19),
        ('<element><list startIndex="1"> 0 2 </list><index> x[0] </index><value> x[1] </value></element>', 6),
        ('<precedence><list> x[] </list><values covered="true"> 1 0 </values></precedence>', 6),
        ("<precedence> x[] </precedence>", 5),
        ("<sum><list> x[] </list><condition> (notin,{1,5}) </condition></sum>", 21),
        ("<binPacking><list> x[0] x[1] </list><sizes> 1 1 </sizes><loads> x[2] 1 </loads></binPacking>", 2),
        ("<group><allDifferent> %... </allDifferent><args> x[0..1] </args><args> x[1..2] </args></group>", 12),
    ],
)
def test_follows_the_specification(constraint, count, parser, tmp_path):
    flatzinc, defined = parser.submit(translated, instance(constraint)).result()
    assert certified_solutions(flatzinc, tmp_path) == defined and len(defined) == count


@pytest.mark.parametrize(
    ("objective", "optimum"),
    [
        ("<maximize> sub(x[0],x[2]) </maximize>", 2),
        ('<minimize type="sum"><list> x[] </list><coeffs> 3 -1 2 </coeffs></minimize>', 0),
        ('<maximize type="minimum"> x[0] x[1] </maximize>', 1),
        ('<minimize type="nValues"> x[] </minimize>', 3),
    ],
)
def test_confirms_the_optimum_of_ace(objective, optimum, tmp_path):
    (model := tmp_path / "m.xml").write_text(instance("<allDifferent> x[] </allDifferent>", objective))
    (tmp_path / "out").write_text(ace(model))
    result = putlog.certify(model, claim=tmp_path / "out", verified=True)
    assert (result.claim, result.status, result.objective) == ("confirmed", "optimal", optimum)


def test_refutes_an_instantiation_and_explains_by_line(tmp_path):
    constraints = "<allDifferent> x[] </allDifferent>\n<intension> ne(x[0],1) </intension>\n"
    constraints += '<intension id="same"> eq(x[0],x[2]) </intension>'
    (model := tmp_path / "m.xml").write_text(instance(constraints))
    (tmp_path / "out").write_text("<instantiation><list> x[] </list><values> 0x2 1 </values></instantiation>")
    assert putlog.certify(model, claim=tmp_path / "out").claim == "refuted"
    assert [(each.line, each.name) for each in putlog.explain(model).conflict] == [(4, None), (6, "same")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (instance("<stretch> x[] </stretch>"), "m.xml:4: <stretch>: this element is not supported"),
        (instance('<intension reifiedBy="x[0]"> eq(x[1],1) </intension>'), "m.xml:4: .*the attribute reifiedBy"),
        (instance("<allDifferent> x[0..3] </allDifferent>"), r"m.xml:4: .*there is no variable x\[0..3\]"),
        (instance("<intension> or(eq(div(2,x[0]),1),x[1]) </intension>"), "m.xml:4: .*a divisor of zero"),
        (instance("", variables='<var id="c" type="symbolic"> red </var>'), "m.xml:2: .*type symbolic"),
        (instance("", '<minimize type="lex"> x[] </minimize>'), "m.xml:5: .*the type lex"),
        (instance("<circuit>"), "m.xml:4: this is not well-formed XML"),
    ],
)
def test_refuses_by_name_and_line(text, message, tmp_path):
    (tmp_path / "m.xml").write_text(text)
    with pytest.raises(putlog.InputError, match=message):
        putlog.certify(tmp_path / "m.xml")
