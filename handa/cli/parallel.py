"""How commands use the cores. The options are the arguments of `common.workers.Workers`."""

import os

import click

jobs = click.option(
    "-j",
    "--jobs",
    type=click.IntRange(min=1),
    metavar="N",
    help="Work in N processes.  [default: one a core]",
)
scheduler = click.option(
    "--scheduler",
    metavar="ADDRESS",
    help="Work on this Dask cluster. Its workers need handa, and your files under the same paths.",
)


def use_one_thread() -> None:
    """Call this before numpy loads. Small networks gain nothing from BLAS threads, which spin when idle."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
