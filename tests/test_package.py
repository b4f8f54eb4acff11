import re
import tomllib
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
