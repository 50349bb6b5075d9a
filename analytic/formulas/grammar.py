"""From the pieces of a formula to its tree. What could be read in two ways is refused."""

from collections.abc import Sequence

from analytic.errors import ModelError
from analytic.formulas.special import ARGUMENTS
from analytic.formulas.tokens import Token, refusal
from analytic.formulas.tree import Node, written
from analytic.formulas.vocabulary import DEFORMED

#: Brackets within brackets, and operations upon operations. Both keep well inside Python's own recursion.
MAX_NESTING, MAX_DEPTH = 50, 200
_OPENS_CALL = ("call", "function", "e^", "√", "sum", "endless sum")
_OPENS_FACTOR = ("number", "name", "(", *_OPENS_CALL)


class Parser:
    """Recursive descent over one expression, whose names are resolved."""

    def __init__(self, formula: str, pieces: Sequence[Token]) -> None:
        self._formula, self._pieces = formula, pieces
        self._next = self._nesting = 0

    def tree(self) -> Node:
        """The whole expression."""
        node = self._quotient()
        if self._peek.kind != "end":
            problem = "this bracket closes nothing" if self._peek.kind == ")" else "an operator should stand here"
            raise self._refuse(f"{problem}; check it against the paper")
        return node

    @property
    def _peek(self) -> Token:
        return self._pieces[self._next]

    def _ahead(self, count: int) -> list[str]:
        return [each.kind for each in self._pieces[self._next : self._next + count]]

    def _take(self) -> Token:
        self._next += 1
        return self._pieces[self._next - 1]

    def _refuse(self, problem: str) -> ModelError:
        return refusal(self._formula, self._peek.place, problem)

    def _unclear(self, whole: str) -> ModelError:
        return self._refuse(f"what follows may or may not belong to the {whole}; add brackets")

    def _node(self, kind: str, place: int, *operands: Node, text: str = "") -> Node:
        depth = 1 + max(each.depth for each in operands)
        if depth > MAX_DEPTH:
            raise self._refuse(f"it has more than {MAX_DEPTH} operations in a chain; name some of its parts")
        return Node(kind, text, operands, place, depth)

    def _quotient(self) -> Node:
        """A sum, or TeX's {a \\over b}."""
        node = self._sum()
        return self._node("/", self._take().place, node, self._sum()) if self._peek.kind == "over" else node

    def _sum(self) -> Node:
        node = self._product()
        while self._peek.kind in ("+", "-"):
            sign = self._take()
            node = self._node(sign.kind, sign.place, node, self._product())
        return node

    def _product(self) -> Node:
        node = self._signed()
        while self._peek.kind in ("*", "/", *_OPENS_FACTOR):
            if self._peek.kind in _OPENS_FACTOR:
                self._require_factor()
                node = self._node("*", self._peek.place, node, self._signed())
            else:
                sign = self._take()
                other = self._signed() if sign.kind == "*" else self._denominator(node)
                node = self._node(sign.kind, sign.place, node, other)
        return node

    def _require_factor(self) -> None:
        """A number that follows with no operator is a lost power, an uncertainty, or the number of an equation."""
        if self._peek.kind == "number":
            raise self._refuse("a number follows with no operator; write * or ^ before it")
        after_number = self._pieces[self._next - 1].kind == "number"
        if self._ahead(3) == ["(", "number", ")"] and (after_number or self._ahead(4)[-1] == "end"):
            raise self._refuse("this looks like an uncertainty or an equation's number; leave it out, or write *")

    def _joined(self, node: Node) -> Node:
        """`node` times the plain names that follow it with no space, as in 2μr²."""
        while self._peek.kind == "name" and not self._peek.spaced:
            node = self._node("*", self._peek.place, node, self._power())
        return node

    def _denominator(self, numerator: Node) -> Node:
        """As physicists write: a/2r is a/(2r), but 1/2 k, a/(2b)k and a/r exp(−r) multiply by what follows."""
        bracketed = self._peek.kind == "("
        node = self._signed()
        is_fraction = node.kind == _unsigned(numerator).kind == "number"
        if not (bracketed or is_fraction):  # 1/2kx² is half of kx² to some, and 1/2r is 1/(2r) to others
            node = self._joined(node)
        if self._peek.kind in _OPENS_FACTOR:
            is_exponential = self._peek.kind == "e^" or self._peek.text == "exp"
            set_apart = self._peek.spaced and (bracketed or is_fraction or is_exponential)
            if not (set_apart or (bracketed and node.kind == "*")):
                raise self._unclear("denominator")
        return node

    def _signed(self) -> Node:
        self._nesting += 1
        if self._nesting > MAX_NESTING:
            raise self._refuse(f"it is nested more than {MAX_NESTING} deep; name some of its parts")
        if self._peek.kind in ("+", "-"):
            sign, node = self._take(), self._signed()
            node = self._node("negative", sign.place, node) if sign.kind == "-" else node
        else:
            node = self._power()
        self._nesting -= 1
        return node

    def _power(self) -> Node:
        base = self._with_factorials(self._atom())
        if self._peek.kind != "^":
            return base
        place, exponent = self._take().place, self._signed()
        last = self._pieces[self._next - 1].kind
        is_root = last == "number" and _unsigned(exponent).text == "1" and self._ahead(2) == ["/", "number"]
        if is_root or (last == "name" and self._peek.kind in _OPENS_FACTOR and not self._peek.spaced):
            raise self._unclear("exponent")
        return self._node("^", place, base, exponent)

    def _with_factorials(self, node: Node) -> Node:
        """n!, n!! or Pochhammer's (a)_n."""
        if self._peek.kind == "_":
            return self._node("call", self._take().place, node, self._bracket(), text="pochhammer")
        if self._peek.kind != "!":
            return node
        place, name = self._take().place, "factorial"
        if self._peek.kind == "!":
            place, name = self._take().place, "factorial2"
        return self._node("call", place, node, text=name)

    def _atom(self) -> Node:
        if self._peek.kind not in _OPENS_FACTOR:
            raise self._refuse("a number, a name or a bracket should stand here; check it against the paper")
        piece = self._take()
        if piece.kind.endswith("sum"):
            limits = [self._bracket() for _ in range(2 if piece.kind == "sum" else 1)]
            return self._node("sum", piece.place, self._term(), *limits, text=piece.text)
        if piece.kind in _OPENS_CALL:
            return self._exponential(piece) if piece.kind == "e^" else self._call(piece)
        if piece.kind != "(":
            return Node(piece.kind, piece.text, (), piece.place)
        node = self._quotient()
        if self._peek.kind != ")":
            if self._peek.kind != "end":
                raise self._refuse("an operator or a closing bracket should stand here; check it against the paper")
            raise refusal(self._formula, piece.place, "this bracket is never closed; check it against the paper")
        self._take()
        return node

    def _term(self) -> Node:
        """What a sum runs over: the whole product that follows it."""
        self._nesting += 1
        node = self._product()
        self._nesting -= 1
        return node

    def _exponential(self, e: Token) -> Node:
        """e^(x) or e^-2x. Without brackets, e^-r/a could be either of two things, and e^r/(…) only one."""
        exponent = self._signed()
        if self._pieces[self._next - 1].kind != ")":
            exponent = self._joined(exponent)
            goes_on = self._ahead(2)[0] in ("*", "/") and self._ahead(2)[1] in ("number", "name")
            if goes_on or self._peek.kind in ("number", "name", "("):
                raise self._unclear("exponent")
        return self._node("call", e.place, exponent, text="exp")

    def _call(self, name: Token) -> Node:
        """f(x), f²(x), f x, √x, a special function, or LaTeX's fraction and root."""
        if name.text == "frac":
            return self._node("/", name.place, self._bracket(), self._bracket())
        if name.text == "root":
            power = self._node("/", name.place, Node("number", "1", (), name.place), self._bracket())
            return self._node("^", name.place, self._bracket(), power)
        function = "sqrt" if name.kind == "√" else name.text
        exponent = None
        if self._peek.kind == "^":
            self._take()
            if self._peek.kind not in ("number", "(") or written(exponent := self._atom()) == "-1":
                raise self._refuse(f"write the power of {function} after its argument, as in {function}(x)^2")
        if name.kind == "function":
            node = self._special(name)
        elif function.endswith(DEFORMED):
            node = self._deformed(function.removesuffix(DEFORMED), self._argument(function), name.place)
        else:
            node = self._node("call", name.place, self._argument(function), text=function)
        return node if exponent is None else self._node("^", name.place, node, exponent)

    def _special(self, name: Token) -> Node:
        """A function of several arguments. They may stand in more than one bracket, as a polynomial's do."""
        arguments: list[Node] = []
        count = ARGUMENTS.get(name.text, 1)
        self._nesting += 1
        while len(arguments) < count and self._peek.kind == "(":
            while self._take().kind != ")":
                arguments.append(self._quotient())
                if self._peek.kind not in (",", ";", ")"):
                    raise self._refuse("a comma or a closing bracket should stand here; check it against the paper")
        self._nesting -= 1
        if len(arguments) != count:
            problem = f"{name.text} takes {count} arguments with its indices, and has {len(arguments)}"
            raise refusal(self._formula, name.place, f"{problem}; check it against the paper")
        return self._node("call", name.place, *arguments, text=name.text)

    def _deformed(self, function: str, x: Node, place: int) -> Node:
        """Arai's sinh_q x = (eˣ − q e⁻ˣ)/2 and cosh_q x = (eˣ + q e⁻ˣ)/2, and their quotients."""
        one, two, q = Node("number", "1", (), place), Node("number", "2", (), place), Node("name", "q", (), place)
        falling = self._node("call", place, self._node("negative", place, x), text="exp")
        excess = self._node("*", place, self._node("/", place, self._node("-", place, q, one), two), falling)
        sinh = self._node("-", place, self._node("call", place, x, text="sinh"), excess)
        cosh = self._node("+", place, self._node("call", place, x, text="cosh"), excess)
        if function in ("sinh", "cosh"):
            return sinh if function == "sinh" else cosh
        quotients = {"tanh": (sinh, cosh), "coth": (cosh, sinh), "sech": (one, cosh)}
        return self._node("/", place, *quotients.get(function, (one, sinh)))

    def _argument(self, function: str) -> Node:
        if self._peek.kind == "(":
            return self._bracket()
        argument = self._signed() if function == "sqrt" else self._joined(self._signed())
        divides_by_call = self._peek.kind in ("*", "/") and self._ahead(2)[1] in _OPENS_CALL
        if self._peek.kind in ("/", "*", "number", "name", "(") and not divides_by_call:
            raise self._unclear(f"argument of {function}")
        return argument

    def _bracket(self) -> Node:
        if self._peek.kind != "(":
            raise self._refuse("a bracket should open here; check it against the paper")
        self._nesting += 1
        node = self._atom()
        self._nesting -= 1
        return node


def _unsigned(node: Node) -> Node:
    return node.operands[0] if node.kind == "negative" else node
