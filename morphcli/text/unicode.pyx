"""What compiled code needs to know of Unicode: properties, NFC, order and well-formed UTF-8."""

from libc.string cimport memcpy

from morphcli.automaton.graph cimport MAX_KEY, letters_of
from morphcli.automaton.pool cimport Buffer, Span, span_of, u8, u32, u64
from morphcli.automaton.utf8 cimport continues, decode, decode_letter, to_str

include "unicode_ranges.pxi"

cdef enum:
    TABULATED = 0x2100  # Most alphabets, and general punctuation.
    FIRST_MARK = 0x300  # Text below this is in NFC.
    LAST_LATIN2 = 0x2DD
    ACCEPT = 6

cdef u8[TABULATED] common_properties
cdef u8[LAST_LATIN2 + 1] latin2_bytes
cdef u64[256] utf8_steps


cdef u8 properties(u32 letter) noexcept nogil:
    if letter < TABULATED:
        return common_properties[letter]
    cdef const unsigned int* found = UNICODE_RANGES
    cdef size_t half, count = UNICODE_RANGE_COUNT
    while count > 1:
        half = count // 2
        found += half * (found[half] >> 8 <= letter)
        count -= half
    return found[0] & 0xFF


cdef inline bint is_ascii(Span text) noexcept nogil:
    cdef u64 word, seen = 0
    cdef size_t at
    if text.size < 8:
        for at in range(text.size):
            seen |= text.data[at]
    else:
        memcpy(&seen, text.data + text.size - 8, 8)
        for at in range(text.size // 8):
            memcpy(&word, text.data + 8 * at, 8)
            seen |= word
    return not seen & 0x8080808080808080ULL


cdef bint may_compose(Span text) noexcept nogil:
    cdef size_t at
    cdef u32 letter
    if is_ascii(text):
        return False
    for at in range(text.size):
        if text.data[at] >= 0xC0 | FIRST_MARK >> 6:
            decode_letter(text.data + at, &letter)
            if properties(letter) & MAY_COMPOSE:
                return True
    return False


cdef str composed(Span text):
    import unicodedata

    return unicodedata.normalize("NFC", to_str(text))


cdef Py_ssize_t spell(Span text, u32* letters) except -2 nogil:
    """Spells text in NFC into room for MAX_KEY letters. Returns how many, or -1 if too many."""
    if text.size > 16 * MAX_KEY:
        return -1
    if not may_compose(text):
        return decode(text, letters, MAX_KEY)
    with gil:
        return letters_of(composed(text), letters)


cdef int put_composed(Buffer out, Span text) except -1 nogil:
    return put_normalized(out, text) if may_compose(text) else out.put_span(text)


cdef int put_normalized(Buffer out, Span text) except -1 with gil:
    data = composed(text).encode()
    return out.put_span(span_of(data))


cdef inline u32 rank(u32 letter) noexcept nogil:
    if letter <= LAST_LATIN2 and latin2_bytes[letter]:
        return latin2_bytes[letter]
    return letter + 256 if letter else 0


cdef int collate(Span left, Span right, u32 ending) noexcept nogil:
    """Compares in majka's order: ISO-8859-2 by byte, then all other letters by code point.

    Both texts are taken to be followed by the letter `ending`.
    """
    cdef size_t at = 0
    cdef u32 first = ending, second = ending
    while at < min(left.size, right.size) and left.data[at] == right.data[at]:
        at += 1
    while at < left.size and continues(left.data[at]):
        at -= 1
    if at < left.size:
        decode_letter(left.data + at, &first)
    if at < right.size:
        decode_letter(right.data + at, &second)
    return <int>rank(first) - <int>rank(second) or <int>left.size - <int>right.size


def letter_rank(Py_UCS4 letter):
    """A letter's place in majka's order."""
    return rank(letter)


cdef bint is_well_formed(Span text) noexcept nogil:
    """Runs an automaton over both halves at once, since each step waits for the one before."""
    cdef u64 first = ACCEPT, second = ACCEPT
    cdef size_t at, half = text.size // 2
    while half and continues(text.data[half]):
        half -= 1
    for at in range(half):
        first = utf8_steps[text.data[at]] >> (first & 63)
        second = utf8_steps[text.data[half + at]] >> (second & 63)
    for at in range(2 * half, text.size):
        second = utf8_steps[text.data[at]] >> (second & 63)
    return first & 63 == ACCEPT and second & 63 == ACCEPT


def is_utf8(bytes data not None):
    """As `bytes.decode` would tell, several times sooner, and without the GIL."""
    cdef Span text = span_of(data)
    cdef bint result
    with nogil:
        result = is_well_formed(text)
    return result


cdef inline size_t sum_flags(u64 flags) noexcept nogil:
    """The number of bytes whose top bit is set."""
    return (flags >> 7 & 0x0101010101010101ULL) * 0x0101010101010101ULL >> 56


def count_lines(bytes data not None):
    cdef Span text = span_of(data)
    cdef u64 word, low = 0x7F7F7F7F7F7F7F7FULL
    cdef size_t at, count = 0
    with nogil:
        for at in range(text.size // 8):
            memcpy(&word, text.data + 8 * at, 8)
            word ^= 0x0A0A0A0A0A0A0A0AULL
            count += sum_flags(~((word & low) + low | word))
        for at in range(text.size // 8 * 8, text.size):
            count += text.data[at] == 10
    return count


cdef int fill_tables() except -1:
    cdef size_t letter, at = 0
    cdef u64 byte, source, target
    for letter in range(TABULATED):
        at += UNICODE_RANGES[at + 1] >> 8 == letter
        common_properties[letter] = UNICODE_RANGES[at] & 0xFF
    for byte, decoded in enumerate(bytes(range(256)).decode("iso8859_2")):
        latin2_bytes[ord(decoded)] = byte
    # A state is a shift: the next state lies at that bit of the byte's row.
    one, two, three, after_e0, after_ed, after_f0, after_f4 = range(12, 54, 6)
    for source, first, last, target in [
        (ACCEPT, 0x00, 0x7F, ACCEPT), (ACCEPT, 0xC2, 0xDF, one), (ACCEPT, 0xE0, 0xE0, after_e0),
        (ACCEPT, 0xE1, 0xEC, two), (ACCEPT, 0xED, 0xED, after_ed), (ACCEPT, 0xEE, 0xEF, two),
        (ACCEPT, 0xF0, 0xF0, after_f0), (ACCEPT, 0xF1, 0xF3, three), (ACCEPT, 0xF4, 0xF4, after_f4),
        (one, 0x80, 0xBF, ACCEPT), (two, 0x80, 0xBF, one), (three, 0x80, 0xBF, two),
        (after_e0, 0xA0, 0xBF, one), (after_ed, 0x80, 0x9F, one),
        (after_f0, 0x90, 0xBF, two), (after_f4, 0x80, 0x8F, two),
    ]:
        for byte in range(first, last + 1):
            utf8_steps[byte] |= target << source
    return 0


fill_tables()
