"""Averages, with or without basic atoms: the best mix of cycles in each region of the product.

These are the mean-payoff expressions of Chatterjee, Doyen, Edelsbrunner, Henzinger and Rannou (CONCUR 2010).
"""

from quaksmt.encodings.flows import FlowFormula, flows_for, level
from quaksmt.encodings.smt_terms import all_of, any_of
from quaksmt.engines.options import Options
from quaksmt.engines.search import Threshold
from quaksmt.model.errors import InternalError, UnsupportedError
from quaksmt.model.numbers import finite
from quaksmt.subjects.expressions.goals import Ascent
from quaksmt.subjects.expressions.mixes import Z3, CycleMixer, EdgeMixer, UnconfirmedError, arcs_of
from quaksmt.subjects.expressions.regions import regions
from quaksmt.subjects.expressions.setting import Setting
from quaksmt.subjects.expressions.words import word_for


def search(goal: Ascent, options: Options) -> None:
    setting, mixer_for = goal.setting, mixer_of(options)
    goal.bounds.engine = mixer_for.name
    z3 = Z3()
    for region in regions(setting.runs(), setting.quantities, goal.term.at, goal.wants):
        goal.unsearched = goal.term.at(region.ceiling)
        try:
            _climb(goal, mixer_for(region, setting.quantities, z3))
        except UnconfirmedError as error:
            goal.leave_open(region.ceiling, str(error))


def mixer_of(options: Options) -> type[CycleMixer]:
    if options.engine in ("sat", "symbolic"):
        raise UnsupportedError(
            f"the engine {options.engine} cannot add weights, so it serves only the basic value functions; "
            "for averages use auto or smt"
        )
    return EdgeMixer if options.engine == "smt" else CycleMixer


def why_inexact(setting: Setting) -> str | None:
    """The reason why the product may overrate a word, if there is one."""
    for atom, sign, _ in setting.quantities:
        if sign < 0 and (reason := setting.why_inexact(atom)):
            return f"{reason}, which is decided only if all atoms are basic"
    return None


def _climb(goal: Ascent, mixer: CycleMixer) -> None:
    for mix in mixer.rising(goal.term, goal.target):
        threshold = goal.threshold or Threshold(mix.value)
        word = word_for(mix, mixer, threshold)
        if not threshold.is_met_by(goal.term.worth(goal.offer(word))):
            if (reason := why_inexact(goal.setting)) is None:
                raise InternalError(f"the word {word} falls short of its own run")
            goal.leave_open_up_to(mix.value, reason)
        elif not goal.wants(mixer.region.ceiling):
            return


def script(setting: Setting, threshold: Threshold) -> str:
    """SMT-LIB that is satisfiable exactly if some word clears `threshold`; see encodings/flows.md."""
    (term,), quantities = setting.terms, setting.quantities
    for atom, *_ in quantities:
        if setting.atoms[atom].value_function.is_discounted:
            raise UnsupportedError(
                f"{setting.names[atom]} is a discounted sum, which has no flows; leave it out"
            )
    if reason := why_inexact(setting):
        raise UnsupportedError(f"{reason}, and has no linear constraints; give a deterministic automaton")
    if not quantities:
        raise UnsupportedError("all atoms cancel out, so there is nothing to constrain; check the expression")
    formula, cases, arcs = FlowFormula(term, flows_for(term, quantities)), [], 0
    averages = [q for q, quantity in enumerate(quantities) if quantity.is_average]
    product = setting.runs()
    for region in regions(product, quantities, term.at, lambda _: True):
        cases.append(
            all_of([*formula.capped(region.levels), *formula.on_arcs(arcs_of(region.edges, averages, arcs))])
        )
        arcs += len(product.edges)
    formula.require(any_of(cases), formula.reaching(finite(threshold.value), is_strict=threshold.is_strict))
    legend = (
        f"; {level(q)} is {'' if sign == setting.signs[atom] else 'minus '}{setting.names[atom]!a}\n"
        for q, (atom, sign, _) in enumerate(quantities)
    )
    return f"{''.join(legend)}(set-logic QF_LRA)\n{formula.text()}(check-sat)\n"
