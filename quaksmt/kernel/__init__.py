"""The compiled loops: integers in, integers out. `__init__.pyi` describes them."""

from _quaksmt_kernel import *  # noqa: F403
