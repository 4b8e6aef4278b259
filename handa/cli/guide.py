"""What each command is for: its task, its examples, and other words that people try for it."""

from typing import NamedTuple


class Entry(NamedTuple):
    examples: list[str]
    """What follows the command's name. Lists show the first, so it must be short.

    Only double quotes work in every shell.
    """
    synonyms: str = ""


TASKS = {
    "Turn speech into text": {
        "dictate": Entry(
            ["--digits --punctuation", "--grammar numbers --reject"],
            "listen mic microphone hear asr stt recognise",
        ),
        "transcribe": Entry(
            ["talk.wav -o talk.srt", "recordings --format json -o transcripts"],
            "asr stt recognise decode subtitles captions",
        ),
        "align": Entry(["talk.wav talk.txt -o talk.TextGrid"], "timestamps subtitles"),
        "enrol": Entry(["", "--forget"], "enroll calibrate profile"),
    },
    "Turn text into speech": {
        "speak": Entry(
            ['"ආයුබෝවන්"', "--file story.txt --rate 1.2 -o story.wav"], "say tts talk read synthesise synth"
        ),
        "voice prompts": Entry(["story.txt -n 100 -o prompts.txt"], "script"),
        "voice build": Entry(["recordings -o my_voice"], "train clone make create"),
        "voice install": Entry(["my_voice", "--speech-dispatcher neural"]),
        "voice export": Entry(["recordings -o aligned"]),
    },
    "Clean and convert text": {
        "normalize": Entry(
            ["story.txt -o clean.txt", '--spoken --input "රු. 250"', '--digits --input "දෙසිය පනහ"'],
            "normalise clean",
        ),
        "convert": Entry(["page.html -o page.txt", '--fm --input "isxy,"'], "unicode docx"),
        "extract": Entry(["page.html -o sentences.txt"], "scrape html"),
        "translit": Entry(
            ['--input "mama gedara yanawa"', '--lang el --input "kalhmera"'],
            "transliterate singlish greeklish",
        ),
        "translit-train": Entry(["pairs.tsv -o mine.npz"], "train"),
        "to-tags": Entry(['--input "ආයුබෝවන්"', "story.txt --sphinx -o tags.txt"], "tags romanise"),
        "from-tags": Entry(['--input "gedhara"'], "tags"),
    },
    "Check spelling": {
        "spell": Entry(["story.txt", "--fix story.txt -o fixed.txt"], "spellcheck check correct proofread"),
        "spelling add": Entry(["හඬවත"], "learn"),
        "spelling accept": Entry(["පිලිබඳ පිළිබඳ"]),
        "spelling count": Entry(["story.txt -o counts.npz"]),
        "spelling fit": Entry(["errors.tsv right.txt -o ranker"]),
    },
    "Pronounce words": {
        "g2p": Entry(
            ['--input "ආයුබෝවන්"', '--explain --input "කරනවා"', "story.txt --format sphinx"],
            "pronounce phonemise phonemes phones ipa",
        ),
        "lexicon add": Entry(["කර k a r ə"]),
        "lexicon import": Entry(["words.tsv"]),
        "lexicon export": Entry(["story.txt --format kaldi"], "dictionary"),
        "lexicon exceptions": Entry(["words.tsv -o odd.tsv"]),
        "lexicon train": Entry(["words.tsv -o my-g2p"]),
        "lexicon score": Entry(["words.tsv --method rules"], "evaluate eval test"),
    },
    "Train and test a recogniser": {
        "sphinx train": Entry(
            ["recordings -o my-model", "recordings --text story.txt -o my-model --report train.html"], "build"
        ),
        "sphinx adapt": Entry(["recordings -o my-model"], "finetune"),
        "sphinx customise": Entry(["story.txt -o my-model"], "customize"),
        "sphinx score": Entry(
            ["held-out --report score.html", "held-out --model my-model --errors"],
            "evaluate eval test wer report",
        ),
    },
    "Make files for other tools": {
        "sphinx dict": Entry(["story.txt -o si.dic"], "dictionary"),
        "sphinx lm": Entry(
            ["story.txt -o si.lm", "news.txt=1 chat.txt=2 -o si.lm"], "arpa ngram language-model"
        ),
        "sphinx prepare": Entry(["recordings -o project"], "export"),
        "sphinx assemble": Entry(["hmm si.dic si.lm -o my-model"], "import"),
        "festival export": Entry(["story.txt -o festival"]),
    },
    "Set up and serve": {
        "serve": Entry(["--open"], "server web gui ui browser api"),
        "doctor": Entry([""], "check diagnose status info"),
        "completion": Entry(["bash"], "autocomplete"),
    },
}
"""Every command that is not a group, in the order in which help lists them."""

ENTRIES = {name: entry for entries in TASKS.values() for name, entry in entries.items()}


def examples(name: str) -> list[str]:
    """A command's examples, as they are typed."""
    return [f"handa {name} {rest}".rstrip() for rest in ENTRIES.get(name, Entry([])).examples]
