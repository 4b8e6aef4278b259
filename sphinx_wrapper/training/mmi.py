"""Lattice-free MMI (Povey et al. 2016): learning to tell what was said from all that a search might find.

The numerator is a chunk's own chain of senones, however it is timed. The denominator is every chain,
weighted by a senone bigram.
"""

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

_ACOUSTIC_SCALE = 0.2
"""Of the network's scores against the bigram's; about what the decoder's language weight makes it."""
_IMPOSSIBLE = -1e4


class MmiLoss(nn.Module):
    """`senones`, (chunks, frames), are the labels of some typical chunks, and `count` how many there are."""

    bigram: Tensor

    def __init__(self, senones: np.ndarray, count: int) -> None:
        super().__init__()
        before, after = senones[:, :-1], senones[:, 1:]
        moved = before != after
        bigram = np.full((count, count), 1e-3, "f4")
        np.add.at(bigram, (before[moved], after[moved]), 1)
        bigram /= bigram.sum(1, keepdims=True)
        np.fill_diagonal(bigram, 1)
        self.register_buffer("bigram", torch.from_numpy(bigram))

    def _denominator(self, logs: Tensor) -> Tensor:
        """The log sum over every chain. Its gradient is each senone's occupancy, found by forward-backward.

        Left to autograd, the loop over frames takes up to twice as long.
        """
        with torch.no_grad():
            likelihoods = logs.exp()
            reached, forwards, totals = torch.ones_like(logs[0]), [], []
            for frame in likelihoods:
                reached = reached * frame
                totals.append(reached.sum(1, keepdim=True))
                forwards.append(reached / totals[-1])
                reached = forwards[-1] @ self.bigram
            scales, backwards = torch.stack(totals), [torch.ones_like(reached)]
            reverse = self.bigram.T.contiguous()
            for frame in (likelihoods / scales).unbind()[:0:-1]:
                backwards.append((backwards[-1] * frame) @ reverse)
            occupancies = torch.stack(forwards) * torch.stack(backwards[::-1])
        return scales.log().sum() + (occupancies * (logs - logs.detach())).sum()

    def forward(self, likelihoods: Tensor, senones: Tensor) -> Tensor:
        """The loss a frame, from log likelihoods, (chunks, frames, senones), and their labels."""
        logs = (_ACOUSTIC_SCALE * likelihoods).log_softmax(2).transpose(0, 1)
        chains = [labels.unique_consecutive() for labels in senones]
        # CTC with a blank that cannot happen sums over every timing of a chain.
        numerator = -functional.ctc_loss(
            functional.pad(logs, (0, 1), value=_IMPOSSIBLE),
            torch.cat(chains),
            torch.full((len(chains),), len(logs)),
            torch.tensor([len(chain) for chain in chains]),
            blank=logs.shape[2],
            reduction="sum",
        )
        bigram = torch.stack([self.bigram[chain[:-1], chain[1:]].log().sum() for chain in chains]).sum()
        return (self._denominator(logs) - numerator - bigram) / senones.numel() / _ACOUSTIC_SCALE
