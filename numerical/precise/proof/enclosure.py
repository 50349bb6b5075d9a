"""The proof that a level lies between two decimals."""

import math
from decimal import Decimal
from functools import partial

from numerical.precise.equation import PreciseEquation
from numerical.precise.proof.arithmetic import NotProved, ball_context, finite_ball
from numerical.precise.proof.ends import slopes
from numerical.precise.proof.march import BallEquation, march, order_for
from numerical.precise.shooting import Progress, Route

#: Against rounding, and against what cancels in V − E.
_GUARD_DIGITS = 25


def prove(
    equation: PreciseEquation,
    n: int,
    ell: int,
    lower: Decimal,
    upper: Decimal,
    route: Route,
    progress: Progress = lambda _: None,
) -> None:
    """Prove that the level with `n` nodes exists, and lies from `lower` to `upper`.

    The `route` says where to march and with how many digits. A bad one can make the proof fail, but not make it false.

    Raises:
        NotProved: With the reason.
    """
    inner, outer = route.flanks
    if not (inner.end < route.well.s < outer.end and (inner.direction, outer.direction) == (-1, 1)):
        raise NotProved("the marches do not meet between their ends")
    digits = inner.digits + 2
    bits = math.ceil((digits + _GUARD_DIGITS) * math.log2(10) + 3 * max(outer.end, 0))
    with ball_context(bits, order_for(digits + 10) + 1) as ctx:
        try:
            kinetic = finite_ball(equation.kinetic(ctx))
            balls = BallEquation(
                lambda r: equation.potential(r, ctx), kinetic, equation.nu(ell), (ctx.mpf(lower), ctx.mpf(upper))
            )
            ends = [slopes(balls.q, flank) for flank in route.flanks]
        except NotProved:
            raise
        except (AttributeError, TypeError, ValueError) as error:
            raise NotProved("V has a special function or an endless sum, for which there are no bounds here") from error
        most, fewest = zip(
            *(
                march(balls, flank, ends[side], route.well.s, partial(_half, progress, side))
                for side, flank in enumerate(route.flanks)
            ),
            strict=True,
        )
        # The levels below an energy are the nodes of both marches, and one more if their slopes add to less than 0.
        at_most = most[0].nodes + most[1].nodes + (0 if most[0].slope + most[1].slope >= 0 else 1)
        at_least = fewest[0].nodes + fewest[1].nodes + (1 if fewest[0].slope + fewest[1].slope < 0 else 0)
    if at_most > n:
        raise NotProved(f"the level could not be shown to lie above {lower:f}")
    if at_least <= n:
        raise NotProved(f"the level could not be shown to lie below {upper:f}")


def _half(progress: Progress, side: int, done: float) -> None:
    progress((side + done) / 2)
