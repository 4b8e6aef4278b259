"""Making things for CMU Sphinx: dictionaries, language models, training projects and models."""

from handa.common.overwrite_guard import guarded
from handa.sphinx_wrapper.decoding.evaluation import score
from handa.sphinx_wrapper.decoding.scoring import Score
from handa.sphinx_wrapper.export.files import export_dictionary, export_language_model, prepare
from handa.sphinx_wrapper.language_model.vocabulary import Text
from handa.sphinx_wrapper.training import customising, recipe

assemble = guarded("out", "acoustic", "dictionary", "language_model")(customising.assemble)
customise = guarded("out", "model")(customising.customise)
train = guarded("out")(recipe.train)

__all__ = [
    "Score",
    "Text",
    "assemble",
    "customise",
    "export_dictionary",
    "export_language_model",
    "prepare",
    "score",
    "train",
]
