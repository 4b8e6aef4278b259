"""Gradient steps for the small networks that are trained without PyTorch."""

import numpy as np

Weights = dict[str, np.ndarray]


class Optimiser:
    """Adam, with decoupled weight `decay` for matrices. It changes `weights` in place."""

    def __init__(self, weights: Weights, *, decay: float = 0.0) -> None:
        self._weights, self._decay = weights, decay
        self._momentum = {name: np.zeros_like(values) for name, values in weights.items()}
        self._power = {name: np.zeros_like(values) for name, values in weights.items()}
        self.steps = 0

    def _change(self, rate: float, name: str, gradient: np.ndarray) -> None:
        values, momentum, power = self._weights[name], self._momentum[name], self._power[name]
        momentum += 0.1 * (gradient - momentum)
        power += 0.02 * (gradient * gradient - power)
        change = momentum / (1 - 0.9**self.steps) / (np.sqrt(power / (1 - 0.98**self.steps)) + 1e-8)
        if values.ndim == 2:
            values *= 1 - rate * self._decay
        values -= rate * change

    def step(self, gradients: Weights, rate: float) -> None:
        """Move the weights that have `gradients`."""
        self.steps += 1
        for name, gradient in gradients.items():
            self._change(float(rate), name, gradient)
