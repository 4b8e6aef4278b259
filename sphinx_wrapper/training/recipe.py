"""From corpora and texts to a model folder."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path

from ...common.atomic_write import replacing_folder, work_folder, write_text
from ...common.errors import HandaError, missing_extra, warn
from ...common.folders import files_in
from ...common.html_report import check_report_path
from ...common.overwrite_guard import paths_in
from ...common.plurals import counted
from ...common.progress import announce
from ...common.workers import Workers
from ...corpus.audio.files import SUFFIXES, recording_of
from ...lexicons.ngrams.arpa import MARKS
from ...plugins.language import Language
from ...plugins.pronouncer import Pronouncer
from ...plugins.registry import load_language
from ..acoustic.history import write_history
from ..acoustic.model import (
    ACOUSTIC,
    BUNDLED,
    DICTIONARY,
    LANGUAGE_MODEL,
    MANIFEST,
    OUTPUT_LAYERS,
    ModelFolder,
    Settings,
    load_model,
    seal_model,
    trained_phones,
)
from ..acoustic.output_layers import OutputLayers
from ..acoustic.senones import STATES
from ..decoding.score_page import score_page
from ..dictionary import dic_text, pronounce_words
from ..language_model.estimation import MOST_NGRAMS, estimate_model, write_binary
from ..language_model.vocabulary import NumberedCorpus, Text, read_texts
from . import held_out, torchrun
from .adaptation import has_pytorch
from .augmentation import AUGMENTATIONS
from .gaussians import require_trainer, size_for, train_gaussians
from .plan import plan_for
from .transcripts import TrainingSet, gather, related_languages, warn_unaligned

VOCABULARY = 150_000

GAUSSIAN_SETTINGS: Settings = {
    "lw": 8.0, "fwdflatlw": 10.0, "bestpathlw": 11.0,
    "beam": 1e-60, "pbeam": 1e-60, "wbeam": 1e-40, "lpbeam": 1e-50, "lponlybeam": 1e-40,
    "fwdflatbeam": 1e-80, "fwdflatwbeam": 1e-40, "maxhmmpf": 8000,
}  # fmt: skip
TDNN_SETTINGS: Settings = {
    "lw": 4.0, "bestpathlw": 4.5, "wip": 10.0, "silprob": 0.1, "fwdflat": False,
    "beam": 1e-42, "pbeam": 1e-42, "wbeam": 1e-15, "lpbeam": 1e-31, "lponlybeam": 1e-15,
    "maxhmmpf": 3000, "maxwpf": 12,
}  # fmt: skip
ENCODER_SETTINGS: Settings = {
    "lw": 5.0, "bestpathlw": 8.0, "wip": 0.5, "pip": 3.0, "silprob": 0.1, "fwdflat": False,
    "beam": 1e-50, "pbeam": 1e-50, "wbeam": 1e-24, "lpbeam": 1e-38, "lponlybeam": 1e-24,
    "maxhmmpf": 2500, "maxwpf": 20,
}  # fmt: skip
"""Wide word beams, and the second pass, cost much time with a network's scores and gain little.

The weights were chosen on the dev sets. A heavier language model suits a clear reader, but drops a stranger's
weak syllables.
"""


def settings_for(folder: Path) -> Settings:
    """The decoder's settings for the kind of acoustic model in a model folder."""
    model = ModelFolder(folder, "", {})
    return ENCODER_SETTINGS if model.encoder else TDNN_SETTINGS if model.network else GAUSSIAN_SETTINGS


def write_words(
    folder: Path, numbered: NumberedCorpus, most_ngrams: int, pronouncer: Pronouncer, workers: Workers
) -> None:
    """Write the dictionary and language model beside an acoustic model, using only the phones it has."""
    words, trained = numbered.words[len(MARKS) :], trained_phones(folder / ACOUSTIC)
    dictionary = pronounce_words(words, pronouncer, trained=trained, workers=workers)
    model = estimate_model(numbered, workers, most_ngrams)
    write_text(folder / DICTIONARY, dic_text(dictionary))
    write_binary(folder / LANGUAGE_MODEL, model, [*MARKS, *dictionary])


def required_words(language: Language) -> list[str]:
    """What every model must be able to hear, however rare in its texts."""
    marks = language.spoken_punctuation() or load_language().spoken_punctuation()
    return [*language.number_words(), *language.spoken_words(" ".join(marks))]


def _job(training_set: TrainingSet, choices: object) -> object:
    """What must be the same for an interrupted training to go on."""
    clips = [
        (t.words, t.utterance.speaker, t.seconds, recording_of(t.utterance.audio).stat().st_mtime)
        for t in training_set.transcripts
    ]
    return clips, training_set.dictionary, choices


def _bundled_for(training_set: TrainingSet) -> tuple[ModelFolder | None, int | None]:
    """The bundled model and its encoder's width, if it has all the phones."""
    bundled = load_model(BUNDLED)
    if not bundled.phones.issuperset(training_set.phone_counts()):
        return None, None
    return bundled, len(OutputLayers.load(bundled.acoustic / OUTPUT_LAYERS).head) // 3


def _warn_unused(options: Mapping[str, object], reason: str) -> None:
    for name, value in options.items():
        if value:
            warn(f"--{name} has no effect: {reason}")


def _check_report(report: Path, out: Path, texts: list[Path], others: list[Path]) -> None:
    check_report_path(report, [*texts, *others])
    if out.resolve().is_relative_to(report.resolve()):
        raise HandaError(f"{report}: the model's folder needs that name; name another report")
    for folder in texts:
        if report.resolve().is_relative_to(folder.resolve()):
            raise HandaError(f"{report}: would be read as one of the texts in {folder}; write it elsewhere")


