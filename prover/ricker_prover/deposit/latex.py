"""Text as LaTeX that needs no package."""

import re
import unicodedata

_NAMES = """
    alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau
    upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega
"""
_GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _NAMES.split(), strict=True))
_MATHS = {
    "∞": r"\infty",
    "→": r"\to",
    "≠": r"\ne",
    "≈": r"\approx",
    "∈": r"\in",
    "≤": r"\le",
    "≥": r"\ge",
    "−": "-",
    "<": "<",
    ">": ">",
    "|": "|",
    "*": "*",
    "√": r"\surd",
}
_ESCAPES = {
    **{letter: rf"\({{\{name}}}\)" for letter, name in _GREEK.items()},
    **{sign: rf"\({{{command}}}\)" for sign, command in _MATHS.items()},
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    "`": "{`}",
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    '"': "''",
    "·": r"\({\cdot}\)",
    "…": r"\ldots{}",
}


def _letter(letter: str) -> str:
    if letter not in _ESCAPES and ord(letter) > 0xFF and unicodedata.category(letter)[0] == "S":
        return f"(U+{ord(letter):04X})"  # A sign that LaTeX may lack would stop the whole paper.
    return _ESCAPES.get(letter, letter)


def escaped(text: str) -> str:
    """Text in which no character is a command. Other letters stay as they are, in UTF-8."""
    return re.sub("-(?=-)", "-{}", "".join(map(_letter, text)))
