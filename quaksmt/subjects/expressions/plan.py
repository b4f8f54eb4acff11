"""Which search serves which atoms."""

from math import inf

from quaksmt.engines.bounds import Bounds
from quaksmt.engines.options import Options
from quaksmt.engines.search import Threshold
from quaksmt.model.errors import LimitError
from quaksmt.model.growing import Word
from quaksmt.model.numbers import Value
from quaksmt.subjects.expressions import differences, thresholds
from quaksmt.subjects.expressions.goals import Ascent
from quaksmt.subjects.expressions.setting import Setting


def ascend(
    setting: Setting, threshold: Threshold | None, options: Options, above: Value = -inf
) -> Bounds[Word]:
    """Search for the top value of the setting's term, or for a word that clears `threshold`."""
    goal = Ascent(setting, threshold, above)
    functions = [setting.atoms[quantity.atom].value_function for quantity in setting.quantities]
    try:
        if not setting.has_letters:
            pass
        elif all(function.is_basic for function in functions):
            goal.bounds.engine = thresholds.NAME
            if options.engine in ("auto", "antichain") and (sides := differences.sides_of(goal)):
                differences.search(goal, *sides, options)
            else:
                thresholds.search(goal, options)
        elif any(function.is_discounted for function in functions):
            from quaksmt.subjects.expressions import discounted

            discounted.search(goal, options)
        else:
            from quaksmt.subjects.expressions import averages

            averages.search(goal, options)
        goal.unsearched = -inf
    except LimitError as error:
        goal.bounds.reasons = [str(error)]
    return goal.concluded()
