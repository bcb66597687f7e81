"""Checks the names of launch arguments, which launch itself takes on trust. It imports no ROS."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from difflib import get_close_matches

from nao_gait.errors import UserError
from nao_gait.parameters import files

# launch and launch_ros read these themselves. The last is given by habit, and the back end decides the clock.
_ROS_OWN = (
    "launch-prefix", "launch-prefix-filter", "emulate_tty", "sigterm_timeout", "sigkill_timeout", "ros_namespace",
    "use_sim_time",
)  # fmt: skip
_ALIKE = 0.85  # difflib's ratio from which a name counts as a slip of the finger


def check_names(names: Collection[str], known: Collection[str], all_ours: bool) -> list[str]:
    """Returns warnings, and raises UserError.

    Unless `all_ours`, the names may belong to an including launch file, so only a mistyped parameter is refused.
    """
    warnings = []
    for name in names:
        if name in known or name in _ROS_OWN:
            continue
        if all_ours:
            raise UserError(f"unknown launch argument {name!r}; the nearest is {_nearest(name, known)!r}")
        if alike := get_close_matches(name.lower(), known, n=1, cutoff=_ALIKE):
            if "." in name and name.lower().partition(".")[0] == alike[0].partition(".")[0]:
                raise UserError(f"unknown parameter {name!r}; the nearest is {alike[0]!r}")
            warnings.append(f"nao_gait ignores the launch argument {name!r}; did you mean {alike[0]!r}?")
    return warnings


def _nearest(name: str, known: Collection[str]) -> str:
    """`forward` stands for `limits.forward`, although shorter names have more letters in common with it."""
    text = name[:100].lower()
    ending = [other for other in known if text in (other, other.rpartition(".")[2])]
    return get_close_matches(text, ending or known, n=1, cutoff=0.0)[0]


def parameter_values(
    given: Mapping[str, str], parameter_of: Mapping[str, str], fixed: Mapping[str, object]
) -> dict[str, object]:
    """What the arguments set, with `fixed` on top. An empty one sets nothing. Raises UserError if two disagree."""
    values, sources = dict(fixed), dict.fromkeys(fixed, "the launch file")
    for argument, name in parameter_of.items():
        if text := given.get(argument):
            value = files.from_text(name, text)
            if name in values and values[name] != value:
                raise UserError(f"{argument}:={text} contradicts {sources[name]}, which sets {name} to {values[name]}")
            values[name], sources[name] = value, f"{argument}:={text}"
    return values
