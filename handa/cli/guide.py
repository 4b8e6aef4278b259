"""What each command is for: its task, its examples, and other words that people try for it."""

from typing import NamedTuple


class Usage(NamedTuple):
    examples: list[str]
    """What follows the command's name. Lists show the first, so it must be short.

    Only double quotes work in every shell.
    """
    synonyms: str = ""


TASKS = {
    "Turn speech into text": {
        "dictate": Usage(
            ["--digits --punctuation", "--type", "--grammar numbers --reject"],
            "listen type mic microphone hear asr stt recognise",
        ),
        "transcribe": Usage(
            ["talk.wav -o talk.srt", "recordings --format json -o transcripts"],
            "asr stt recognise decode subtitles captions",
        ),
        "align": Usage(["talk.wav talk.txt -o talk.TextGrid"], "timestamps subtitles"),
        "enrol": Usage(["", "--forget"], "enroll calibrate profile"),
    },
    "Turn text into speech": {
        "speak": Usage(
            ['"ආයුබෝවන්"', "--file story.txt --rate 1.2 -o story.wav"], "say tts talk read synthesise synth"
        ),
        "voice prompts": Usage(["story.txt -n 100 -o prompts.txt"], "script"),
        "voice build": Usage(["recordings -o my_voice"], "train clone make create"),
        "voice install": Usage(["my_voice", "--speech-dispatcher neural"]),
        "voice export": Usage(["recordings -o aligned"]),
    },
    "Clean and convert text": {
        "normalize": Usage(
            ["story.txt -o clean.txt", '--spoken --input "රු. 250"', '--digits --input "දෙසිය පනහ"'],
            "normalise clean",
        ),
        "convert": Usage(["page.html -o page.txt", '--fm --input "isxy,"'], "unicode docx"),
        "extract": Usage(["page.html -o sentences.txt"], "scrape html"),
        "translit": Usage(
            ['--input "mama gedara yanawa"', '--lang el --input "kalhmera"'],
            "transliterate singlish greeklish",
        ),
        "translit-train": Usage(["pairs.tsv -o mine.npz"], "train"),
        "to-tags": Usage(['--input "ආයුබෝවන්"', "story.txt --sphinx -o tags.txt"], "tags romanise"),
        "from-tags": Usage(['--input "gedhara"'], "tags"),
    },
    "Check spelling": {
        "spell": Usage(
            ["story.txt", "--fix story.txt -o fixed.txt", '--formal --input "ඒ පිලිබඳව"'],
            "spellcheck check correct proofread",
        ),
        "spelling add": Usage(["හඬවත"], "learn"),
        "spelling accept": Usage(["පිලිබඳ පිළිබඳ"]),
        "spelling count": Usage(["story.txt -o counts.npz"]),
        "spelling fit": Usage(["errors.tsv right.txt -o ranker"]),
    },
    "Pronounce words": {
        "g2p": Usage(
            ['--input "ආයුබෝවන්"', '--explain --input "කරනවා"', "story.txt --format sphinx"],
            "pronounce phonemise phonemes phones ipa",
        ),
        "lexicon add": Usage(["කර k a r ə"]),
        "lexicon import": Usage(["words.tsv"]),
        "lexicon export": Usage(["story.txt --format kaldi"], "dictionary"),
        "lexicon exceptions": Usage(["words.tsv -o odd.tsv"]),
        "lexicon train": Usage(["words.tsv -o my-g2p"]),
        "lexicon score": Usage(["words.tsv --method rules"], "evaluate eval test"),
    },
    "Train and test a recogniser": {
        "sphinx train": Usage(
            ["recordings -o my-model", "recordings --text story.txt -o my-model --report train.html"], "build"
        ),
        "sphinx adapt": Usage(["recordings -o my-model"], "finetune"),
        "sphinx customise": Usage(["story.txt -o my-model"], "customize"),
        "sphinx score": Usage(
            ["held-out --report score.html", "held-out --model my-model --errors"],
            "evaluate eval test wer report",
        ),
    },
    "Make files for other tools": {
        "sphinx dict": Usage(["story.txt -o si.dic"], "dictionary"),
        "sphinx lm": Usage(
            ["story.txt -o si.lm", "news.txt=1 chat.txt=2 -o si.lm"], "arpa ngram language-model"
        ),
        "sphinx prepare": Usage(["recordings -o project"], "export"),
        "sphinx assemble": Usage(["hmm si.dic si.lm -o my-model"], "import"),
        "corpus export": Usage(
            ["recordings --format nemo -o si.json", "recordings --format lhotse -o manifests"],
            "manifest nemo lhotse",
        ),
        "festival export": Usage(["story.txt -o festival"]),
    },
    "Set up and serve": {
        "serve": Usage(["--open"], "server web gui ui browser api"),
        "doctor": Usage([""], "check diagnose status info"),
        "completion": Usage(["bash"], "autocomplete"),
    },
}
"""Every command that is not a group, in the order in which help lists them."""

ENTRIES = {name: entry for entries in TASKS.values() for name, entry in entries.items()}


def examples(name: str) -> list[str]:
    """A command's examples, as they are typed."""
    return [f"handa {name} {rest}".rstrip() for rest in ENTRIES.get(name, Usage([])).examples]
