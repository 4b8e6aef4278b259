import json
from copy import deepcopy
from itertools import groupby, product

import numpy as np
import pytest
import torch
from safetensors.torch import save_file

from handa.common.errors import HandaError
from handa.common.workers import Workers
from handa.corpus.audio.files import to_pcm
from handa.sphinx_wrapper.acoustic.encoder import Encoder
from handa.sphinx_wrapper.acoustic.filterbank import HOP, RATE
from handa.sphinx_wrapper.acoustic.log_mel import log_mel
from handa.sphinx_wrapper.training import loop
from handa.sphinx_wrapper.training.augmentation import AUGMENTATIONS, MARGIN, Augmenter
from handa.sphinx_wrapper.training.chunks import Chunks, StoredSpeaker
from handa.sphinx_wrapper.training.mmi import MmiLoss
from handa.sphinx_wrapper.training.network import AcousticNetwork, Shape, WhisperEncoder
from handa.sphinx_wrapper.training.weights import load_network, save_network, whisper_encoder

TYING = np.arange(9).reshape(3, 3, 1).repeat(3, 2)
PRIORS = np.full(9, 1 / 9, "f4")


@pytest.fixture
def network():
    torch.manual_seed(0)
    return AcousticNetwork(WhisperEncoder(Shape(80, 32, 2, 2, 64)), 9)


