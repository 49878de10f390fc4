// A buffered driver for majka's library. It reads a word a line.
//   driver FLAGS DICT           prints what `majka -p` prints
//   driver FLAGS DICT L-WT      prints each distinct form of each of the word's lemmas
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>
#include <unordered_set>
#include <vector>

#include "majka.h"

// Calls `use` with each result of a look-up.
template <class Use>
static void look_up(fsa &dictionary, std::vector<char> &room, const char *word, int flags, Use use) {
    char *result = room.data();
    for (int left = dictionary.find(word, result, flags); left > 0; left--) {
        size_t size = strlen(result);
        use(result, size);
        result += size + 1;
    }
}

int main(int count, char **arguments) {
    int flags = atoi(arguments[1]);
    fsa first(arguments[2]), second(arguments[count - 1]);
    if (first.state || second.state) return 2;
    std::vector<char> first_room(first.max_results_size), second_room(second.max_results_size);
    std::unordered_set<std::string> lemmas, forms;
    std::string out;
    char word[4096];
    while (fgets(word, sizeof word, stdin)) {
        word[strcspn(word, "\n")] = 0;
        if (count == 3) {
            out += word;
            look_up(first, first_room, word, flags, [&](const char *result, size_t size) {
                out.append(1, ':').append(result, size);
            });
        } else {
            lemmas.clear();
            forms.clear();
            look_up(first, first_room, word, flags, [&](const char *reading, size_t) {
                auto lemma = lemmas.emplace(reading, strcspn(reading, ":"));
                if (!lemma.second) return;
                look_up(second, second_room, lemma.first->c_str(), DISALLOW_LOWERCASE,
                        [&](const char *result, size_t) {
                            auto form = forms.emplace(result, strcspn(result, ":"));
                            if (form.second) out.append(forms.size() > 1, '\t').append(*form.first);
                        });
            });
        }
        out += '\n';
        if (out.size() > 1 << 16) {
            fwrite(out.data(), 1, out.size(), stdout);
            out.clear();
        }
    }
    fwrite(out.data(), 1, out.size(), stdout);
}
