"""Plain spellings for the characters that a legacy console lacks, so that ℓ or cm⁻¹ never becomes a question mark."""

import codecs
import re

from anyascii import anyascii

#: The name to give as a stream's `errors`.
SPELLED_OUT = "pekeris-spelled-out"
#: Symbols whose usual transliteration is another symbol of ours: h, v, m, n, a minus sign and an equals sign.
_SYMBOLS = str.maketrans({"ħ": "hbar", "β": "beta", "μ": "mu", "ν": "nu", "·": "*", "≠": "!="})
_WORD = re.compile(r".\S*", re.DOTALL)


def spelled_out(text: str) -> str:
    """`text` in ASCII."""
    return anyascii(text.translate(_SYMBOLS))


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """Spell the rest of the word, because a code page may have the ¹ of cm⁻¹ but not the ⁻."""
    assert isinstance(error, UnicodeEncodeError)
    word = _WORD.match(error.object, error.start)
    assert word is not None
    return spelled_out(word[0]), word.end()


codecs.register_error(SPELLED_OUT, _spell_out)
