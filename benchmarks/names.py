"""Made-up but realistic names, nearly all distinct: `python benchmarks/names.py COUNT FILE.csv`.

Forenames and surnames are drawn from the whole lexicon, each as often as people bear it. Some
names have particles, titles or dates, or come inverted or in capitals.
The same count always gives the same names.
"""

import csv
import random
import sys
import zlib
from itertools import accumulate
from pathlib import Path

from lodnames.names.lexicon import COUNTS, Bearers

COLUMNS = ("id", "name", "convention", "dates")
CONVENTIONS = (
    ["es-ES"] * 10 + ["es-MX"] * 4 + ["ca-ES", "ca-ES", "es-AR", "es-CL", "es-PE", "eu-ES"]
)
ACCENTED = str.maketrans("aeiou", "áéíóú")


class Words:
    def __init__(self, counts):
        self.words = [spelled(word) for word in counts]
        self.weights = list(accumulate(counts.values()))

    def draw(self, chance):
        return chance.choices(self.words, cum_weights=self.weights)[0]


def spelled(key):
    """INE's tables have no accents; a third of the words get one, always the same third."""
    *particles, word = key.split()
    vowels = [index for index, letter in enumerate(word) if letter in "aeiou"]
    if len(vowels) > 1 and zlib.crc32(word.encode()) % 3 == 0:
        at = vowels[-2]
        word = word[:at] + word[at].translate(ACCENTED) + word[at + 1 :]
    return " ".join([*(p if len(p) < 4 else p.title() for p in particles), word.title()])


def people(count):
    """The id, forenames, surnames, name as typed, convention and dates of each."""
    lines = (line.split("\t") for line in COUNTS.read_text("utf-8").splitlines())
    table = {key: Bearers(*map(int, " ".join(numbers).split())) for key, *numbers in lines}
    forenames = Words({key: b.forename for key, b in table.items() if b.forename > b.surname})
    surnames = Words({key: b.surname for key, b in table.items() if b.surname > b.forename})
    chance = random.Random(1)
    for number in range(count):
        given, family = forenames.draw(chance), surnames.draw(chance)
        if chance.random() < 0.03:
            family = f"de {family}" if " " not in family else family
        if chance.random() < 0.85:
            family += (" y " if chance.random() < 0.04 else " ") + surnames.draw(chance)
        form = chance.random()
        name = f"{family}, {given}" if form < 0.10 else f"{given} {family}"
        name = name.upper() if form > 0.85 else f"Dr. {name}" if form > 0.84 else name
        born = chance.randrange(1500, 1990)
        dates = f"{born}-{born + chance.randrange(25, 90)}" if born < 1680 else ""
        yield f"p{number}", given, family, name, chance.choice(CONVENTIONS), dates


def write_names(path, count):
    with Path(path).open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(COLUMNS)
        writer.writerows((id, *rest) for id, _, _, *rest in people(count))


if __name__ == "__main__":
    write_names(sys.argv[2], int(sys.argv[1]))
