"""Scores a token's readings by the preference tables, once for each distinct token."""

cimport cython
from libc.limits cimport INT_MIN
from libc.string cimport memset

from morphcli.automaton.pool cimport Buffer, Pool, Span, same, sort, span_of, u8, u32, u64
from morphcli.automaton.utf8 cimport decode_letter, encode
from morphcli.dictionary.readings cimport FROM_DICTIONARY, FROM_GUESS, Reading, Readings, Strategy
from morphcli.morphology.choices cimport (
    Choice, Cue, Setting, Summary, choice_count, first_choice, lemma_of, next_choice, score_in,
    tag_of,
)
from morphcli.morphology.preferences cimport (
    ADD, ALWAYS, CAPITAL, GUESS, INSIDE, NAME, PREFER, REWRITE, TRIGGER, Preferences, Rule,
    glob_matches, put_result, rule_at, rule_count, word_context,
)
from morphcli.text.unicode cimport is_alphabetic, is_capital, lowered, put_composed, to_upper

# Scores are in the tables' unit, in which 10 makes a reading about three times as likely.
cdef enum:
    NAME_PENALTY = 8  # for a capitalised lemma, where any word would have a capital
    NAME_BONUS = 40  # for it, inside a sentence
    BEST_GUESS = 4  # Whatever tag it gets, an unknown word is not a function word.
    OUTRANKED = 1000  # for each dictionary that comes earlier
    PLAUSIBLE = 10  # Readings this close to the best say what kind of neighbour a token is.


