"""`kernel/__init__.pyi` describes the compiled module: the same names, with the same parameters."""

import ast
import re
from enum import Enum
from pathlib import Path

import _quaksmt_kernel as compiled
import pytest

import quaksmt.kernel

STUB = ast.parse(Path(quaksmt.kernel.__file__).with_suffix(".pyi").read_text(encoding="utf-8"))


def declared(scope):
    names = {}
    for node in scope.body:
        match node:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                names[name] = node
            case ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)):
                names[name] = node
    return names


def public(names):
    return {name for name in names if not name.startswith("_")}


def functions():
    for name, node in declared(STUB).items():
        if isinstance(node, ast.FunctionDef):
            yield pytest.param(compiled, node, id=name)
        elif isinstance(node, ast.ClassDef):
            for method in node.body:
                if isinstance(method, ast.FunctionDef):
                    yield pytest.param(getattr(compiled, name, None), method, id=f"{name}.{method.name}")


def test_the_module_has_the_declared_names():
    assert public(declared(STUB)) == public(vars(compiled))


@pytest.mark.parametrize("node", [n for n in STUB.body if isinstance(n, ast.ClassDef)], ids=lambda n: n.name)
def test_a_class_has_the_declared_members(node):
    actual = getattr(compiled, node.name)
    members = actual.__members__ if issubclass(actual, Enum) else vars(actual)
    assert public(declared(node)) == public(members)


@pytest.mark.parametrize(("owner", "node"), list(functions()))
def test_a_function_takes_the_declared_number_of_arguments(owner, node):
    actual = getattr(owner, node.name)
    if any(ast.unparse(decorator) == "property" for decorator in node.decorator_list):
        assert isinstance(actual, property)
        return
    # nanobind writes a C++ class that Python does not know as a::b, and a default value as \0.
    headers = [
        re.sub(r"::|\\=?", "_", overload[0].partition(" -> ")[0]) for overload in actual.__nb_signature__
    ]
    assert arity(node) in [arity(ast.parse(f"{header}: ...").body[0]) for header in headers]


def arity(function):
    return len(function.args.posonlyargs + function.args.args + function.args.kwonlyargs)
