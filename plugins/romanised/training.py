"""Training a model from pairs of typed and real words, and from text in the language's own script."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

import numpy as np

from ...common.arrays import Arrays
from ...common.errors import HandaError, raise_problems, warn
from ...common.progress import announce
from ...corpus.documents.reading import read_lines
from ...corpus.documents.tables import read_rows
from ...lexicons.ngrams import trigrams
from ..g2p.memo import Memo
from .alignment import align
from .alphabet import Alphabet
from .channel import train_channel
from .chat import train_chat
from .context import FOREIGN, discouraged, estimate_bigrams, train_bigrams
from .english import read_english, train_english
from .new_words import train_new_words
from .paper import DICTIONARY_WORDS, Pair, train_paper
from .store import from_lines, to_steps, write_model
from .tokens import LONGEST_WORD, folded, is_native
from .vocabulary import FIRST_WORD, train_vocabulary
from .word_models import Texts, WordCounts, mixed_model, numbered_register

_MOST_BIGRAMS, _MOST_PAPER_PAIRS, _MOST_MODEL_WORDS = 900_000, 40_000, 200_000
_PAIRED_TEXT_WEIGHT, _WORD_LIST_WEIGHT = 0.3, 0.5
"""Interpolation weights in the word model, where a user's running text has 1."""
_FEW_EXAMPLES = 3
"""How many further, unknown spellings a word is taken to have beside those that were seen."""
_MOST_CHAT_BIGRAMS, _CHAT_SHARE = 600_000, 0.7
"""The share is that of chat in the costs by which words are found, and by which a lone word is read."""
_CHAT_BY_HISTORY = 0.3
"""A small text counts for more after the words that are typical of it."""


@dataclass
class ChatData:
    """A second register, with its own word model and its own styles of typing, the most usual first.

    In its texts, `ENGLISH_WORD` stands for every English word.
    """

    styles: list[Counter[Pair]]
    known: Counter[Pair]
    texts: Texts
    word_counts: WordCounts
    english: Mapping[str, float]
    """The English words that are usual in it, each with a weight."""
    asides: Collection[str]
    """Those of them that stand outside the sentence, such as greetings."""
    loans: Collection[str]
    """English words as the language's own script spells them, which give way to English typed as English."""
    not_after_english: Collection[str]
    """Words that hardly ever follow an English one, which text with few English words cannot show."""


@dataclass
class TransliterationData:
    """Each text and word list comes with its weight in the word model."""

    styles: list[Counter[Pair]]
    """Typed and real words, counted for each style of typing."""
    known: Counter[Pair]
    """The pairs to remember as they are."""
    texts: Texts = field(default_factory=list)
    word_counts: WordCounts = field(default_factory=list)
    respell: Callable[[str], str] = str
    """Words spelt by sound, for the paper's method."""
    chat: ChatData | None = None


def _token_words(token: str) -> list[str]:
    token = unicodedata.normalize("NFC", token).lower()
    return "".join(c if unicodedata.category(c)[0] in "LMN" or c == "\u200d" else " " for c in token).split()


_WORDS = Memo(_token_words)


def words_of(line: str) -> list[str]:
    """Lower-case words of any script."""
    return [word for token in line.split() for word in _WORDS[token]]


def read_pairs(path: Path, *, swapped: bool = False) -> Iterator[tuple[str, str, int]]:
    """Rows of typed text, the same in its own script, and perhaps a count. `swapped` has the script first."""
    problems = []
    for line, cells in read_rows(path):
        if len(cells) < 2 or not all(cells[:2]) or not all(cell.isdecimal() for cell in cells[2:3] if cell):
            problems.append(
                f"line {line}: expected romanised text, a tab, its own script, and perhaps a tab and a count"
            )
        else:
            yield cells[swapped], cells[not swapped], int(cells[2]) if any(cells[2:3]) else 1
    raise_problems(path, problems)


def read_word_counts(path: Path) -> Counter[str]:
    """Lines of a word and its count, or of a word alone."""
    counts: Counter[str] = Counter()
    problems = []
    for number, line in enumerate(read_lines(path), 1):
        word, *rest = line.split() or [""]
        if rest[1:] or not all(map(str.isdecimal, rest)):
            problems.append(f"line {number}: expected a word, and perhaps a space and its count")
        elif len(words := words_of(word)) == 1:
            counts[words[0]] += int(rest[0]) if rest else 1
    raise_problems(path, problems)
    return counts


def word_pairs(rows: Iterable[tuple[str, str, int]]) -> Counter[Pair]:
    """The words of rows whose two sides have as many."""
    pairs: Counter[Pair] = Counter()
    for left, right, count in rows:
        if len(typed := words_of(folded(left))) == len(words := words_of(right)) and count:
            for pair in zip(typed, words, strict=True):
                if pair[0].isascii() and len(pair[0]) <= LONGEST_WORD and is_native(pair[1]):
                    pairs[pair] += count
    return pairs


def read_training_set(
    pairs: Sequence[Path], texts: Sequence[Path], words: Sequence[Path]
) -> TransliterationData:
    """From a user's files, which `handa.translit.train` describes."""
    rows = list(chain.from_iterable(map(read_pairs, pairs)))
    if not (known := word_pairs(rows)):
        raise HandaError(
            f"{', '.join(map(str, pairs))}: no row has Latin letters in its first column"
            " and as many words of another script in its second"
        )
    if uneven := sum(not word_pairs([row]) for row in rows):
        warn(f"{uneven} of {len(rows)} rows teach no spelling, since their sides do not match word for word")
    training_set = TransliterationData([known], known)
    training_set.texts += [(map(words_of, read_lines(path)), 1.0) for path in texts]
    if sentences := [text for _, text, _ in rows if " " in text]:
        training_set.texts.append((map(words_of, sentences), _PAIRED_TEXT_WEIGHT))
    training_set.word_counts += [(read_word_counts(path), _WORD_LIST_WEIGHT) for path in words]
    return training_set


