"""The parser of PRISM models: from tokens to declarations."""

from quaksmt.formats.prism.composition_parser import parse_composition
from quaksmt.model.errors import InputError, UnsupportedError, nearest
from quaksmt.model.systems.declarations import (
    Constant,
    Copy,
    Declaration,
    Declarations,
    Definition,
    Module,
    Name,
    Reward,
    RewardStructure,
    Update,
    WrittenCommand,
)
from quaksmt.model.systems.syntax import Tokens
from quaksmt.model.systems.terms import Place, Type

KINDS = ("mdp", "dtmc", "nondeterministic", "probabilistic", "lts")
REFUSED_KINDS = {
    "ctmc": "a ctmc, whose steps take continuous time; to ask about their order alone, declare it a dtmc",
    "ctmdp": "a ctmdp, whose steps take continuous time; to ask about their order alone, declare it an mdp",
    "ma": "a Markov automaton (ma), whose steps take continuous time; write it as an mdp",
    "pta": "a pta, with clocks; count time in integer variables, and declare it an mdp",
    "popta": "a popta, with clocks; count time in integer variables, and declare it an mdp",
    "smg": "a game (smg); to let all players choose together, drop them and declare it an mdp",
    "csg": "a game (csg); to let all players choose together, write it as an mdp",
    "pomdp": "a pomdp; to let every choice see the whole state, drop the observables and declare it an mdp",
}
_REFUSED_WORDS = {
    **{kind: kind for kind in REFUSED_KINDS},
    "stochastic": "ctmc",
    "player": "smg",
    "observables": "pomdp",
    "observable": "pomdp",
}
_SECTIONS = ("const", "formula", "label", "global", "module", "rewards", "init", "system")
_RESERVED = {*_SECTIONS, "true", "false", "bool", "int", "double", "endmodule", "endrewards", "endinit"}
_TYPES = {type.value: type for type in Type}


def parse(tokens: Tokens) -> Declarations:
    parser = _ModelParser(tokens)
    while tokens.peek().kind != "end":
        parser.section()
    return parser.model


