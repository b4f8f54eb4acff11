import ast
import re
import tomllib
from collections import defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import quaksmt
from quaksmt.model.certificate import Certificate
from quaksmt.model.results import Call, Corner, PropertyResult
from quaksmt.model.systems.execution import Step, Stretch

ROOT = Path(__file__).parents[1]
CLASSES = [own for name in quaksmt.__all__ if isinstance(own := getattr(quaksmt, name), type)]


def test_the_stub_names_what_the_package_exports():
    declared = {}
    exec(Path(quaksmt.__file__).with_suffix(".pyi").read_text(), declared)
    public = {name: value for name, value in declared.items() if not name.startswith("_")}
    assert public == {name: getattr(quaksmt, name) for name in quaksmt.__all__}
    assert set(public) <= set(dir(quaksmt))


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="is_include"):
        _ = quaksmt.is_include


def test_spot_is_asked_for_only_where_it_is_built():
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())
    (spot,) = map(Requirement, project["project"]["optional-dependencies"]["spot"])
    linux = {"sys_platform": "linux", "platform_machine": "x86_64"}
    assert spot.marker.evaluate(linux | {"python_version": "3.13"})
    assert not spot.marker.evaluate(linux | {"python_version": "3.14"})
    assert ("2.13" in spot.specifier, "2.13.0.1" in spot.specifier) == (False, True)
    assert "0.10.7" not in Requirement(project["build-system"]["requires"][0]).specifier


@pytest.mark.parametrize("public", [*CLASSES, Call, Certificate, Corner, PropertyResult, Step, Stretch])
def test_a_member_is_in_the_manual_or_private(public):
    code = re.findall(r"`[^`\n]+`", (ROOT / "docs/api.md").read_text())
    members = {
        *dir(public),
        *(name for base in public.__mro__ for name in vars(base).get("__annotations__", ())),
    }
    inherited = {*dir(tuple), *dir(Exception)}
    assert {name for name in members - inherited if name[0] != "_"} <= set(re.findall(r"\w+", " ".join(code)))


def modules_in(folder, pattern="*.py"):
    for path in sorted((ROOT / folder).rglob(pattern)):
        yield ".".join(path.relative_to(ROOT).with_suffix("").parts), ast.parse(path.read_text())


def test_no_two_classes_share_a_name():
    homes = defaultdict(list)
    for module, tree in (*modules_in("quaksmt"), *modules_in("quaksmt/kernel", "*.pyi")):
        for node in ast.walk(tree):
            if isinstance(node, ast.ClassDef):
                homes[node.name.lstrip("_")].append(module)
    for wrapper in (
        "Aig",
        "Ic3",
        "Nest",
        "Product",
        "Stepper",
        "Subgraph",
    ):  # Each means what the kernel's does.
        homes[wrapper].remove("quaksmt.kernel.__init__")
    assert {name: modules for name, modules in homes.items() if len(modules) > 1} == {}


def test_the_model_has_no_circle_of_imports():
    def imported(tree):
        for node in ast.iter_child_nodes(tree):
            if isinstance(node, ast.ImportFrom):
                yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
            elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
                yield from imported(node)

    imports = {module: set(imported(tree)) for module, tree in modules_in("quaksmt/model")}
    # The sum of two automata is an expression, which holds automata.
    imports["quaksmt.model.arithmetic"].remove("quaksmt.model.expression")
    TopologicalSorter(imports).prepare()
