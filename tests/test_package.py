from pathlib import Path

import pytest

import quaksmt


def test_the_stub_names_what_the_package_exports():
    declared = {}
    exec(Path(quaksmt.__file__).with_suffix(".pyi").read_text(), declared)
    public = {name: value for name, value in declared.items() if not name.startswith("_")}
    assert public == {name: getattr(quaksmt, name) for name in quaksmt.__all__}
    assert set(public) <= set(dir(quaksmt))


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="is_include"):
        _ = quaksmt.is_include
