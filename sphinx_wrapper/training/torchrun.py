"""Training under `torchrun`. The first process does all the rest, and calls on the others for the loop."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import TypeVar

Result = TypeVar("Result")
_PATIENCE = timedelta(days=7)
"""How long the others wait while the first process reads and aligns a corpus."""


def processes() -> int:
    """How many train together."""
    return int(os.environ["WORLD_SIZE"]) if {"WORLD_SIZE", "RANK", "MASTER_ADDR"} <= set(os.environ) else 1


def is_follower() -> bool:
    return processes() > 1 and os.environ["RANK"] != "0"


def _broadcast(task: Callable[[], object] | None) -> Callable[[], object] | None:
    from torch import distributed

    sent = [task]
    distributed.broadcast_object_list(sent)
    return sent[0]


@contextmanager
def process_group() -> Iterator[None]:
    """Join the other processes, if there are any. When the first leaves the block, it dismisses them."""
    if processes() == 1:
        yield
        return
    import torch

    if torch.cuda.is_available():
        torch.cuda.set_device(int(os.environ.get("LOCAL_RANK", 0)))
    backend = "cpu:gloo,cuda:nccl" if torch.cuda.is_available() else "gloo"
    torch.distributed.init_process_group(backend, timeout=_PATIENCE)
    yield
    if not is_follower():
        _broadcast(None)
    torch.distributed.destroy_process_group()


def together(task: Callable[[], Result]) -> Result:
    """Run the task here, and a copy of it in every follower."""
    if processes() > 1:
        _broadcast(task)
    return task()


def follow() -> None:
    """Run what the first process sends, until it has finished."""
    while task := _broadcast(None):
        task()
