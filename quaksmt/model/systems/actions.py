"""Which actions of a system a pattern such as `[serve*]` or `[]` stands for. Actions are given by number."""

from quaksmt.model.systems.transition_system import DEADLOCK, FIRST_ACTION, NO_ACTION, TransitionSystem


def silent_actions(system: TransitionSystem) -> list[int]:
    """What `[]` matches: the steps without an action, and those with an internal one."""
    numbered = enumerate(system.actions, FIRST_ACTION)
    return [NO_ACTION, DEADLOCK, *(number for number, action in numbered if not system.action_parts(action))]


def matching_actions(system: TransitionSystem, pieces: list[str]) -> list[int]:
    """The actions that are these pieces of text with anything between them, or have such a part."""
    wanted_parts = sorted(system.action_parts(pieces[0])) if len(pieces) == 1 else []
    matching = []
    for number, action in enumerate(system.actions, FIRST_ACTION):
        parts = system.action_parts(action)
        is_reordered = len(parts) > 1 and sorted(parts) == wanted_parts
        if is_reordered or any(_matches(text, pieces) for text in (action, *parts)):
            matching.append(number)
    return matching


def _matches(text: str, pieces: list[str]) -> bool:
    if len(pieces) == 1:
        return text == pieces[0]
    at = len(pieces[0])
    for piece in pieces[1:-1]:
        if (at := text.find(piece, at)) < 0:
            return False
        at += len(piece)
    return text.startswith(pieces[0]) and text[at:].endswith(pieces[-1])
