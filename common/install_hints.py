"""How to install the programs and libraries that pip cannot, on the user's own system."""

import os
import shutil
import sys

# For each package manager: its command, and its name for each thing that it has.
_MANAGERS = {
    "apt": (
        "sudo apt install",
        {"festival": "festival", "ffmpeg": "ffmpeg", "portaudio": "libportaudio2"},
    ),
    "dnf": (
        "sudo dnf install",
        {"festival": "festival", "ffmpeg": "ffmpeg-free", "portaudio": "portaudio"},
    ),
    "pacman": (
        "sudo pacman -S",
        {"festival": "festival", "ffmpeg": "ffmpeg", "portaudio": "portaudio"},
    ),
    "zypper": (
        "sudo zypper install",
        {"festival": "festival", "ffmpeg": "ffmpeg", "portaudio": "libportaudio2"},
    ),
    "apk": ("sudo apk add", {"ffmpeg": "ffmpeg", "portaudio": "portaudio"}),
}
_WAYLAND = {"wtype": "wtype wl-clipboard", "ydotool": "ydotool wl-clipboard"}
"""Every manager has the same names for these."""
# sounddevice's wheels for macOS and Windows carry their own PortAudio.
_REINSTALL = "pip install --force-reinstall sounddevice"
_FROM_SOURCE = "build Festival from https://github.com/festvox/festival and put it on the PATH"
_MACOS = {"festival": _FROM_SOURCE, "ffmpeg": "brew install ffmpeg", "portaudio": _REINSTALL}
_WINDOWS = {
    "festival": "run handa under WSL (wsl --install), and there: sudo apt install festival",
    "ffmpeg": "winget install Gyan.FFmpeg",
    "portaudio": _REINSTALL,
}
_ELSEWHERE = {
    "festival": _FROM_SOURCE,
    "ffmpeg": "install your system's ffmpeg package",
    "portaudio": "install your system's PortAudio package",
    **{name: f"install your system's {name} and wl-clipboard packages" for name in _WAYLAND},
}


def install_hint(name: str) -> str:
    """What to do to get "festival", "ffmpeg", "portaudio", "wtype" or "ydotool": a command if there is one.

    It has no capital and no full stop, and reads well after a colon or in brackets.
    """
    if sys.platform == "darwin":
        return _MACOS[name]
    if sys.platform == "win32":
        return _WINDOWS[name]
    for manager, (command, own) in _MANAGERS.items():
        packages = own | _WAYLAND
        if name in packages and (shutil.which(manager) or shutil.which(manager, path=os.defpath)):
            return f"{command} {packages[name]}"
    return _ELSEWHERE[name]