@pytest.fixture
def chunks(tmp_path):
    """Two speakers whose phones are a low tone, a high tone and silence."""
    phones = np.random.default_rng(0).integers(3, size=120).repeat(15)
    hertz = np.array([400, 2500, 0])[phones].repeat(HOP)
    (tmp_path / "audio").write_bytes(to_pcm(0.5 * np.sin(2 * np.pi * hertz * np.arange(len(hertz)) / RATE)))
    np.c_[phones, np.arange(1800) // 5 % 3, phones].astype("u1").tofile(tmp_path / "contexts")
    speakers = [
        StoredSpeaker(np.array([[0, 900]]) + 900 * related, 160, related) for related in (False, True)
    ]
    return Chunks(tmp_path / "audio", tmp_path / "contexts", speakers, TYING, 2, ())


def train(network, chunks, steps, checkpoint=None):
    loss, schedule = loop.training_loss(chunks.typical(50), PRIORS), loop.Schedule(steps, 3e-3, 256, 0, True)
    loop.fit(network, chunks, loss, schedule, Workers(1), checkpoint)
    return network


def test_training_learns_the_labels(network, chunks):
    batch = chunks.batch(4, 128, np.random.default_rng(9))
    heard = train(network, chunks, 25)(torch.from_numpy(batch.mel)).argmax(2).numpy()
    assert np.mean(heard // 3 == batch.senones // 3) > 0.8


def test_a_training_that_is_interrupted_ends_with_the_same_weights(network, chunks, tmp_path, monkeypatch):
    monkeypatch.setattr(loop, "_STEPS_BETWEEN_SAVES", 2)
    straight = train(deepcopy(network), chunks, 4)
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(loop, "progress", lambda steps, _: (step + 0 // (3 - step) for step in steps))
        train(deepcopy(network), chunks, 4, tmp_path / "saved")
    assert torch.load(tmp_path / "saved")["steps"] == 2
    assert torch.equal(
        train(deepcopy(network), chunks, 4, tmp_path / "saved").head.weight, straight.head.weight
    )
    assert not torch.equal(network.head.weight, straight.head.weight)


def test_a_resumed_training_keeps_every_steps_loss(network, chunks, tmp_path):
    def losses(steps):
        loss, schedule = loop.training_loss(chunks.typical(50), PRIORS), loop.Schedule(steps, 3e-3, 256)
        return loop.fit(deepcopy(network), chunks, loss, schedule, Workers(1), tmp_path / "saved")

    first, resumed = losses(2), losses(3)
    assert len(first) == 2 and resumed[:2] == first and len(resumed) == 3 and losses(3) == resumed
    older = {name: part for name, part in torch.load(tmp_path / "saved").items() if name != "losses"}
    torch.save(older, tmp_path / "saved")
    assert np.isnan(losses(4)).tolist() == [True, True, True, False]


def test_the_mmi_loss_is_the_likelihood_ratio_of_all_chains_to_the_said_one():
    random, said, frames = np.random.default_rng(1), [0, 2], 5
    mmi = MmiLoss(random.integers(3, size=(4, 30)), 3)
    scores = torch.tensor(random.standard_normal((frames, 3), "f4"), requires_grad=True)
    right = every = 0
    for path in product(range(3), repeat=frames):
        weight = (0.2 * scores[range(frames), path].sum()).exp() * mmi.bigram[path[:-1], path[1:]].prod()
        right, every = right + weight * ([senone for senone, _ in groupby(path)] == said), every + weight
    wanted, got = (every / right).log() / 0.2 / frames, mmi(scores[None], torch.tensor([[0, 0, 2, 2, 2]]))
    assert got.item() == pytest.approx(wanted.item(), rel=1e-4)
    assert torch.allclose(*(torch.autograd.grad(loss, scores)[0] for loss in (got, wanted)), atol=1e-4)


def test_onnx_runtime_computes_what_pytorch_does_and_the_weights_come_back(network, tmp_path):
    save_network(network, TYING, PRIORS, tmp_path)
    encoder, power = Encoder(tmp_path), np.random.default_rng(0).random((90, 80), "f4") ** 8
    layers, mel = encoder.layers, torch.from_numpy(log_mel(power))[None]
    wanted = network(mel)[0].detach().numpy()
    got = layers.features(encoder.hidden(power)) @ layers.senones + layers.senone_bias
    assert np.abs(got - wanted).mean() < 0.02 * wanted.std()
    assert np.abs(load_network(tmp_path)(mel)[0].detach().numpy() - wanted).mean() < 0.02 * wanted.std()


def test_a_whole_whisper_model_in_shards_gives_its_encoder(tmp_path):
    encoder = WhisperEncoder(Shape(128, 48, 1, 3, 64))
    weights = {f"model.encoder.{name}": values.half() for name, values in encoder.state_dict().items()}
    weights["model.encoder.embed_positions.weight"] = torch.zeros(1500, 48)
    with pytest.raises(HandaError, match="needs config.json"):
        whisper_encoder(tmp_path)
    (tmp_path / "config.json").write_text(json.dumps({"model_type": "whisper", "encoder_attention_heads": 3}))
    save_file(
        {"model.decoder.layers.0.fc1.weight": torch.zeros(2)}, tmp_path / "model-00002-of-00002.safetensors"
    )
    with pytest.raises(HandaError, match="lacks 'conv1.weight'"):
        whisper_encoder(tmp_path)
    save_file(weights, tmp_path / "model-00001-of-00002.safetensors")
    assert whisper_encoder(tmp_path).shape == encoder.shape
    assert torch.allclose(whisper_encoder(tmp_path).conv2.weight, encoder.conv2.weight, atol=1e-3)


@pytest.mark.parametrize("seed", range(8))
def test_augmentation_keeps_a_sound_in_its_place_whatever_the_input(seed):
    augmenter = Augmenter(AUGMENTATIONS, [np.zeros(999, "f4")], np.random.default_rng(seed))
    times = augmenter.times(128)
    samples = np.random.default_rng(seed).standard_normal(HOP * (int(times[-1]) + 4) + 2 * MARGIN, "f4")
    samples[: MARGIN + HOP * int(times[64])] = 0
    mel = augmenter.speech(samples, times, np.arange(128) >= 64, 200, True, 80)
    assert (
        mel.shape == (128, 80) and np.isfinite(mel).all() and np.isfinite(augmenter.no_speech(128, 80)).all()
    )
    assert mel[70:].mean() > mel[:58].mean()
