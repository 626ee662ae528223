"""Print the text of docs/rules.md, which lists every rule in the ontology with its state."""

import argparse

from lodnames.conventions import load_conventions
from lodnames.rdf.namespaces import CONVENTIONS, RDFS
from lodnames.rdf.subjects import local_name

INTRODUCTION = """\
# The rules and their state

This page lists every rule in `ontology/`. `make generated` writes it.
A convention also follows those of its ancestors' rules that it does not replace:
`lodnames conventions ID` shows them in the order in which they are tried.

| State | Meaning |
|---|---|
| *n* examples | IFLA states the rule, and each of its examples runs as a test |
| stated | IFLA states the rule, but its examples are under another: see the note in the ontology |
| blank | IFLA leaves the row's examples blank. It is not used for that country's own names |
| editorial | No IFLA document gives it: it follows AACR2 or RDA |
| contradiction | The source disagrees with itself: see `lodnames query contradictions` |
"""


def state(rule):
    count = len(rule.values("example"))
    if rule.name("status") == "Editorial":
        return "editorial"
    own = "blank" if rule.values("blankCell") else "stated"
    own = f"{count} example{'s' * (count > 1)}" if count else own
    return own + ", contradiction" * bool(rule.values("contradiction"))


def main():
    argparse.ArgumentParser(description=__doc__).parse_args()
    graph = load_conventions().graph
    print(INTRODUCTION, end="")
    for owner in (*graph.instances("Convention"), *graph.instances("Baseline")):
        rules = [rule for rule in graph.instances("Rule") if rule.value("convention") == owner.iri]
        label = owner.by_language(RDFS + "label")["en"]
        print(f"\n## {owner.iri.removeprefix(CONVENTIONS)}: {label}\n")
        if not rules:
            print(f"It has the rules of {local_name(owner.value('extends'))}, and none of its own.")
            continue
        print("| Rule | Says | Section | State |\n|---|---|---|---|")
        for rule in rules:
            says = rule.by_language(RDFS + "label")["en"]
            print(
                f"| `{local_name(rule.iri)}` | {says} | {rule.value('section')} | {state(rule)} |"
            )


if __name__ == "__main__":
    main()
