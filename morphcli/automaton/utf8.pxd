# Letters to UTF-8 and back. Whatever is decoded here was checked to be UTF-8 on its way in.

from morphcli.automaton.pool cimport Buffer, Span, u8, u32


cdef inline bint continues(u8 byte) noexcept nogil:
    return byte & 0xC0 == 0x80


cdef inline size_t decode_letter(const u8* at, u32* letter) noexcept nogil:
    """Reads one letter and returns its size."""
    if at[0] < 0x80:
        letter[0] = at[0]
        return 1
    if at[0] < 0xE0:
        letter[0] = (at[0] & 0x1F) << 6 | at[1] & 0x3F
        return 2
    if at[0] < 0xF0:
        letter[0] = (at[0] & 0x0F) << 12 | (at[1] & 0x3F) << 6 | at[2] & 0x3F
        return 3
    letter[0] = (at[0] & 0x07) << 18 | (at[1] & 0x3F) << 12 | (at[2] & 0x3F) << 6 | at[3] & 0x3F
    return 4


cdef inline Py_ssize_t decode(Span text, u32* letters, size_t room) noexcept nogil:
    """Spells text out. Returns the number of letters, or -1 if there is no room for them."""
    cdef size_t at = 0, count = 0
    while at < text.size:
        if count == room:
            return -1
        at += decode_letter(text.data + at, letters + count)
        count += 1
    return count


cdef inline size_t count_letters(Span text) noexcept nogil:
    cdef size_t at, count = 0
    for at in range(text.size):
        count += not continues(text.data[at])
    return count


cdef inline int encode(Buffer out, const u32* letters, size_t count) except -1 nogil:
    cdef u8* to = out.reserve(4 * count)
    cdef size_t at
    cdef u32 letter
    for at in range(count):
        letter = letters[at]
        if letter < 0x80:
            to[0] = letter
            to += 1
            continue
        if letter < 0x800:
            to[0] = 0xC0 | letter >> 6
            to += 2
        elif letter < 0x10000:
            to[0] = 0xE0 | letter >> 12
            to[1] = 0x80 | letter >> 6 & 0x3F
            to += 3
        else:
            to[0] = 0xF0 | letter >> 18
            to[1] = 0x80 | letter >> 12 & 0x3F
            to[2] = 0x80 | letter >> 6 & 0x3F
            to += 4
        (to - 1)[0] = 0x80 | letter & 0x3F
    out.size = to - out.data
    return 0


cdef inline str to_str(Span text):
    return (<const char*>text.data)[:text.size].decode("utf-8")