@cython.final
cdef class Ranker:
    """One thread's. `table_sizes` counts the tags of each dictionary but the last."""

    def __init__(
        self,
        Strategy lookup not None,
        Strategy guesser,
        Preferences preferences not None,
        list table_sizes not None,
        u32 main_table,
    ):
        self.lookup, self.guesser, self.preferences = lookup, guesser, preferences
        self.table_sizes, self.main_table = table_sizes, main_table
        self.table_ends = Buffer()
        for count in range(len(table_sizes)):
            self.table_ends.put_u32(sum(table_sizes[:count + 1]))
        self.readings, self.form = Readings(), Buffer()
        self.form_rules, self.lemma_rules = Buffer(), Buffer()
        self.rewritten_rules, self.tag_rules = Buffer(), Buffer()
        self.rewritten, self.scratch = Buffer(), Buffer()
        self.verdicts, self.cues = Buffer(), Buffer()
        self.tags, self.seen = Pool(), Pool()
        self.tag_verdicts, self.tag_cues = Buffer(), Buffer()
        self.judge_tag(span_of(b""))
        # A sentence starts as if after a full stop. Its end says nothing: the word may stand alone.
        self.start, self.end = Buffer(), Buffer()
        self.describe(span_of(b"."), self.start, True)
        self.end.zeros(sizeof(Summary) // 4)

    def fork(self):
        return Ranker(
            self.lookup, self.guesser, self.preferences, self.table_sizes, self.main_table
        )

    cdef int describe(self, Span word, Buffer out, bint lemmas_only) except -1 nogil:
        """Appends a token's description. `lemmas_only` leaves out tags, and what cannot win."""
        cdef Summary summary
        summary.triggers, summary.count = self.read_form(word), 0
        summary.word = word_context(self.form.span())
        cdef size_t at, start = out.size
        self.collect(word)
        cdef bint unknown = self.readings.count() == 0
        if unknown:  # Rules may still name it as a neighbour.
            self.add_reading(Span(word.data, 0), Span(word.data, 0), FROM_GUESS)
        self.verdicts.size = self.cues.size = 0
        self.judge(0)
        if self.shape == TITLE_CASE and not unknown:
            self.consider_name(word)
        cdef const Verdict* verdicts = <const Verdict*>self.verdicts.data
        cdef int plausible = verdicts[best_of(verdicts, self.readings.count())].score - PLAUSIBLE
        for at in range(self.readings.count()):
            if verdicts[at].score >= plausible:
                summary.triggers |= verdicts[at].triggers
        out.put(&summary, sizeof(Summary))
        if not unknown:
            summary.count = self.write_choices(out, lemmas_only)
            (<Summary*>(out.data + start)).count = summary.count
        return 0

    cdef int read_form(self, Span word) except -1 nogil:
        """Sets the lower-case `form` and the `shape`. Returns the contexts that these alone set."""
        cdef size_t at = 0, letters = 0, capitals = 0, digits = 0
        cdef u32 letter = 0
        cdef bint wordlike = False
        self.scratch.size = self.form.size = 0
        put_composed(self.scratch, word)
        while at < self.scratch.size:
            at += decode_letter(self.scratch.data + at, &letter)
            wordlike = is_letter(letter)
            letters += wordlike
            digits += letter - c'0' < 10
            if is_capital(letter):
                capitals += 1
                letter = lowered(letter)
            encode(self.form, &letter, 1)
        if letters == 0:
            self.shape = NUMBER if digits else PUNCTUATION
        elif capitals == letters > 1:
            self.shape = UPPER_CASE
        else:
            self.shape = TITLE_CASE if starts_with_capital(word) else LOWER_CASE
        wordlike |= letter - c'0' < 10 or letter in (c',', c';', c'(', c')', c'/')
        return wordlike << INSIDE

    cdef int collect(self, Span word) except -1 nogil:
        self.readings.clear()
        self.preferences.by_form(self.form.span(), self.form_rules)
        self.lookup.find(word, self.readings)
        self.add_listed(ADD, FROM_DICTIONARY)
        if self.readings.count() or self.guesser is None or self.shape == PUNCTUATION:
            return 0
        if self.shape == NUMBER:
            return self.add_reading(word, self.preferences.number_tag, FROM_GUESS)
        self.add_listed(GUESS, FROM_GUESS)
        return 0 if self.readings.count() else self.guesser.find(word, self.readings)

    cdef int add_listed(self, u32 kind, u32 source) except -1 nogil:
        """Adds the readings of the form's ADD rules, or that of the first of its GUESS rules."""
        cdef const Rule* rule
        cdef const Rule* first = NULL
        cdef size_t at
        for at in range(rule_count(self.form_rules)):
            rule = rule_at(self.form_rules, at)
            if rule.kind == kind == GUESS and (first == NULL or rule < first):
                first = rule
        for at in range(rule_count(self.form_rules)):
            rule = rule_at(self.form_rules, at)
            if rule.kind == kind == ADD or rule == first:
                self.scratch.size = 0
                put_result(rule, self.form.span(), self.form.span(), self.scratch)
                self.add_reading(self.scratch.span(), rule.tag, source)
        return 0

    cdef int add_reading(self, Span lemma, Span tag, u32 source) except -1 nogil:
        cdef Reading reading
        cdef size_t start = self.readings.text.size
        self.readings.text.put_span(lemma)
        reading.key = reading.lemma = self.readings.since(start)
        reading.tag, reading.source, reading.score = tag, source, 0
        reading.tag_number = 0
        if self.main_table:
            reading.tag_number = (<u32*>self.table_ends.data)[self.main_table - 1]
        return self.readings.add(&reading)

    cdef int judge(self, size_t first) except -1 nogil:
        """Rewrites the lemmas of the readings from `first` on, and gives each its verdict."""
        cdef Reading* reading
        cdef u32 lemma_start = 0
        cdef Verdict verdict
        cdef const Rule* rewrite
        cdef const Rule* last_rewrite = NULL
        cdef Span form = self.form.span()
        cdef size_t at, table, start = 0
        for at in range(first, self.readings.count()):
            reading = self.readings.at(at)
            if at == first or reading.lemma.start != lemma_start:
                lemma_start, last_rewrite = reading.lemma.start, NULL
                self.preferences.by_lemma(
                    form, self.readings.lemma(at), self.form_rules, self.lemma_rules
                )
            self.weigh(reading.tag, self.lemma_rules, &verdict)
            rewrite = verdict.rewrite
            if rewrite and reading.lemma.size:
                if rewrite != last_rewrite:
                    last_rewrite, start = rewrite, self.readings.text.size
                    self.rewritten.size = 0
                    put_result(rewrite, form, self.readings.lemma(at), self.rewritten)
                    self.readings.text.put_span(self.rewritten.span())
                    self.preferences.by_lemma(
                        form, self.rewritten.span(), self.form_rules, self.rewritten_rules
                    )
                reading.lemma = self.readings.since(start)
                self.cues.size = verdict.first_cue * sizeof(Cue)
                self.weigh(reading.tag, self.rewritten_rules, &verdict)
            if reading.source == FROM_GUESS:
                verdict.score = min(verdict.score, BEST_GUESS)
            verdict.score += <int>reading.score
            if reading.source == FROM_DICTIONARY:
                for table in range(self.table_ends.size // 4):
                    verdict.score -= OUTRANKED * (
                        reading.tag_number >= (<u32*>self.table_ends.data)[table]
                    )
            if self.shape >= TITLE_CASE and starts_with_capital(self.readings.lemma(at)):
                if self.shape == TITLE_CASE:
                    verdict.score -= NAME_PENALTY
                    add_cue(&verdict, INSIDE, NAME_BONUS, self.cues)
                elif not same(self.readings.lemma(at), self.readings.get(reading.key)):
                    verdict.score -= NAME_PENALTY
            self.verdicts.put(&verdict, sizeof(Verdict))
        return 0

    cdef int weigh(self, Span tag, Buffer rules, Verdict* verdict) except -1 nogil:
        """Adds up the rules of a tag, and those of a lemma that fit the tag."""
        verdict[0] = self.judge_tag(tag)[0]
        cdef const Cue* of_tag = <Cue*>self.tag_cues.data + verdict.first_cue
        verdict.first_cue = self.cues.size // sizeof(Cue)
        self.cues.put(of_tag, verdict.cue_count * sizeof(Cue))
        return apply_rules(rules, tag, verdict, self.cues)

    cdef Verdict* judge_tag(self, Span tag) except NULL nogil:
        """The verdict of the rules that name only tags, worked out when a tag is first met."""
        cdef size_t number = self.tags.intern(tag.data, tag.size) if tag.size else 0
        cdef Verdict verdict
        if number * sizeof(Verdict) == self.tag_verdicts.size:
            memset(&verdict, 0, sizeof(Verdict))
            verdict.first_cue = self.tag_cues.size // sizeof(Cue)
            self.preferences.by_tag(tag, self.tag_rules)
            apply_rules(self.tag_rules, tag, &verdict, self.tag_cues)
            self.tag_verdicts.put(&verdict, sizeof(Verdict))
        return <Verdict*>self.tag_verdicts.data + number

    cdef int consider_name(self, Span word) except -1 nogil:
        """Gives a capitalised token that is listed only in lower case the readings of a name."""
        cdef size_t at, count = self.readings.count()
        for at in range(count):
            if starts_with_capital(self.readings.lemma(at)):
                return 0
        cdef size_t best = best_of(<Verdict*>self.verdicts.data, count)
        cdef Verdict usual = (<Verdict*>self.verdicts.data)[best]
        cdef Span lemma = self.readings.lemma(best)
        cdef u32 letter
        if usual.keeps_capital:
            at = decode_letter(lemma.data, &letter)
            letter = to_upper(letter)
            self.scratch.size = 0
            encode(self.scratch, &letter, 1)
            self.scratch.put(lemma.data + at, lemma.size - at)
            self.add_reading(self.scratch.span(), self.readings.at(best).tag, FROM_DICTIONARY)
        elif usual.name_weight and self.guesser is not None:
            self.guesser.find(word, self.readings)
        if self.readings.count() == count:
            return 0
        self.judge(count)
        # The best of them stays behind the usual reading, but for its bonus inside a sentence.
        cdef Verdict* added = <Verdict*>self.verdicts.data + count
        cdef int lead = added[best_of(added, self.readings.count() - count)].score - usual.score
        lead += max(1, NAME_BONUS - (NAME_BONUS // 2 if usual.keeps_capital else usual.name_weight))
        for at in range(self.readings.count() - count):
            added[at].score -= lead
            added[at].triggers = 0
        return 0

    cdef int write_choices(self, Buffer out, bint lemmas_only) except -1 nogil:
        """Returns how many there are."""
        cdef Verdict* verdicts = <Verdict*>self.verdicts.data
        cdef const Cue* cues = <const Cue*>self.cues.data
        cdef size_t at, count = self.readings.count(), written = 0
        cdef Py_ssize_t winner = -1
        cdef int needed = INT_MIN
        cdef Span lemma, tag
        cdef Choice choice
        if lemmas_only:
            winner = sure_winner(self.readings, verdicts, cues, &needed)
        else:
            self.seen.clear()
        if winner >= 0:
            verdicts[winner].cue_count = 0
        for at in range(max(winner, 0), winner + 1 if winner >= 0 else count):
            lemma, tag = self.readings.lemma(at), self.readings.at(at).tag
            if lemmas_only:
                tag.size = 0
                if winner < 0 and reach(verdicts + at, cues, 1) < needed:
                    continue
            else:
                self.scratch.size = 0
                self.scratch.put_span(lemma)
                self.scratch.put_byte(0)
                self.scratch.put_span(tag)
                if self.seen.intern(self.scratch.data, self.scratch.size) <= written:
                    continue
            choice.score, choice.cue_count = verdicts[at].score, verdicts[at].cue_count
            choice.lemma_size, choice.tag_size = lemma.size, tag.size
            choice.source = self.readings.at(at).source
            out.put(&choice, sizeof(Choice))
            out.put_span(lemma)
            out.put(tag.data, choice.tag_size)
            out.put(cues + verdicts[at].first_cue, choice.cue_count * sizeof(Cue))
            written += 1
        return written

    cdef int order(
        self, const u8* description, Setting setting, size_t most, Readings out
    ) except -1 nogil:
        """Fills `out` with the `most` best readings, whose tags point into the description."""
        cdef const Choice* choice = first_choice(description)
        cdef Reading reading
        cdef size_t at, start, count = choice_count(description)
        cdef u64 key
        self.scratch.size = 0
        while self.scratch.size < 8 * count:
            key = <u64>(<u32>0x7FFFFFFF - <u32>score_in(choice, &setting)) << 32
            key |= <const u8*>choice - description
            self.scratch.put(&key, 8)
            choice = next_choice(choice)
        sort(self.scratch, ascending, NULL)
        out.clear()
        for at in range(min(most, count)):
            choice = <const Choice*>(description + <u32>(<u64*>self.scratch.data)[at])
            start = out.text.size
            out.text.put_span(lemma_of(choice))
            reading.key = reading.lemma = out.since(start)
            reading.tag, reading.tag_number = tag_of(choice), 0
            reading.source, reading.score = choice.source, score_in(choice, &setting)
            out.add(&reading)
        return 0


cdef int ascending(void* _context, u64 left, u64 right) noexcept nogil:
    return (left > right) - (left < right)


cdef inline bint is_letter(u32 letter) noexcept nogil:
    return (letter | 32) - c'a' < 26 if letter < 0x80 else is_alphabetic(letter)


cdef inline bint starts_with_capital(Span text) noexcept nogil:
    cdef u32 letter = 0
    if text.size:
        decode_letter(text.data, &letter)
    return is_capital(letter)


cdef inline int add_cue(Verdict* verdict, u32 context, int weight, Buffer cues) except -1 nogil:
    cdef Cue cue = Cue(context, weight)
    verdict.cue_count += 1
    return cues.put(&cue, sizeof(Cue))


cdef inline int apply_rules(Buffer rules, Span tag, Verdict* verdict, Buffer cues) except -1 nogil:
    cdef const Rule* rule
    cdef size_t at
    for at in range(rule_count(rules)):
        rule = rule_at(rules, at)
        if rule.tag.size and not glob_matches(rule.tag, tag):
            continue
        if rule.kind == PREFER and rule.context == ALWAYS:
            verdict.score += rule.weight
        elif rule.kind == PREFER:
            add_cue(verdict, rule.context, rule.weight, cues)
        elif rule.kind == TRIGGER:
            verdict.triggers |= <u64>1 << rule.context
        elif rule.kind == REWRITE and (verdict.rewrite == NULL or rule < verdict.rewrite):
            verdict.rewrite = rule
        elif rule.kind == NAME:
            verdict.name_weight += rule.weight
        elif rule.kind == CAPITAL:
            verdict.keeps_capital = True
    return 0


cdef inline size_t best_of(const Verdict* verdicts, size_t count) noexcept nogil:
    cdef size_t at, best = 0
    for at in range(1, count):
        if verdicts[at].score > verdicts[best].score:
            best = at
    return best


cdef int reach(const Verdict* verdict, const Cue* cues, int direction) noexcept nogil:
    """The highest score that neighbours could give a reading, or with -1 the lowest."""
    cdef int score = verdict.score
    cdef size_t at
    for at in range(verdict.first_cue, verdict.first_cue + verdict.cue_count):
        if cues[at].weight * direction > 0:
            score += cues[at].weight
    return score


cdef Py_ssize_t sure_winner(
    Readings readings, const Verdict* verdicts, const Cue* cues, int* needed
) noexcept nogil:
    """A reading whose lemma wins in every setting, else -1. Sets the score `needed` to win."""
    cdef size_t at, safest = 0
    cdef int lowest
    for at in range(1, readings.count()):
        if readings.at(at).lemma.start != readings.at(0).lemma.start:
            break
    else:
        return 0
    for at in range(readings.count()):
        lowest = reach(verdicts + at, cues, -1)
        if lowest > needed[0]:
            needed[0], safest = lowest, at
    for at in range(readings.count()):
        if reach(verdicts + at, cues, 1) >= needed[0] and not same(
            readings.lemma(at), readings.lemma(safest)
        ):
            return -1
    return safest
