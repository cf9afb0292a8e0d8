"""Runs the service for as long as its client lives: python supervisor.py COMMAND...

It is a process of its own so that the service ends, and its data goes, even when the client is killed. A byte on
standard input, or the end of it, is the signal.
"""

import os
import subprocess
import sys
import tempfile
import threading

PATIENCE_SECONDS = 15


def stop_on_input(service: "subprocess.Popen[bytes]") -> None:
    os.read(sys.stdin.fileno(), 1)
    service.terminate()
    try:
        service.wait(PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        service.kill()


def main(command: list[str]) -> int:
    with tempfile.TemporaryDirectory(prefix="goop-", ignore_cleanup_errors=True) as directory:
        # In an empty directory it finds no appsettings.json of the user's.
        arguments = [*command, f"--Goop:DataDirectory={directory}"]
        try:
            service = subprocess.Popen(arguments, cwd=directory, stdin=subprocess.DEVNULL)
        except OSError as error:
            print(error, file=sys.stderr)
            return 1
        threading.Thread(target=stop_on_input, args=[service], daemon=True).start()
        return service.wait()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