class _ModelParser:
    """Each method reads what it is named after."""

    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens
        self.model = Declarations([], [], [], [], [], [], [], None)

    def section(self) -> None:
        tokens, model = self._tokens, self.model
        place, word = tokens.place, tokens.peek().text
        if word in _REFUSED_WORDS:
            raise _refused(_REFUSED_WORDS[word], place)
        if word not in (*_SECTIONS, *KINDS, "rate", "prob"):
            near = nearest(word, (*_SECTIONS, *KINDS))
            raise tokens.unexpected(
                near if near.endswith("?") else f"begin with one of {', '.join(_SECTIONS)}"
            )
        tokens.take()
        match word:
            case "const" | "rate" | "prob":
                model.constants.append(self._constant(Type.INT if word == "const" else Type.REAL))
            case "formula":
                model.formulas.append(self._definition(self._name("formula")))
            case "label":
                model.labels.append(self._definition(self._quoted_name() or self._name("label")))
            case "global":
                model.globals.append(self._declaration())
            case "module":
                model.modules.append(self._module())
            case "rewards":
                model.rewards.append(self._reward_structure())
            case "init":
                if model.initial is not None:
                    raise place.error("this is the second init … endinit; keep one")
                self.model = model._replace(initial=tokens.expression())
                tokens.expect("endinit", "after the condition on the initial states")
            case "system":
                composition = parse_composition(tokens)
                if composition.name is None and any(other.name is None for other in model.compositions):
                    raise place.error("this is the second system … endsystem without a name; keep one")
                model.compositions.append(composition)

    def _name(self, role: str) -> Name:
        token, place = self._tokens.peek(), self._tokens.place
        if token.kind != "name" or token.text in _RESERVED:
            raise self._tokens.unexpected(f"write the name of a {role}")
        return Name(self._tokens.take().text, place)

    def _quoted_name(self) -> Name | None:
        place = self._tokens.place
        return Name(self._tokens.take().text[1:-1], place) if self._tokens.peek().kind == "quoted" else None

    def _constant(self, type: Type) -> Constant:
        tokens = self._tokens
        if tokens.peek().text in (*_TYPES, "rate", "prob") and tokens.peek(1).kind == "name":
            type = _TYPES.get(tokens.take().text, Type.REAL)
        name = self._name("constant")
        value = tokens.expression() if tokens.accept("=") else None
        tokens.expect(";", "at the end of the constant")
        return Constant(name, type, value)

    def _definition(self, name: Name) -> Definition:
        self._tokens.expect("=", "after the name")
        value = self._tokens.expression()
        self._tokens.expect(";", "at the end of the definition")
        return Definition(name, value)

    def _declaration(self) -> Declaration:
        tokens, name, range = self._tokens, self._name("variable"), None
        tokens.expect(":", "after the name of a variable, as in x : [0..9];")
        if tokens.peek().text == "clock":
            raise _refused("pta", tokens.place)
        type = Type.BOOL if tokens.accept("bool") else Type.INT
        if type is Type.INT and not tokens.accept("int"):
            tokens.expect("[", "to begin a range such as [0..9], or else bool")
            low = tokens.expression()
            tokens.expect("..", "between the ends of the range")
            range = low, tokens.expression()
            tokens.expect("]", "at the end of the range")
        initial = tokens.expression() if tokens.accept("init") else None
        tokens.expect(";", "at the end of the variable")
        return Declaration(name, type, range, initial)

    def _module(self) -> Module | Copy:
        tokens, name = self._tokens, self._name("module")
        if tokens.accept("="):
            copy = Copy(name, self._name("module"), self._renaming())
            tokens.expect("endmodule", "after the renaming")
            return copy
        module = Module(name, [], [])
        while not tokens.accept("endmodule"):
            if tokens.peek().text == "[":
                module.commands.append(self._command())
            elif tokens.peek().text == "invariant":
                raise _refused("pta", tokens.place)
            elif tokens.peek(1).text == ":":
                module.variables.append(self._declaration())
            else:
                raise tokens.unexpected("write a variable, a command such as [] x=0 -> (x'=1); or endmodule")
        return module

    def _renaming(self) -> dict[str, str]:
        tokens = self._tokens
        renaming: dict[str, str] = {}
        tokens.expect("[", "to begin the renaming, as in [x1=x2]")
        while not tokens.accept("]"):
            if renaming:
                tokens.expect(",", "between two renamings")
            old = self._name("variable, constant or action")
            tokens.expect("=", "between the old name and the new")
            if old.text in renaming:
                raise old.place.error(f"{old.text} is renamed twice; keep one")
            renaming[old.text] = self._name("variable, constant or action").text
        return renaming

    def _action(self) -> Name:
        tokens = self._tokens
        tokens.expect("[", "before the action")
        place = tokens.place
        name = Name(tokens.take().text if tokens.peek().kind == "name" else "", place)
        tokens.expect("]", "after the action")
        return name

    def _command(self) -> WrittenCommand:
        tokens = self._tokens
        action, guard = self._action().text, tokens.expression()
        tokens.expect("->", "between the guard and the updates")
        updates = [self._update()]
        while tokens.accept("+"):
            updates.append(self._update())
        tokens.expect(";", "at the end of the command")
        return WrittenCommand(action, guard, updates)

    def _update(self) -> Update:
        tokens, probability = self._tokens, None
        if tokens.peek().text == "[":
            raise tokens.place.error(
                "this probability is an interval, which quaksmt does not read; since only whether it is "
                "above 0 matters, write any one value",
                UnsupportedError,
            )
        if tokens.peek(1).text == "'":
            raise tokens.place.error("this assignment has no brackets; write it like (x'=1)")
        is_empty = tokens.peek().text == "true" and tokens.peek(1).text != "?"
        if tokens.peek(2).text != "'" and not is_empty:
            probability = tokens.expression()
            tokens.expect(":", "after a probability; an assignment has a prime, as in (x'=1)")
        assignments: list[Definition] = []
        if not tokens.accept("true"):
            while not assignments or tokens.accept("&"):
                tokens.expect("(", "to begin an assignment, as in (x'=1)")
                name = self._name("variable")
                for sign in "'=":
                    tokens.expect(sign, "in an assignment, as in (x'=1)")
                assignments.append(Definition(name, tokens.expression()))
                tokens.expect(")", "at the end of the assignment")
        return Update(probability, assignments)

    def _reward_structure(self) -> RewardStructure:
        tokens, items = self._tokens, []
        # A label may begin the first guard, but then an operator follows it.
        is_named = tokens.peek(1).kind != "sign" or tokens.peek(1).text in "[(!-"
        name = self._quoted_name() if is_named else None
        while not tokens.accept("endrewards"):
            if tokens.peek().kind == "end" or tokens.peek().text in _SECTIONS:
                raise tokens.unexpected('write "endrewards" after the last reward')
            action = self._action() if tokens.peek().text == "[" else None
            guard = tokens.expression()
            tokens.expect(":", "between the guard and its reward")
            items.append(Reward(action, guard, tokens.expression()))
            tokens.expect(";", "at the end of the reward")
        return RewardStructure(name, items)


def _refused(kind: str, place: Place) -> InputError:
    return place.error(f"quaksmt reads an mdp or a dtmc, and this is {REFUSED_KINDS[kind]}", UnsupportedError)
