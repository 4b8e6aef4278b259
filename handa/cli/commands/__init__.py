"""One module per command: `to_tags.py` defines `command`, which becomes `handa to-tags`.

`handa --help` imports all of them, so each keeps its heavy imports inside its function. Each command
needs an entry in `handa.cli.guide`.
"""
