"""The kinds of variant, which ontology/variants.ttl defines and a convention can switch."""

from lodnames.conventions import Convention, Conventions
from lodnames.errors import ConventionError
from lodnames.rdf.subjects import local_name

Forms = dict[str, str]  # each variant with its kind, in the order in which they are written


class Kind:
    """These are plain strings, because an enum's members are slow to reach."""

    LATER_SURNAME = "LaterSurnameVariant"
    PARTICLE = "ParticleVariant"
    SURNAME = "SurnameVariant"
    JOINED_PREFIX = "JoinedPrefixVariant"
    SEPARATED_PREFIX = "SeparatedPrefixVariant"
    BYNAME = "BynameVariant"
    UNNUMBERED = "UnnumberedVariant"
    TITLE = "TitleVariant"
    PHRASE = "PhraseVariant"
    OTHER_COUNTRY = "OtherCountryVariant"
    FULLER = "FullerVariant"
    REAL_NAME = "RealNameVariant"
    NICKNAME = "NicknameVariant"
    ALIAS = "AliasVariant"
    GIVEN = "GivenVariant"
    INVERTED = "InvertedVariant"
    BARE_NICKNAME = "BareNicknameVariant"
    REMOTE_WORD = "RemoteWordVariant"
    OTHER_ADDITIONS = "OtherAdditionsVariant"


def kinds_made(conventions: Conventions, convention: Convention) -> frozenset[str]:
    """The nearest convention that speaks of a kind decides. A given variant is always kept."""
    graph = conventions.graph
    made = {local_name(k.iri): k.flag("isUsuallyMade") for k in graph.instances("VariantKind")}
    for source in map(graph.__getitem__, reversed(convention.lineage)):
        for property, is_made in (("makesVariant", True), ("omitsVariant", False)):
            if unknown := sorted(source.names(property) - made.keys()):
                raise ConventionError(
                    f'{convention.tag}: ln:{property} names "{unknown[0]}", which is no kind of '
                    f"variant. Choose one of {', '.join(made)}"
                )
            made |= dict.fromkeys(source.names(property), is_made)
    return frozenset([Kind.GIVEN, *filter(made.__getitem__, made)])
