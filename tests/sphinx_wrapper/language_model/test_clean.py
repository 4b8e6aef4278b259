import pytest

from handa.common.errors import HandaError
from handa.common.workers import ALONE
from handa.plugins.registry import load_language
from handa.sphinx_wrapper.language_model.vocabulary import read_texts


def vocabulary(text, language="si"):
    return set(read_texts([], load_language(language), ALONE, sentences=[text], clean=True).words[2:])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("හොඳ හොඳ හොඳ හොද", "හොඳ"),
        ("යන්නේ යන්නේ යන්නේ යන්නෙ", "යන්නේ යන්නෙ"),
        pytest.param("යන්නේ " * 60 + "යන්නෙ", "යන්නේ", id="a stray spoken form"),
        ("ඇතුළේ ඇතුළේ ඇතුළේ ඇතුළෙ ඇතුළෙ ඇතුලෙ", "ඇතුළේ ඇතුළෙ"),
        ("ඇඳ ඇඳ ඇද", "ඇඳ ඇද"),
        ("කළ කළ කළ කල", "කළ කල"),
        ("මීට මීට මීට මිට", "මීට මිට"),
        ("ළමයා ට හොඳ යි", "ළමයාට හොඳයි"),
        ("ස මම ද ර් ආවා", "මම ද ආවා"),
    ],
)
def test_a_clean_vocabulary_has_one_spelling_of_each_word_and_no_fragments(text, words):
    assert vocabulary(text) == set(words.split())


def test_a_language_that_cannot_clean_says_so():
    with pytest.raises(HandaError, match="Hindi plugin cannot tell"):
        vocabulary("घर", "hi")
