# Set-up that the scripts share. Source it from the root of the checkout.

STAMP=.venv/installed-setup.cfg

# Makes an empty .venv, unless a working one is there.
make_environment() {
    local python="${PYTHON:-python3}"
    ! .venv/bin/python -c 'import pip' 2>/dev/null || return 0
    if ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
        echo "handa needs Python 3.11 or later; set PYTHON to one." >&2
        return 1
    fi
    "$python" -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
    "$python" -m venv .venv
    rm -f "$STAMP"*
}

# Fills .venv if it is new or setup.cfg has changed, and puts it on the PATH.
# The argument is what to install: `.` or `.[dev]`.
use_environment() {
    make_environment
    if ! cmp -s setup.cfg "$STAMP$1"; then
        echo "Installing handa into .venv" >&2
        .venv/bin/python -m pip install --quiet --disable-pip-version-check \
            --constraint scripts/constraints.txt --editable "$1"
        cp setup.cfg "$STAMP$1"
    fi
    export PATH="$PWD/.venv/bin:$PATH"
}

# Installs those of the Debian packages that are missing. Where it cannot, it says how and fails.
install_packages() {
    local package missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
    for package in "$@"; do
        command -v "$package" >/dev/null ||
            [[ "$(dpkg-query -W -f '${Status}' "$package" 2>/dev/null)" == *"ok installed"* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        # sudo may ask for a password only where someone is there to type it.
        if [[ -t 0 ]]; then as_root=(sudo "${as_root[@]}"); else as_root=(sudo -n "${as_root[@]}"); fi
    fi
    if command -v apt-get >/dev/null; then
        echo "Installing ${missing[*]}" >&2
        "${as_root[@]}" apt-get update -qq || true
        # Festival comes as it does for a user, with the English voice that it recommends.
        { [[ " ${missing[*]} " != *" festival "* ]] || "${as_root[@]}" apt-get install -qq -y festival >&2; } &&
            "${as_root[@]}" apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2 && return 0
    fi
    echo "Install ${missing[*]} and run this again. On Debian or Ubuntu: sudo apt install ${missing[*]}" >&2
    return 1
}

# What the tests run besides Python. PortAudio brings ALSA, whose file plugin is the virtual microphone.
TEST_PACKAGES=(
    festival festvox-kallpc16k festival-hi festvox-hi-nsk
    espeak-ng libportaudio2 ffmpeg emacs-nox chromium fonts-noto-core
    speech-dispatcher speech-dispatcher-festival sound-icons sox alsa-utils
    xvfb xdotool l3afpad
)
