"""The questions that have no task, and that only the explorer takes. See `explored.py` for their subjects."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from math import inf
from operator import gt

from quaksmt.engines.bounds import Bounds
from quaksmt.engines.explicit import EXPLICIT
from quaksmt.engines.explicit.exploration import Exploration
from quaksmt.engines.options import Options
from quaksmt.engines.portfolio import refuse_solvers, run_portfolio
from quaksmt.model.alphabet import Letters
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.errors import InternalError, LimitError, UnfinishedError, UnsupportedError
from quaksmt.model.expression import Expression
from quaksmt.model.growing import Word
from quaksmt.model.results import Corner, Extremum, Verdict
from quaksmt.model.subject import Subject, SubjectType
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.observations import ObservedTerms
from quaksmt.model.systems.system import Delay, Quantity
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import ValueFunction
from quaksmt.model.work import Work, finish
from quaksmt.subjects.listed_kinds import listed_kind_of
from quaksmt.subjects.systems.explored import ENDLESS, ExploredSubjects
from quaksmt.subjects.systems.replays import Replay

_STAGES = (1 << 14, inf)
"""In steps. A part of the system can give a witness."""
_MOST_CORNERS_UNASKED = 50
"""Without a timeout, the search along a front that may have no end stops once it has so many corners."""
_ENDLESS_FRONT = f"the front may have no end, and these points are from its bounded end: {ENDLESS}"


class General:
    def __init__(self, subjects: Sequence[Subject], observed: ObservedTerms, options: Options) -> None:
        self._subjects, self.observed, self._options = subjects, observed, options
        self._inner = options._replace(engine="auto", certifies=False)
        self._exploration: Exploration

    def _in_stages(self, take: Callable[[ExploredSubjects, bool], None]) -> Work[None]:
        """`take` also gets whether the exploration is whole."""
        self._exploration = exploration = Exploration(self.observed)
        for steps in _STAGES:
            yield from exploration.extend(steps)
            take(ExploredSubjects(exploration, self._subjects), exploration.space.is_whole)
            if exploration.space.is_whole:
                return
            yield 1

    def _whole(self) -> ExploredSubjects:
        refuse_solvers(self._options)
        self._exploration = Exploration(self.observed)
        finish(self._exploration.extend(inf))
        return ExploredSubjects(self._exploration, self._subjects)

    def _replay(self, word: Word | Execution) -> Replay:
        assert not isinstance(word, Execution)
        return Replay(self.observed, self._exploration.execution(word))

    # ---- verdicts ----

    def is_nonempty(self, bound: Fraction) -> Verdict:
        def ask(explored: ExploredSubjects, subject: Subject) -> tuple[Verdict, bool]:
            if word := explored.starving():
                return Verdict(holds=True, engine=EXPLICIT, witness=word), True
            return listed_kind_of(subject).is_nonempty(subject, bound, self._inner), explored.overrates(
                (subject, 1)
            )

        return self._verdict(ask, lambda value: value >= bound, if_found=True)

    def is_universal(self, bound: Fraction) -> Verdict:
        def ask(explored: ExploredSubjects, subject: Subject) -> tuple[Verdict, bool]:
            return listed_kind_of(subject).is_universal(subject, bound, self._inner), explored.overrates(
                (subject, -1)
            )

        return self._verdict(ask, lambda value: value < bound)

    def is_included(
        self, solving: Callable[[], Work[None]] | None = None, solved: Sequence[object] = ()
    ) -> Verdict:
        """The solvers may take turns with it, until they have put something into `solved`."""

        def ask(explored: ExploredSubjects, smaller: Subject, bigger: Subject) -> tuple[Verdict, bool]:
            smaller, bigger = _comparable(smaller, bigger)
            is_plain = explored.is_exact or not (
                isinstance(bigger, Expression) and any(bigger._constraints())
            )
            verdict = listed_kind_of(smaller, bigger).is_included(smaller, bigger, self._inner)
            return verdict, is_plain and explored.overrates((smaller, 1), (bigger, -1))

        return self._verdict(ask, gt, solving=solving, solved=solved)

    def _verdict(
        self,
        ask: Callable[..., tuple[Verdict, bool]],
        shows: Callable[..., bool],
        *,
        if_found: bool = False,
        solving: Callable[[], Work[None]] | None = None,
        solved: Sequence[object] = (),
    ) -> Verdict:
        """`ask` gives a verdict on lowered subjects, and whether it stands if it has found no witness."""
        verdicts, reasons = list[Verdict](), list[str]()

        def take(explored: ExploredSubjects, is_whole: bool) -> None:
            for subjects in explored.attempts():
                verdict, stands = ask(explored, *subjects)
                if verdict.witness is not None:
                    replay = self._replay(verdict.witness)
                    values = tuple(map(replay.value, self._subjects))
                    if shows(*values) and replay.is_accepted_by(self._subjects[0]):
                        found = {
                            "witness": replay.execution,
                            "values": values,
                            "atoms": replay.atoms(*self._subjects),
                        }
                        verdicts.append(verdict._replace(engine=EXPLICIT, **found))
                        return
                    if explored.is_exact:
                        raise InternalError("an execution from the exploration does not show what it should")
                elif not is_whole or verdict.holds is None:
                    if verdict.reason and is_whole:
                        reasons.append(verdict.reason)
                    return
                elif stands or (verdict.holds == if_found and explored.is_exact):
                    verdicts.append(verdict._replace(engine=EXPLICIT))
                    return
            if is_whole:
                reasons.append(ENDLESS)

        run_portfolio(
            lambda: self._in_stages(take),
            solving,
            self.observed,
            self._options,
            lambda: verdicts or solved,
            reasons,
        )
        reason = "; ".join(dict.fromkeys(reasons)) or "the bounded search has found no counterexample"
        return verdicts[0] if verdicts else Verdict(holds=None, engine=self._options.engine, reason=reason)

    # ---- values ----

    def extremum(self, *, is_negated: bool) -> Extremum:
        sign, (original,) = -1 if is_negated else 1, self._subjects
        bounds = Bounds[tuple[Replay, Extremum]](is_negated=is_negated)

        def offer(found: Extremum, is_exact: bool) -> None:
            claimed = -found.upper if is_negated else found.lower
            if found.witness is None:
                if is_exact:
                    bounds.offer(claimed, None)
                return
            is_accepted = (replay := self._replay(found.witness)).is_accepted_by(original)
            value = sign * replay.value(original) if is_accepted else -inf
            if value != claimed and is_exact:
                raise InternalError("an execution from the exploration does not have its value")
            bounds.offer(value, (replay, found))
            if (
                is_accepted and value == bounds.lower and bounds.witness is None
            ):  # It shows an infinite bottom.
                bounds.witness = replay, found

        def take(explored: ExploredSubjects, is_whole: bool) -> None:
            if not is_negated and (word := explored.starving()):
                offer(Extremum(lower=inf, upper=inf, witness=word), is_exact=True)
                return
            for (subject,) in explored.attempts():
                kind = listed_kind_of(subject)
                found = (kind.bottom_value if is_negated else kind.top_value)(subject, self._inner)
                offer(found, explored.is_exact)
                if is_whole and explored.overrates((subject, sign)):
                    bounds.cap(-found.lower if is_negated else found.upper)
                if is_whole and found.reason:
                    bounds.reasons.append(found.reason)
                if not is_whole or found.reason or bounds.is_settled:
                    return
            bounds.reasons.append(ENDLESS)

        exploring = partial(self._in_stages, take)
        run_portfolio(
            exploring, None, self.observed, self._options, lambda: bounds.is_settled, bounds.reasons
        )
        if bounds.witness is None:
            return bounds.extremum()
        replay, found = bounds.witness
        return bounds.extremum(witness=replay.execution, atoms=replay.atoms(original), calls=found.calls)

    def ratio(self) -> Extremum:
        explored = self._whole()
        dividend, divisor = next(explored.attempts())
        if not explored.is_exact:
            raise UnsupportedError(f"this ratio is not computed, since {ENDLESS}")
        found = listed_kind_of(dividend, divisor, at_least=SubjectType.EXPRESSION).ratio(
            dividend, divisor, self._inner
        )
        if found.witness is None:
            return found
        replay = self._replay(found.witness)
        if tuple(map(replay.value, self._subjects)) != found.values:
            raise InternalError(
                "an execution from the exploration does not have the values that were found for it"
            )
        return found._replace(witness=replay.execution, atoms=replay.atoms(*self._subjects))

    def tradeoff(self) -> list[list[Corner]]:
        """A delay without a bound may give the front no end. Each higher cap then shows more of it."""
        explored, reached = self._whole(), list[list[Corner]]()
        try:
            for first, second in explored.attempts():
                kind = listed_kind_of(first, second, at_least=SubjectType.EXPRESSION)
                pieces = kind.tradeoff(first, second, self._inner)
                corners = self._replayed(pieces)
                is_reached = list(map(len, corners)) == list(map(len, pieces))
                if is_reached and explored.overrates((first, 1), (second, 1)):
                    return corners
                if explored.is_exact:
                    raise InternalError("an execution from the exploration does not reach its corner")
                reached = [[corner] for piece in corners for corner in piece]
                if self._options.deadline is None and len(reached) > _MOST_CORNERS_UNASKED:
                    break
        except LimitError as error:
            if reached:
                raise UnfinishedError(LimitError(error.limit, _ENDLESS_FRONT), reached) from None
            if isinstance(error, UnfinishedError):
                error.partial = [piece for piece in self._replayed(error.partial) if piece]
            raise
        if not reached:
            raise UnsupportedError(f"this front is not computed, since {ENDLESS}")
        raise UnfinishedError(LimitError(_ENDLESS_FRONT), reached)

    def _replayed(self, pieces: Sequence[Sequence[Corner]]) -> list[list[Corner]]:
        return [[corner for corner in map(self._corner, piece) if corner] for piece in pieces]

    def _corner(self, corner: Corner) -> Corner | None:
        """The corner with an execution as its witness, unless that execution falls short of it."""
        replay = self._replay(corner.witness)
        first, second = map(replay.value, self._subjects)
        return (
            corner._replace(witness=replay.execution)
            if first >= corner.first and second >= corner.second
            else None
        )

    # ---- the automaton of a quantity ----

    def flattened(self) -> Automaton:
        (quantity,) = self._subjects
        if not isinstance(quantity, Quantity):
            raise UnsupportedError("an expression has no one automaton; take that of each of its quantities")
        if isinstance(quantity._valuation, Delay) and quantity._valuation.value_function.is_average:
            raise UnsupportedError("a mean of delays has no automaton; ask for its top value instead")
        explored = self._whole()
        (lowered,) = next(explored.attempts())
        if not explored.is_exact:
            raise UnsupportedError(
                "this delay has no bound, and so no automaton; first restrict it to the executions that "
                'keep every wait short, as with ltl("G(request -> X grant)") or --given-ltl'
            )
        graph, _, weights, _ = (flat := listed_kind_of(lowered).flattened(lowered))._tables
        letters = [
            self._exploration.observations[observation].letter
            for observation in self._exploration.space.labels()
        ]
        alphabet = Letters(dict.fromkeys([*letters, *self.observed.source.actions]))
        graph = graph.relabelled(
            len(alphabet), [alphabet.admitting(x)[0] for x in letters] + [0] * (graph.labels - len(letters))
        )
        function = quantity._valuation.value_function
        return from_tables(
            Tables(graph, alphabet, weights, range(graph.states)),
            function
            if isinstance(function, ValueFunction) and function.is_discounted
            else flat.value_function,
        )


def _comparable(smaller: Subject, bigger: Subject) -> tuple[Subject, Subject]:
    """Automata are compared as such where they can be, and else as expressions, which mix value functions."""
    if isinstance(smaller, Automaton) and isinstance(bigger, Automaton):
        mine, theirs = smaller.value_function, bigger.value_function
        if mine != theirs and not (mine.is_basic and theirs.is_basic):
            return Expression._of(smaller), bigger
    return smaller, bigger
