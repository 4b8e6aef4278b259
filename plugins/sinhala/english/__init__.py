"""English words, names and acronyms as Sri Lankans spell them in Sinhala letters."""
