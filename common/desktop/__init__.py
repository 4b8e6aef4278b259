"""Typing into other programs' windows, on X11, Wayland, Windows and macOS."""
