"""What a spoken command may write, besides punctuation and line breaks."""

TAKE_BACK = "\b"
"""In `Language.spoken_punctuation`: deletes the last utterance that was typed into a window."""