def _word_models(
    training_set: TransliterationData,
) -> tuple[list[str], trigrams.Trigrams, trigrams.Trigrams | None]:
    """The words, numbered from `FIRST_WORD`, their bigram model, and that of chat if there is such text."""
    numbers: dict[str, int] = {}
    paired: Counter[str] = Counter(word for _, word in training_set.known.elements())
    formal = numbered_register(training_set.texts, [*training_set.word_counts, (paired, 0.02)], numbers)
    chat = training_set.chat and numbered_register(
        training_set.chat.texts, training_set.chat.word_counts, numbers
    )
    if (size := len(numbers) + FIRST_WORD) >= FOREIGN:
        raise HandaError(f"there are {size} different words; at most {FOREIGN} can be learnt")
    model = trigrams.prune(mixed_model(formal, size, trigrams.estimate, 0), _MOST_BIGRAMS)
    if not chat:
        return list(numbers), model, None
    chat_model = mixed_model(chat, size + 1, estimate_bigrams, _CHAT_BY_HISTORY)
    return list(numbers), model, trigrams.prune(chat_model, _MOST_CHAT_BIGRAMS)


def _known(pairs: Counter[Pair], numbers: Mapping[str, int]) -> Arrays:
    """Each typed word's real words, the commonest first, with P(typed | real)."""
    totals = Counter(word for _, word in pairs.elements())
    rows = sorted(pairs, key=lambda pair: (pair[0], -pairs[pair]))
    return {
        "typed": from_lines(typed for typed, _ in rows),
        "numbers": np.array([numbers[word] for _, word in rows], np.int32),
        "steps": to_steps(np.array([pairs[pair] / (totals[pair[1]] + _FEW_EXAMPLES) for pair in rows])),
    }


def _channel(styles: Sequence[Counter[Pair]], alphabet: Alphabet) -> Arrays:
    pairs = sorted({pair for style in styles for pair in style})
    units = alphabet.numbers([word for _, word in pairs])
    aligned = align(
        [(typed, word) for (typed, _), word in zip(pairs, units, strict=True)], len(alphabet.units)
    )
    if not aligned:
        raise HandaError("the two sides of the pairs do not fit each other letter for letter")
    if (misfits := len(pairs) - len(aligned)) > len(pairs) // 10:
        warn(f"{misfits} of {len(pairs)} pairs of words do not fit letter for letter, and teach no spelling")
    graphones = {pairs[place]: found for place, found in aligned.items()}
    return train_channel(
        [[(graphones[p], n**0.5) for p, n in style.items() if p in graphones] for style in styles]
    )


def train(training_set: TransliterationData, path: Path) -> None:
    """Train every part of a `NoisyChannelModel`, and write its file."""
    announce("Counting words")
    words, model, chat_model = _word_models(training_set)
    formal = together = model[0].probability
    if chat_model:
        together = (1 - _CHAT_SHARE) * formal + _CHAT_SHARE * chat_model[0].probability[:-1]
    shares = together[FIRST_WORD:]
    styles = training_set.styles + (training_set.chat.styles if training_set.chat else [])
    alphabet = Alphabet.of([*words, *(word for style in styles for _, word in style)])
    units, ranks = alphabet.numbers(words), np.argsort(-shares, kind="stable").tolist()
    vocabulary, numbers = train_vocabulary(units, to_steps(shares) // 2 * 2)
    renumbered = np.r_[np.arange(FIRST_WORD), numbers]
    numbered = dict(zip(words, numbers.tolist(), strict=True))
    announce("Learning how words are typed")
    pairs = list(training_set.styles[0])
    parts: dict[str, Arrays] = {
        "alphabet": {"lines": from_lines([alphabet.units, alphabet.consonants, alphabet.virama])},
        "paper": train_paper(
            pairs[:: len(pairs) // _MOST_PAPER_PAIRS + 1],
            [words[rank] for rank in np.argsort(-formal[FIRST_WORD:], kind="stable")[:DICTIONARY_WORDS]],
            lambda text: alphabet.split(training_set.respell(text)),
        ),
        "channel": _channel(styles, alphabet),
        "vocabulary": vocabulary,
        "new_words": train_new_words([units[rank] for rank in ranks[:_MOST_MODEL_WORDS]]),
        "context": train_bigrams(model, renumbered),
        "known": _known(training_set.known, numbered),
        "english": train_english(),
    }
    if (chat := training_set.chat) and chat_model:
        renumbered = np.r_[renumbered, len(renumbered)]
        unigrams = np.array([np.r_[together, 0], np.r_[formal, 0], chat_model[0].probability])
        parts["chat"] = {
            "styles": np.arange(len(styles) + 1) > len(training_set.styles),
            "asides": from_lines(sorted(chat.asides)),
            "loans": np.array(sorted(numbered[word] for word in numbered.keys() & chat.loans), np.int32),
            **train_chat(unigrams[:, renumbered.argsort()], chat.english, read_english(parts["english"])),
        }
        barred = [words.index(word) + FIRST_WORD for word in chat.not_after_english]
        parts["chat_context"] = train_bigrams(
            discouraged(chat_model, len(renumbered) - 1, barred), renumbered
        )
        parts["chat_known"] = _known(chat.known, numbered)
    write_model(path, parts)
