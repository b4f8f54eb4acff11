"""Systems, and the quantities that give each of their executions a value."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from quaksmt.model.arithmetic import Arithmetic
from quaksmt.model.atom import Atom, Unlisted, call_text, require_language
from quaksmt.model.automaton import Automaton, Origin, as_flat
from quaksmt.model.errors import InputError, UnsupportedError, nearest, quoted
from quaksmt.model.subject import Subject
from quaksmt.model.systems.transition_system import TransitionSystem
from quaksmt.model.systems.written_terms import UNNAMED_REWARDS, WrittenTerm, indices_of
from quaksmt.model.valuations import quote
from quaksmt.model.value_function import INF, SUP, ValueFunction

if TYPE_CHECKING:
    from quaksmt.model.nested import NestedAutomaton


class Measure(NamedTuple):
    weight: WrittenTerm
    value_function: ValueFunction


class Delay(NamedTuple):
    request: WrittenTerm
    grant: WrittenTerm
    weight: WrittenTerm
    value_function: ValueFunction
    in_order: bool = False
    """Does the k-th request wait for the k-th grant, rather than for the next?"""


class Assumption(NamedTuple):
    """An assumption that is a term. It holds in every step, or if it `is_fairness` in infinitely many."""

    term: WrittenTerm
    is_fairness: bool = False

    @property
    def role(self) -> str:
        return "fairness condition" if self.is_fairness else "assumption"

    def __str__(self) -> str:
        return f"the {self.role} {quoted(self.term.text)}"


class System(Unlisted):
    """A model that is given by variables: PRISM's language, AIGER or Aldebaran. `load` reads one, and lists
    none of its states. It has no values itself; `measure` and `delay` give its executions some.

    >>> import quaksmt as qs
    >>> lock = qs.load("lock.nm")
    >>> lock
    <System lock.nm: 3 variables>
    >>> print(qs.top_value(lock.measure("inside", "Sup")).value)
    1
    """

    _noun, _way_to_flat, _has_values = "a system", "measure it, and take the quantity's automaton()", False

    _source: TransitionSystem
    _origin: Origin
    _options: Mapping[str, str]
    """The options with which it was read, as an expression writes them."""
    _assumptions: tuple[Automaton, ...]
    """Languages that every execution must be in."""
    _conditions: tuple[Assumption, ...]
    _reading: tuple[Callable[..., "System"], tuple[object, ...]]

    def __init__(self, *arguments: object, **keywords: object) -> None:
        raise InputError("read a system with quaksmt.load, or from its text with quaksmt.loads")

    def measure(
        self, weight: str | None = None, value_function: ValueFunction | str | None = None
    ) -> "Quantity":
        """The quantity that applies `value_function` to the values of the term `weight`, step by step.

        A model's only reward structure is the default weight. It takes no time.

        >>> import quaksmt as qs
        >>> print(qs.load("disk.nm").measure("power", "LimSupAvg"))
        LimSupAvg("disk.nm", weight="power")
        """
        if value_function is None:
            raise InputError(
                'a measure needs a value function; give one, as in measure("power", "LimSupAvg")'
            )
        function = ValueFunction.parse(value_function)
        for letter, _ in function.own_factors:
            self._require_action(letter)
        if weight is None:
            return Quantity(self, Measure(WrittenTerm(self._source.default_weight()[0]), function))
        return Quantity(self, Measure(self._checked(weight, "weight"), function))

    def delay(
        self,
        request: str,
        grant: str,
        weight: str = "1",
        value_function: ValueFunction | str = "Sup",
        *,
        in_order: bool = False,
    ) -> "Quantity":
        """The longest delay of a request; with Inf the shortest, and with LimSupAvg or LimInfAvg the mean.

        A delay is the sum of the weights from a step in which `request` holds, up to but not including the
        first in which `grant` does. One that never ends is `math.inf`. With `in_order`, the k-th request
        waits for the k-th grant, as an item in a queue does. It takes no time.

        >>> import quaksmt as qs
        >>> qs.top_value(qs.load("lock.nm").delay("p=1", "p=2")).value
        Fraction(4, 1)
        """
        function = ValueFunction.parse(value_function)
        if function not in (SUP, INF) and not function.is_average:
            raise UnsupportedError(f"delays have no {function}; give Sup, Inf, LimSupAvg or LimInfAvg")
        ends = self._checked(request, "request"), self._checked(grant, "grant")
        delay = Delay(*ends, self._checked(weight, "weight"), function, bool(in_order))
        if in_order and (function.is_average or weight.strip() != "1"):
            raise UnsupportedError(
                "waits in order are counted in steps, under Sup or Inf; give one of those, and no weight"
            )
        indices_of(self._source, terms_of(delay))
        return Quantity(self, delay)

    def assume(self, condition: str) -> "System":
        """This system with only the executions in which `condition` holds in every step. It takes no time.

        >>> import quaksmt as qs
        >>> print(qs.top_value(qs.load("lock.nm").assume("q=0").delay("p=1", "p=2")).value)
        1
        """
        return self._under(Assumption(self._checked(condition, "assumption")))

    def fair(self, condition: str) -> "System":
        """This system with only the executions in which `condition` holds infinitely often. It takes no time.

        >>> import quaksmt as qs
        >>> print(qs.bottom_value(qs.load("lock.nm").fair("p=2").measure("p", "LimSup")).value)
        2
        """
        return self._under(Assumption(self._checked(condition, "fairness condition"), is_fairness=True))

    def _under(self, *conditions: Assumption) -> "System":
        return _system({**vars(self), "_conditions": tuple(dict.fromkeys((*self._conditions, *conditions)))})

    def _without_assumptions(self) -> "System":
        return _system({**vars(self), "_assumptions": (), "_conditions": ()})

    def _checked(self, text: str, role: str) -> WrittenTerm:
        """The term with this text. It is resolved at once, so that an error comes where it is written."""
        written = WrittenTerm(text, is_condition=role != "weight")
        for instance in [written] if role == "proposition" else written.instances(self._source, role):
            instance.resolved(self._source, role)
        return written

    def _require_action(self, letter: str) -> None:
        if letter not in (letters := self._source.letters):
            way_out = nearest(letter, letters) if self._source.actions else "it has none, so use propositions"
            raise InputError(f"the system has no action {quoted(letter)}; {way_out}")

    def _require_readable(self, reader: Automaton) -> None:
        """Letters must be actions, and propositions conditions."""
        for letter in reader.alphabet if reader.propositions is None else ():
            self._require_action(letter)
        for proposition in reader.propositions or ():
            self._checked(proposition, "proposition")

    def _assuming(self, language: "Automaton | System") -> "System":
        """This system on the executions of `language`, as `restrict` gives it."""
        system = self
        if isinstance(language, System):
            self._require_same(language)
            system, more = self._under(*language._conditions), language._assumptions
        else:
            require_language(language)
            self._require_readable(language)
            more = language._conjuncts or (language,)
        fresh = (one for one in more if all(one is not known for known in self._assumptions))
        return _system({**vars(system), "_assumptions": (*self._assumptions, *fresh)})

    def _require_same(self, other: "System") -> None:
        if self._source is not other._source and self._source.identity != other._source.identity:
            raise UnsupportedError(
                "these are two different systems, and a question ranges over the executions of one; to "
                "compare them by their actions, take quantity.automaton() of each, or use `quaksmt convert`"
            )

    @staticmethod
    def _of(
        source: TransitionSystem,
        options: Mapping[str, str],
        read: Callable[..., "System"],
        *arguments: object,
    ) -> "System":
        """How a reader makes one. `read(*arguments)` makes it again, and
        the first argument is the `content`."""
        fields = {"_source": source, "_options": options, "_reading": (read, arguments)}
        return _system({**fields, "_origin": Origin(), "_assumptions": (), "_conditions": ()})

    @property
    def _content(self) -> str | bytes:
        """What its file holds."""
        content = self._reading[1][0]
        assert isinstance(content, str | bytes)
        return content

    def _constituents(self) -> tuple[Automaton, ...]:
        return self._assumptions

    def _names(self) -> Iterable[str]:
        return *self._source.names(), *self._source.actions

    def _with_origin(self, origin: Origin) -> "System":
        return _system({**vars(self), "_origin": origin})

    def _moved(self, move: Callable[[Origin], Origin]) -> "System":
        return self._with_origin(move(self._origin))

    def _spelled(self, name: Callable[[Atom], str], path: Callable[[Origin], str]) -> str:
        text = (
            call_text("system", path(self._origin), self._keywords) if self._keywords else path(self._origin)
        )
        return self._under_assumptions(text, name)

    @property
    def _keywords(self) -> dict[str, str]:
        keywords = dict(self._options)
        for keyword, is_fairness in ("assume", False), ("fair", True):
            if texts := [quote(own.term.text) for own in self._conditions if own.is_fairness == is_fairness]:
                keywords[keyword] = texts[0] if len(texts) == 1 else f"[{', '.join(texts)}]"
        return keywords

    def _under_assumptions(self, text: str, name: Callable[[Atom], str]) -> str:
        for language in self._assumptions:
            text = f"restrict({text}, {name(Atom(language, language._origin))})"
        return text

    def _identity(self) -> Hashable:
        return self._source.identity, self._assumptions, self._conditions

    def __reduce__(self) -> tuple[object, ...]:
        return _read_again, (*self._reading, self._origin, self._assumptions, self._conditions)

    def __repr__(self) -> str:
        return f"<System {self._origin.path or self._source.format}: {len(self._source.variables)} variables>"


def _system(fields: Mapping[str, object]) -> System:
    system = System.__new__(System)
    vars(system).update(fields)
    return system


def _read_again(
    read: Callable[..., System],
    arguments: tuple[object, ...],
    origin: Origin,
    assumptions: tuple[Automaton, ...],
    conditions: tuple[Assumption, ...] = (),
) -> System:
    system = _system({**vars(read(*arguments)), "_origin": origin, "_assumptions": assumptions})
    return system._under(*conditions)


def terms_of(valuation: object) -> dict[str, WrittenTerm]:
    """The terms of a measure or a delay, by their roles. An automaton has none."""
    if not isinstance(valuation, Measure | Delay):
        return {}
    return {role: term for role, term in valuation._asdict().items() if isinstance(term, WrittenTerm)}


class Quantity(Arithmetic, Unlisted):
    """One value for each execution of a system. It is a subject of questions, and an atom of expressions.

    `System.measure` and `System.delay` make one, and so does `restrict(automaton, system)`. It takes no time.

    >>> import quaksmt as qs
    >>> queue = qs.load("disk.nm").measure("queue", "Sup")
    >>> print(qs.bottom_value(queue).value, qs.top_value(3 * queue).value)
    1 12
    """

    _noun, _way_to_flat = "a quantity of a system", "take its automaton(), or use `quaksmt convert`"

    system: System
    _valuation: "Measure | Delay | Automaton | NestedAutomaton"
    """An automaton reads the execution."""

    def __init__(self, system: System, valuation: "Measure | Delay | Automaton | NestedAutomaton") -> None:
        vars(self).update(system=system, _valuation=valuation)

    def automaton(self, *, timeout: float | None = None) -> Automaton:
        """An automaton with acceptance, whose letters are the actions, and "[]" for a step without one.

        It forgets the states, so a word has the greatest value of any execution with those actions. All
        states are listed. If time or memory runs out first, this raises a QuaksmtError.

        >>> import quaksmt as qs
        >>> qs.load("lock.nm").measure("inside", "Sup").automaton()
        <Automaton Sup: 10 states, 16 transitions>
        """
        from quaksmt.problems.building import as_automaton

        return as_automaton(self, timeout)

    def _instances(self) -> "dict[int | None, Quantity]":
        """This quantity at each index of its `[*]`; or if it has none, itself under the key None."""
        terms, valuation = terms_of(self._valuation), self._valuation
        if (indices := indices_of(self.system._source, terms)) is None:
            return {None: self}

        def at(index: int) -> Measure | Delay:
            if isinstance(valuation, Measure):
                return valuation._replace(weight=valuation.weight.at(index))
            assert isinstance(valuation, Delay)
            request, grant, weight = (term.at(index) for term in terms.values())
            return valuation._replace(request=request, grant=grant, weight=weight)

        return {index: Quantity(self.system, at(index)) for index in indices}

    def _constituents(self) -> list[Subject]:
        return [self.system, self._valuation] if isinstance(self._valuation, Subject) else [self.system]

    def _moved(self, move: Callable[[Origin], Origin]) -> "Quantity":
        return Quantity(self.system._moved(move), self._valuation)

    def _spelled(self, name: Callable[[Atom], str], path: Callable[[Origin], str]) -> str:
        valuation, system = self._valuation, self.system
        if not isinstance(valuation, Measure | Delay):
            reader = (
                name(Atom(valuation, valuation._origin))
                if isinstance(valuation, Automaton)
                else repr(valuation)
            )
            return f"restrict({reader}, {system._spelled(name, path)})"
        default = WrittenTerm("1") if isinstance(valuation, Delay) else UNNAMED_REWARDS
        written_terms = {
            role: quote(term.text) for role, term in terms_of(valuation).items() if term != default
        }
        if isinstance(valuation, Delay) and valuation.in_order:
            written_terms["in_order"] = "true"
        text = call_text(valuation.value_function, path(system._origin), written_terms | system._keywords)
        return system._under_assumptions(text, name)

    def _identity(self) -> Hashable:
        return self.system, self._valuation

    def __reduce__(self) -> tuple[object, ...]:
        return Quantity, (self.system, self._valuation)

    def __repr__(self) -> str:
        return f"<Quantity {self}>"


def on_executions(
    subject: "System | Quantity | Automaton | NestedAutomaton", language: System | Automaton
) -> System | Quantity:
    """What `restrict` makes of them, if one of the two is of a system."""
    if isinstance(subject, System):
        return subject._assuming(language)
    if isinstance(subject, Quantity):
        return Quantity(subject.system._assuming(language), subject._valuation)
    assert isinstance(language, System)
    for reader in subject._constituents() or [subject]:
        language._require_readable(as_flat(reader))
    return Quantity(language, subject)
