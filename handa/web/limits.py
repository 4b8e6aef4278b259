"""The most that the server takes. The page is told these, and docs/web.md states them."""

LISTENERS = 4
"""Dictations and transcriptions at once."""
RECOGNITIONS = 2
"""How many of those may be recordings for correction. Further ones wait their turn."""
WAITING = 16
"""Requests in the queue of one worker."""
MESSAGE_BYTES = 256_000
IDLE_SECONDS = 30
JSON_BYTES = 8_000_000
RECORDING_BYTES, RECORDING_SECONDS = 200_000_000, 2 * 3600
TAKE_BYTES, TAKE_SECONDS = 12_000_000, 60
WORD_CHARACTERS = 200
LINE_CHARACTERS = 2_000
"""Of a transcript."""
SPOKEN_CHARACTERS = 4_096
"""As at OpenAI, whose clients cut their texts to this."""
TEXT_CHARACTERS = 50_000
SOURCE_CHARACTERS = 1_000_000
"""Text from which a lexicon is made or prompts are chosen."""
PROMPTS = 3_000
