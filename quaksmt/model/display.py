"""The hook by which Jupyter shows automata and answers."""


class Displayable:
    __slots__ = ()

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        from quaksmt.formats.notebook import bundle

        return bundle(self)
