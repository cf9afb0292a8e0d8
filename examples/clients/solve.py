"""Solves a game and prints what each player gets: python3 solve.py examples/highway.json"""

import sys
from pathlib import Path

import goop


def main(game_file: Path) -> None:
    result = goop.solved_result(goop.solve(game_file.read_bytes()))
    print(result["message"])
    for player in result["players"]:
        for rank, preference in enumerate(player["preferences"], start=1):
            print(f"{player['name']} {rank}. {preference['name']}: {preference['value']:.3f}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