def train(
    corpora: Sequence[Path],
    out: Path,
    *,
    texts: Sequence[Text | Path] = (),
    related: Sequence[Path] = (),
    network: bool = True,
    alterations: Collection[str] = AUGMENTATIONS,
    senones: int | None = None,
    gaussians: int | None = None,
    width: int | None = None,
    epochs: float | None = None,
    vocabulary: int = VOCABULARY,
    most_ngrams: int = MOST_NGRAMS,
    fix_spelling: bool = False,
    lexicons: Sequence[Path] = (),
    language: str = "si",
    skip_bad: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    encoder: Path | None = None,
    noise: Sequence[Path] = (),
    clean: bool = False,
    report: Path | None = None,
) -> None:
    """Train a model folder from corpora, sized to them unless the sizes are given.

    The language model is of the transcripts and `texts`. `related` corpora, in neighbouring languages, lend
    their speakers. With `network`, features come from a neural network trained on speech changed by the
    `alterations`; without it, the result is a plain Gaussian model that any pocketsphinx program can load.

    The network starts from the Whisper model in the folder `encoder`, or else from the bundled model. If that
    lacks some of the phones, or has another `width`, it starts from nothing. `noise` names recordings without
    speech, or folders of them, to mix in. `clean` keeps one spelling of each word, and no fragments.
    Only with `network` does an interrupted training go on where it stopped, and use a GPU or `torchrun`.

    `report` names an HTML page to write, with the loss curve, and the commonest confusions and the worst
    utterances of the held-out speakers or, if there are none, of the training speech.
    """
    if not network:
        require_trainer()
    elif not has_pytorch():
        raise missing_extra("training", "train")
    if unknown := sorted(set(alterations) - set(AUGMENTATIONS)):
        raise HandaError(
            f"no alteration is called {', '.join(unknown)}; choose from {', '.join(AUGMENTATIONS)}"
        )
    pronouncer = Pronouncer(load_language(language), lexicons=lexicons, personal=False)
    if related:
        related_languages(pronouncer.language)  # refuses before any work is done
    if network:
        _warn_unused({"gaussians": gaussians}, "it sizes only a model trained with --no-network")
        _warn_unused({"width": encoder and width}, "the --encoder has its own")
        _warn_unused({"noise": "room" not in alterations and noise}, "--alter leaves out room")
    else:
        chosen = () if alterations is AUGMENTATIONS else alterations
        unused = {"width": width, "epochs": epochs, "alter": chosen, "encoder": encoder, "noise": noise}
        _warn_unused(unused, "--no-network trains no network")
    if torchrun.is_follower():
        with torchrun.process_group():
            return torchrun.follow()
    if report is not None:
        _check_report(
            report := Path(report), Path(out), paths_in(texts), paths_in([corpora, related, lexicons])
        )
    if network and encoder:
        from .weights import whisper_encoder

        whisper_encoder(encoder := Path(encoder).absolute())  # refuses before any work is done
    noises = [path for source in noise for path in files_in(Path(source), SUFFIXES, "recordings")]
    out = Path(out).absolute()
    with ExitStack() as kept, replacing_folder(out, MANIFEST) as new, Workers(jobs, scheduler) as workers:
        kept.enter_context(torchrun.process_group())
        training_set, unheard = held_out.hold_out(
            gather(corpora, pronouncer, related=related, skip_bad=skip_bad, all_ways=network, workers=workers)
        )
        sentences = [t.utterance.text for t in training_set.transcripts if not t.related]
        numbered = read_texts(
            texts,
            pronouncer.language,
            workers,
            size=vocabulary,
            sentences=sentences,
            required=required_words(pronouncer.language),
            fix_spelling=fix_spelling,
            clean=clean,
        )
        clips = counted(len(training_set.transcripts), "clip")
        announce(f"Training on {clips}, {training_set.hours * 60:.1f} minutes")
        if network:
            from .network_training import train_network

            bundled, own_width = _bundled_for(training_set)
            sizes = training_set.hours, sorted(alterations), width, senones, epochs
            plan = plan_for(*sizes, encoder=encoder, bundled_width=own_width)
            if senones and senones < (least := STATES * (len(training_set.phone_counts()) + 1)):
                warn(f"--senones {senones} becomes {least}, one for each state of each phone")
            work = kept.enter_context(
                work_folder(out, _job(training_set, (plan, noises, torchrun.processes())))
            )
            phones = pronouncer.language.phones
            history = train_network(
                training_set, phones, plan, bundled, noises, work, new / ACOUSTIC, workers
            )
        else:
            size = size_for(training_set.hours, gaussians, senones)
            history, unaligned = train_gaussians(training_set, size, new / ACOUSTIC, jobs=workers.jobs)
            warn_unaligned(unaligned)
        write_history(new, history)
        announce(f"Estimating the language model of {counted(len(numbered.words) - len(MARKS), 'word')}")
        write_words(new, numbered, most_ngrams, pronouncer, workers)
        seal_model(new, language, settings_for(new))
        tested = held_out.measure(ModelFolder(new, language, settings_for(new)), unheard)
    if report is not None:  # once the model is in its place, so that no failure here can cost it
        try:
            speech, score = tested or held_out.measure_learnt(load_model(out), training_set)
            write_text(
                report, score_page(f"Training of {out.name}", speech, score, history, pronouncer.language)
            )
        except HandaError as error:
            raise HandaError(f"{error}. The model is whole, in {out}; only its report is missing") from error
    return None
